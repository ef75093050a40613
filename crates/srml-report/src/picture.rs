//! Graphs of states, as DOT, as SVG, and laid out for the viewer.

mod dot;
mod drawing;
mod graph;
mod svg;

pub use drawing::Drawing;
pub use graph::{Graph, Limits};

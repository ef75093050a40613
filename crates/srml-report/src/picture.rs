//! Graphs of states, as DOT, as SVG, and laid out for the viewer.
//!
//! `states` and `runs` make a `graph`, with the text of `labels` and `commands`. `dot` prints it as it is.
//! `layout` and `routing` place it, which gives a `drawing` for `svg` and the viewer.

mod commands;
mod dot;
mod drawing;
mod graph;
mod labels;
mod layout;
mod routing;
mod runs;
mod states;
mod svg;

pub use commands::CommandLabels;
pub use drawing::Drawing;
pub use graph::{Graph, Limits};

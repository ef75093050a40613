//! Graphs of states and game trees: as DOT, SVG and TikZ, and laid out for the viewer.
//!
//! `states`, `runs` and `tree` make a `graph`, with the text of `labels` and `commands`. `dot` prints it
//! as it is. `layout` and `routing` place it, or `tree_layout` if it is a tree. That gives a `drawing`
//! for `svg`, `tikz` and the viewer. `whole` chooses the picture of a game, and prints it in any format.

mod commands;
mod dot;
mod drawing;
mod graph;
mod labels;
mod layout;
mod path;
mod routing;
mod runs;
mod states;
mod svg;
mod tikz;
mod tree;
mod tree_layout;
mod whole;

pub use commands::CommandLabels;
pub use drawing::Drawing;
pub use graph::{Graph, Limits};
pub use whole::PictureFormat;

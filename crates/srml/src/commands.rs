//! One file for each command. `load` has what they share.

mod check;
mod fmt;
mod graph;
mod load;
mod solve;
mod verify;

pub(crate) use self::{check::check, fmt::fmt, graph::graph, solve::solve, verify::verify};

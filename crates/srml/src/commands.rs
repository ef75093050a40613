//! One file for each command. `load` has what they share.

mod check;
mod expand;
mod fmt;
mod graph;
mod load;
mod solve;
mod sweep;
mod verify;

pub(crate) use self::sweep::sweep;
pub(crate) use self::{
    check::check, expand::expand, fmt::fmt, graph::graph, solve::solve, verify::verify,
};

//! One file for each command. `load` and `expect` have what they share.

mod check;
mod example;
mod expand;
mod expect;
mod fmt;
mod force;
mod graph;
mod load;
mod simulate;
mod solve;
mod sweep;
mod test;
mod verify;

pub(crate) use self::{
    check::check, example::example, expand::expand, fmt::fmt, force::force, graph::graph,
    simulate::simulate, solve::solve, sweep::sweep, test::test, verify::verify,
};

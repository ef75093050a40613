//! Binary decision diagrams on top of OxiDD, with operators in place of results.
//!
//! Any operation can run out of nodes or be told to stop. Either unwinds to the nearest [`catch`],
//! so the algorithms above read like their definitions. Variables are never reordered: a
//! variable's number is its level.

mod diagram;
mod manager;

pub use diagram::{Bdd, Shape, Substitution};
pub use manager::{Interrupt, Manager, Size, catch};

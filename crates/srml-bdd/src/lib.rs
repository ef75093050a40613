//! Binary decision diagrams on top of OxiDD, with operators in place of results.
//!
//! Any operation can run out of nodes or be told to stop. Either unwinds to the nearest [`catch`],
//! so the algorithms above read like their definitions. A table never reorders its variables,
//! so a variable's number is its level.
//!
//! This crate must not know formulas or games, and no other crate may know OxiDD. Each module uses
//! only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `backend` | OxiDD's parts, put together |
//! | `graph` | Plain copies of diagrams, and the choice of one point from a set |
//! | `sifting` | The search for a better order, on such a copy |
//! | `table` | The node table: its size, garbage collection and interrupts |
//! | `diagram` | [`Bdd`] and its operations |
//! | `manager` | [`Manager`], which makes constants, literals and cubes |

mod backend;
mod diagram;
mod graph;
mod manager;
mod sifting;
mod table;

pub use diagram::{Bdd, Footprint, Substitution};
pub use manager::Manager;
pub use sifting::{Sifted, Snapshot};
pub use table::{Interrupt, Size, catch};

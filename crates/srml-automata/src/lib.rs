//! LTL to automata.
//!
//! A formula becomes a [`Monitor`]: a Boolean combination of small automata that run side by side.
//! Each is a deterministic parity automaton, or a Büchi automaton where the caller allows that and
//! determinising is costly. Edges are labelled by BDDs over atoms, never by letters.

mod acceptance;
mod automaton;
mod buchi;
mod class;
mod cycles;
mod distribute;
mod effort;
mod monitor;
mod nnf;
mod reduce;
mod safra;
mod search;

pub use acceptance::{Acceptance, Clause, Colour, Streett};
pub use automaton::{Automaton, Edge};
pub use class::classify;
pub use monitor::{Component, Determinism, Monitor, Translator, encode};
pub use search::find_lasso;

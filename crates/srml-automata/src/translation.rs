//! The constructions that lead from a formula to automata. `translator` builds the monitors that
//! the engine runs, and `parity` builds automata whose states are listed.

pub(crate) mod effort;
mod guesses;
mod numbered;
pub(crate) mod parity;
mod safra;
mod subsets;
mod tableau;
pub(crate) mod translator;
mod windows;

//! LTL to automata.
//!
//! A formula becomes a [`Monitor`]: a circuit with a few bits of memory that reads a run, and a
//! condition on which of its signals recur. It is a deterministic automaton whose states are never
//! listed. Where that is costly and the caller allows it, some of the bits are guesses.
//!
//! This crate must not know modules, players or how the engine encodes a state. Each folder uses
//! only those above it:
//!
//! | Folder | Holds |
//! |---|---|
//! | `formula` | Negation normal form, the laws that split a formula, and propositional formulas as BDDs |
//! | `automata` | Automata with listed states, acceptance conditions, cycles and reduction |
//! | `monitor` | Gates, latches, and the conditions on their signals |
//! | `translation` | The constructions, and the [`Translator`] that chooses among them |
//! | `inspection` | A formula's class, and the search for an accepted run in an explicit graph |

// A new operator or concept must not fall silently into an old case.
#![warn(clippy::wildcard_enum_match_arm)]

mod automata;
mod formula;
mod inspection;
mod monitor;
mod translation;

pub use automata::acceptance::{Acceptance, Clause, Streett};
pub use automata::automaton::{Automaton, Edge};
pub use automata::components::Component;
pub use inspection::class::describe;
pub use inspection::search::find_lasso;
pub use monitor::finished::{Criterion, Monitor};
pub use monitor::netlist::{Gate, Latch, LatchKind, Signal};
pub use monitor::running_sum::Reward;
pub use translation::parity::parity_automaton;
pub use translation::translator::{Determinism, Translator};

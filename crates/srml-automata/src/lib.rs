//! LTL to automata.
//!
//! A formula becomes a [`Monitor`]: a Boolean combination of small automata that run side by side.
//! Each is a deterministic parity automaton, or a Büchi automaton where the caller allows that and
//! determinising is costly. Edges are labelled by BDDs over atoms, never by letters.
//!
//! This crate must not know modules, players or how the engine encodes a state. Each folder uses
//! only those above it:
//!
//! | Folder | Holds |
//! |---|---|
//! | `formula` | Negation normal form, the distribution laws, and propositional formulas as BDDs |
//! | `automata` | Automata, acceptance conditions, cycles, reduction and monitors |
//! | `translation` | The tableau, Safra's construction, and the [`Translator`] that chooses among them |
//! | `inspection` | A formula's class, and the search for an accepted run in an explicit graph |

mod automata;
mod formula;
mod inspection;
mod translation;

pub use automata::acceptance::{Acceptance, Clause, Colour, Streett};
pub use automata::automaton::{Automaton, Edge};
pub use automata::monitor::{Component, Monitor};
pub use inspection::class::classify;
pub use inspection::search::find_lasso;
pub use translation::translator::{Determinism, Translator};

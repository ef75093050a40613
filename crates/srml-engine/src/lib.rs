//! Equilibria of SRML games, computed on BDDs. [`Engine`] is the entry point.
//!
//! This crate must not know source text, salsa or LSP: it takes a game and returns the plain values
//! of `srml-model`. Each folder uses only those above it:
//!
//! | Folder | Holds | Must not know |
//! |---|---|---|
//! | `tuning` | The thresholds at which methods change | Anything else |
//! | `progress` | A note of the phase that is running | Anything else |
//! | `circuit` | Expressions as circuits over the digits of variables | BDD levels |
//! | `expansion` | A plain Boolean game with the same answers | Equilibria |
//! | `encoding` | Variable orders, BDD levels, rounds and monitors as relations | What a question means |
//! | `emptiness` | Whether a run meets some constraints, and a short one that does | Punishment |
//! | `games` | Two-sided games: one player or a coalition against the rest | Equilibria |
//! | `concepts` | `nash`, `spe`, `strong` and `core`, their shared search, and strategies | Threads and clocks |
//! | `explain` | Conflicts, restraints, empty threats, range errors, projections and findings | Threads and clocks |
//! | `runtime` | Memory, threads and growing tables | Game theory; BDD levels |
//! | `questions` | The steps that each job takes | BDD levels |
//! | `engine` | The thread that runs the jobs, and the watch on its budgets | What a job does |
//!
//! Only `encoding` knows which levels stand for which variable. `docs/architecture.md` has the
//! whole picture.

// A new operator or concept must not fall silently into an old case.
#![warn(clippy::wildcard_enum_match_arm)]

mod circuit;
mod concepts;
mod emptiness;
mod encoding;
mod engine;
mod expansion;
mod explain;
mod games;
mod progress;
mod questions;
mod runtime;
mod tuning;

pub use engine::{DEFAULT_EXPLANATION_TIME, DEFAULT_MEMORY_MB, Engine};
pub use questions::job::{Event, Job, SolveJob};
pub use runtime::memory::{Allocator, MemoryBudget};
pub use tuning::{Lanes, Tuning};

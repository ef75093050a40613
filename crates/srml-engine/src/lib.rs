//! Nash equilibria of SRML games, symbolically.
//!
//! The method is that of Gutierrez, Najib, Perelli and Wooldridge, "Automated temporal equilibrium
//! analysis" (2020): a run belongs to an equilibrium exactly when each player wins it or could be
//! punished after every deviation from it. `docs/architecture.md` has the whole picture.

mod analysis;
mod arena;
mod conflict;
mod equilibrium;
mod hull;
mod job;
mod lasso;
mod layout;
mod machine;
mod memory;
mod order;
mod product;
mod profile;
mod punishment;
mod relation;
mod runner;
mod session;
mod solver;
mod tracker;
mod trial;
mod verify;
mod zielonka;

pub use job::{Event, Job, Stop};
pub use memory::Allocator;
pub use runner::{DEFAULT_EXPLANATION_TIME, DEFAULT_MEMORY_MB, Engine};

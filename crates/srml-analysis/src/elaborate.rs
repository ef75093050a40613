//! A checked structure to a game, with the origin of each of the game's parts.
//!
//! Constants are evaluated, families and binders are repeated, and definitions are put in place.
//! What is left has variables with types, and the few operators of `srml-model`.

mod arithmetic;
mod assertions;
mod binding;
mod budget;
mod build;
mod calls;
mod claims;
mod commands;
mod comparisons;
mod declarations;
mod expressions;
mod logic;
mod observations;
mod origins;
mod payoffs;
mod possible;
mod profiles;
mod provenance;
mod reads;
mod references;
mod unfolded;
mod unfolder;

pub(crate) use assertions::Participants;
pub(crate) use budget::{MOST_OPERATORS, QUICK_OPERATORS};
pub use build::Elaboration;
pub(crate) use build::{elaborate, evaluate_constants};
pub(crate) use observations::{Decided, Observations};
pub use origins::{Bindings, Origin, Origins};
pub(crate) use possible::Possible;
pub(crate) use provenance::Rounding;
pub(crate) use unfolded::{Evaluated, Globals, Members};

pub(crate) use crate::scope::Checked;

//! A checked structure to a game, with the origin of each of the game's parts.

mod build;
mod origins;

pub use build::Elaboration;
pub(crate) use build::elaborate;
pub use origins::{Origin, Origins};

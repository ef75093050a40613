//! A plain Boolean game with the same answers as a typed one.
//!
//! `names` spells the new names, `gates` builds small formulas, and `plain` writes the game.

mod gates;
mod names;
pub(crate) mod plain;

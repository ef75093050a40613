//! Random values for tests. The same seed gives the same value, so a failure can be repeated.
//!
//! `plain` has the generator and its Boolean games. On it, `typed`, `payoffs` and `measures` make
//! richer games, and `damage` breaks texts.

pub(crate) mod damage;
mod measures;
mod payoffs;
pub(crate) mod plain;
pub(crate) mod typed;

//! Random values for tests. The same seed gives the same value, so a failure can be repeated.
//!
//! `plain` has the generator and its Boolean games. On it, `typed`, `payoffs`, `measures` and
//! `turns` make richer games, and `damage` breaks texts.

pub(crate) mod damage;
mod measures;
mod payoffs;
pub(crate) mod plain;
mod turns;
pub(crate) mod typed;

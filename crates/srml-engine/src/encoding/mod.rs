//! A game as BDDs. This is the only folder that knows which levels stand for which variable.
//!
//! `order` arranges the variables, `layout` gives every bit its levels, and `relation` computes
//! images. On these, `arena` encodes the rounds and `tracker` the monitors. `symbolic` holds them
//! all for one game.

pub(crate) mod arena;
pub(crate) mod layout;
pub(crate) mod order;
pub(crate) mod relation;
pub(crate) mod symbolic;
pub(crate) mod tracker;

//! Questions that are answered by exploring the states of automata one by one.

pub(crate) mod class;
pub(crate) mod search;

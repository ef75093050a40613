//! The constructions that lead from a formula to automata. `translator` is the entry point.

pub(crate) mod effort;
pub(crate) mod safra;
pub(crate) mod tableau;
pub(crate) mod translator;

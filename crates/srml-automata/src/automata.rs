//! Automata as data, and the operations on them that need no formula.

pub(crate) mod acceptance;
pub(crate) mod automaton;
pub(crate) mod components;
pub(crate) mod cycles;
pub(crate) mod reduce;

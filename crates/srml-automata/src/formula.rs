//! Formulas, in the forms that the translation needs. Nothing here knows automata.

pub(crate) mod distribute;
pub(crate) mod entailment;
pub(crate) mod import;
pub(crate) mod nnf;
pub(crate) mod normal;
mod payoff;
pub(crate) mod propositional;

//! What the engine tells a modeller beyond verdicts: which players prevent an equilibrium, and
//! which commands and formulas look like mistakes.

pub(crate) mod conflict;
pub(crate) mod findings;
pub(crate) mod quickxplain;

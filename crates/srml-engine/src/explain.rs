//! What the engine tells a modeller beyond verdicts.
//!
//! `conflict` finds the players who prevent an equilibrium, and `restraint` those who hold a loser
//! back. Both make their sets minimal with `quickxplain`. `threat` finds the empty threat
//! behind a Nash equilibrium, and `forcing` shows how a coalition forces a property or is defeated.
//! `range` finds what goes out of range,
//! `findings` the commands and formulas that look like mistakes, and `projection` the state graph.

pub(crate) mod conflict;
pub(crate) mod findings;
pub(crate) mod forcing;
pub(crate) mod projection;
pub(crate) mod quickxplain;
pub(crate) mod range;
pub(crate) mod restraint;
pub(crate) mod threat;

//! Games between two sides. `zielonka` solves them for any way of taking turns, and `duel` supplies
//! the turns for one player against all the others. Nothing here knows equilibria.

pub(crate) mod duel;
pub(crate) mod zielonka;

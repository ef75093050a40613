//! Two-sided games, on which the concepts are built. Nothing here knows equilibria. Each row uses only
//! those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `zielonka` | The solver, for any way of taking turns |
//! | `graph` | What a game is played on |
//! | `condition` | Winning conditions about payoffs |
//! | `punishment` | The game of one player against all the others |
//! | `coalition` | The game of a coalition that must succeed whatever the others do |
//! | `deviator` | The game of a coalition that knows the others' moves, and may grow |

pub(crate) mod coalition;
pub(crate) mod condition;
pub(crate) mod deviator;
pub(crate) mod graph;
pub(crate) mod punishment;
pub(crate) mod zielonka;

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
//! | `stage` | Rounds with numbers in place of sets |
//! | `value` | A number for each point, from one game for each of a few thresholds |
//! | `negotiation` | The game of one player against punishers who must be rational themselves |

pub(crate) mod coalition;
pub(crate) mod condition;
pub(crate) mod deviator;
pub(crate) mod graph;
pub(crate) mod negotiation;
pub(crate) mod punishment;
pub(crate) mod stage;
pub(crate) mod value;
pub(crate) mod zielonka;

//! Solution concepts. Each is one module that says which runs are stable, by solving `games` and
//! handing constraints to `emptiness`. Under `none` every run is, which needs no module. Each row
//! uses only itself and those above it:
//!
//! | Modules | Hold |
//! |---|---|
//! | `methods` | Which methods and shortcuts each concept has |
//! | `replay` | The check of each run that is found |
//! | `gain` | Who could gain by deviating, and a run on which they do |
//! | `scoring`, `search` | The search for the best stable run, which tries candidates |
//! | `monitored_run`, `strategies`, `minimise`, `machine` | The strategies behind a run |
//! | `play` | One player's own moves against those strategies |
//! | `floors`, `layer_scores`, `induction` | The least that each player can be held to, and backward induction |
//! | `profile` | Whether a written profile is an equilibrium |
//! | `nash`, `spe`, `core`, `strong` | The concepts |
//! | `one_shot` | All of them, for games whose goals speak only of the first state |
//! | `verify` | Whether a given machine is an equilibrium |
//! | `equilibria` | The equilibria of one encoded game, by those methods |

pub(crate) mod core;
pub(crate) mod equilibria;
pub(crate) mod floors;
mod gain;
mod induction;
mod layer_scores;
pub(crate) mod machine;
pub(crate) mod methods;
pub(crate) mod minimise;
pub(crate) mod monitored_run;
pub(crate) mod nash;
pub(crate) mod one_shot;
pub(crate) mod play;
pub(crate) mod profile;
pub(crate) mod replay;
mod scoring;
pub(crate) mod search;
pub(crate) mod spe;
pub(crate) mod strategies;
pub(crate) mod strong;
pub(crate) mod verify;

//! Solution concepts. Each is one folder that says which runs are stable, by solving `games` and
//! handing constraints to `emptiness`. Under `none` every run is, which needs no folder. Each row
//! uses only itself and those above it:
//!
//! | Modules | Hold |
//! |---|---|
//! | `replay` | The check of each run that is found |
//! | `gain` | Who could gain by deviating, and a run on which they do |
//! | `scoring`, `search` | The search for the best stable run, which tries candidates |
//! | `tape`, `strategies`, `minimise`, `machine` | The strategies behind a run |
//! | `play` | A loser's own moves against those strategies |
//! | `nash`, `core`, `strong` | The concepts |
//! | `one_shot` | All three, for games whose goals speak only of the first state |
//! | `verify`, `profile` | Whether a given machine or a written profile is an equilibrium |
//! | `rules` | The choice of the concept and the method |

pub(crate) mod core;
mod gain;
pub(crate) mod machine;
mod minimise;
pub(crate) mod nash;
pub(crate) mod one_shot;
mod play;
pub(crate) mod profile;
pub(crate) mod replay;
pub(crate) mod rules;
mod scoring;
pub(crate) mod search;
pub(crate) mod strategies;
pub(crate) mod strong;
pub(crate) mod tape;
pub(crate) mod verify;

//! Tables of runs, verdicts and payoffs. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `layout` | How much room there is, and what the reader has asked to see |
//! | `table` | Headings and cells, and how they are split to fit a width |
//! | `export` | A table as CSV and as LaTeX |
//! | `steps` | The steps of a run, with a column for each variable |
//! | `folding` | The stretches of a long run that are left out |
//! | `runs` | The table of a run or of a history |
//! | `simulation` | The table of a run that is still growing |
//! | `verdicts` | A row for each question |

mod export;
mod folding;
mod layout;
mod runs;
mod simulation;
mod steps;
mod table;
mod verdicts;

pub use layout::{Folding, Layout};
pub use runs::RunTable;
pub use simulation::SimulationTable;
pub use table::{Block, Cell, Column, Row, Table};
pub(crate) use verdicts::{verdicts_in_full, verdicts_within};

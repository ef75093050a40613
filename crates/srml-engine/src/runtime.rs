//! Threads, clocks and memory. Nothing here knows any game theory: it runs the computations that it
//! is given. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `system`, `memory`, `tables` | The machine's memory, the budget, and the sizes of stacks and of BDD tables |
//! | `trial` | The choice of the first lane's variable order |
//! | `lanes`, `race` | Two ways to order the variables, which race for each step |
//! | `runner` | Running a step on a game that is encoded with the monitors which the step needs |
//! | `schedule` | Running several tasks so that a slow one does not hold up the quick ones |

mod lanes;
pub(crate) mod memory;
mod race;
pub(crate) mod runner;
pub(crate) mod schedule;
mod system;
mod tables;
mod trial;

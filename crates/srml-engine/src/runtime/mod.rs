//! The only layer that knows threads, clocks and memory. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `job` | What the engine can be asked, and what it reports |
//! | `system`, `memory`, `tables` | The machine's memory, the budget, and the sizes of stacks and of BDD tables |
//! | `trial` | The choice of the first lane's variable order |
//! | `lanes`, `race` | Two ways to order the variables, which race for each step |
//! | `runner` | The monitors that a step needs |
//! | `verdicts`, `profiles`, `analysis`, `explanations` | The steps of the longer jobs |
//! | `driver` | Which steps each job takes |
//! | `engine` | The thread that runs the jobs, and the watch on its budgets |

mod analysis;
mod driver;
pub(crate) mod engine;
mod explanations;
pub(crate) mod job;
mod lanes;
pub(crate) mod memory;
mod profiles;
mod race;
mod runner;
mod system;
mod tables;
mod trial;
mod verdicts;

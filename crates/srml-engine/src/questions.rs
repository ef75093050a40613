//! The steps that each job takes, and their order. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `job` | What the engine can be asked, and what it reports |
//! | `witnesses` | Finding the equilibria that decide non-emptiness, E-Nash and A-Nash |
//! | `profiles` | Checking and judging written profiles |
//! | `explanations`, `analysis` | The reasons for answers, and the findings about a model |
//! | `solve` | Deciding a list of questions, and then adding the details |
//! | `driver` | The check for faults that every job starts with, and the steps of the short jobs |

mod analysis;
pub(crate) mod driver;
mod explanations;
pub(crate) mod job;
mod profiles;
mod solve;
mod witnesses;

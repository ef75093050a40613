//! For tests and benchmarks. This crate must know no other but `srml-model`.
//!
//! | Module | Holds |
//! |---|---|
//! | `print`, `samples` | A Boolean game as text; three models that use every form |
//! | `seeded` | Random formulas, games and edits |
//! | [`families`] | Models that grow with a size, and their answers |
//! | `client` | A language client that drives the real binary |
//! | [`processes`] | What the system tells about a process |

mod client;
pub mod families;
mod print;
pub mod processes;
mod samples;
mod seeded;

pub use client::{Client, eventually, position, read_message};
pub use print::print;
pub use samples::{MEASURE_MODEL, PAYOFF_MODEL, TYPED_MODEL};
pub use seeded::damage::Edit;
pub use seeded::plain::Seeded;
pub use seeded::typed::{SeededTyped, all_states};

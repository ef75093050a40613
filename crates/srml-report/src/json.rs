//! The report, whose fields are a promise. Its JSON Schema is generated from these types, and the
//! comments on their fields are its descriptions.

mod answers;
mod assertions;
mod diagnostics;
mod machine;
mod report;
mod runs;
mod simulation;

pub(crate) use assertions::evidence;
pub use machine::{MachineError, concept_of_report, read_machine};
pub use report::Report;
pub use simulation::SimulationJson;

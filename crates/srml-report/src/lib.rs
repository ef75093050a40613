//! Diagnostics and answers as JSON, text and pictures.
//!
//! This crate must not know the engine, LSP or files. `json`, `text` and `picture` use the modules
//! above them, and not each other:
//!
//! | Module | Holds |
//! |---|---|
//! | `measure` | A measure as the user wrote it |
//! | `model` | A game together with its text |
//! | `words` | The sentences that the command line and the editors share |
//! | `selection` | The questions, profiles and players that a user names |
//! | `profile` | The strategies behind a witness, as the text of a profile |
//! | `decision` | How an assertion has turned out |
//! | `json` | The report and strategy machines, whose fields are a promise |
//! | `text` | What a terminal shows |
//! | `picture` | Graphs as DOT and SVG |
//! | `judging` | From answers to the decision about an assertion, with its evidence as text and JSON |
//! | `ci` | JUnit XML, and annotations for GitHub Actions |

pub mod ci;
mod decision;
mod json;
mod judging;
mod measure;
mod model;
pub mod picture;
mod profile;
mod selection;
mod text;
pub mod words;

pub use decision::{Decision, Evidence, Status};
pub use json::{MachineError, Report, SimulationJson, concept_of_report, read_machine};
pub use judging::decide;
pub use measure::WrittenMeasure;
pub use model::Model;
pub use profile::{NoProfile, WrittenProfile};
pub use selection::{
    SelectionError, binding, force_question, profile_named, select_questions, variables_named,
};
pub use text::{
    SimulationTable, TableLimits, Transcript, assertion_name, excerpts, fault_table, fault_text,
    history_table, offer_text, outcomes_text, plain_model, position_text, printable, run_table,
    tests_text, verification_text,
};

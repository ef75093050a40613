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
//! | `json` | The report and strategy machines, whose fields are a promise |
//! | `text` | What a terminal shows |
//! | `picture` | Graphs as DOT and SVG |

mod json;
mod measure;
mod model;
pub mod picture;
mod profile;
mod selection;
mod text;
pub mod words;

pub use json::{MachineError, Report, SimulationJson, concept_of_report, read_machine};
pub use measure::WrittenMeasure;
pub use model::Model;
pub use profile::{NoProfile, WrittenProfile};
pub use selection::{
    SelectionError, force_question, profile_named, select_questions, variables_named,
};
pub use text::{
    SimulationTable, TableLimits, Transcript, excerpts, fault_table, fault_text, history_table,
    offer_text, outcomes_text, plain_model, position_text, printable, run_table, verification_text,
};

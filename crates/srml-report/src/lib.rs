//! Diagnostics and answers as JSON, text and pictures.
//!
//! This crate must not know the engine, LSP or files. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `measure` | A measure as the user wrote it |
//! | `model` | A game together with its text |
//! | `words` | The sentences that the command line and the editors share |
//! | `selection` | The questions, profiles and players that a user names |
//! | `profile` | The strategies behind a witness, as the text of a profile |
//! | `decision` | How an assertion has turned out |
//! | `latex` | Text and formulas for LaTeX |
//! | `tables` | Runs and verdicts as tables, in text, CSV and LaTeX |
//! | `paper` | The answers of a solve as CSV and LaTeX |
//! | `text` | What a terminal shows |
//! | `json` | The report and strategy machines, whose fields are a promise |
//! | `picture` | Graphs and game trees as DOT, SVG and TikZ |
//! | `judging` | From answers to the decision about an assertion, with its evidence as text and JSON |
//! | `ci` | JUnit XML, and annotations for GitHub Actions |

pub mod ci;
mod decision;
mod json;
mod judging;
mod latex;
mod measure;
mod model;
pub mod paper;
pub mod picture;
mod profile;
mod selection;
pub mod tables;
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
    Transcript, assertion_name, excerpts, fault_text, offer_text, outcomes_text, plain_model,
    position_text, printable, summary_text, tests_text, verification_text,
};

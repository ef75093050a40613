//! From text to a checked game, as salsa queries.
//!
//! Lowering splits the syntax tree into a structure without positions and a table of ranges. Every
//! later query reads the structure alone, so an edit to comments or layout stops there. This crate
//! must not know the engine or LSP. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `hir` | The structure of a text, and lowering to it |
//! | `diagnostics` | Codes, levels, and notes about nodes, which become diagnostics about ranges |
//! | `scope` | Which declaration a name means |
//! | `check` | The errors that the parser cannot see |
//! | `elaborate` | The game, and where each part of it comes from |
//! | `lints` | Warnings, those from the engine's findings included |
//! | `overrides` | What a user can put in place of parts of the text |
//! | `database` | The queries |
//! | `deferred` | Elaborating a large model on another thread |
//! | `difference` | The edit that turns one text into another |
//! | `analysis` | [`Analysis`], through which other crates ask the queries |
//! | `blame` | Whether an error lies in the text or in an override |
//! | `assertions` | The games and the questions that decide a text's tests |
//! | `inspect` | What it can tell about names, types and instances |

mod analysis;
mod assertions;
mod blame;
mod check;
mod database;
mod deferred;
mod diagnostics;
mod difference;
mod elaborate;
pub mod hir;
mod inspect;
mod instance_text;
mod lints;
mod overrides;
mod scope;

pub use analysis::Analysis;
pub use assertions::{Assertion, Batch, Criterion};
pub use deferred::Receipt;
pub use diagnostics::{Code, Diagnostic, Level, LevelError, Levels};
pub use elaborate::{Bindings, Elaboration, Origin, Origins};
pub use inspect::Constant;
pub use overrides::{OverrideError, Overrides};
pub use scope::{Builtin, Global, GlobalId, GlobalKind, Meaning, Scope};

/// The stack that a thread needs to analyse any text, since definitions can nest thousands deep.
pub const STACK_BYTES: usize = 64 << 20;

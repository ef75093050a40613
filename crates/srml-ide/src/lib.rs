//! Editor features, in offsets and plain values. Every one works on half-typed text.
//!
//! This crate must not know LSP's types, the engine or files. Each feature is one file or folder, with
//! its tests at the end. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `tokens`, `locals`, `markdown` | Walking over tokens; the reach of binders; escaping users' text |
//! | `navigation` | Occurrences, the outline, folds and semantic tokens |
//! | `editing` | Completion, signature help, quick fixes, renaming, and a model to start from |
//! | `answers` | Lenses, inlay hints, the viewer's data, and trying other constants and concepts |
//! | `simulation` | Stepping through a model |
//! | `hover` | Hovers |
//! | `commands` | The argument and the result of each of the server's commands |

mod answers;
pub mod commands;
mod editing;
#[cfg(test)]
mod fixture;
mod hover;
mod locals;
mod markdown;
mod navigation;
pub mod simulation;
mod tokens;

pub use answers::assertions::{
    Testing, assertion_view, test_diagnostics, test_hints, test_lenses, tests,
};
pub use answers::entries::values_after;
pub use answers::hints::{Hint, hints};
pub use answers::keeping::keep_as_test;
pub use answers::lenses::{Lens, LensSubject, lenses, simulator_lens, verdict_diagnostics};
pub use answers::overrides::{
    ConceptAction, ConstantAction, concept_actions, concepts, constant_actions, constants,
    credibility_action, override_hints,
};
pub use answers::properties::renumbered;
pub use answers::render::{Stamp, fault_view, outcomes, status, view};
pub use answers::solved::{Focus, Progress, Solved};
pub use answers::strategies::{profile_action, strategies};
pub use answers::view;
pub use editing::actions::{Action, actions};
pub use editing::completion::{Completion, CompletionKind, completions};
pub use editing::rename::{RenameError, prepare_rename, rename};
pub use editing::signature::{Signature, signature};
pub use editing::start::{STARTING_OFFER, is_blank, starting_model};
pub use hover::{Hover, Insight, hover};
pub use markdown::plain_text;
pub use navigation::folding::{Fold, folds, selections};
pub use navigation::occurrences::{Occurrence, definition, occurrences};
pub use navigation::outline::{OutlineItem, OutlineKind, outline};
pub use navigation::semantic_tokens::{SemanticToken, TokenKind, semantic_tokens};

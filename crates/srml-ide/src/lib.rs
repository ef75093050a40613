//! Editor features, in offsets and plain values. Every one works on half-typed text.

mod actions;
mod completion;
mod folding;
mod hints;
mod hover;
mod lenses;
mod markdown;
mod navigation;
mod rename;
mod semantic_tokens;
mod solved;
mod symbols;
mod timeline;
mod tokens;

pub use actions::{Action, actions};
pub use completion::{Completion, CompletionKind, completions};
pub use folding::{Fold, folds, selections};
pub use hints::{Hint, hints};
pub use hover::{Hover, Insight, hover};
pub use lenses::{Lens, lenses, top_title, verdict_diagnostics};
pub use markdown::plain_text;
pub use navigation::{Occurrence, definition, occurrences};
pub use rename::{prepare_rename, rename};
pub use semantic_tokens::{SemanticToken, TokenKind, semantic_tokens};
pub use solved::{Focus, Progress, Solved};
pub use symbols::{Symbol, SymbolKind, symbols};
pub use timeline::{Truth, truth};

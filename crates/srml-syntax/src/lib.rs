//! SRML text to a lossless syntax tree, and back.
//!
//! Parsing never fails: any text gives a tree whose text is that text, and a list of problems. This
//! crate must not know what a model means, nor salsa, files or LSP. Each folder uses only those above it:
//!
//! | Folder | Holds |
//! |---|---|
//! | `text` | Encodings, lines and columns |
//! | `tree` | The kinds of tokens and nodes, typed views of the tree, and problems with their fixes |
//! | `lexer` | Text to tokens, and the tokens whose kind depends on their surroundings |
//! | `parser` | Tokens to a tree, with recovery, and reparsing after an edit |
//! | `format` | The formatter |

mod format;
mod lexer;
mod parser;
mod text;
mod tree;

pub use rowan::{TextRange, TextSize};

pub use format::format;
pub use lexer::{is_contextual_word, is_reserved, is_well_formed_name, prefix_meant_by};
pub use parser::{MAX_FILE_BYTES, Parse, foreign_prefix};
pub use text::{Encoding, Lines, NotText, Unit, decode, line_ending};
pub use tree::{Fix, Problem, ProblemKind, SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, ast};

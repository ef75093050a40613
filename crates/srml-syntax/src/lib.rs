//! SRML text to a lossless syntax tree, and back.
//!
//! Parsing never fails: any text gives a tree whose text is that text, and a list of problems.

pub mod ast;
mod encoding;
mod format;
mod kind;
mod lexer;
mod lines;
mod long_arrow;
mod parser;
mod problem;
mod reparse;

use rowan::GreenNode;
pub use rowan::{TextRange, TextSize};

pub use encoding::{Encoding, NotText, decode};
pub use format::format;
pub use kind::{Srml, SyntaxKind, SyntaxNode, SyntaxToken};
pub use lexer::{is_reserved, is_well_formed_name};
pub use lines::{Lines, Unit};
pub use problem::{Fix, Problem, ProblemKind, TextEdit};

pub const MAX_FILE_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: GreenNode,
    /// Sorted by position.
    problems: Vec<Problem>,
    /// Some tokens were read by looking at text far away, so no part can be parsed again alone.
    is_context_dependent: bool,
}

impl Parse {
    pub fn new(text: &str) -> Parse {
        parser::parse_file(text)
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn file(&self) -> ast::File<'_> {
        ast::File::new(&self.green)
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.kind != ProblemKind::Spelling)
    }
}

/// `.srml` or `.rml`.
pub fn has_model_extension(path: &std::path::Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("srml") || it.eq_ignore_ascii_case("rml"))
}

/// The line end that a text uses first, or `\n`.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

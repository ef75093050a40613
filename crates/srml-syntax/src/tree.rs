//! What the parser produces.

pub mod ast;
mod kind;
mod problem;

pub use kind::{SyntaxKind, SyntaxNode, SyntaxToken};
pub(crate) use problem::sort_problems;
pub use problem::{Fix, Problem, ProblemKind, TextEdit};

//! A diagnostic as other crates see it.

use srml_syntax::{Fix, Problem, TextRange};

use super::code::{Code, Level};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub level: Level,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<(TextRange, String)>,
    /// The most likely first.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// With no related places and no fixes.
    pub fn new(code: Code, level: Level, range: TextRange, message: String) -> Diagnostic {
        Diagnostic { code, level, range, message, related: Vec::new(), fixes: Vec::new() }
    }

    pub(crate) fn from_problem(problem: &Problem, level: Level) -> Diagnostic {
        let Problem { kind, range, message, fix, .. } = problem.clone();
        Diagnostic {
            fixes: Vec::from_iter(fix),
            ..Diagnostic::new(kind.into(), level, range, message)
        }
    }
}

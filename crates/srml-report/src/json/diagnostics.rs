//! Diagnostics in the report.

use serde::Serialize;
use srml_analysis::{Analysis, Diagnostic};
use srml_syntax::{Fix, TextEdit, TextRange, TextSize, Unit};

use super::runs::Step;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct DiagnosticJson<'a> {
    #[cfg_attr(test, schemars(extend("enum" = ["error", "warning", "info", "hint"])))]
    severity: &'static str,
    #[cfg_attr(test, schemars(pattern("^[a-z]+(-[a-z]+)*$")))]
    code: &'static str,
    message: String,
    start: Position,
    end: Position,
    related: Vec<Related>,
    fixes: Vec<FixJson>,
    /// For `out-of-range` and `illegal-move`: a shortest run to the state in which it happens. It is
    /// empty for `init`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) run: Option<Vec<Step<'a>>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Related {
    message: String,
    start: Position,
    end: Position,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct FixJson {
    title: String,
    edits: Vec<EditJson>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct EditJson {
    text: String,
    start: Position,
    end: Position,
}

/// Both count from 1, and columns count characters.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Position {
    #[cfg_attr(test, schemars(range(min = 1)))]
    line: u32,
    #[cfg_attr(test, schemars(range(min = 1)))]
    column: u32,
}

impl DiagnosticJson<'_> {
    pub(super) fn new(analysis: &Analysis, diagnostic: &Diagnostic) -> Self {
        let at = |offset: TextSize| {
            let (line, column) = analysis.lines().position(offset, Unit::Char);
            Position { line: line + 1, column: column + 1 }
        };
        let related = |(range, message): &(TextRange, String)| Related {
            message: message.clone(),
            start: at(range.start()),
            end: at(range.end()),
        };
        let edit = |TextEdit { range, text }: &TextEdit| EditJson {
            text: text.clone(),
            start: at(range.start()),
            end: at(range.end()),
        };
        let fix = |fix: &Fix| FixJson {
            title: fix.title.clone(),
            edits: fix.edits.iter().map(edit).collect(),
        };
        DiagnosticJson {
            severity: diagnostic.level.name(),
            code: diagnostic.code.name(),
            message: diagnostic.message.clone(),
            start: at(diagnostic.range.start()),
            end: at(diagnostic.range.end()),
            related: diagnostic.related.iter().map(related).collect(),
            fixes: diagnostic.fixes.iter().map(fix).collect(),
            run: None,
        }
    }
}

//! Definitions, references, folds and selections.

use srml_analysis::hir::Role;
use tower_lsp::lsp_types::*;

use crate::documents::text::Text;

pub(super) fn definition(text: &Text, position: Position) -> Option<Location> {
    srml_ide::definition(&text.analysis, text.offset(position)).map(|range| text.location(range))
}

pub(super) fn references(text: &Text, position: Position, with_declaration: bool) -> Vec<Location> {
    let occurrences = srml_ide::occurrences(&text.analysis, text.offset(position)).into_iter();
    let wanted = occurrences.filter(|it| {
        with_declaration
            || matches!(it.role, Role::Read | Role::Write | Role::Player | Role::ProfileUse)
    });
    wanted.map(|it| text.location(it.range)).collect()
}

pub(super) fn highlights(text: &Text, position: Position) -> Vec<DocumentHighlight> {
    let highlight = |it: srml_ide::Occurrence| DocumentHighlight {
        range: text.range(it.range),
        kind: Some(match it.role {
            Role::Read | Role::Player | Role::ProfileUse => DocumentHighlightKind::READ,
            Role::Write => DocumentHighlightKind::WRITE,
            Role::Module
            | Role::Profile
            | Role::Label
            | Role::Declaration
            | Role::Memory
            | Role::Item
            | Role::Symbol
            | Role::Local => DocumentHighlightKind::TEXT,
        }),
    };
    srml_ide::occurrences(&text.analysis, text.offset(position))
        .into_iter()
        .map(highlight)
        .collect()
}

pub(super) fn folds(text: &Text) -> Vec<FoldingRange> {
    let fold = |fold: srml_ide::Fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    srml_ide::folds(&text.analysis).into_iter().map(fold).collect()
}

pub(super) fn selection(text: &Text, position: Position) -> SelectionRange {
    let mut ranges = srml_ide::selections(&text.analysis, text.offset(position));
    // Each range nests one deeper in JSON, whose readers commonly stop at 128.
    ranges.drain(ranges.len().min(64) - 1..ranges.len() - 1);
    let nest = |parent, range| Some(Box::new(SelectionRange { range: text.range(range), parent }));
    ranges.into_iter().rev().fold(None, nest).map_or_else(SelectionRange::default, |it| *it)
}

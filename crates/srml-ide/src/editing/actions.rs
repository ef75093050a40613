//! Quick fixes.

use srml_analysis::{Code, Diagnostic};
use srml_syntax::{Fix, TextRange};

pub struct Action<'a> {
    pub fix: Fix,
    pub diagnostic: &'a Diagnostic,
    pub is_preferred: bool,
}

pub fn actions(diagnostics: &[Diagnostic], selection: TextRange) -> Vec<Action<'_>> {
    let touched = || diagnostics.iter().filter(|it| it.range.intersect(selection).is_some());
    let own = touched().flat_map(|diagnostic| {
        let fixes = diagnostic.fixes.iter().cloned().enumerate();
        fixes.map(move |(rank, fix)| {
            // Editors apply a preferred fix without showing its title.
            let is_preferred = rank == 0 && !fix.changes_meaning();
            Action { fix, diagnostic, is_preferred }
        })
    });
    let is_spelling = |diagnostic: &&Diagnostic| diagnostic.code == Code::NonstandardSpelling;
    let everywhere = touched().find(is_spelling).and_then(|diagnostic| {
        let fixes = diagnostics.iter().filter(is_spelling).flat_map(|it| it.fixes.first());
        let mut edits: Vec<_> = fixes.flat_map(|fix| fix.edits.clone()).collect();
        edits.sort_by_key(|edit| edit.range.start());
        let fix = Fix { title: "Use the standard spelling everywhere".into(), edits };
        (fix.edits.len() > 1).then_some(Action { fix, diagnostic, is_preferred: false })
    });
    own.chain(everywhere).collect()
}

#[cfg(test)]
mod tests {
    use srml_analysis::Levels;

    use super::*;
    use crate::fixture::{M, at_cursor};

    #[test]
    fn one_action_mends_every_spelling() {
        let (analysis, offset) = at_cursor("$M goal :: []<>a$0&&¬b");
        let diagnostics = analysis.diagnostics(&[], &Levels::default());
        let actions = actions(&diagnostics, TextRange::empty(offset));
        assert_eq!(
            actions.last().unwrap().fix.apply(analysis.text()),
            format!("{M} goal :: G F a and !b;")
        );
    }
}

//! Labels that would not tell two properties apart, or two goals of one player, or two assertions of one test.

use super::structure::repeated_names;
use crate::diagnostics::{Code, Note};
use crate::hir::{Entry, Hir};

pub(super) fn check(hir: &Hir) -> Vec<Note> {
    let goals = hir.modules.iter().flat_map(|it| repeated(hir, it.goals(), "goal of this player"));
    let assertions = hir
        .tests
        .iter()
        .flat_map(|it| repeated(hir, it.section.entries.iter(), "assertion of this test"));
    let tests =
        repeated_names(hir, hir.tests.iter().filter_map(|it| it.name)).map(|(name, first)| {
            let message = format!("there is already a test named `{}`", hir.name(name));
            Note::new(Code::DuplicateName, name, message).related(first, "the first one")
        });
    repeated(hir, hir.properties(), "property")
        .chain(goals)
        .chain(assertions)
        .chain(tests)
        .collect()
}

fn repeated<'a>(
    hir: &'a Hir,
    entries: impl Iterator<Item = &'a Entry>,
    noun: &'static str,
) -> impl Iterator<Item = Note> {
    repeated_names(hir, entries.filter_map(|it| it.label)).map(move |(label, first)| {
        let message = format!("another {noun} already has the label `{}`", hir.name(label));
        Note::new(Code::DuplicateName, label, message).related(first, "the first one")
    })
}

//! Commands and variables that add nothing.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::Game;

use crate::Code;
use crate::diagnostic::{Note, Place};
use crate::hir::{Hir, Kind, Role, SectionKind};
use crate::scope::Scope;

pub(super) fn lint(hir: &Hir, scope: &Scope, game: &Game) -> Vec<Note> {
    [duplicate_commands(hir, game), unread_variables(hir, scope)].concat()
}

fn duplicate_commands(hir: &Hir, game: &Game) -> Vec<Note> {
    let mut notes = Vec::new();
    for (written, module) in hir.modules.iter().zip(&game.modules) {
        for (kind, commands) in
            [(SectionKind::Init, &module.init), (SectionKind::Update, &module.update)]
        {
            let mut seen = FxHashMap::default();
            for (entry, command) in written.entries(kind).zip(commands) {
                let action = command.assignments.iter().sorted_by_key(|(var, _)| var).collect_vec();
                let first = *seen.entry((&command.guard, action)).or_insert(entry.id);
                if first != entry.id {
                    let note = Note::new(
                        Code::DuplicateCommand,
                        entry.id,
                        "this command repeats an earlier one",
                    );
                    let note = note.related(first, "the same command");
                    notes.push(note.fix("Remove this command", Place::Lines(entry.id), ""));
                }
            }
        }
    }
    notes
}

fn unread_variables(hir: &Hir, scope: &Scope) -> Vec<Note> {
    let mut is_read = vec![false; scope.names.len()];
    let reads = hir.all().filter(|&node| matches!(hir.kind(node), Kind::Name(_, Role::Read)));
    reads.filter_map(|node| scope.resolve(hir, node)).for_each(|var| is_read[var] = true);
    let note = |var: usize| {
        let message = format!("no command, goal or property reads `{}`", scope.names[var]);
        Note::new(Code::UnreadVariable, scope.declarations[var].node, message)
    };
    is_read.into_iter().positions(|is_read| !is_read).map(note).collect()
}

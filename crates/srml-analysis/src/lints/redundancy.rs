//! Commands and variables that add nothing.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::CommandKind;

use crate::diagnostics::{Code, EditAt, Note};
use crate::elaborate::Elaboration;
use crate::hir::{Hir, Kind, Role};
use crate::scope::Scope;

pub(super) fn lint(hir: &Hir, scope: &Scope, elaboration: &Elaboration) -> Vec<Note> {
    [duplicate_commands(elaboration), unread_variables(hir, scope)].concat()
}

fn duplicate_commands(Elaboration { game, origins }: &Elaboration) -> Vec<Note> {
    let mut notes = Vec::new();
    for (id, module) in game.modules.iter_enumerated() {
        for kind in [CommandKind::Init, CommandKind::Update] {
            let mut seen = FxHashMap::default();
            for (number, command) in module.commands(kind).iter_enumerated() {
                let node = origins.commands(id, kind)[number].node;
                let action = command.assignments.iter().sorted_by_key(|(var, _)| var).collect_vec();
                let first = *seen.entry((&command.guard, action)).or_insert(node);
                if first != node {
                    let note = Note::new(
                        Code::DuplicateCommand,
                        node,
                        "this command repeats an earlier one",
                    );
                    let note = note.related(first, "the same command");
                    notes.push(note.fix("Remove this command", EditAt::Lines(node), ""));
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

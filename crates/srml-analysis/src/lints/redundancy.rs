//! Commands and variables that add nothing.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Assigned, CommandKind, Term};

use crate::diagnostics::{Code, EditAt, Note};
use crate::elaborate::Elaboration;
use crate::hir::{Hir, Kind, NodeId, Role};
use crate::scope::Scope;

/// A written command is a duplicate only if each of its instances repeats another written command.
pub(super) fn duplicate_commands(Elaboration { game, origins, .. }: &Elaboration) -> Vec<Note> {
    let mut repeated: FxHashMap<NodeId, Option<NodeId>> = FxHashMap::default();
    for (id, module) in game.modules.iter_enumerated() {
        for kind in [CommandKind::Init, CommandKind::Update] {
            let mut seen = FxHashMap::default();
            for (number, command) in module.commands(kind).iter_enumerated() {
                let node = origins.commands(id, kind)[number].node;
                let action = command
                    .assignments
                    .iter()
                    .map(|(var, it)| (*var, RightHandSide::of(it)))
                    .sorted_by_key(|it| it.0)
                    .collect_vec();
                let first = Some(*seen.entry((&command.guard, action)).or_insert(node))
                    .filter(|&it| it != node);
                repeated
                    .entry(node)
                    .and_modify(|so_far| *so_far = so_far.and(first))
                    .or_insert(first);
            }
        }
    }
    let note = |(node, first): (NodeId, Option<NodeId>)| {
        let note = Note::new(Code::DuplicateCommand, node, "this command repeats an earlier one");
        Some(note.related(first?, "the same command").fix(
            "Remove this command",
            EditAt::Lines(node),
            "",
        ))
    };
    repeated.into_iter().filter(|it| it.1.is_some()).sorted().filter_map(note).collect()
}

/// Without its site, which no two commands share.
#[derive(PartialEq, Eq, Hash)]
enum RightHandSide<'a> {
    Term(&'a Term),
    Other(&'a Assigned),
}

impl<'a> RightHandSide<'a> {
    fn of(assigned: &'a Assigned) -> Self {
        if let Assigned::Term(term, _) = assigned {
            Self::Term(term)
        } else {
            Self::Other(assigned)
        }
    }
}

pub(super) fn unread_variables(hir: &Hir, scope: &Scope) -> Vec<Note> {
    let mut is_read = vec![false; scope.globals.len()];
    // A strategy's assignment selects a move by the variable's value, so it counts as a use.
    let reads = hir.all().filter(|&node| match hir.kind(node) {
        Kind::Name(_, Role::Write) => hir.strategy_around(node).is_some(),
        kind => matches!(kind, Kind::Name(_, Role::Read)),
    });
    reads.filter_map(|node| scope.global_id(hir, node)).for_each(|id| is_read[id.index()] = true);
    let unread =
        scope.globals.iter().zip(is_read).filter(|(it, is_read)| !is_read && it.module().is_some());
    unread
        .map(|(it, _)| {
            Note::new(
                Code::UnreadVariable,
                it.node,
                format!("no command, goal or property reads `{}`", hir.name(it.node)),
            )
        })
        .collect()
}

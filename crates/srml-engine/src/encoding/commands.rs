//! Finds the free choices in a list of commands.
//!
//! Plain SRML has no `any`, so a player who sets `k` variables as it likes needs `2^k` commands.
//! Taken as written, these would seem to tie all those variables tightly together.

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};
use srml_model::{Assigned, Command, Prop, VarId};

/// Commands that give a player the same moves. Two that differ only in the truth value that they
/// give to one variable become one, if that holds for all their kind.
pub(super) fn condensed(commands: &[Command]) -> Vec<Cow<'_, Command>> {
    let mut kinds: IndexMap<_, Vec<&Command>, FxBuildHasher> = IndexMap::default();
    for command in commands {
        let open = |it| constant(it).is_none().then_some(it);
        let shape = sorted(command).map(|(var, assigned)| (*var, open(assigned))).collect_vec();
        kinds.entry((&command.guard, shape)).or_default().push(command);
    }
    kinds.into_values().flat_map(condense_kind).collect()
}

/// The commands must differ only in their constants.
fn condense_kind(mut commands: Vec<&Command>) -> Vec<Cow<'_, Command>> {
    let row = |command| sorted(command).map(|(_, it)| constant(it)).collect_vec();
    let rows: FxHashSet<Vec<Option<bool>>> = commands.iter().map(|it| row(it)).collect();
    let is_free = |column: usize| {
        rows.iter().all(|row| {
            let Some(value) = row[column] else { return false };
            let mut flipped = row.clone();
            flipped[column] = Some(!value);
            rows.contains(&flipped)
        })
    };
    let columns = sorted(commands[0]).enumerate().filter(|_| rows.len() > 1);
    let free = columns.filter(|(column, _)| is_free(*column)).map(|(_, it)| it.0).collect_vec();
    if free.is_empty() {
        return commands.into_iter().map(Cow::Borrowed).collect();
    }
    let sets_a_free_one =
        |(var, it): &(VarId, Assigned)| free.contains(var) && constant(it) == Some(true);
    commands.retain(|command| !command.assignments.iter().any(sets_a_free_one));
    let opened = |command: &Command| {
        let mut command = command.clone();
        let chosen = command.assignments.iter_mut().filter(|(var, _)| free.contains(var));
        chosen.for_each(|(_, assigned)| *assigned = Assigned::Any);
        Cow::Owned(command)
    };
    commands.into_iter().map(opened).collect()
}

fn sorted(command: &Command) -> impl Iterator<Item = &(VarId, Assigned)> {
    command.assignments.iter().sorted_by_key(|(var, _)| *var)
}

/// The truth value, if the assignment gives a constant one.
pub(super) fn constant(assigned: &Assigned) -> Option<bool> {
    match assigned {
        Assigned::Truth(Prop::Const(value)) => Some(*value),
        Assigned::Truth(_) | Assigned::Term(..) | Assigned::Any => None,
    }
}

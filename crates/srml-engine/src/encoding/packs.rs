//! Finds Boolean variables of which at most one is ever true.
//!
//! Plain SRML has no numbers, so a position among `n` places is often written as `n` variables.
//! Such a *pack* is stored as one binary *code*: 0 if no member is true, and `k` if the `k`th is.
//! Each step of a search then costs by the digits of the code and not by the members.

use std::collections::BTreeSet;

use itertools::Itertools;
use srml_model::{Command, Connective, Domain, Game, IndexVec, Module, Prop, VarId};

use crate::encoding::commands::constant;
use crate::encoding::partition::Partition;
use crate::tuning::Tuning;

/// The members of each pack, sorted. They belong to one module.
pub(crate) fn packs(game: &Game, tuning: &Tuning) -> Vec<Vec<VarId>> {
    let mut packs = exclusive_groups(game, tuning.pack_members);
    // Where each member is tied to some bits of its own, a code would lie far from most of those.
    let unpacked = game.variables.len() - packs.iter().map(Vec::len).sum::<usize>();
    let watched: BTreeSet<VarId> =
        game.goals.iter().flat_map(|it| it.formula.variables()).collect();
    packs.retain(|members| members.len() >= tuning.pack_ratio * (unpacked + watched.len()));
    for members in &packs {
        tracing::debug!(name: "pack", members = members.len(), "variables are packed");
    }
    packs
}

fn exclusive_groups(game: &Game, fewest_members: usize) -> Vec<Vec<VarId>> {
    let large = || game.modules.iter().filter(|it| it.variables.len() >= fewest_members);
    let mut is_eligible: IndexVec<VarId, bool> =
        game.variables.iter().map(|it| it.domain == Domain::Bool).collect();
    for command in large().flat_map(|it| it.init.iter().chain(&it.update)) {
        command
            .assignments
            .iter()
            .for_each(|(var, it)| is_eligible[*var] &= constant(it).is_some());
    }
    // A command that sets one variable and clears others suggests that they exclude each other.
    let mut groups = Partition::new(game);
    for command in large().flat_map(|it| &it.update) {
        let assigned = command.assignments.iter().filter(|(var, _)| is_eligible[*var]);
        if assigned.clone().filter(|(_, it)| constant(it) == Some(true)).count() == 1 {
            groups.join(assigned.map(|(var, _)| *var));
        }
    }
    let is_pack = |members: &Vec<VarId>| {
        members.len() >= fewest_members.max(2)
            && large().any(|it| it.variables.contains(members[0]) && keeps_apart(it, members))
    };
    groups.sets().filter(is_pack).collect()
}

/// Whether every command keeps at most one member true. Before `init`, none is.
fn keeps_apart(module: &Module, members: &[VarId]) -> bool {
    let assigned = |command: &Command| {
        let each = command.assignments.iter().filter(|(var, _)| members.binary_search(var).is_ok());
        each.map(|(var, it)| (*var, constant(it) == Some(true))).collect_vec()
    };
    let set_count = |assigned: &[(VarId, bool)]| assigned.iter().filter(|it| it.1).count();
    let is_safe = |command: &Command| {
        let assigned = assigned(command);
        let overwrites_the_true_one = || {
            assigned.len() == members.len()
                || assigned.iter().any(|&(var, _)| requires(&command.guard, var))
        };
        set_count(&assigned) == 0 || set_count(&assigned) == 1 && overwrites_the_true_one()
    };
    module.init.iter().all(|it| set_count(&assigned(it)) <= 1) && module.update.iter().all(is_safe)
}

fn requires(guard: &Prop, var: VarId) -> bool {
    match guard {
        Prop::Chain(Connective::And, operands) => operands.iter().any(|it| requires(it, var)),
        Prop::Const(_) | Prop::Var(_) | Prop::Not(_) | Prop::Chain(..) | Prop::Compare(_) => {
            *guard == Prop::Var(var)
        }
    }
}

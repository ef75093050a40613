//! Explains why a question has no witness, by a minimal set of players whose deviations rule out every
//! run that meets its requirement, and by a run that some of them would leave.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Conflict, Deviation, ModuleId, Requirement};

use crate::concepts::equilibria::Equilibria;
use crate::concepts::methods::{Finder, StabilityCheck};
use crate::concepts::nash::backward::Backward;
use crate::concepts::nash::escape::deviation;
use crate::concepts::nash::punishment::Nash;
use crate::concepts::nash::roles::{Role, indispensable, product};
use crate::concepts::nash::stability;
use crate::concepts::replay::replayed;
use crate::concepts::search::Stability;
use crate::emptiness::cases::has_run;
use crate::emptiness::lasso::some_run;
use crate::emptiness::product::Product;
use crate::explain::quickxplain::minimal_addition;

/// The question must have no witness, although some run meets its requirement.
pub(crate) fn conflict(equilibria: &Equilibria, requirement: Requirement) -> Conflict {
    let _span = tracing::info_span!("conflict").entered();
    let game = equilibria.nash.symbolic.game;
    match equilibria.methods.finder {
        Finder::OneFixpoint => return conflict_without_payoffs(equilibria.nash, requirement),
        Finder::AnyRun | Finder::Search => {}
    }
    let deviators =
        game.players().filter(|&it| game.worst_payoff(it) < game.best_payoff(it)).collect_vec();
    if let Some(backward) = equilibria.backward() {
        return conflict_by_induction(backward, requirement, deviators);
    }
    let players = if equilibria.methods.stability == Some(StabilityCheck::Nash) {
        let (nash, scores) = (equilibria.nash, equilibria.candidates(requirement));
        let certain = stability::indispensable(nash, requirement, &scores, &deviators);
        let clash = |it: &[ModuleId]| !stability::has_stable_run(nash, requirement, &scores, it);
        completed(certain, deviators, &clash)
    } else {
        let clash = |it: &[ModuleId]| equilibria.search().among(requirement, it).finds_none();
        completed(Vec::new(), deviators, &clash)
    };
    // No coalition without the last player can leave this run, so one with it can.
    let run = equilibria.search().among(requirement, &players[..players.len() - 1]).best();
    let run = run.expect("the conflict is minimal");
    let example = equilibria.stability().and_then(|it| it.deviation(&run, &players));
    Conflict { example: Some(example.expect("the players are in conflict")), players }
}

fn conflict_by_induction(
    backward: &Backward,
    requirement: Requirement,
    deviators: Vec<ModuleId>,
) -> Conflict {
    let known = RefCell::new(FxHashMap::default());
    let stable_run = |players: &[ModuleId]| {
        let (mut known, players) =
            (known.borrow_mut(), players.iter().copied().sorted().collect_vec());
        known
            .entry(players)
            .or_insert_with_key(|it| backward.some_stable_run(requirement, it))
            .clone()
    };
    let players = completed(Vec::new(), deviators, &|it| stable_run(it).is_none());
    let run = stable_run(&players[..players.len() - 1]).expect("the conflict is minimal");
    let run = replayed(backward.nash.symbolic.game, run);
    Conflict {
        example: Some(backward.deviation(&run, &players).expect("the players are in conflict")),
        players,
    }
}

fn conflict_without_payoffs(nash: Nash, requirement: Requirement) -> Conflict {
    // A player for whom every step is secure cannot gain by leaving any run.
    let can_object = |&player: &ModuleId| !nash.defeat(player).secure.bdd.is_true();
    let deviators: Vec<ModuleId> = nash.symbolic.game.players().filter(can_object).collect();
    let clash = |players: &[ModuleId]| !has_run(&where_none_gains(nash, requirement, players));
    // Halving needs a search or two for each member, so it is slow for a large conflict.
    let is_crowded = nash.symbolic.game.players().count() >= nash.symbolic.tuning.many_deviators;
    let certain =
        if is_crowded { indispensable(nash, requirement, &deviators) } else { Vec::new() };
    let players = completed(certain, deviators, &clash);
    Conflict { example: Some(example(nash, requirement, &players)), players }
}

/// A conflict among the possible deviators, given some players who are in every one.
fn completed(
    mut players: Vec<ModuleId>,
    deviators: Vec<ModuleId>,
    clash: &dyn Fn(&[ModuleId]) -> bool,
) -> Vec<ModuleId> {
    if players.is_empty() || players.len() < deviators.len() && !clash(&players) {
        let others = Vec::from_iter(deviators.into_iter().filter(|it| !players.contains(it)));
        players.extend(minimal_addition(&players, &others, clash));
    }
    players.sort_unstable();
    players
}

/// A run that only the last of a conflict's players can gain by leaving, and how it does so.
fn example(nash: Nash, requirement: Requirement, conflict: &[ModuleId]) -> Deviation {
    let (&player, others) = conflict.split_last().expect("some player objects");
    let run = some_run(&where_none_gains(nash, requirement, others));
    let run = replayed(nash.symbolic.game, run.expect("the conflict is minimal"));
    deviation(nash, &run, player).expect("the player is not content")
}

fn where_none_gains<'a>(
    nash: Nash<'a>,
    requirement: Requirement,
    players: &[ModuleId],
) -> Product<'a> {
    product(nash, requirement, players.iter().map(|&it| (it, Role::WinsOrSecure)))
}

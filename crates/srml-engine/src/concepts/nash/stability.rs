//! Nash equilibria for the shared search. The constraint that it learns from an unstable run is that a
//! player who gets at most some payoff must find every step secure for that payoff.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Deviation, ModuleId, Payoff, Requirement, Trace};

use crate::concepts::nash::escape::{cannot_gain, deviation};
use crate::concepts::nash::punishment::{Nash, Threshold};
use crate::concepts::search::{LearnedConstraint, SearchScope, Stability};
use crate::emptiness::cases::{feasible_cases, has_run};
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::hull::hull;
use crate::emptiness::product::Product;
use crate::encoding::symbolic::SymbolicGame;

impl Stability for Nash<'_> {
    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        deviators.iter().all(|&it| cannot_gain(*self, trace, it))
    }

    fn learn(&self, trace: &Trace, scope: &SearchScope) -> LearnedConstraint {
        // Punishment games are cheap and each learned constraint costs a whole search, so one covers every possible deviator.
        let most = self.symbolic.tuning.listed_payoffs;
        let steps = scope.deviators.iter().map(|&player| {
            let listed = self.symbolic.payoffs_in(player, scope.open.clone()).take(most);
            secure_steps(*self, player, listed.chain([trace.payoffs[player]]))
        });
        LearnedConstraint::Steps(steps.collect())
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        deviators.iter().find_map(|&it| deviation(*self, trace, it))
    }
}

/// Whether some run meets the requirement, and none of these players can gain by leaving it. `scores` has
/// the scores of all runs that meet the requirement. The other players' goals play no part in this search.
pub(crate) fn has_stable_run(
    nash: Nash,
    requirement: Requirement,
    scores: &Bdd,
    players: &[ModuleId],
) -> bool {
    let symbolic = nash.symbolic;
    let secure = |&player| secure_steps(nash, player, symbolic.payoffs_in(player, scores.clone()));
    let constraints = RunConstraints {
        scored: players.to_vec(),
        steps: players.iter().sorted().map(secure).collect(),
        ..RunConstraints::default()
    };
    has_run(&Product::new(symbolic, constraints.answering(symbolic, requirement)))
}

/// The players who are in every conflict. A player is if some run with one of these scores meets the
/// requirement, and no other player can gain by leaving that run. A frozen bit for each player
/// excuses it from the constraints, so one fixpoint asks this about all of them.
pub(crate) fn indispensable(
    nash: Nash,
    requirement: Requirement,
    scores: &Bdd,
    players: &[ModuleId],
) -> Vec<ModuleId> {
    let symbolic @ SymbolicGame { game, layout, .. } = nash.symbolic;
    let cases = layout.coalitions(players, 1..=1) & symbolic.narrowing(scores.clone());
    let unless_excused = |&player: &ModuleId| {
        secure_steps(nash, player, symbolic.payoffs_in(player, scores.clone()))
            | layout.is_member(player)
    };
    let constraints = RunConstraints {
        scored: game.players().collect(),
        case_bits: players.iter().map(|&it| layout.players[it].member).collect(),
        steps: players.iter().map(unless_excused).collect(),
        within: vec![cases],
        ..RunConstraints::default()
    };
    let product = Product::new(symbolic, constraints.answering(symbolic, requirement));
    let feasible = feasible_cases(&product, &hull(&product)) & scores;
    players.iter().copied().filter(|&it| feasible.intersects(&layout.is_member(it))).collect()
}

/// The steps that are secure for the payoff that the score gives a player. This is exact for the
/// listed payoffs, and may let more steps pass for others.
fn secure_steps(nash: Nash, player: ModuleId, payoffs: impl Iterator<Item = Payoff>) -> Bdd {
    let symbolic @ SymbolicGame { game, manager, monitors, .. } = nash.symbolic;
    if symbolic.payoff_monitor(player).recurring.is_empty() && !monitors.has_one_goal(player) {
        return nash.punishment(player, Threshold::Scored).secure.bdd.clone();
    }
    let thresholds = payoffs.unique().filter(|&it| it < game.best_payoff(player));
    manager.all(thresholds.map(|threshold| {
        symbolic.pays_more(player, threshold)
            | &nash.punishment(player, Threshold::Payoff(threshold)).secure.bdd
    }))
}

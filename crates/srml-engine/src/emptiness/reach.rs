//! What a product can know of its reachable points before any search.

use itertools::Itertools;
use srml_automata::Monitor;
use srml_bdd::Bdd;

use crate::emptiness::constraint::{Constraint, RunConstraints};
use crate::encoding::relation::top_first;
use crate::encoding::symbolic::SymbolicGame;

/// The points that the game reaches together with all the monitors of some constraints, if it pays
/// to find them. A search for scores explores them anyway, and with the scores that costs far more.
pub(super) fn reachable_points(symbolic: &SymbolicGame, demands: &RunConstraints) -> Option<Bdd> {
    let SymbolicGame { layout, tuning, .. } = symbolic;
    let tracked = demands.constraints.iter().flat_map(|it| symbolic.monitor(it.monitor).bits());
    let mut latches = tracked.unique().collect_vec();
    let most = demands.scored.is_empty().then_some(tuning.few_points);
    if most.is_some()
        && (latches.len() < tuning.many_latches || !symbolic.is_small(tuning.few_states))
    {
        return None;
    }
    let mut within = demands.region.as_ref().unwrap_or(symbolic.reachable()).clone();
    let scored = demands.scored.iter().copied().sorted().dedup().collect_vec();
    let (mut updates, of_scored) = symbolic.latches_of(&scored);
    latches.extend(of_scored);
    for Constraint { monitor: id, holds_if, fails_if, .. } in &demands.constraints {
        let (encoded, top) = (symbolic.monitor(*id), layout.monitors[*id].wins);
        updates.extend(encoded.parts(layout, tuning).iter().map(|it| (top, it.clone())));
        for (value, cases) in [(true, holds_if), (false, fails_if)] {
            if cases.as_ref().is_some_and(Bdd::is_true) {
                within &= encoded.hopeful(layout, value);
            }
        }
    }
    if latches.is_empty() && within == *symbolic.reachable() {
        return Some(within);
    }
    let updates = top_first(updates).unique_by(|part| part.bdd.clone()).collect();
    symbolic.jointly_reached(updates, &latches.into_iter().unique().collect_vec(), within, most)
}

/// Whether a run to any point within the bounds of these constraints has kept to them all the way.
/// That is so if they ask nothing of single steps or states, and no monitor guesses.
pub(super) fn binds_only_the_future(symbolic: &SymbolicGame, demands: &RunConstraints) -> bool {
    let is_frozen = |set: &Bdd| set.substitute(&symbolic.layout.to_next) == *set;
    let is_plain = |it: &Constraint| {
        it.steps.is_none()
            && it.within.iter().all(is_frozen)
            && symbolic.monitors.each[it.monitor].is_deterministic()
    };
    let mut scored = demands.scored.iter().flat_map(|&it| symbolic.monitors.of_player(it));
    demands.steps.is_empty()
        && demands.within.iter().all(is_frozen)
        && demands.constraints.iter().all(is_plain)
        && scored.all(Monitor::is_deterministic)
}

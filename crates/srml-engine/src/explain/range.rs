//! Whether a reachable state goes out of range or has an illegal move, and a shortest run to one.
//!
//! The arena's rounds are exact from every state without a fault, and mean nothing from the others.
//! So a breadth-first search is exact up to the first ring that holds a fault, and that ring gives
//! a shortest run. If no ring holds one, the search has found just the reachable states.

use srml_bdd::Bdd;
use srml_model::{ModuleId, RangeError, State};

use crate::circuit::faults;
use crate::encoding::layout::Point;
use crate::encoding::relation::{Part, cluster};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::graph::some_move_of;

/// The `init` commands must have no fault.
pub(crate) fn range_error(symbolic: &SymbolicGame) -> Option<RangeError> {
    let _span = tracing::info_span!("ranges").entered();
    let SymbolicGame { game, layout, manager, .. } = symbolic;
    let arena = symbolic.arena();
    let in_reaction = game
        .environment
        .and_then(|it| faults::in_commands(layout.seen_by_environment(), game, it))
        .unwrap_or_else(|| manager.constant(false));
    let before_reaction = some_move_of(symbolic, game.players()).apply(in_reaction.clone());
    let faults = faults::in_one_state(&layout.circuit, game).chain([before_reaction]);
    let (run, point) = run_to_fault(symbolic, faults)?;
    let error = game.range_error(run.clone(), None).or_else(|| {
        let last = layout.cube(&point, &arena.bits);
        let conditions = arena.choice.iter().map(|part| &part.bdd).chain([&in_reaction]);
        let moves = manager.all(conditions.map(|it| it.restrict(&last)));
        let chosen = layout.next_state_in(&moves, &run[run.len() - 1]);
        game.range_error(run, Some(&chosen))
    });
    Some(error.expect("a fault that was found is confirmed on explicit values"))
}

/// A player, and a run on which it follows its strategy into a fault. The game must be encoded with
/// a profile that all players but one may leave, and no strategy may have a fault at `init`.
pub(crate) fn strategy_fault(symbolic: &SymbolicGame) -> Option<(ModuleId, Vec<State>)> {
    let _span = tracing::info_span!("illegal_moves").entered();
    let faults = &symbolic.arena().strategy_faults;
    let (run, point) = run_to_fault(symbolic, faults.iter().map(|it| it.1.clone()))?;
    let (player, _) = faults.iter().find(|it| it.1.holds(&point)).expect("the run ends at a fault");
    Some((*player, run))
}

/// The states of a shortest run into one of some sets, and its last point.
fn run_to_fault(
    symbolic: &SymbolicGame,
    faults: impl Iterator<Item = Bdd>,
) -> Option<(Vec<State>, Point)> {
    let (SymbolicGame { layout, tuning, .. }, arena) = (symbolic, symbolic.arena());
    let states = layout.states();
    let sound =
        cluster(faults.filter(|it| it.intersects(&states)).map(|it| Part::new(!it)), tuning);
    // The fault that is shown must not depend on how the parts were joined.
    let faulty = |set: &Bdd| {
        let set = set.minus(&arena.start);
        layout.manager.any(sound.iter().map(|part| set.minus(&part.bdd))).non_empty()
    };
    if sound.is_empty() || !symbolic.reaches(|set| faulty(set).is_some()) {
        return None;
    }

    let bits = [&arena.bits[..], &arena.frozen].concat();
    let path = arena.relation(layout).shortest_path(layout, &arena.start, &bits, faulty);
    let path = path.expect("a fault is reached");
    Some((path.iter().map(|it| layout.state(it)).collect(), path.last()?.clone()))
}

//! Chooses among the candidate variable orders by trying them.
//!
//! The first candidate is encoded and measured. Unless it is already small, the others, its
//! *rivals*, are measured on threads of their own, and one is taken if it is clearly smaller.
//! Trials are bounded by nodes and judged by sizes, never by time, so the choice is the same on
//! each run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use srml_bdd::{Interrupt, Manager, Size, catch};
use srml_model::Phase;

use crate::encoding::monitors::MonitorId;
use crate::encoding::order::{VariableOrder, candidates};
use crate::encoding::relation::Part;
use crate::encoding::symbolic::{EncodingInput, SymbolicGame};
use crate::progress::Progress;
use crate::runtime::memory::{mark_engine_thread, stack_size};

/// How many rounds of the game a trial explores.
const ROUNDS: usize = 16;
/// A game counts as having this many more bits than it has, so that a tiny one gets no rivals.
const SPARE_BITS: usize = 7;
/// A rival's table has this many more nodes than the favourite made, so a bad one fails early.
const SPARE_NODES: usize = 1 << 14;

/// The best order, with the game encoded in it if that was built on the way.
pub(crate) fn best_order<'a>(
    input: &EncodingInput<'a>,
    size: Size,
    stop: &Arc<AtomicBool>,
) -> Result<(VariableOrder, Option<SymbolicGame<'a>>), Interrupt> {
    let span = tracing::info_span!("order");
    let _entered = span.enter();
    let (tuning, _phase) = (&input.tuning, input.progress.during(Phase::Ordering));
    let mut rivals = candidates(input.game, tuning);
    let favourite = rivals.remove(0);
    if rivals.is_empty() {
        return Ok((favourite, None));
    }
    let tried = catch(|| {
        let symbolic =
            SymbolicGame::new(input.clone(), &favourite, Manager::new(size, stop.clone()));
        (bulk(&symbolic), symbolic)
    });
    // A rival must have less bulk than `to_beat`, so none is tried if that is 0.
    let (to_beat, size) = match &tried {
        Ok((bulk, symbolic))
            if *bulk <= tuning.slim_nodes * (symbolic.layout.changing_bits() + SPARE_BITS) =>
        {
            (0, size)
        }
        Ok((bulk, symbolic)) => {
            let nodes = size.nodes.min(symbolic.manager.nodes_made() + SPARE_NODES);
            (
                bulk / 4 * tuning.rival_quarters,
                Size { nodes, cache: size.cache.min(nodes), collections: 0 },
            )
        }
        Err(Interrupt::OutOfNodes) => (usize::MAX, size),
        Err(Interrupt::Stopped) => return Err(Interrupt::Stopped),
    };
    let measure = |order| {
        mark_engine_thread();
        let _span = tracing::info_span!(parent: &span, "rival").entered();
        catch(|| {
            bulk(&SymbolicGame::new(
                EncodingInput { progress: Progress::default(), ..input.clone() },
                order,
                Manager::new(size, stop.clone()),
            ))
        })
    };
    let best = std::thread::scope(|scope| {
        let start = |order| {
            let thread = std::thread::Builder::new().stack_size(stack_size(input.game));
            Some((order, thread.spawn_scoped(scope, move || measure(order)).ok()?))
        };
        let running: Vec<_> = rivals.iter().filter(|_| to_beat > 0).filter_map(start).collect();
        let finished = running.into_iter().filter_map(|(order, thread)| {
            Some((
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).ok()?,
                order,
            ))
        });
        finished.filter(|(bulk, _)| *bulk < to_beat).min_by_key(|(bulk, _)| *bulk)
    });
    match best {
        Some((bulk, order)) => {
            tracing::debug!(name: "rival_order", bulk, "a rival order is taken");
            Ok((order.clone(), None))
        }
        None => tried.map(|(_, symbolic)| (favourite, Some(symbolic))),
    }
}

/// The nodes of the relations that every question uses, and of the states of the first rounds.
fn bulk(symbolic: &SymbolicGame) -> usize {
    // The number of parts counts too, since parts that were too large to join predict costly
    // images.
    let weigh = |parts: &[Part]| parts.len() * parts.iter().map(|part| part.size).sum::<usize>();
    let goal = |player| {
        let _phase = symbolic.progress.during(Phase::CombiningGoals(player));
        symbolic
            .general_monitor(MonitorId::of_winning(player))
            .parts(&symbolic.layout, &symbolic.tuning)
    };
    // The latches of a player with several goals are mostly dropped once the reachable states are known.
    let single = symbolic.game.players().filter(|&it| symbolic.monitors.has_one_goal(it));
    let goals: usize = single.map(|player| weigh(goal(player))).sum();
    let relations = weigh(&symbolic.arena().round) + goals;
    let _phase = symbolic.progress.during(Phase::Exploring);
    let rounds = symbolic.arena().exploration(&symbolic.layout).take(ROUNDS);
    let reached = rounds.take_while(|it| !symbolic.is_not_worth_exploring(it)).last();
    let states = reached.map_or(0, |it| it.size());
    tracing::debug!(relations, goals, states, "an order is measured");
    relations + states
}

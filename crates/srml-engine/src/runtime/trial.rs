//! Chooses among the candidate variable orders by trying them.
//!
//! The first candidate is encoded and measured. Unless it is already small, the others, its
//! *rivals*, are measured on threads of their own, and one is taken if it is clearly smaller.
//! If the first one's relations alone prove very costly, it is not measured to the end, and the rivals
//! are compared by their relations. Trials are bounded by nodes and judged by sizes, never by time, so
//! the choice is the same on each run.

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
/// Relations count as far smaller than costly ones if this many of them would fit in the quota.
const FAR_SMALLER: usize = 8;

/// The best order, with the game encoded in it if that was built on the way.
pub(crate) fn best_order<'a>(
    input: &EncodingInput<'a>,
    size: Size,
    stop: &Arc<AtomicBool>,
) -> Result<(VariableOrder, Option<SymbolicGame<'a>>), Interrupt> {
    let _span = tracing::info_span!("order").entered();
    let (tuning, _phase) = (&input.tuning, input.progress.during(Phase::Ordering));
    let mut rivals = candidates(input.game, tuning);
    let favourite = rivals.remove(0);
    if rivals.is_empty() {
        return Ok((favourite, None));
    }
    let encoded =
        catch(|| SymbolicGame::new(input.clone(), &favourite, Manager::new(size, stop.clone())));
    let quota = tuning.costly_relations;
    if let Ok(symbolic) = &encoded
        && size.nodes > quota
        && symbolic.manager.within_quota(quota, || relations(symbolic))
            == Err(Interrupt::OutOfNodes)
    {
        let size = Size { nodes: quota, cache: size.cache.min(quota), collections: 0 };
        if let Some(order) = best_rival(input, &rivals, size, stop, relations, quota / FAR_SMALLER)
        {
            return Ok((order, None));
        }
    }
    let tried = encoded.and_then(|symbolic| Ok((catch(|| bulk(&symbolic))?, symbolic)));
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
    match best_rival(input, &rivals, size, stop, bulk, to_beat) {
        Some(order) => Ok((order, None)),
        None => tried.map(|(_, symbolic)| (favourite, Some(symbolic))),
    }
}

/// The rival that measures least, if that is below `to_beat`. Each gets a table of this size.
fn best_rival(
    input: &EncodingInput,
    rivals: &[VariableOrder],
    size: Size,
    stop: &Arc<AtomicBool>,
    measure: fn(&SymbolicGame) -> usize,
    to_beat: usize,
) -> Option<VariableOrder> {
    let span = tracing::Span::current();
    let trial = |order| {
        mark_engine_thread();
        let _span = tracing::info_span!(parent: &span, "rival").entered();
        catch(|| {
            measure(&SymbolicGame::new(
                EncodingInput { progress: Progress::default(), ..input.clone() },
                order,
                Manager::new(size, stop.clone()),
            ))
        })
    };
    let (nodes, order) = std::thread::scope(|scope| {
        let start = |order| {
            let thread = std::thread::Builder::new().stack_size(stack_size(input.game));
            Some((order, thread.spawn_scoped(scope, move || trial(order)).ok()?))
        };
        let running: Vec<_> = rivals.iter().filter(|_| to_beat > 0).filter_map(start).collect();
        let finished = running.into_iter().filter_map(|(order, thread)| {
            Some((
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).ok()?,
                order,
            ))
        });
        finished.filter(|(nodes, _)| *nodes < to_beat).min_by_key(|(nodes, _)| *nodes)
    })?;
    tracing::debug!(name: "rival_order", nodes, "a rival order is taken");
    Some(order.clone())
}

/// The nodes of the relations that every question uses.
fn relations(symbolic: &SymbolicGame) -> usize {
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
    weigh(&symbolic.arena().round) + goals
}

/// The nodes of the relations, and of the states of the first rounds.
fn bulk(symbolic: &SymbolicGame) -> usize {
    let relations = relations(symbolic);
    let _phase = symbolic.progress.during(Phase::Exploring);
    let rounds = symbolic.arena().exploration(&symbolic.layout).take(ROUNDS);
    let reached = rounds.take_while(|it| !symbolic.is_not_worth_exploring(it)).last();
    let states = reached.map_or(0, |it| it.size());
    tracing::debug!(relations, states, "an order is measured");
    relations + states
}

//! Choosing among variable orders by trying them.
//!
//! Trials are bounded by nodes and judged by sizes, never by time, so the choice, and with it every
//! witness, is the same on each run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use srml_bdd::{Interrupt, Manager, Size, catch};

use crate::job::Event;
use crate::order::{Order, candidates};
use crate::relation::Part;
use crate::runner::stack_size;
use crate::solver::{Plan, Solver};

const ROUNDS: usize = 16;
/// With this few nodes for each variable, no other order can gain much.
const SLIM: usize = 32;

/// The best order, with a solver for it if one was built on the way.
pub(crate) fn best_order<'a>(
    plan: &Plan<'a>,
    size: Size,
    stop: &Arc<AtomicBool>,
    emit: &'a dyn Fn(Event),
) -> Result<(Order, Option<Solver<'a>>), Interrupt> {
    let mut rivals = candidates(plan.game);
    let favourite = rivals.remove(0);
    if rivals.is_empty() {
        return Ok((favourite, None));
    }
    let tried = catch(|| {
        let solver = Solver::new(plan.clone(), &favourite, Manager::new(size, stop.clone()), emit);
        (bulk(&solver), solver)
    });
    // A rival that needs more work than the favourite is not worth waiting for.
    let (to_beat, size) = match &tried {
        Ok((bulk, _)) if *bulk <= SLIM * (plan.game.variables.len() + 8) => (0, size),
        Ok((bulk, solver)) => {
            let nodes = size.nodes.min(solver.manager.nodes_made() + (1 << 14));
            (bulk / 4 * 3, Size { nodes, cache: size.cache.min(nodes), collections: 0 })
        }
        Err(Interrupt::OutOfNodes) => (usize::MAX, size),
        Err(Interrupt::Stopped) => return Err(Interrupt::Stopped),
    };
    let measure = |order| {
        crate::memory::mark_engine_thread();
        catch(|| bulk(&Solver::new(plan.clone(), order, Manager::new(size, stop.clone()), &|_| {})))
    };
    let best = std::thread::scope(|scope| {
        let start = |order| {
            let thread = std::thread::Builder::new().stack_size(stack_size(plan.game));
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
        Some((_, order)) => Ok((order.clone(), None)),
        None => tried.map(|(_, solver)| (favourite, Some(solver))),
    }
}

/// The nodes of the relations that every question uses, and of the states of the first rounds.
fn bulk(solver: &Solver) -> usize {
    // Parts that could not be joined are a sign of trouble, however small each is.
    let weigh = |parts: &[Part]| parts.len() * parts.iter().map(|part| part.size).sum::<usize>();
    let goals = solver.game.players().map(|player| weigh(&solver.tracker(player).parts));
    let relations = weigh(&solver.arena().round) + goals.sum::<usize>();
    relations + solver.arena().reached_within(&solver.layout, ROUNDS).size()
}

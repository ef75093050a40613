//! A quick look for a run on which each player heads straight for its goal, and then all stand still.
//!
//! A breadth-first search of a large game passes through all the ways in which the players can waste
//! time. This search keeps to one point. It looks a few steps ahead for a better one, goes there, and
//! never turns back. That is the enforced hill-climbing of Hoffmann and Nebel, "The FF planning system"
//! (2001). Points are compared by the players' [`Distances`], and earlier players come first, so a later
//! one gives way. The search may fail where there is a run, and the complete search then follows.

use std::ops::RangeInclusive;

use srml_bdd::Bdd;
use srml_model::{ModuleId, Run};

use crate::emptiness::product::Product;
use crate::emptiness::rings::Approach;
use crate::emptiness::standstill::standstill_within;
use crate::encoding::distances::Distances;
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;

/// One player alone is not worth the search. With many, measuring their distances takes too long.
const WINNERS: RangeInclusive<usize> = 2..=8;
/// The search gives up if so many steps lead to no better point.
const LOOKAHEAD: usize = 4;
/// It also gives up on a run with more states than this.
const LONGEST: usize = 1024;

/// An accepted run from a point of `from`, in a product in which these players must win.
pub(super) fn run_by_hill_climbing(
    symbolic: &SymbolicGame,
    product: &Product,
    from: &Bdd,
    winners: &[ModuleId],
) -> Option<Run> {
    let Product { layout, bounds, tuning, .. } = product;
    let mut first = (from & bounds).non_empty()?;
    if !WINNERS.contains(&winners.len()) || symbolic.is_small(tuning.many_states) {
        return None;
    }
    let _span = tracing::info_span!("hill_climbing").entered();
    let mut distances = Vec::new();
    for &player in winners {
        distances.push(Distances::new(symbolic, player));
        first = distances.last()?.nearest(&first)?;
    }
    let mut path = vec![layout.origin()];
    layout.pull_in(&first, &mut path[0]);
    while let Some(better) = better_than(product, &distances, path.last()?)?.non_empty() {
        let mut approach = way_into(product, path.last()?, &better)?;
        approach.ends = distances.iter().try_fold(approach.ends, |set, it| it.nearest(&set))?;
        path.extend(approach.path(product, path.last()?.clone()));
        if path.len() > LONGEST {
            return None;
        }
    }
    let rest = standstill_within(product, &product.only(&path.pop()?), LOOKAHEAD)?;
    tracing::trace!(name: "hill_climbing", "a run is found by hill-climbing");
    let states = path.iter().map(|it| layout.state(it)).chain(rest.states).collect();
    Some(Run { states, loop_start: path.len() + rest.loop_start }.rolled_up())
}

/// The points at which some player is nearer to its goal, and no earlier player is farther from its own.
fn better_than(product: &Product, distances: &[Distances], point: &Point) -> Option<Bdd> {
    distances.iter().try_rfold(product.layout.manager.constant(false), |later, it| {
        let (nearer, no_farther) = it.compared_with(point)?;
        Some(nearer.into_iter().fold(later & no_farther, |better, set| better | set))
    })
}

/// The shortest paths from the successors of a point into a set, if they are short.
fn way_into(product: &Product, from: &Point, target: &Bdd) -> Option<Approach> {
    let (mut steps, mut ring) = (Vec::new(), product.only(from));
    let mut reached = ring.clone();
    for _ in 0..LOOKAHEAD {
        ring = (product.successors(&ring) & &product.bounds).minus(&reached);
        if let Some(ends) = (&ring & target).non_empty() {
            return Some(Approach { steps, ends });
        }
        reached |= &ring;
        steps.push(ring.clone());
    }
    None
}

//! Builds a short accepted run of a product, as a prefix and a cycle.
//!
//! A breadth-first search finds the nearest point of the hull. From there a walk goes to the
//! nearest response of any request that it has made, until none is open, and then returns to where
//! it began. Such a cycle is accepted, since it holds a response for each of its requests. If the
//! walk cannot return, it has entered a lower strongly connected component, and it starts again
//! there. This ends, because every bottom component of the hull holds an accepted cycle. The run is
//! short, but need not be the shortest. The idea is that of Clarke, Grumberg, McMillan and Zhao,
//! "Efficient generation of counterexamples and witnesses in symbolic model checking" (1995).

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Run};

use crate::emptiness::hill_climbing::run_by_hill_climbing;
use crate::emptiness::hull::hull;
use crate::emptiness::product::Product;
use crate::emptiness::rings::Rings;
use crate::emptiness::standstill::run_that_stands_still;
use crate::encoding::layout::Point;
use crate::encoding::relation::{closure, trim};
use crate::encoding::symbolic::SymbolicGame;
use crate::encoding::symbolic_monitor::{Pair, most_responsive};

/// An accepted run, with any values of the case bits.
pub(crate) fn some_run(product: &Product) -> Option<Run> {
    run_from(product, product.all_first_points())
}

/// As [`some_run`], for a product in which these players must win.
pub(crate) fn run_won_by(
    symbolic: &SymbolicGame,
    product: &Product,
    winners: &[ModuleId],
) -> Option<Run> {
    quick_run(symbolic, product, winners)
        .or_else(|| lasso(product, product.all_first_points(), &hull(product)))
}

/// As [`run_won_by`], with only the quick searches. These may miss a run.
pub(crate) fn quick_run(
    symbolic: &SymbolicGame,
    product: &Product,
    winners: &[ModuleId],
) -> Option<Run> {
    let from = product.all_first_points();
    run_that_stands_still(product, &from)
        .or_else(|| run_by_hill_climbing(symbolic, product, &from, winners))
}

/// An accepted run whose first point is in `from`.
pub(crate) fn run_from(product: &Product, from: Bdd) -> Option<Run> {
    run_that_stands_still(product, &from).or_else(|| lasso(product, from, &hull(product)))
}

/// As [`run_from`], where the hull is known.
pub(crate) fn run_towards(product: &Product, from: Bdd, hull: &Bdd) -> Option<Run> {
    run_that_stands_still(product, &from).or_else(|| lasso(product, from, hull))
}

/// An accepted run whose first point is in `from`, with a shortest way to its cycle.
pub(crate) fn lasso(product: &Product, from: Bdd, hull: &Bdd) -> Option<Run> {
    if hull.is_false() {
        return None;
    }
    let _span = tracing::info_span!("witness").entered();
    let mut search = Rings::new(product, from, &product.bounds);
    let first = nearest(product, &mut search, hull, product.layout.origin())?;
    // Frozen bits keep their values, and a point that nothing leads to lies on no cycle.
    let frozen = product.layout.cube(&first, &product.frozen);
    let hull = &trim(hull & frozen, |set| product.successors(set));
    let entry = nearest(product, &mut search, hull, first)?;
    let mut cycle = cycle_through(product, entry.clone(), hull).unwrap_or_else(|lower| {
        // A run that has just met its goals can often stop, and need not use up what it has left.
        let resting = product.resting(product.successors(&product.only(&entry)) & hull);
        if !resting.is_false() {
            let mut point = entry;
            product.layout.pull_in(&resting, &mut point);
            return vec![point];
        }
        // The cycle found below may be far from the start. The point of its component that is
        // nearest to the start often lies on an accepted cycle too, which gives a shorter prefix.
        let far = cycle_below(product, lower, hull);
        let after = closure(product.only(&far[0]), hull, |set| product.successors(set));
        let component = closure(product.only(&far[0]), &after, |set| product.predecessors(set));
        let entry = nearest(product, &mut search, &component, far[0].clone());
        entry.and_then(|entry| cycle_through(product, entry, &component).ok()).unwrap_or(far)
    });
    let on_cycle = product.layout.manager.any(cycle.iter().map(|point| product.only(point)));
    let approach = search.find(&on_cycle).expect("the cycle was reached from the search");
    let mut prefix = approach.path(product, cycle[0].clone());
    let joint = prefix.pop().expect("a path has an end");
    let turn = cycle.iter().position(|point| *point == joint).expect("the path ends on the cycle");
    cycle.rotate_left(turn);
    let states = prefix.iter().chain(&cycle).map(|point| product.layout.state(point)).collect();
    Some(Run { states, loop_start: prefix.len() }.rolled_up())
}

/// A point of `target` that the search reaches first. Among those it prefers one that answers many
/// pairs, and then one that resembles `like`.
fn nearest(product: &Product, search: &mut Rings, target: &Bdd, mut like: Point) -> Option<Point> {
    let best = most_responsive(search.find(target)?.ends, product.pairs.iter());
    product.layout.pull_in(&best, &mut like);
    Some(like)
}

/// An accepted cycle that can be reached from a point of the hull. Each failed try ends in a
/// lower strongly connected component, and the hull's lowest ones are all accepted.
fn cycle_below(product: &Product, mut anchor: Point, hull: &Bdd) -> Vec<Point> {
    loop {
        match cycle_through(product, anchor, hull) {
            Ok(cycle) => return cycle,
            Err(lower) => anchor = lower,
        }
    }
}

/// An accepted cycle through the anchor, or through the first response that it leads to. The error
/// is a point further on, from which to try again.
fn cycle_through(product: &Product, anchor: Point, hull: &Bdd) -> Result<Vec<Point>, Point> {
    let mut requests = Requests { pairs: &product.pairs, is_met: FxHashMap::default() };
    requests.visit(&anchor);
    // The anchor may be a point that is visited only on the way in, with a request that it does not
    // answer. Starting the cycle at the nearest response spares it a detour back to that point.
    if requests.open().next().is_some()
        && !product.pairs.iter().any(|it| it.request.holds(&anchor) && it.response.holds(&anchor))
    {
        let mut path = walk(product, &anchor, hull, &requests, None)?;
        requests.is_met.clear();
        return close(product, path.pop().expect("a walk has an end"), hull, requests);
    }
    close(product, anchor, hull, requests)
}

/// Walks from the anchor until no request is open and the walk is back at the anchor.
fn close(
    product: &Product,
    anchor: Point,
    hull: &Bdd,
    mut requests: Requests,
) -> Result<Vec<Point>, Point> {
    requests.visit(&anchor);
    let mut cycle = vec![anchor];
    while cycle.len() == 1 || cycle.first() != cycle.last() || requests.open().next().is_some() {
        let home = requests.open().next().is_none().then_some(&cycle[0]);
        let leg = walk(product, &cycle[cycle.len() - 1], hull, &requests, home)?;
        leg.iter().for_each(|point| requests.visit(point));
        cycle.extend(leg);
    }
    cycle.pop();
    Ok(cycle)
}

/// One or more steps to `home`, or without one, to the nearest response to an open request. If
/// there is no such path, the error is a farthest point that can be reached.
fn walk(
    product: &Product,
    from: &Point,
    hull: &Bdd,
    requests: &Requests,
    home: Option<&Point>,
) -> Result<Vec<Point>, Point> {
    let target = match home {
        Some(home) => product.only(home),
        None => product.layout.manager.any(requests.open().map(|pair| pair.response.clone())),
    };
    let mut search = Rings::new(product, product.successors(&product.only(from)), hull);
    let mut near = from.clone();
    match search.find(&target) {
        Some(mut approach) => {
            approach.ends = most_responsive(approach.ends, requests.open());
            Ok(approach.path(product, near))
        }
        None => {
            product.layout.pull_in(&search.farthest(), &mut near);
            Err(near)
        }
    }
}

/// The pairs whose request or response a walk has visited, and whether it has visited the response.
/// A request is *open* until then.
struct Requests<'a> {
    pairs: &'a [Pair],
    is_met: FxHashMap<usize, bool>,
}

impl Requests<'_> {
    fn visit(&mut self, point: &Point) {
        for (index, pair) in self.pairs.iter().enumerate() {
            if pair.response.holds(point) {
                self.is_met.insert(index, true);
            } else if pair.request.holds(point) {
                self.is_met.entry(index).or_insert(false);
            }
        }
    }

    fn open(&self) -> impl Iterator<Item = &Pair> {
        let is_open = |index: &usize| self.is_met.get(index) == Some(&false);
        (0..self.pairs.len()).filter(is_open).map(|index| &self.pairs[index])
    }
}

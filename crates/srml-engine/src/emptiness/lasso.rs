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
use srml_model::Run;

use crate::emptiness::hull::hull;
use crate::emptiness::product::Product;
use crate::encoding::layout::Point;
use crate::encoding::relation::{closure, trim};
use crate::encoding::tracker::{Pair, most_responsive};

/// A breadth-first search: ring `k` holds the points first reached after `k` steps.
struct Rings<'a> {
    product: &'a Product<'a>,
    rings: Vec<Bdd>,
    reached: Bdd,
    within: &'a Bdd,
}

impl<'a> Rings<'a> {
    fn new(product: &'a Product, from: Bdd, within: &'a Bdd) -> Self {
        let first = from & within;
        Rings { product, reached: first.clone(), rings: vec![first], within }
    }

    /// The first ring that meets the target, and where it does.
    fn find(&mut self, target: &Bdd) -> Option<(usize, Bdd)> {
        for depth in 0.. {
            if depth == self.rings.len() {
                let ring = (self.product.successors(&self.rings[depth - 1]) & self.within)
                    .minus(&self.reached);
                if ring.is_false() {
                    break;
                }
                self.reached |= &ring;
                self.rings.push(ring);
            }
            let hits = &self.rings[depth] & target;
            if !hits.is_false() {
                return Some((depth, hits));
            }
        }
        None
    }

    /// A path through the rings to a point of `ends`, which lies in ring `depth`.
    fn path(&self, depth: usize, ends: &Bdd, mut near: Point) -> Vec<Point> {
        ends.pull_in(&mut near);
        let mut path = vec![near.clone()];
        for ring in self.rings[..depth].iter().rev() {
            (self.product.predecessors(&only(self.product, &near)) & ring).pull_in(&mut near);
            path.push(near.clone());
        }
        path.reverse();
        path
    }
}

/// The set that holds just this point.
fn only(product: &Product, point: &Point) -> Bdd {
    product.layout.cube(point, &[&product.changing[..], &product.frozen].concat())
}

/// An accepted run, with any values of the case bits.
pub(crate) fn some_run(product: &Product) -> Option<Run> {
    lasso(product, product.first_points(&product.layout.manager.constant(true)), &hull(product))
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
    let mut cycle = cycle_through(product, entry, hull).unwrap_or_else(|lower| {
        // The cycle found below may be far from the start. The point of its component that is
        // nearest to the start often lies on an accepted cycle too, which gives a shorter prefix.
        let far = cycle_below(product, lower, hull);
        let after = closure(only(product, &far[0]), hull, |set| product.successors(set));
        let component = closure(only(product, &far[0]), &after, |set| product.predecessors(set));
        let entry = nearest(product, &mut search, &component, far[0].clone());
        entry.and_then(|entry| cycle_through(product, entry, &component).ok()).unwrap_or(far)
    });
    let on_cycle = product.layout.manager.any(cycle.iter().map(|point| only(product, point)));
    let (depth, ends) = search.find(&on_cycle).expect("the cycle was reached from the search");
    let mut prefix = search.path(depth, &ends, cycle[0].clone());
    let joint = prefix.pop().expect("a path has an end");
    let turn = cycle.iter().position(|point| *point == joint).expect("the path ends on the cycle");
    cycle.rotate_left(turn);
    let states = prefix.iter().chain(&cycle).map(|point| product.layout.state(point)).collect();
    Some(Run { states, loop_start: prefix.len() }.rolled_up())
}

/// A point of `target` that the search reaches first. Among those it prefers one that answers many
/// pairs, and then one that resembles `like`.
fn nearest(product: &Product, search: &mut Rings, target: &Bdd, mut like: Point) -> Option<Point> {
    most_responsive(search.find(target)?.1, product.pairs.iter()).pull_in(&mut like);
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
        Some(home) => only(product, home),
        None => product.layout.manager.any(requests.open().map(|pair| pair.response.clone())),
    };
    let mut search = Rings::new(product, product.successors(&only(product, from)), hull);
    let mut near = from.clone();
    match search.find(&target) {
        Some((depth, hits)) => {
            Ok(search.path(depth, &most_responsive(hits, requests.open()), near))
        }
        None => {
            search.rings[search.rings.len() - 1].pull_in(&mut near);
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

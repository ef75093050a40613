//! A short accepted run of a product.

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::Run;

use crate::layout::Point;
use crate::product::Product;
use crate::relation::{closure, trim};
use crate::tracker::{Pair, most_responsive};

/// A breadth-first search: ring `k` holds the points first reached after `k` steps.
struct Search<'a> {
    product: &'a Product<'a>,
    rings: Vec<Bdd>,
    reached: Bdd,
    within: &'a Bdd,
}

impl<'a> Search<'a> {
    fn new(product: &'a Product, from: Bdd, within: &'a Bdd) -> Self {
        let first = from & within;
        Search { product, reached: first.clone(), rings: vec![first], within }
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
            (self.product.predecessors(&self.product.only(&near)) & ring).pull_in(&mut near);
            path.push(near.clone());
        }
        path.reverse();
        path
    }
}

impl Product<'_> {
    fn only(&self, point: &Point) -> Bdd {
        self.layout.cube(point, &[&self.changing[..], &self.frozen].concat())
    }

    /// An accepted run whose first point is in `from`, with a shortest way to its cycle.
    pub(crate) fn lasso(&self, from: Bdd, hull: &Bdd) -> Option<Run> {
        if hull.is_false() {
            return None;
        }
        let mut search = Search::new(self, from, &self.bounds);
        let first = self.nearest(&mut search, hull, self.layout.origin())?;
        // Frozen bits keep their values, and a point that nothing leads to lies on no cycle.
        let frozen = self.layout.cube(&first, &self.frozen);
        let hull = &trim(hull & frozen, |set| self.successors(set));
        let entry = self.nearest(&mut search, hull, first)?;
        let mut cycle = self.cycle_through(entry, hull).unwrap_or_else(|lower| {
            // This cycle may lie far in; the nearest point of its component often has one too.
            let far = self.cycle_below(lower, hull);
            let after = closure(self.only(&far[0]), hull, |set| self.successors(set));
            let component = closure(self.only(&far[0]), &after, |set| self.predecessors(set));
            let entry = self.nearest(&mut search, &component, far[0].clone());
            entry.and_then(|entry| self.cycle_through(entry, &component).ok()).unwrap_or(far)
        });
        let on_cycle = self.layout.manager.any(cycle.iter().map(|point| self.only(point)));
        let (depth, ends) = search.find(&on_cycle).expect("the cycle was reached from the search");
        let mut prefix = search.path(depth, &ends, cycle[0].clone());
        let joint = prefix.pop().expect("a path has an end");
        let turn =
            cycle.iter().position(|point| *point == joint).expect("the path ends on the cycle");
        cycle.rotate_left(turn);
        let states = prefix.iter().chain(&cycle).map(|point| self.layout.state(point)).collect();
        Some(Run { states, loop_start: prefix.len() }.rolled_up())
    }

    fn nearest(&self, search: &mut Search, target: &Bdd, mut like: Point) -> Option<Point> {
        most_responsive(search.find(target)?.1, self.pairs.iter()).pull_in(&mut like);
        Some(like)
    }

    /// The first points of runs, given the values of the winner bits.
    pub(crate) fn first_points(&self, winners: &Bdd) -> Bdd {
        self.successors(&(&self.start & winners))
    }

    /// An accepted cycle that can be reached from a point of the hull. Each failed try ends in a
    /// lower strongly connected component, and the hull's lowest ones are all accepted.
    fn cycle_below(&self, mut anchor: Point, hull: &Bdd) -> Vec<Point> {
        loop {
            match self.cycle_through(anchor, hull) {
                Ok(cycle) => return cycle,
                Err(lower) => anchor = lower,
            }
        }
    }

    fn cycle_through(&self, anchor: Point, hull: &Bdd) -> Result<Vec<Point>, Point> {
        let mut debts = Debts { pairs: &self.pairs, is_met: FxHashMap::default() };
        debts.visit(&anchor);
        // Starting where something is paid keeps a mere entry point out of the cycle.
        if debts.open().next().is_some()
            && !self.pairs.iter().any(|it| it.request.holds(&anchor) && it.response.holds(&anchor))
        {
            let mut path = self.walk(&anchor, hull, &debts, None)?;
            debts.is_met.clear();
            return self.close(path.pop().expect("a walk has an end"), hull, debts);
        }
        self.close(anchor, hull, debts)
    }

    fn close(&self, anchor: Point, hull: &Bdd, mut debts: Debts) -> Result<Vec<Point>, Point> {
        debts.visit(&anchor);
        let mut walk = vec![anchor];
        while walk.len() == 1 || walk.first() != walk.last() || debts.open().next().is_some() {
            let home = debts.open().next().is_none().then_some(&walk[0]);
            let leg = self.walk(&walk[walk.len() - 1], hull, &debts, home)?;
            leg.iter().for_each(|point| debts.visit(point));
            walk.extend(leg);
        }
        walk.pop();
        Ok(walk)
    }

    /// One or more steps to `home`, or else to the nearest point that pays a debt. If there is no
    /// such way, the error is the farthest point that can be reached.
    fn walk(
        &self,
        from: &Point,
        hull: &Bdd,
        debts: &Debts,
        home: Option<&Point>,
    ) -> Result<Vec<Point>, Point> {
        let target = match home {
            Some(home) => self.only(home),
            None => self.layout.manager.any(debts.open().map(|pair| pair.response.clone())),
        };
        let mut search = Search::new(self, self.successors(&self.only(from)), hull);
        let mut near = from.clone();
        match search.find(&target) {
            Some((depth, hits)) => {
                Ok(search.path(depth, &most_responsive(hits, debts.open()), near))
            }
            None => {
                search.rings[search.rings.len() - 1].pull_in(&mut near);
                Err(near)
            }
        }
    }
}

/// The pairs that a walk has touched, and whether it has seen their response.
struct Debts<'a> {
    pairs: &'a [Pair],
    is_met: FxHashMap<usize, bool>,
}

impl Debts<'_> {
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

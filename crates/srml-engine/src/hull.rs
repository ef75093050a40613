//! Streett emptiness as a greatest fixpoint, after Kesten, Pnueli and Raviv, "Algorithmic
//! verification of linear temporal logic specifications" (1998).

use srml_bdd::Bdd;

use crate::product::Product;
use crate::relation::{growth, trim};
use crate::tracker::{Pair, most_responsive};

/// The way to a joint response is followed only this far: further out, its sets can explode.
const SHALLOW: usize = 3;
/// From this depth on, searches are worth replacing by a pivot.
const DEEP: usize = 16;

impl Product<'_> {
    /// A set that holds every accepted cycle, and from each point of which one can be reached
    /// without leaving it.
    pub(crate) fn hull(&self) -> Bdd {
        let manager = &self.layout.manager;
        let (forbidden, pairs): (Vec<_>, Vec<_>) =
            self.pairs.iter().partition(|it| it.response.is_false());
        let mut hull =
            self.bounds.minus(&manager.any(forbidden.into_iter().map(|it| it.request.clone())));
        let changing = manager.variable_set(self.changing.iter().copied());
        let mut finished = manager.constant(false);
        while !hull.is_false() {
            let settled = trim(hull, |set| self.predecessors(set));
            let mut pass = Pass {
                product: self,
                hull: settled.clone(),
                joint: None,
                pivot: None,
                steps: 0,
                deepest: 0,
            };
            if pairs.len() >= 4 {
                let joint = most_responsive(settled.clone(), pairs.iter().copied());
                let before = growth(joint.clone(), &settled, |set| self.predecessors(set))
                    .take(SHALLOW)
                    .last();
                pass.joint = before.map(|before| (joint, before));
            }
            pairs.iter().for_each(|pair| pass.enforce(pair));
            // Each value of the frozen bits is a problem of its own, solved once a pass leaves it alone.
            let shrunk = settled.minus(&pass.hull).exists(&changing);
            finished |= pass.hull.minus(&shrunk);
            hull = pass.hull & shrunk;
        }
        finished
    }
}

/// One pass over all pairs. Two shortcuts spare most pairs a search of their own. They go stale
/// when the hull shrinks, which can only put a removal off: in the last pass nothing shrinks.
struct Pass<'a> {
    product: &'a Product<'a>,
    hull: Bdd,
    /// Points that answer many pairs at once, and points that can reach them.
    joint: Option<(Bdd, Bdd)>,
    /// Points that can reach one chosen point, and points that it can reach.
    pivot: Option<(Bdd, Bdd)>,
    /// Of all searches so far, and of the longest.
    steps: usize,
    deepest: usize,
}

impl Pass<'_> {
    /// Removes the requests that cannot reach a response.
    fn enforce(&mut self, pair: &Pair) {
        let Product { layout, changing, .. } = self.product;
        let mut answered = &self.hull & &pair.response;
        if self.pivot.is_none()
            && self.deepest >= DEEP
            && self.steps > 2 * self.deepest
            && !answered.is_false()
        {
            let mut point = layout.origin();
            answered.pull_in(&mut point);
            let pivot = layout.cube(&point, changing) & &self.hull;
            let near = |step: fn(&Product, &Bdd) -> Bdd| {
                let sets = growth(pivot.clone(), &self.hull, |it| step(self.product, it));
                sets.take(2 * self.deepest).last().unwrap_or_else(|| pivot.clone())
            };
            self.pivot =
                Some((near(|it, set| it.predecessors(set)), near(|it, set| it.successors(set))));
        }
        if let Some((before, after)) = &self.pivot {
            answered |= before
                & after.and_exists(
                    &pair.response,
                    &layout.manager.variable_set(changing.iter().copied()),
                );
        }
        if let Some((_, before)) =
            self.joint.as_ref().filter(|(joint, _)| joint.minus(&pair.response).is_false())
        {
            answered |= before;
        }
        let stranded = self.stranded(answered, &pair.request);
        self.hull = self.hull.minus(&stranded);
    }

    /// The points of the hull among `asking` that cannot reach `target` within it.
    fn stranded(&mut self, target: Bdd, asking: &Bdd) -> Bdd {
        let (mut unreached, mut frontier, mut depth) = (self.hull.minus(&target), target, 0);
        while !frontier.is_false() && unreached.intersects(asking) {
            frontier = self.product.predecessors(&frontier) & &unreached;
            unreached = unreached.minus(&frontier);
            depth += 1;
        }
        (self.steps, self.deepest) = (self.steps + depth, self.deepest.max(depth));
        unreached & asking
    }
}

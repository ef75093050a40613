//! Streett emptiness as a greatest fixpoint.
//!
//! The *hull* is what remains after two kinds of points have been removed again and again: those
//! with no successor in the set, and those that make a pair's request but cannot reach its response
//! within the set. No point of an accepted cycle is ever removed. Conversely, a strongly connected
//! component at the bottom of the hull contains the response to each request in it, so a cycle
//! through all its points is accepted. The method is that of Kesten, Pnueli and Raviv, "Algorithmic
//! verification of linear temporal logic specifications" (1998).

use srml_bdd::Bdd;

use crate::emptiness::product::Product;
use crate::encoding::relation::{growth, trim, trimming};
use crate::encoding::symbolic_monitor::{Pair, most_responsive};

/// Most latches have forgotten how they started after this many steps.
const STEPS_OF_PAST: usize = 6;

/// A set that holds every accepted cycle, and from each point of which one can be reached
/// without leaving it.
pub(crate) fn hull(product: &Product) -> Bdd {
    let _span = tracing::info_span!("emptiness").entered();
    let manager = &product.layout.manager;
    let (forbidden, pairs): (Vec<_>, Vec<_>) =
        product.pairs.iter().partition(|it| it.response.is_false());
    let allowed =
        product.bounds.minus(&manager.any(forbidden.into_iter().map(|it| it.request.clone())));
    let mut hull = with_a_past(product, &allowed & &product.cyclic);
    let passing = allowed.minus(&hull);
    let changing = manager.variable_set(product.changing.iter().copied());
    let mut finished = manager.constant(false);
    while !hull.is_false() {
        let settled = trim(hull, |set| product.predecessors(set));
        let mut pass =
            Pass { product, hull: settled.clone(), joint: None, pivot: None, steps: 0, deepest: 0 };
        if pairs.len() >= product.tuning.joint_pairs {
            let joint = most_responsive(settled.clone(), pairs.iter().copied());
            let before = growth(joint.clone(), &settled, |set| product.predecessors(set))
                .take(product.tuning.joint_depth)
                .last();
            pass.joint = before.map(|before| (joint, before));
        }
        pairs.iter().for_each(|pair| pass.enforce(pair));
        // No step changes the frozen bits, so each of their values is a separate problem. A value
        // for which this pass removed nothing is finished, and later passes leave it out.
        let shrunk = settled.minus(&pass.hull).exists(&changing);
        finished |= pass.hull.minus(&shrunk);
        hull = pass.hull & shrunk;
    }
    // A witness is often shorter if it may enter the hull at the very step that meets a goal. No
    // cycle leads to these points, so a walk round one never meets a request that they leave open.
    product.predecessors(&finished) & passing | finished
}

/// Drops the points at which no path of a few steps ends, since they lie on no cycle. In most of
/// these, the latches contradict the state or each other, and they would make every later set
/// larger.
fn with_a_past(product: &Product, set: Bdd) -> Bdd {
    trimming(set.clone(), |it| product.successors(it)).take(STEPS_OF_PAST).last().unwrap_or(set)
}

/// One pass over all pairs.
///
/// Each pair needs a backward search from its response. The two shortcuts below start that search
/// with more points that are known to reach the response. They are not updated when the hull
/// shrinks during the pass, so they may keep a point too long. That only delays its removal,
/// because nothing shrinks in the last pass.
struct Pass<'a> {
    product: &'a Product<'a>,
    hull: Bdd,
    /// The *joint response*, which is a set of points that answer many pairs at once, and some
    /// points that can reach it.
    joint: Option<(Bdd, Bdd)>,
    /// Some points that can reach one chosen point, the *pivot*, and some that it can reach. If the
    /// second set meets a response, then all of the first can reach that response.
    pivot: Option<(Bdd, Bdd)>,
    /// The number of steps that this pass's searches have taken together.
    steps: usize,
    /// The number of steps that the longest of those searches took.
    deepest: usize,
}

impl Pass<'_> {
    /// Removes the requests that cannot reach a response.
    fn enforce(&mut self, pair: &Pair) {
        let Product { layout, changing, tuning, .. } = self.product;
        let mut answered = &self.hull & &pair.response;
        if self.pivot.is_none()
            && self.deepest >= tuning.pivot_depth
            && self.steps > 2 * self.deepest
            && !answered.is_false()
        {
            let mut point = layout.origin();
            layout.pull_in(&answered, &mut point);
            let pivot = layout.cube(&point, changing) & &self.hull;
            let near = |step: fn(&Product, &Bdd) -> Bdd| {
                let sets = growth(pivot.clone(), &self.hull, |it| step(self.product, it));
                sets.take(2 * self.deepest).last().unwrap_or_else(|| pivot.clone())
            };
            self.pivot =
                Some((near(|it, set| it.predecessors(set)), near(|it, set| it.successors(set))));
        }
        if let Some((before, after)) = &self.pivot {
            tracing::trace!(name: "pivot", "the pivot shortens a search");
            answered |= before
                & after.and_exists(
                    &pair.response,
                    &layout.manager.variable_set(changing.iter().copied()),
                );
        }
        if let Some((_, before)) =
            self.joint.as_ref().filter(|(joint, _)| joint.is_subset(&pair.response))
        {
            tracing::trace!(name: "joint_response", "the joint response shortens a search");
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

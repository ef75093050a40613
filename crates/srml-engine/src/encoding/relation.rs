//! Transition relations as conjunctions of *parts*, and images under them.
//!
//! One BDD for a whole relation is often too large. So an image conjoins the parts one by one, and
//! quantifies each level as soon as no later part reads it (Burch, Clarke and Long, "Symbolic model
//! checking with partitioned transition relations", 1991).

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};

use crate::encoding::layout::{Layout, Point, next};
use crate::tuning::Tuning;

/// Building a conjunction seldom meets more than this many pairs of nodes for each node that it makes.
const PAIRS_PER_NODE: usize = 6;

/// One conjunct of a relation, with its number of nodes and the levels that it reads.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) bdd: Bdd,
    pub(crate) size: usize,
    support: Rc<[u32]>,
}

impl Part {
    pub(crate) fn new(bdd: Bdd) -> Part {
        let footprint = bdd.footprint();
        Part { bdd, size: footprint.size, support: footprint.support.into() }
    }

    /// The conjunction, if it is small, or hardly larger than the two parts together.
    fn join(&self, other: &Part, tuning: &Tuning) -> Option<Part> {
        let limit = tuning.cluster_nodes.max((self.size + other.size) * 5 / 4);
        // A conjunction that is far too large would take longer to build than all the rest.
        let most_pairs = limit.saturating_mul(PAIRS_PER_NODE);
        let is_hopeful = self.size * other.size <= most_pairs
            || self.bdd.conjunction_is_within(&other.bdd, most_pairs);
        let joined = is_hopeful.then(|| &self.bdd & &other.bdd).filter(|it| it.size() <= limit);
        if joined.is_none() {
            tracing::trace!(name: "parts_apart", limit, "two parts stay apart");
        }
        joined.map(Part::new)
    }
}

/// Sorts things by their levels, since diagrams that are neighbours are the cheapest to join.
pub(crate) fn top_first<T>(placed: impl IntoIterator<Item = (u32, T)>) -> impl Iterator<Item = T> {
    placed.into_iter().sorted_by_key(|(level, _)| *level).map(|(_, item)| item)
}

/// Joins neighbouring parts for as long as the results stay small, because an image makes one pass
/// for each part.
pub(crate) fn cluster(parts: impl IntoIterator<Item = Part>, tuning: &Tuning) -> Vec<Part> {
    // The flag records that joining a part with the one before it was tried.
    let mut parts: Vec<(Part, bool)> =
        parts.into_iter().filter(|part| !part.bdd.is_true()).map(|part| (part, false)).collect();
    while parts.iter().skip(1).any(|(_, tried)| !tried) {
        let mut joined: Vec<(Part, bool)> = Vec::new();
        let mut last_is_new = false;
        for (part, tried) in parts {
            match joined.last_mut() {
                Some(_) if last_is_new => {
                    joined.push((part, false));
                    last_is_new = false;
                }
                Some(last) if !tried => match last.0.join(&part, tuning) {
                    Some(both) => (*last, last_is_new) = ((both, false), true),
                    None => joined.push((part, true)),
                },
                _ => joined.push((part, tried)),
            }
        }
        parts = joined;
    }
    parts.into_iter().map(|(part, _)| part).collect()
}

/// Conjoins a set with some parts and quantifies some levels, each as early as possible.
pub(crate) struct Elimination(Vec<(Bdd, Bdd)>);

impl Elimination {
    pub(crate) fn new<'a>(
        manager: &Manager,
        parts: impl IntoIterator<Item = &'a Part>,
        levels: impl IntoIterator<Item = u32>,
    ) -> Elimination {
        // Levels that no part reads go in a step of their own. Otherwise the first conjunction
        // would visit every pair of nodes, although the two sides have nothing to do with each
        // other.
        let mut steps = vec![(manager.constant(true), Vec::new())];
        let mut last_use = FxHashMap::default();
        for part in parts {
            last_use.extend(part.support.iter().map(|&level| (level, steps.len())));
            steps.push((part.bdd.clone(), Vec::new()));
        }
        for level in levels {
            steps[last_use.get(&level).copied().unwrap_or(0)].1.push(level);
        }
        steps.retain(|(part, gone)| !part.is_true() || !gone.is_empty());
        Elimination(
            steps.into_iter().map(|(part, gone)| (part, manager.variable_set(gone))).collect(),
        )
    }

    pub(crate) fn apply(&self, set: Bdd) -> Bdd {
        self.0.iter().fold(set, |set, (part, gone)| set.and_exists(part, gone))
    }
}

/// A relation between the values of some bits before and after a round.
pub(crate) struct Relation {
    forward: Elimination,
    backward: Elimination,
}

impl Relation {
    pub(crate) fn new(layout: &Layout, parts: &[Part], bits: &[u32]) -> Relation {
        let manager = &layout.manager;
        Relation {
            forward: Elimination::new(manager, parts, bits.iter().copied()),
            backward: Elimination::new(
                manager,
                parts.iter().rev(),
                bits.iter().map(|&bit| next(bit)),
            ),
        }
    }

    pub(crate) fn successors(&self, layout: &Layout, set: &Bdd) -> Bdd {
        self.forward.apply(set.clone()).substitute(&layout.to_now)
    }

    pub(crate) fn predecessors(&self, layout: &Layout, set: &Bdd) -> Bdd {
        self.backward.apply(set.substitute(&layout.to_next))
    }

    /// The points after `start` on a shortest path to a target. `targets_in` gives the targets among
    /// the points reached so far, and `bits` are all the levels that tell two points apart.
    pub(crate) fn shortest_path(
        &self,
        layout: &Layout,
        start: &Bdd,
        bits: &[u32],
        targets_in: impl Fn(&Bdd) -> Option<Bdd>,
    ) -> Option<Vec<Point>> {
        if targets_in(start).is_some() {
            return Some(Vec::new());
        }
        let (anywhere, mut earlier) = (layout.manager.constant(true), Vec::new());
        let ends =
            growth(start.clone(), &anywhere, |it| self.successors(layout, it)).find_map(|set| {
                targets_in(&set).or_else(|| {
                    earlier.push(set);
                    None
                })
            })?;
        let mut point = layout.origin();
        layout.pull_in(&ends, &mut point);
        let mut path = vec![point.clone()];
        for set in earlier.iter().rev() {
            let before = self.predecessors(layout, &layout.cube(&point, bits));
            layout.pull_in(&(before & set), &mut point);
            path.push(point.clone());
        }
        path.reverse();
        Some(path)
    }
}

/// The sets that at most one, two, three and more steps reach from `start` without leaving
/// `within`. The sequence ends when a step adds nothing.
pub(crate) fn growth<Step: Fn(&Bdd) -> Bdd>(
    start: Bdd,
    within: &Bdd,
    step: Step,
) -> impl Iterator<Item = Bdd> + use<Step> {
    let (mut reached, mut frontier, within) = (start.clone(), start, within.clone());
    std::iter::from_fn(move || {
        frontier = (step(&frontier) & &within).minus(&reached);
        reached |= &frontier;
        (!frontier.is_false()).then(|| reached.clone())
    })
}

/// All points that steps reach from `start` without leaving `within`, including `start` itself.
pub(crate) fn closure(start: Bdd, within: &Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    growth(start.clone(), within, step).last().unwrap_or(start)
}

/// What remains of a set each time that the points outside its image under `step` are dropped. The
/// sequence ends when there are none.
pub(crate) fn trimming(mut set: Bdd, step: impl Fn(&Bdd) -> Bdd) -> impl Iterator<Item = Bdd> {
    std::iter::from_fn(move || {
        let kept = &set & step(&set);
        (kept != set).then(|| {
            set = kept;
            set.clone()
        })
    })
}

/// The largest subset that lies within its own image under `step`. With predecessors as the step,
/// these are the points from which an infinite path stays in the set.
pub(crate) fn trim(set: Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    trimming(set.clone(), step).last().unwrap_or(set)
}

//! Transition relations as conjunctions of parts, and images under them.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};

use crate::layout::{Layout, next};

/// Parts are joined while the result is below this size, or hardly larger than both together.
const SMALL_PART: usize = 2000;

#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) bdd: Bdd,
    pub(crate) size: usize,
    support: Rc<[u32]>,
}

impl Part {
    pub(crate) fn new(bdd: Bdd) -> Part {
        let shape = bdd.shape();
        Part { bdd, size: shape.size, support: shape.support.into() }
    }

    fn join(&self, other: &Part) -> Option<Part> {
        let limit = SMALL_PART.max((self.size + other.size) * 5 / 4);
        let joined = &self.bdd & &other.bdd;
        (joined.size() <= limit).then(|| Part::new(joined))
    }
}

/// Joins neighbours, round by round, as long as that pays. Fewer parts mean fewer passes per image.
pub(crate) fn cluster(parts: impl IntoIterator<Item = Part>) -> Vec<Part> {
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
                Some(last) if !tried => match last.0.join(&part) {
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
pub(crate) struct Projection(Vec<(Bdd, Bdd)>);

impl Projection {
    pub(crate) fn new<'a>(
        manager: &Manager,
        parts: impl IntoIterator<Item = &'a Part>,
        levels: impl IntoIterator<Item = u32>,
    ) -> Projection {
        let mut steps = Vec::new();
        let mut last_use = FxHashMap::default();
        for (index, part) in parts.into_iter().enumerate() {
            last_use.extend(part.support.iter().map(|&level| (level, index)));
            steps.push((part.bdd.clone(), Vec::new()));
        }
        if steps.is_empty() {
            steps.push((manager.constant(true), Vec::new()));
        }
        for level in levels {
            steps[last_use.get(&level).copied().unwrap_or(0)].1.push(level);
        }
        Projection(
            steps.into_iter().map(|(part, gone)| (part, manager.variable_set(gone))).collect(),
        )
    }

    pub(crate) fn apply(&self, set: Bdd) -> Bdd {
        self.0.iter().fold(set, |set, (part, gone)| set.and_exists(part, gone))
    }
}

/// A relation between the values of some bits before and after a round.
pub(crate) struct Relation {
    forward: Projection,
    backward: Projection,
}

impl Relation {
    pub(crate) fn new(layout: &Layout, parts: &[Part], bits: &[u32]) -> Relation {
        let manager = &layout.manager;
        Relation {
            forward: Projection::new(manager, parts, bits.iter().copied()),
            backward: Projection::new(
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
}

/// What one, two and more steps within a set add to `start`, for as long as they add anything.
pub(crate) fn growth(
    start: Bdd,
    within: &Bdd,
    step: impl Fn(&Bdd) -> Bdd,
) -> impl Iterator<Item = Bdd> {
    let (mut reached, mut frontier) = (start.clone(), start);
    std::iter::from_fn(move || {
        frontier = (step(&frontier) & within).minus(&reached);
        reached |= &frontier;
        (!frontier.is_false()).then(|| reached.clone())
    })
}

/// All that steps within a set lead to from `start`, which is included.
pub(crate) fn closure(start: Bdd, within: &Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    growth(start.clone(), within, step).last().unwrap_or(start)
}

/// The largest part of a set that lies within its own image.
pub(crate) fn trim(mut set: Bdd, step: impl Fn(&Bdd) -> Bdd) -> Bdd {
    loop {
        let kept = &set & step(&set);
        if kept == set {
            return set;
        }
        set = kept;
    }
}

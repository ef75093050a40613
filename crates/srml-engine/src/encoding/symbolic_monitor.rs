//! A monitor encoded in BDDs.
//!
//! It runs one step behind the game: a point holds a game state together with the latches that are
//! about to read it. Each signal is then a set of points, and the next value of a latch does not
//! depend on the move that is made.

use std::cell::OnceCell;
use std::sync::Arc;

use itertools::Itertools;
use srml_automata::{Acceptance, Clause, Gate, Monitor, Signal, Streett};
use srml_bdd::Bdd;

use crate::encoding::layout::{Layout, next};
use crate::encoding::monitors::{MonitorId, Monitors};
use crate::encoding::relation::{Part, cluster, top_first};
use crate::tuning::Tuning;

pub(crate) struct SymbolicMonitor {
    monitors: Arc<Monitors>,
    id: MonitorId,
    /// The level of each latch.
    pub(crate) bits: Vec<u32>,
    /// The points at which each gate is true, once that has been needed.
    gates: Vec<OnceCell<Bdd>>,
    parts: OnceCell<Vec<Part>>,
}

/// A Streett pair: a run that visits `request` infinitely often must also visit `response`
/// infinitely often.
pub(crate) struct Pair {
    pub(crate) request: Bdd,
    pub(crate) response: Bdd,
}

/// Narrows a set to the response of each pair in turn, skipping those that would leave it empty.
/// The remaining points answer many pairs at once.
pub(crate) fn most_responsive<'a>(set: Bdd, pairs: impl Iterator<Item = &'a Pair>) -> Bdd {
    pairs.fold(set, |set, pair| (&set & &pair.response).non_empty().unwrap_or(set))
}

impl SymbolicMonitor {
    pub(crate) fn new(layout: &Layout, monitors: Arc<Monitors>, id: MonitorId) -> SymbolicMonitor {
        let gates = vec![OnceCell::new(); monitors.each[id].gates.len()];
        let bits = layout.monitors[id].latches.clone();
        SymbolicMonitor { monitors, id, bits, gates, parts: OnceCell::new() }
    }

    fn circuit(&self) -> &Monitor {
        &self.monitors.each[self.id]
    }

    pub(super) fn set(&self, layout: &Layout, signal: Signal) -> Bdd {
        let set = |signal: &Signal| self.set(layout, *signal);
        let output =
            self.gates[signal.gate()].get_or_init(|| match &self.circuit().gates[signal.gate()] {
                Gate::False => layout.manager.constant(false),
                Gate::Atom(prop) => layout.now(prop),
                Gate::Latch(number) => layout.is_set(self.bits[*number]),
                Gate::All(inputs) => {
                    // Neighbours in the order have the smallest conjunctions.
                    let top = |it: &Bdd| it.top().map(|(level, ..)| level);
                    layout.manager.all(inputs.iter().map(set).sorted_by_cached_key(top))
                }
                Gate::Select([condition, then, otherwise]) => {
                    set(condition).ite(&set(then), &set(otherwise))
                }
            });
        if signal.is_negated() { !output } else { output.clone() }
    }

    /// The level of each latch but the guesses, and the points after which that latch is true. The
    /// moment before `init` is not part of the run, so it leaves all latches false.
    pub(crate) fn updates(&self, layout: &Layout) -> impl Iterator<Item = (u32, Bdd)> {
        self.bits.iter().zip(&self.circuit().latches).filter_map(|(&level, latch)| {
            Some((level, layout.is_set(layout.started) & self.set(layout, latch.next?)))
        })
    }

    /// The updates as a relation.
    pub(crate) fn parts(&self, layout: &Layout, tuning: &Tuning) -> &[Part] {
        self.parts.get_or_init(|| {
            let part = |(level, value)| (level, Part::new(layout.is_set(next(level)).iff(&value)));
            cluster(top_first(self.updates(layout).map(part)), tuning)
        })
    }

    /// The condition on the recurring sets of points under which the formula has this value.
    pub(crate) fn acceptance(&self, layout: &Layout, value: bool) -> Acceptance<Bdd> {
        let acceptance = &self.circuit().criterion(value).acceptance;
        acceptance.filter_map(&mut |&it| self.set(layout, it).non_empty())
    }

    /// A set that a run on which the formula has this value never leaves. Without guesses, no step
    /// leads back into it.
    pub(crate) fn hopeful(&self, layout: &Layout, value: bool) -> Bdd {
        !layout.is_set(layout.started) | self.set(layout, self.circuit().criterion(value).hopeful)
    }

    /// The Streett pairs that make the monitor's formula have `value`. They bind a run only if its
    /// frozen bits lie in `when`.
    pub(crate) fn pairs(&self, layout: &Layout, value: bool, when: &Bdd) -> Vec<Pair> {
        let (manager, criterion) = (&layout.manager, self.circuit().criterion(value));
        let choices = &layout.monitors[self.id].choices[usize::from(value)];
        let set = |signal: &Signal| self.set(layout, *signal);
        let pair = |clause: Clause<Signal>| Pair {
            request: manager
                .cube(clause.when.iter().map(|&(choice, made)| (choices[choice], made)))
                & manager.all(clause.request.iter().map(set))
                & when,
            response: manager.any(clause.responses.iter().map(set)),
        };
        // The other pairs imply this one, but it removes points without any search.
        let lasts =
            Clause { when: Vec::new(), request: Some(!criterion.lasting), responses: Vec::new() };
        Streett::new(&criterion.acceptance).clauses.into_iter().chain([lasts]).map(pair).collect()
    }
}

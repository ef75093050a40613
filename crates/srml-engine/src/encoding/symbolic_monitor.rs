//! A monitor encoded in BDDs.
//!
//! It runs one step behind the game: a point holds a game state together with the latches that are
//! about to read it. Each signal is then a set of points, and the next value of a latch does not
//! depend on the move that is made.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use srml_automata::{Acceptance, Clause, Gate, Monitor, Signal, Streett};
use srml_bdd::Bdd;
use srml_model::VarId;

use crate::circuit::expression::Circuit;
use crate::encoding::layout::{Layout, next};
use crate::encoding::monitors::{MonitorId, Monitors};
use crate::encoding::persistence::Persistence;
use crate::encoding::relation::{Part, cluster, top_first};
use crate::tuning::Tuning;

pub(crate) struct SymbolicMonitor {
    monitors: Arc<Monitors>,
    id: MonitorId,
    /// The level of each latch, or `None` for one that is not needed and is held false.
    pub(super) levels: Vec<Option<u32>>,
    /// The points at which each gate is true, once that has been needed.
    gates: Vec<OnceCell<Bdd>>,
    parts: OnceCell<Vec<Part>>,
}

/// A Streett pair: a run that visits `request` infinitely often must also visit `response`
/// infinitely often.
#[derive(Clone)]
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
        let levels = layout.monitors[id].latches.iter().copied().map(Some).collect();
        SymbolicMonitor { monitors, id, levels, gates, parts: OnceCell::new() }
    }

    /// Drops each latch that remembers an event which no run undoes, since the state shows it too.
    /// The result is right only on the runs of the game.
    pub(super) fn without_needless_latches(mut self, persistence: Persistence) -> SymbolicMonitor {
        for latch in 0..self.levels.len() {
            let event = self.circuit().remembered_statement(latch);
            if event.is_some_and(|it| persistence.is_absorbing(&self.set(persistence.layout, it))) {
                tracing::trace!(name: "needless_latch", "a latch is dropped");
                self.levels[latch] = None;
            }
        }
        self
    }

    /// The levels of the latches.
    pub(crate) fn bits(&self) -> impl Iterator<Item = u32> {
        self.levels.iter().flatten().copied()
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
                Gate::Digit(var, digit) => layout.circuit.variables[*var][*digit].clone(),
                Gate::Step { comparison, digits, inputs } => {
                    let now = layout.circuit.variables.clone();
                    let mut before = now.clone();
                    for (&(var, digit), input) in digits.iter().zip(inputs) {
                        before[var][digit] = set(input);
                    }
                    Circuit::of_steps(layout.manager.clone(), before, now).holds(comparison)
                }
                Gate::Latch(number) => match self.levels[*number] {
                    Some(level) => layout.is_set(level),
                    None => layout.manager.constant(false),
                },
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
        self.levels.iter().zip(&self.circuit().latches).filter_map(|(&level, latch)| {
            Some((level?, layout.is_set(layout.started) & self.set(layout, latch.next?)))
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

    /// The variables that the monitor reads.
    pub(super) fn variables(&self) -> impl Iterator<Item = VarId> {
        self.circuit().gates.iter().flat_map(|gate| match gate {
            Gate::Atom(prop) | Gate::Step { comparison: prop, .. } => prop.variables(),
            Gate::False | Gate::Digit(..) | Gate::Latch(_) | Gate::All(_) | Gate::Select(_) => {
                BTreeSet::new()
            }
        })
    }

    /// The points at which a run may stay for ever if the formula is to hold.
    pub(super) fn accepting_ends(&self, layout: &Layout) -> Bdd {
        fn ends(layout: &Layout, acceptance: &Acceptance<Bdd>) -> Bdd {
            match acceptance {
                Acceptance::Inf(set) => set.clone(),
                Acceptance::Fin(set) => !set,
                Acceptance::All(each) => layout.manager.all(each.iter().map(|it| ends(layout, it))),
                Acceptance::Any(each) => layout.manager.any(each.iter().map(|it| ends(layout, it))),
            }
        }
        ends(layout, &self.acceptance(layout, true))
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

//! A *tracker* is a monitor encoded in BDDs.
//!
//! Its automata run one step behind the game: a point holds a game state together with the
//! automaton states that are about to read it. The priority of an edge is then a property of a
//! point, and an automaton with one state, such as that of `G F p`, needs no bits at all.

use std::collections::BTreeMap;

use itertools::Itertools;
use srml_automata::{Acceptance, Colour, Component, Monitor, Streett};
use srml_bdd::{Bdd, Substitution};

use crate::encoding::layout::{Layout, MonitorId, next};
use crate::encoding::relation::{Part, cluster};
use crate::tuning::Tuning;

pub(crate) struct Tracker {
    pub(crate) bits: Vec<u32>,
    pub(crate) parts: Vec<Part>,
    components: Vec<EdgeSets>,
}

/// One automaton's edges, as the sets of points at which they are taken.
struct EdgeSets {
    by_priority: BTreeMap<u32, Bdd>,
    /// Where the automaton is about to reject whatever follows.
    doomed: Bdd,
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
    pairs.fold(set, |set, pair| {
        Some(&set & &pair.response).filter(|it| !it.is_false()).unwrap_or(set)
    })
}

impl Tracker {
    pub(crate) fn new(
        layout: &Layout,
        id: MonitorId,
        monitor: &Monitor,
        tuning: &Tuning,
    ) -> Tracker {
        let digits = &layout.monitors[id].states;
        let encoded =
            monitor.components.iter().zip(digits).map(|(it, bits)| encode(layout, it, bits));
        let (steps, components): (Vec<_>, Vec<_>) = encoded.unzip();
        let top_first = steps.into_iter().zip(digits).sorted_by_key(|(_, bits)| bits.first());
        let parts = cluster(top_first.map(|(step, _)| Part::new(step)), tuning);
        Tracker { bits: digits.concat(), parts, components }
    }

    /// An acceptance condition with each colour replaced by its set of points.
    pub(crate) fn sets(&self, acceptance: &Acceptance<Colour>) -> Acceptance<Bdd> {
        acceptance.filter_map(&mut |colour| self.set(colour).cloned())
    }

    fn set(&self, colour: &Colour) -> Option<&Bdd> {
        self.components[colour.component].by_priority.get(&colour.priority)
    }

    /// The points at which the formula can still hold, as far as the automata's rejecting sinks
    /// show.
    pub(crate) fn hopeful(&self, layout: &Layout, monitor: &Monitor) -> Bdd {
        let manager = &layout.manager;
        let junction =
            |all, operands| if all { manager.all(operands) } else { manager.any(operands) };
        monitor.fold(true, &|component| !&self.components[component].doomed, &junction)
    }

    /// The Streett pairs that make the monitor's formula have `value`. They bind a run only if its
    /// frozen bits lie in `when`.
    pub(crate) fn pairs(
        &self,
        layout: &Layout,
        (id, monitor): (MonitorId, &Monitor),
        value: bool,
        when: &Bdd,
    ) -> Vec<Pair> {
        let manager = &layout.manager;
        let choices = &layout.monitors[id].choices[usize::from(value)];
        let set =
            |colour: &Colour| self.set(colour).cloned().unwrap_or_else(|| manager.constant(false));
        let clauses = Streett::new(&monitor.acceptance(value)).clauses.into_iter();
        let pair = |clause: srml_automata::Clause<Colour>| Pair {
            request: manager
                .cube(clause.when.iter().map(|&(choice, made)| (choices[choice], made)))
                & manager.all(clause.request.iter().map(set))
                & when,
            response: manager.any(clause.responses.iter().map(set)),
        };
        clauses.map(pair).collect()
    }
}

/// One automaton's step relation, and its edges as sets.
fn encode(layout: &Layout, component: &Component, bits: &[u32]) -> (Bdd, EdgeSets) {
    let (manager, automaton) = (&layout.manager, &component.automaton);
    let code = |state: usize, level: fn(u32) -> u32| {
        manager.cube(
            bits.iter().enumerate().map(|(digit, &bit)| (level(bit), state >> digit & 1 == 1)),
        )
    };
    // The digits can spell more numbers than there are states. The spare numbers behave like the
    // last state, so that every point has a successor.
    let mut sources =
        (0..automaton.states.len() - 1).map(|state| code(state, |it| it)).collect_vec();
    sources.push(!manager.any(sources.iter().cloned()));
    let atoms = Substitution::new((0..).zip(component.atoms.iter().map(|atom| layout.now(atom))));
    let edges = automaton
        .edges()
        .map(|(source, edge)| (edge, &sources[source] & edge.label.substitute(&atoms)));
    let edges = edges.collect_vec();

    let started = layout.is_set(layout.started);
    let step = manager.any(edges.iter().map(|(edge, taken)| taken & code(edge.target, next)));
    let sink = automaton.rejecting_sink();
    let into_sink = edges.iter().filter(|(edge, _)| Some(edge.target) == sink);
    let doomed = manager.any(into_sink.map(|(_, taken)| taken.clone())) & &started;
    let mut by_priority: BTreeMap<u32, Vec<Bdd>> = BTreeMap::new();
    edges
        .into_iter()
        .for_each(|(edge, taken)| by_priority.entry(edge.priority).or_default().push(taken));
    let by_priority =
        by_priority.into_iter().map(|(priority, sets)| (priority, manager.any(sets))).collect();
    (started.ite(&step, &code(0, next)), EdgeSets { by_priority, doomed })
}

//! Follows all runs of a Büchi automaton at once, with one latch for each state.
//!
//! The subsets are never listed: the engine's BDDs hold as many of them as it needs. This is exact
//! for a *weak* automaton, in which the edges of a strongly connected component are all accepting
//! or all rejecting. Such an automaton accepts a word if some run stays in an accepting component.
//! For a component of several states, a second set of latches follows the runs that have stayed in
//! it, and is filled again whenever none is left (Miyano and Hayashi, "Alternating finite automata
//! on ω-words", 1984).

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::Bdd;

use crate::automata::automaton::{ACCEPTING, Automaton};
use crate::automata::cycles::inner_edges;
use crate::monitor::condition::{Condition, Event};
use crate::monitor::netlist::{Netlist, Signal};

struct Step {
    source: usize,
    target: usize,
    label: Signal,
    is_accepting: bool,
}

pub(crate) struct Subsets<'a> {
    netlist: &'a mut Netlist,
    /// The edges, but for those into the state that accepts everything.
    steps: Vec<Step>,
    /// Whether some run is in each state.
    active: Vec<Signal>,
    latches: Vec<Option<Signal>>,
    /// Some run enters the state that accepts everything.
    finishes: Signal,
    first_step: usize,
    /// Whether some run stays in the initial state whatever it reads.
    always_waits: bool,
}

impl<'a> Subsets<'a> {
    /// The automaton starts to read at `first_step`, or without one, at every step. Variable `i` of
    /// its labels is `letters[i]`.
    pub(crate) fn new(
        netlist: &'a mut Netlist,
        buchi: &Automaton,
        letters: &[Signal],
        first_step: Option<usize>,
    ) -> Self {
        let (sink, mut known) = (buchi.sink(ACCEPTING), FxHashMap::default());
        let mut signal = |label: &Bdd| signal_of(netlist, label, letters, &mut known);
        let (mut steps, mut last_steps) = (Vec::new(), Vec::new());
        for (source, edges) in buchi.states.iter().enumerate() {
            let (last, others): (Vec<_>, Vec<_>) =
                edges.iter().partition(|edge| Some(edge.target) == sink);
            last_steps.extend(last.iter().map(|edge| (source, signal(&edge.label))));
            for edge in others {
                // Once one run has finished, it does not matter where the others go.
                let label =
                    last.iter().fold(edge.label.clone(), |it, last| it.simplified(&!&last.label));
                let is_accepting = edge.priority == ACCEPTING;
                steps.push(Step {
                    source,
                    target: edge.target,
                    label: signal(&label),
                    is_accepting,
                });
            }
        }
        let always_waits = first_step.is_none()
            || steps.iter().any(|it| (it.source, it.target, it.label) == (0, 0, Signal::TRUE));
        let first_step = first_step.unwrap_or(0);
        let mut latches = vec![None; buchi.states.len()];
        for step in steps.iter().filter(|it| it.target != 0 || !always_waits) {
            latches[step.target].get_or_insert_with(|| netlist.latch());
        }
        let mut active = latches.iter().map(|it| it.unwrap_or(Signal::FALSE)).collect_vec();
        let starts =
            if always_waits { netlist.since_step(first_step) } else { netlist.at_step(first_step) };
        active[0] = netlist.any([active[0], starts]);
        let finishes = last_steps.into_iter().map(|(at, label)| netlist.all([active[at], label]));
        let finishes = finishes.collect_vec();
        let finishes = netlist.any(finishes);
        Subsets { netlist, steps, active, latches, finishes, first_step, always_waits }
    }

    /// The condition for the automaton's language, or `None` if the automaton is not weak.
    pub(crate) fn accepts(mut self) -> Option<Condition> {
        let any_goes_on = self.advance(Signal::TRUE);
        let has_begun = self.netlist.since_step(self.first_step);
        let may_follow = self.netlist.any([any_goes_on, !has_begun]);
        let mut ways = Vec::new();
        if self.finishes != Signal::FALSE {
            ways.push(Condition::Happens(true, Event { now: self.finishes, may_follow }));
        }
        let ends = |step: usize| (self.steps[step].source, self.steps[step].target);
        for component in inner_edges(0..self.steps.len(), ends) {
            if component.iter().map(|&it| self.steps[it].is_accepting).all_equal_value().ok()? {
                ways.push(Condition::Recurs(false, self.all_leave(&component)));
            }
        }
        Some(Condition::junction(false, ways))
    }

    /// The condition for `G F p`, where `p` has no `R`. The automaton must be that of `F p`, and
    /// start at every step. Each time a run finishes, the others are dropped, so the next one to
    /// finish has started later.
    pub(crate) fn accepts_again_and_again(mut self) -> Condition {
        self.advance(!self.finishes);
        Condition::Recurs(true, self.finishes)
    }

    /// Feeds the latches while `keeps` is true. Returns whether any run goes on.
    fn advance(&mut self, keeps: Signal) -> Signal {
        let mut entering = vec![Vec::new(); self.latches.len()];
        for step in &self.steps {
            entering[step.target].push(self.netlist.all([self.active[step.source], step.label]));
        }
        let mut goes_on = vec![Signal::constant(self.always_waits)];
        for (latch, entering) in self.latches.iter().zip(entering) {
            if let Some(latch) = *latch {
                let is_entered = self.netlist.any(entering);
                let next = self.netlist.all([is_entered, keeps]);
                self.netlist.feed(latch, next);
                goes_on.push(next);
            }
        }
        self.netlist.any(goes_on)
    }

    /// A signal that recurs exactly if no run stays in a component, which is given by its steps.
    fn all_leave(&mut self, component: &[usize]) -> Signal {
        if let [only] = component {
            let Step { source, label, .. } = self.steps[*only];
            return !self.netlist.all([self.active[source], label]);
        }
        let states = component.iter().map(|&it| self.steps[it].source).sorted().dedup();
        let watched: BTreeMap<usize, Signal> =
            states.map(|it| (it, self.netlist.latch())).collect();
        let none_is_left = !self.netlist.any(watched.values().copied());
        let mut entering: BTreeMap<usize, Vec<Signal>> = BTreeMap::new();
        for &Step { source, target, label, .. } in component.iter().map(|&it| &self.steps[it]) {
            let is_here = self.netlist.select(none_is_left, self.active[source], watched[&source]);
            entering.entry(target).or_default().push(self.netlist.all([is_here, label]));
        }
        for (state, entering) in entering {
            let next = self.netlist.any(entering);
            self.netlist.feed(watched[&state], next);
        }
        none_is_left
    }
}

/// The signal of a label whose variable `i` is `letters[i]`.
pub(super) fn signal_of(
    netlist: &mut Netlist,
    label: &Bdd,
    letters: &[Signal],
    known: &mut FxHashMap<Bdd, Signal>,
) -> Signal {
    let Some((variable, high, low)) = label.top() else {
        return Signal::constant(label.is_true());
    };
    if let Some(&signal) = known.get(label) {
        return signal;
    }
    let [high, low] = [high, low].map(|it| signal_of(netlist, &it, letters, known));
    let signal = netlist.select(letters[variable as usize], high, low);
    *known.entry(label.clone()).or_insert(signal)
}

//! A formula as a Boolean combination of automata.

use std::hash::Hash;

use itertools::Itertools;
use srml_model::{Prop, State};

use crate::automata::acceptance::{Acceptance, Colour};
use crate::automata::automaton::{ACCEPTING, Automaton, Edge, REJECTING, merge_edges};

/// Automata that read a run side by side, and the condition under which the formula holds.
pub struct Monitor {
    pub components: Vec<Component>,
    pub(crate) verdict: Combination,
}

/// A complete automaton. Variable `i` of its labels stands for `atoms[i]`.
///
/// A state and a letter fix the priority even where they leave a choice of edges. The engine relies
/// on that: it reads the priority off that pair, without knowing which edge is taken.
#[derive(Clone)]
pub struct Component {
    pub automaton: Automaton,
    pub atoms: Vec<Prop>,
    pub(crate) is_weak: bool,
    pub(crate) is_deterministic: bool,
}

pub(crate) enum Combination {
    Accepts(usize),
    /// A conjunction if true, otherwise a disjunction.
    Junction(bool, Vec<Combination>),
}

impl Monitor {
    pub fn is_deterministic(&self) -> bool {
        self.components.iter().all(|component| component.is_deterministic)
    }

    /// The condition on recurring colours under which the formula has the given value. For `false`,
    /// the monitor must be deterministic.
    pub fn acceptance(&self, value: bool) -> Acceptance<Colour> {
        self.fold(
            value,
            &|index| self.components[index].acceptance(index, value),
            &|all, operands| Acceptance::junction(all, operands),
        )
    }

    /// Combines one result for each component as the formula does, or dually if `value` is false.
    pub fn fold<T>(
        &self,
        value: bool,
        leaf: &dyn Fn(usize) -> T,
        junction: &dyn Fn(bool, Vec<T>) -> T,
    ) -> T {
        self.verdict.fold(leaf, &|all, operands| junction(all == value, operands))
    }

    pub fn start(&self) -> Vec<usize> {
        vec![0; self.components.len()]
    }

    /// The states of a deterministic monitor after it reads one more state of a run.
    pub fn read(&self, states: &[usize], letter: &State) -> Vec<usize> {
        let step = |(component, &state): (&Component, &usize)| {
            component.enabled(state, letter).next().expect("components are complete").target
        };
        self.components.iter().zip(states).map(step).collect()
    }
}

impl Combination {
    fn fold<T>(&self, leaf: &dyn Fn(usize) -> T, junction: &dyn Fn(bool, Vec<T>) -> T) -> T {
        match self {
            Self::Accepts(component) => leaf(*component),
            Self::Junction(all, operands) => {
                junction(*all, operands.iter().map(|it| it.fold(leaf, junction)).collect())
            }
        }
    }
}

impl Component {
    pub(crate) fn parity((automaton, is_weak): (Automaton, bool), atoms: Vec<Prop>) -> Component {
        Component { automaton, atoms, is_weak, is_deterministic: true }
    }

    /// The complement of a deterministic component. It keeps the states and edges, so the engine
    /// can use the same bits for both.
    pub(crate) fn complemented(mut self) -> Component {
        self.automaton = self.automaton.complemented();
        if self.is_weak {
            self.automaton.states.iter_mut().flatten().for_each(|edge| edge.priority %= 2);
        }
        self
    }

    pub fn enabled(&self, state: usize, letter: &State) -> impl Iterator<Item = &Edge> + use<'_> {
        let values: Vec<bool> = self.atoms.iter().map(|atom| atom.holds(letter)).collect();
        self.automaton.states[state].iter().filter(move |edge| edge.label.holds(&values))
    }

    /// A key for how the automaton moves, whatever it accepts. Components with equal keys are in
    /// the same state all along any run, as those of a formula and its negation often are. It is
    /// `None` for a nondeterministic component.
    pub fn motion(&self) -> Option<impl Eq + Hash + use<'_>> {
        let unranked = |edges: &Vec<Edge>| {
            merge_edges(edges.iter().map(|edge| Edge { priority: 0, ..edge.clone() }))
        };
        self.is_deterministic
            .then(|| (&self.atoms, self.automaton.states.iter().map(unranked).collect_vec()))
    }

    fn acceptance(&self, component: usize, value: bool) -> Acceptance<Colour> {
        let colour = |priority| Colour { component, priority };
        if self.is_weak {
            // A weak automaton settles on one priority, and `Fin` is the cheaper way to say so.
            return Acceptance::Fin(colour(if value { REJECTING } else { ACCEPTING }));
        }
        let priorities = self.automaton.edges().map(|(_, edge)| edge.priority).sorted().dedup();
        let mut priorities: Vec<u32> = priorities.collect();
        let highest = Acceptance::constant(priorities.pop().is_some_and(|it| it % 2 == 0));
        let accepts = priorities.into_iter().rfold(highest, |rest, priority| match priority % 2 {
            0 => Acceptance::junction(false, [Acceptance::Inf(colour(priority)), rest]),
            _ => Acceptance::junction(true, [Acceptance::Fin(colour(priority)), rest]),
        });
        if value { accepts } else { accepts.negated() }
    }
}

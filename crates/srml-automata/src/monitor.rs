//! A formula as a Boolean combination of automata.

use std::hash::Hash;
use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};
use srml_model::{Connective, Ltl, Prop, State, Var};

use crate::acceptance::{Acceptance, Colour};
use crate::automaton::{ACCEPTING, Automaton, Edge, REJECTING, merge_edges};
use crate::effort::{Effort, TooCostly};
use crate::nnf::{Formulas, Id, Node};
use crate::{buchi, reduce, safra};

/// Past this many steps a Büchi automaton is kept, if the caller can use one.
const CHEAP_DETERMINISATION: u64 = 1 << 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Determinism {
    Required,
    WhereCheap,
}

/// Automata that read a run side by side, and the condition under which the formula holds.
pub struct Monitor {
    pub components: Vec<Component>,
    verdict: Combination,
}

/// A complete automaton. Variable `i` of its labels stands for `atoms[i]`.
///
/// A state and a letter fix the priority even where they leave a choice of edges. The engine relies
/// on that: it reads the priority off that pair, without knowing which edge is taken.
#[derive(Clone)]
pub struct Component {
    pub automaton: Automaton,
    pub atoms: Vec<Prop>,
    is_weak: bool,
    is_deterministic: bool,
}

enum Combination {
    Accepts(usize),
    /// A conjunction if true, otherwise a disjunction.
    Junction(bool, Vec<Combination>),
}

impl Monitor {
    pub fn is_deterministic(&self) -> bool {
        self.components.iter().all(|component| component.is_deterministic)
    }

    /// When the formula has the given value. Only a deterministic monitor can show it false.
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
    fn parity((automaton, is_weak): (Automaton, bool), atoms: Vec<Prop>) -> Component {
        Component { automaton, atoms, is_weak, is_deterministic: true }
    }

    /// For a deterministic one. It keeps its states, so the two move alike.
    fn complemented(mut self) -> Component {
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

    /// Components with equal keys are in the same state all along any run, as those of a formula
    /// and its negation often are. `None` if it has a choice of states.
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

/// A propositional formula as a diagram, given the diagram of each variable.
pub fn encode(manager: &Manager, prop: &Prop, variable: &impl Fn(Var) -> Bdd) -> Bdd {
    match prop {
        Prop::Const(value) => manager.constant(*value),
        Prop::Var(var) => variable(*var),
        Prop::Not(inner) => !encode(manager, inner, variable),
        Prop::Chain(connective, operands) => {
            let mut encoded = operands.iter().map(|it| encode(manager, it, variable));
            match connective {
                Connective::And => manager.all(encoded),
                Connective::Or => manager.any(encoded),
                Connective::Iff => manager.combine(encoded, true, Bdd::iff),
                Connective::Implies => {
                    let conclusion = encoded.next_back();
                    manager.any(encoded.map(|premise| !premise).chain(conclusion))
                }
            }
        }
    }
}

/// Builds monitors. Their labels borrow a manager's first variables, which are added as needed.
pub struct Translator<'a> {
    manager: &'a Manager,
    formulas: Formulas,
    /// Players often have goals of one shape.
    known: FxHashMap<(Vec<Node>, Determinism), Component>,
    /// By formula, so that its negation gets the complement.
    deterministic: FxHashMap<Id, Component>,
}

impl<'a> Translator<'a> {
    pub fn new(manager: &'a Manager) -> Self {
        let (known, deterministic) = Default::default();
        Translator { manager, formulas: Formulas::new(), known, deterministic }
    }

    /// Each propositional subformula is one atom.
    pub fn monitor(&mut self, formula: &Ltl, determinism: Determinism) -> Monitor {
        let (leaves, verdict) = self.split(formula);
        Monitor { components: leaves.map(|it| self.over_atoms(it, determinism)).collect(), verdict }
    }

    /// One deterministic parity automaton for the whole formula.
    pub fn parity_automaton(&mut self, formula: &Ltl) -> Component {
        let root = self.formulas.import(formula);
        self.over_atoms(root, Determinism::Required)
    }

    /// A deterministic monitor whose components share the formula's variables as their atoms, so
    /// that their labels can be compared. Gives up after `steps` for any one component.
    pub(crate) fn over_variables(
        &mut self,
        formula: &Ltl,
        steps: u64,
    ) -> Result<Monitor, TooCostly> {
        let (leaves, verdict) = self.split(formula);
        let leaves: Vec<Id> = leaves.collect();
        let atoms: Vec<usize> = leaves.iter().flat_map(|&it| self.formulas.shape(it).1).collect();
        let mut levels: IndexMap<Var, u32> = IndexMap::new();
        for &atom in &atoms {
            self.formulas.atom(atom).visit_variables(&mut |var| {
                let next = levels.len() as u32;
                levels.entry(var).or_insert(next);
            });
        }
        self.reserve(levels.len());
        let variable = |var| self.manager.literal(levels[&var], true);
        let label = |&atom| (atom, encode(self.manager, self.formulas.atom(atom), &variable));
        let labels = atoms.iter().map(label).collect();
        let component = |leaf| {
            let automaton = self.attempt(leaf, &labels, steps).1.ok_or(TooCostly)?;
            Ok(Component::parity(automaton, levels.keys().map(|&var| Prop::Var(var)).collect()))
        };
        Ok(Monitor { components: leaves.into_iter().map(component).try_collect()?, verdict })
    }

    fn split(&mut self, formula: &Ltl) -> (impl Iterator<Item = Id> + use<>, Combination) {
        fn walk(formulas: &Formulas, id: Id, leaves: &mut IndexSet<Id>) -> Combination {
            let (all, operands) = match formulas.node(id) {
                Node::Const(value) => (*value, &[][..]),
                Node::And(operands) => (true, &operands[..]),
                Node::Or(operands) => (false, &operands[..]),
                _ => return Combination::Accepts(leaves.insert_full(id).0),
            };
            Combination::Junction(
                all,
                operands.iter().map(|&it| walk(formulas, it, leaves)).collect(),
            )
        }
        let root = self.formulas.import(formula);
        let root = self.formulas.distribute(root);
        let mut leaves = IndexSet::new();
        let verdict = walk(&self.formulas, root, &mut leaves);
        (leaves.into_iter(), verdict)
    }

    fn reserve(&self, atoms: usize) -> Range<u32> {
        let (wanted, present) = (atoms as u32, self.manager.variable_count());
        if wanted > present {
            self.manager.add_variables(wanted.next_power_of_two().max(8) - present);
        }
        0..wanted
    }

    fn over_atoms(&mut self, leaf: Id, determinism: Determinism) -> Component {
        if let Some(opposite) = self.deterministic.get(&self.formulas.not(leaf)) {
            return opposite.clone().complemented();
        }
        let component = self.by_shape(leaf, determinism);
        if component.is_deterministic {
            self.deterministic.insert(leaf, component.clone());
        }
        component
    }

    fn by_shape(&mut self, leaf: Id, determinism: Determinism) -> Component {
        let (shape, ids) = self.formulas.shape(leaf);
        let atoms = ids.iter().map(|&atom| self.formulas.atom(atom).clone()).collect();
        let key = (shape, determinism);
        if let Some(known) = self.known.get(&key) {
            return Component { atoms, ..known.clone() };
        }
        let literals = self.reserve(ids.len()).map(|level| self.manager.literal(level, true));
        let component =
            self.translate(leaf, &ids.into_iter().zip(literals).collect(), atoms, determinism);
        self.known.entry(key).or_insert(component).clone()
    }

    fn translate(
        &mut self,
        leaf: Id,
        labels: &FxHashMap<usize, Bdd>,
        atoms: Vec<Prop>,
        determinism: Determinism,
    ) -> Component {
        let mut steps = CHEAP_DETERMINISATION;
        loop {
            match self.attempt(leaf, labels, steps) {
                (_, Some(parity)) => return Component::parity(parity, atoms),
                (Some(buchi), None) if determinism == Determinism::WhereCheap => {
                    let complete = buchi.with_priorities_on_states().completed(self.manager);
                    let automaton = reduce::quotient(self.manager, &complete);
                    return Component { automaton, atoms, is_weak: false, is_deterministic: false };
                }
                _ => steps = steps.saturating_mul(8),
            }
        }
    }

    /// The Büchi automaton and the parity automaton, each if `steps` suffice. The negation is tried
    /// too, since one of the two is often deterministic as it stands.
    fn attempt(
        &mut self,
        leaf: Id,
        labels: &FxHashMap<usize, Bdd>,
        steps: u64,
    ) -> (Option<Automaton>, Option<(Automaton, bool)>) {
        let manager = self.manager;
        let negation = self.formulas.not(leaf);
        let buchi_of = |id| {
            buchi::translate(manager, &self.formulas, labels, id, &mut Effort::new(steps)).ok()
        };
        let minimise = |parity| reduce::minimise(manager, parity);
        let is_deterministic = |buchi: &&Automaton| buchi.is_deterministic(manager);
        let determinise = |buchi| safra::determinise(manager, buchi, &mut Effort::new(steps)).ok();

        let positive = buchi_of(leaf);
        if let Some(buchi) = positive.as_ref().filter(is_deterministic) {
            return (None, Some(minimise(buchi.clone().completed(manager))));
        }
        let negative = buchi_of(negation);
        if let Some(buchi) = negative.as_ref().filter(is_deterministic) {
            return (None, Some(minimise(buchi.clone().completed(manager).complemented())));
        }
        let direct = positive.as_ref().and_then(determinise);
        let dual = negative.as_ref().and_then(determinise).map(Automaton::complemented);
        let parity =
            direct.into_iter().chain(dual).map(minimise).min_by_key(|it| it.0.states.len());
        (positive, parity)
    }
}

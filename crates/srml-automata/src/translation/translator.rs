//! Splits a formula at its Boolean connectives, and finds a small automaton for each part.
//!
//! A part and its negation are both translated, because one of the two is often deterministic as it
//! stands. Otherwise both are determinised under a limit on steps, which is raised until one of
//! them succeeds or the caller can do with a Büchi automaton.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};
use srml_model::{Ltl, Prop};

use crate::automata::automaton::Automaton;
use crate::automata::monitor::{Combination, Component, Monitor};
use crate::automata::reduce;
use crate::formula::distribute::distribute;
use crate::formula::nnf::{Formulas, Nnf, NnfId};
use crate::formula::propositional::{encode, visit_leaves};
use crate::translation::effort::{Effort, TooCostly};
use crate::translation::{safra, tableau};

/// Past this many steps a Büchi automaton is kept, if the caller can use one.
const CHEAP_DETERMINISATION: u64 = 1 << 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Determinism {
    Required,
    WhereCheap,
}

/// Builds monitors. Their labels use the manager's first variables as atoms, and these variables
/// are added as needed.
pub struct Translator<'a> {
    manager: &'a Manager,
    formulas: Formulas,
    /// Components by the shape of their formula, since players often have goals that differ only in
    /// their atoms.
    known: FxHashMap<(Vec<Nnf>, Determinism), Component>,
    /// Deterministic components by formula, so that a negation is translated by complementing.
    deterministic: FxHashMap<NnfId, Component>,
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

    /// A deterministic monitor whose components share the formula's variables and comparisons as
    /// their atoms, so that their labels can be compared. Gives up after `steps` for any one
    /// component.
    pub(crate) fn over_variables(
        &mut self,
        formula: &Ltl,
        steps: u64,
    ) -> Result<Monitor, TooCostly> {
        let (leaves, verdict) = self.split(formula);
        let leaves: Vec<NnfId> = leaves.collect();
        let atoms: Vec<usize> = leaves.iter().flat_map(|&it| self.formulas.shape(it).1).collect();
        let mut levels: IndexSet<Prop> = IndexSet::new();
        for &atom in &atoms {
            visit_leaves(self.formulas.atom(atom), &mut |leaf| _ = levels.insert(leaf.clone()));
        }
        self.reserve(levels.len());
        let variable = |leaf: &Prop| {
            let level = levels.get_index_of(leaf).expect("every leaf was visited");
            self.manager.literal(level as u32, true)
        };
        let label = |&atom| (atom, encode(self.manager, self.formulas.atom(atom), &variable));
        let labels = atoms.iter().map(label).collect();
        let component = |leaf| {
            let automaton = self.attempt(leaf, &labels, steps).1.ok_or(TooCostly)?;
            Ok(Component::parity(automaton, levels.iter().cloned().collect()))
        };
        Ok(Monitor { components: leaves.into_iter().map(component).try_collect()?, verdict })
    }

    fn split(&mut self, formula: &Ltl) -> (impl Iterator<Item = NnfId> + use<>, Combination) {
        fn walk(formulas: &Formulas, id: NnfId, leaves: &mut IndexSet<NnfId>) -> Combination {
            let (all, operands) = match formulas.node(id) {
                Nnf::Const(value) => (*value, &[][..]),
                Nnf::And(operands) => (true, &operands[..]),
                Nnf::Or(operands) => (false, &operands[..]),
                _ => return Combination::Accepts(leaves.insert_full(id).0),
            };
            Combination::Junction(
                all,
                operands.iter().map(|&it| walk(formulas, it, leaves)).collect(),
            )
        }
        let root = self.formulas.import(formula);
        let root = distribute(&mut self.formulas, root);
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

    fn over_atoms(&mut self, leaf: NnfId, determinism: Determinism) -> Component {
        if let Some(opposite) = self.deterministic.get(&self.formulas.not(leaf)) {
            return opposite.clone().complemented();
        }
        let component = self.by_shape(leaf, determinism);
        if component.is_deterministic {
            self.deterministic.insert(leaf, component.clone());
        }
        component
    }

    fn by_shape(&mut self, leaf: NnfId, determinism: Determinism) -> Component {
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
        leaf: NnfId,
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
        leaf: NnfId,
        labels: &FxHashMap<usize, Bdd>,
        steps: u64,
    ) -> (Option<Automaton>, Option<(Automaton, bool)>) {
        let manager = self.manager;
        let negation = self.formulas.not(leaf);
        let buchi_of = |id| {
            tableau::translate(manager, &self.formulas, labels, id, &mut Effort::new(steps)).ok()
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

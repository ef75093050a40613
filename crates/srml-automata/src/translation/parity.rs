//! Deterministic parity automata whose states are listed.
//!
//! They can be huge where a monitor is small, so a monitor follows one only in place of a large normal form.
//! They also show a formula's class, and tests use them as a second opinion on the other monitors.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};
use srml_model::{Ltl, Prop};

use crate::automata::acceptance::{Acceptance, Colour};
use crate::automata::automaton::Automaton;
use crate::automata::components::{Component, Components};
use crate::automata::reduce;
use crate::formula::distribute::distribute;
use crate::formula::nnf::{Formulas, NnfId};
use crate::formula::propositional::{encode, visit_leaves};
use crate::translation::effort::{Effort, TooCostly};
use crate::translation::{safra, tableau};

/// One automaton for the whole formula, whatever that costs.
pub fn parity_automaton(manager: &Manager, formula: &Ltl) -> Component {
    let (mut formulas, root, atoms) = import(formula);
    let labels = tableau::letters(manager, atoms.len()).into_iter().enumerate().collect();
    let mut steps = 1u64 << 13;
    loop {
        match attempt(manager, &mut formulas, root, &labels, steps) {
            Some(automaton) => return Component { automaton, atoms },
            None => steps = steps.saturating_mul(8),
        }
    }
}

/// One automaton for each part that connectives join. They share the formula's variables and
/// comparisons as their atoms, so that their labels can be compared. It gives up after `steps` for
/// any one of them.
pub(crate) fn components(
    manager: &Manager,
    formula: &Ltl,
    steps: u64,
) -> Result<Components, TooCostly> {
    let (mut formulas, root, atoms) = import(formula);
    let root = distribute(&mut formulas, root);
    let mut leaves: IndexSet<Prop> = IndexSet::new();
    for atom in &atoms {
        visit_leaves(atom, &mut |leaf| _ = leaves.insert(leaf.clone()));
    }
    let letters = tableau::letters(manager, leaves.len());
    let letter =
        |leaf: &Prop| letters[leaves.get_index_of(leaf).expect("every leaf was visited")].clone();
    let labels = atoms.iter().map(|atom| encode(manager, atom, &letter)).enumerate().collect();
    let (mut each, mut known) = (Vec::new(), FxHashMap::default());
    let acceptance = combine(&formulas.clone(), root, &mut |part| {
        if let Some(acceptance) = known.get(&part) {
            return Ok(Acceptance::clone(acceptance));
        }
        let automaton = attempt(manager, &mut formulas, part, &labels, steps).ok_or(TooCostly)?;
        let component = Component { automaton, atoms: leaves.iter().cloned().collect() };
        let acceptance = component.acceptance(each.len());
        each.push(component);
        Ok(known.entry(part).or_insert(acceptance).clone())
    })?;
    Ok(Components { each, acceptance })
}

fn import(formula: &Ltl) -> (Formulas, NnfId, Vec<Prop>) {
    let (mut formulas, mut atoms) = (Formulas::new(), IndexSet::new());
    let root = formulas.import(formula, &mut atoms);
    (formulas, root, atoms.into_iter().collect())
}

type Translated = Result<Acceptance<Colour>, TooCostly>;

fn combine(
    formulas: &Formulas,
    id: NnfId,
    part: &mut dyn FnMut(NnfId) -> Translated,
) -> Translated {
    let Some((all, operands)) = formulas.as_junction(id) else { return part(id) };
    let each = operands.into_iter().map(|it| combine(formulas, it, part));
    each.process_results(|it| Acceptance::junction(all, it))
}

/// The automaton, if `steps` suffice. The negation is tried too, since one of the two is often
/// deterministic as it stands.
pub(super) fn attempt(
    manager: &Manager,
    formulas: &mut Formulas,
    root: NnfId,
    labels: &FxHashMap<usize, Bdd>,
    steps: u64,
) -> Option<Automaton> {
    let negation = formulas.not(root);
    let buchi_of =
        |id| tableau::translate(manager, formulas, labels, id, &mut Effort::new(steps)).ok();
    let minimise = |parity| reduce::minimise(manager, parity);
    let is_deterministic = |buchi: &&Automaton| buchi.is_deterministic(manager);
    let determinise = |buchi| safra::determinise(manager, buchi, &mut Effort::new(steps)).ok();

    let positive = buchi_of(root);
    if let Some(buchi) = positive.as_ref().filter(is_deterministic) {
        return Some(minimise(buchi.clone().completed(manager)));
    }
    let negative = buchi_of(negation);
    if let Some(buchi) = negative.as_ref().filter(is_deterministic) {
        return Some(minimise(buchi.clone().completed(manager).complemented()));
    }
    let direct = positive.as_ref().and_then(determinise);
    let dual = negative.as_ref().and_then(determinise).map(Automaton::complemented);
    direct.into_iter().chain(dual).map(minimise).min_by_key(|it| it.states.len())
}

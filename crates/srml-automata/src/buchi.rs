//! LTL to a Büchi automaton, by a tableau with acceptance on edges.
//!
//! The construction is that of Couvreur, "On-the-fly verification of linear temporal logic" (1999),
//! with the pruning of Gastin and Oddoux, "Fast LTL to Büchi automata translation" (2001).

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};

use crate::automaton::{ACCEPTING, Automaton, Edge, REJECTING, merge_edges};
use crate::cycles::inner_edges;
use crate::effort::{Effort, TooCostly};
use crate::nnf::{Formulas, Id, Node, TRUE};
use crate::reduce::{quotient, trim};

type Set = BTreeSet<Id>;

/// One way to meet some formulas now: what must hold next, and which `U`s are put off.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Debt {
    next: Set,
    postponed: Set,
}

type Options = Rc<Vec<(Debt, Bdd)>>;

pub(crate) fn translate(
    manager: &Manager,
    formulas: &Formulas,
    labels: &FxHashMap<usize, Bdd>,
    root: Id,
    effort: &mut Effort,
) -> Result<Automaton, TooCostly> {
    let mut tableau = Tableau { manager, formulas, labels, effort, known: FxHashMap::default() };
    let mut states = IndexSet::from([tableau.state(&Set::from([root]))]);
    let mut edges = Vec::new();
    for source in 0.. {
        let Some(state) = states.get_index(source).cloned() else { break };
        for (debt, label) in tableau.expand_all(state)?.iter() {
            let target = states.insert_full(tableau.state(&debt.next)).0;
            let postponed = debt.postponed.clone();
            edges.push(GeneralisedEdge { source, target, label: label.clone(), postponed });
        }
    }
    let automaton = degeneralise(states.len(), &edges, tableau.effort)?;
    Ok(quotient(manager, &trim(automaton)))
}

struct Tableau<'a> {
    manager: &'a Manager,
    formulas: &'a Formulas,
    labels: &'a FxHashMap<usize, Bdd>,
    effort: &'a mut Effort,
    known: FxHashMap<Id, Options>,
}

impl Tableau<'_> {
    fn expand(&mut self, id: Id) -> Result<Options, TooCostly> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let manager = self.manager;
        let now = |label: Bdd| vec![(Debt::default(), label)];
        let later = |next: Id, postponed: Option<Id>| {
            let debt = Debt { next: Set::from([next]), postponed: Set::from_iter(postponed) };
            vec![(debt, manager.constant(true))]
        };
        let options = match self.formulas.node(id) {
            Node::Const(value) => now(manager.constant(*value)),
            Node::Atom(atom, true) => now(self.labels[atom].clone()),
            Node::Atom(atom, false) => now(!&self.labels[atom]),
            Node::Next(inner) => later(*inner, None),
            Node::And(operands) => self.expand_all(operands.iter().copied())?.to_vec(),
            Node::Or(operands) => {
                let mut options = Vec::new();
                for &operand in operands {
                    options.extend_from_slice(&self.expand(operand)?);
                }
                options
            }
            Node::Until(left, right) => {
                let (left, right) = (self.expand(*left)?, self.expand(*right)?);
                [right.to_vec(), self.both(&left, &later(id, Some(id)))?].concat()
            }
            Node::Release(left, right) => {
                let (left, right) = (self.expand(*left)?, self.expand(*right)?);
                self.both(&right, &[left.to_vec(), later(id, None)].concat())?
            }
        };
        let options = self.prune(options)?;
        self.known.insert(id, options.clone());
        Ok(options)
    }

    fn expand_all(&mut self, ids: impl IntoIterator<Item = Id>) -> Result<Options, TooCostly> {
        let mut options = Rc::new(vec![(Debt::default(), self.manager.constant(true))]);
        for id in ids {
            let more = self.expand(id)?;
            let product = self.both(&options, &more)?;
            options = self.prune(product)?;
        }
        Ok(options)
    }

    fn both(
        &mut self,
        left: &[(Debt, Bdd)],
        right: &[(Debt, Bdd)],
    ) -> Result<Vec<(Debt, Bdd)>, TooCostly> {
        self.effort.spend(left.len() * right.len())?;
        let pairs = itertools::iproduct!(left, right).filter_map(|((a, a_label), (b, b_label))| {
            let label = a_label & b_label;
            let debt = || Debt { next: &a.next | &b.next, postponed: &a.postponed | &b.postponed };
            (!label.is_false()).then(|| (debt(), label))
        });
        Ok(pairs.collect())
    }

    /// Drops an option on the letters where another owes less. This often leaves no choice at all.
    fn prune(&mut self, options: Vec<(Debt, Bdd)>) -> Result<Options, TooCostly> {
        let mut merged: IndexMap<Debt, Bdd> = IndexMap::new();
        for (debt, label) in options {
            merged.entry(debt).and_modify(|it| *it |= &label).or_insert(label);
        }
        self.effort.spend(merged.len().pow(2) / 8)?;
        let mut kept = Vec::new();
        for (debt, label) in &merged {
            self.manager.stop_if_asked();
            let cheaper = merged.iter().filter(|(other, _)| {
                *other != debt
                    && other.next.is_subset(&debt.next)
                    && other.postponed.is_subset(&debt.postponed)
            });
            let label = cheaper.fold(label.clone(), |rest, (_, label)| rest.minus(label));
            if !label.is_false() {
                kept.push((debt.clone(), label));
            }
        }
        Ok(Rc::new(kept))
    }

    /// The obligations without those that an `R` among them repeats: `G F p` covers `F p`.
    fn state(&self, obligations: &Set) -> Set {
        let (mut state, mut covered) = (Set::new(), Set::from([TRUE]));
        let mut pending: Vec<_> = obligations.iter().map(|&id| (id, false)).collect();
        while let Some((id, is_covered)) = pending.pop() {
            match self.formulas.node(id) {
                Node::And(operands) => pending.extend(operands.iter().map(|&it| (it, is_covered))),
                node => {
                    let is_new = if is_covered { covered.insert(id) } else { state.insert(id) };
                    if let (true, Node::Release(_, right)) = (is_new, node) {
                        pending.push((*right, true));
                    }
                }
            }
        }
        &state - &covered
    }
}

/// A run is accepted if it puts off no `U` for ever.
struct GeneralisedEdge {
    source: usize,
    target: usize,
    label: Bdd,
    postponed: Set,
}

/// Awaits the `U`s in turn, counting only those that the current component can put off.
fn degeneralise(
    state_count: usize,
    edges: &[GeneralisedEdge],
    effort: &mut Effort,
) -> Result<Automaton, TooCostly> {
    let mut awaited: Vec<Option<Rc<[Id]>>> = vec![None; edges.len()];
    for component in inner_edges(0..edges.len(), |edge| (edges[edge].source, edges[edge].target)) {
        let untils: Set = component.iter().flat_map(|&it| &edges[it].postponed).copied().collect();
        let is_met = |until| component.iter().any(|&it| !edges[it].postponed.contains(until));
        let untils = untils.iter().all(is_met).then(|| untils.iter().copied().collect::<Rc<[_]>>());
        component.iter().for_each(|&edge| awaited[edge] = untils.clone());
    }
    let mut outgoing = vec![Vec::new(); state_count];
    edges.iter().zip(awaited).for_each(|(edge, untils)| outgoing[edge.source].push((edge, untils)));

    let mut places = IndexSet::from([(0, 0)]);
    let mut states = Vec::new();
    while let Some(&(state, turn)) = places.get_index(states.len()) {
        effort.spend(outgoing[state].len())?;
        let convert = |(edge, untils): &(&GeneralisedEdge, Option<Rc<[Id]>>)| {
            let waiting = |untils: &[Id]| {
                (turn..untils.len()).find(|&it| edge.postponed.contains(&untils[it]))
            };
            let (turn, priority) = match untils.as_deref().map(waiting) {
                Some(None) => (0, ACCEPTING),
                Some(Some(turn)) => (turn, REJECTING),
                None => (0, REJECTING),
            };
            let target = places.insert_full((edge.target, turn)).0;
            Edge { label: edge.label.clone(), target, priority }
        };
        states.push(merge_edges(outgoing[state].iter().map(convert)));
    }
    Ok(Automaton { states })
}

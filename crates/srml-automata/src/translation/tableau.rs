//! LTL to a Büchi automaton, by a tableau with acceptance on edges.
//!
//! A state is a set of formulas that the rest of the word must satisfy. Expanding it by the laws
//! `a U b = b or (a and X (a U b))` and `a R b = b and (a or X (a R b))` gives its edges, each with
//! a condition on the current letter and the formulas that remain. These laws alone would let a run
//! postpone a `U` for ever, so each edge records which ones it postpones, and a run is accepted if
//! each `U` is infinitely often not postponed. A counter then turns these several conditions into
//! one.
//!
//! The construction is that of Couvreur, "On-the-fly verification of linear temporal logic" (1999),
//! with the pruning of Gastin and Oddoux, "Fast LTL to Büchi automata translation" (2001).

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};

use crate::automata::automaton::{ACCEPTING, Automaton, Edge, REJECTING, merge_edges};
use crate::automata::cycles::inner_edges;
use crate::automata::reduce::{quotient, trim};
use crate::formula::nnf::{Formulas, Nnf, NnfId, TRUE};
use crate::translation::effort::{Effort, TooCostly};

type Set = BTreeSet<NnfId>;

/// What remains after one way of satisfying some formulas at the current letter: the formulas that
/// must hold from the next letter on, and the `U`s that were postponed.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Remainder {
    next: Set,
    postponed: Set,
}

type Options = Rc<Vec<(Remainder, Bdd)>>;

/// The manager's first variables, which are added if it has too few.
pub(crate) fn letters(manager: &Manager, count: usize) -> Vec<Bdd> {
    let (wanted, present) = (count as u32, manager.variable_count());
    if wanted > present {
        manager.add_variables(wanted.next_power_of_two().max(8) - present);
    }
    (0..wanted).map(|level| manager.literal(level, true)).collect()
}

/// `labels` gives each atom's diagram.
pub(crate) fn translate(
    manager: &Manager,
    formulas: &Formulas,
    labels: &FxHashMap<usize, Bdd>,
    root: NnfId,
    effort: &mut Effort,
) -> Result<Automaton, TooCostly> {
    let mut tableau = Tableau { manager, formulas, labels, effort, known: FxHashMap::default() };
    let mut states = IndexSet::from([tableau.state(&Set::from([root]))]);
    let mut edges = Vec::new();
    for source in 0.. {
        let Some(state) = states.get_index(source).cloned() else { break };
        for (remainder, label) in tableau.expand_all(state)?.iter() {
            let target = states.insert_full(tableau.state(&remainder.next)).0;
            let postponed = remainder.postponed.clone();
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
    known: FxHashMap<NnfId, Options>,
}

impl Tableau<'_> {
    fn expand(&mut self, id: NnfId) -> Result<Options, TooCostly> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let manager = self.manager;
        let now = |label: Bdd| vec![(Remainder::default(), label)];
        let later = |next: NnfId, postponed: Option<NnfId>| {
            let remainder =
                Remainder { next: Set::from([next]), postponed: Set::from_iter(postponed) };
            vec![(remainder, manager.constant(true))]
        };
        let options = match self.formulas.node(id) {
            Nnf::Const(value) => now(manager.constant(*value)),
            Nnf::Atom(atom, true) => now(self.labels[atom].clone()),
            Nnf::Atom(atom, false) => now(!&self.labels[atom]),
            Nnf::Next(inner) => later(*inner, None),
            Nnf::And(operands) => self.expand_all(operands.iter().copied())?.to_vec(),
            Nnf::Or(operands) => {
                let mut options = Vec::new();
                for &operand in operands {
                    options.extend_from_slice(&self.expand(operand)?);
                }
                options
            }
            Nnf::Until(left, right) => {
                let (left, right) = (self.expand(*left)?, self.expand(*right)?);
                [right.to_vec(), self.both(&left, &later(id, Some(id)))?].concat()
            }
            Nnf::Release(left, right) => {
                let (left, right) = (self.expand(*left)?, self.expand(*right)?);
                self.both(&right, &[left.to_vec(), later(id, None)].concat())?
            }
        };
        let options = self.prune(options)?;
        self.known.insert(id, options.clone());
        Ok(options)
    }

    fn expand_all(&mut self, ids: impl IntoIterator<Item = NnfId>) -> Result<Options, TooCostly> {
        let mut options = Rc::new(vec![(Remainder::default(), self.manager.constant(true))]);
        for id in ids {
            let more = self.expand(id)?;
            let product = self.both(&options, &more)?;
            options = self.prune(product)?;
        }
        Ok(options)
    }

    fn both(
        &mut self,
        left: &[(Remainder, Bdd)],
        right: &[(Remainder, Bdd)],
    ) -> Result<Vec<(Remainder, Bdd)>, TooCostly> {
        self.effort.spend(left.len() * right.len())?;
        let pairs = itertools::iproduct!(left, right).filter_map(|((a, a_label), (b, b_label))| {
            let label = a_label & b_label;
            let remainder =
                || Remainder { next: &a.next | &b.next, postponed: &a.postponed | &b.postponed };
            (!label.is_false()).then(|| (remainder(), label))
        });
        Ok(pairs.collect())
    }

    /// Drops an option on the letters where another option leaves a subset of its remainder. The
    /// other accepts at least the same words, and the automaton often becomes deterministic this
    /// way.
    fn prune(&mut self, options: Vec<(Remainder, Bdd)>) -> Result<Options, TooCostly> {
        let mut merged: IndexMap<Remainder, Bdd> = IndexMap::new();
        for (remainder, label) in options {
            merged.entry(remainder).and_modify(|it| *it |= &label).or_insert(label);
        }
        self.effort.spend(merged.len().pow(2) / 8)?;
        let mut kept = Vec::new();
        for (remainder, label) in &merged {
            self.manager.stop_if_asked();
            let cheaper = merged.iter().filter(|(other, _)| {
                *other != remainder
                    && other.next.is_subset(&remainder.next)
                    && other.postponed.is_subset(&remainder.postponed)
            });
            let label = cheaper.fold(label.clone(), |rest, (_, label)| rest.minus(label));
            if !label.is_false() {
                kept.push((remainder.clone(), label));
            }
        }
        Ok(Rc::new(kept))
    }

    /// The state for a set of formulas. It leaves out those that an `R` in the set demands anyway,
    /// as `G F p` demands `F p`, so that equivalent sets more often give the same state.
    fn state(&self, obligations: &Set) -> Set {
        let (mut state, mut covered) = (Set::new(), Set::from([TRUE]));
        let mut pending: Vec<_> = obligations.iter().map(|&id| (id, false)).collect();
        while let Some((id, is_covered)) = pending.pop() {
            match self.formulas.node(id) {
                Nnf::And(operands) => pending.extend(operands.iter().map(|&it| (it, is_covered))),
                node @ (Nnf::Const(_)
                | Nnf::Atom(..)
                | Nnf::Or(_)
                | Nnf::Next(_)
                | Nnf::Until(..)
                | Nnf::Release(..)) => {
                    let is_new = if is_covered { covered.insert(id) } else { state.insert(id) };
                    if let (true, Nnf::Release(_, right)) = (is_new, node) {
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

/// Turns one condition for each `U` into a single Büchi condition. A counter waits for each `U` in
/// turn not to be postponed, and an edge is accepting when the counter completes a round. Only the
/// `U`s that the current strongly connected component can postpone are counted.
fn degeneralise(
    state_count: usize,
    edges: &[GeneralisedEdge],
    effort: &mut Effort,
) -> Result<Automaton, TooCostly> {
    let mut awaited: Vec<Option<Rc<[NnfId]>>> = vec![None; edges.len()];
    for component in inner_edges(0..edges.len(), |edge| (edges[edge].source, edges[edge].target)) {
        let untils: Set = component.iter().flat_map(|&it| &edges[it].postponed).copied().collect();
        let is_met = |until| component.iter().any(|&it| !edges[it].postponed.contains(until));
        let untils = untils.iter().all(is_met).then(|| untils.iter().copied().collect::<Rc<[_]>>());
        component.iter().for_each(|&edge| awaited[edge] = untils.clone());
    }
    let mut outgoing = vec![Vec::new(); state_count];
    edges.iter().zip(awaited).for_each(|(edge, untils)| outgoing[edge.source].push((edge, untils)));

    let mut visited = IndexSet::from([(0, 0)]);
    let mut states = Vec::new();
    while let Some(&(state, turn)) = visited.get_index(states.len()) {
        effort.spend(outgoing[state].len())?;
        let convert = |(edge, untils): &(&GeneralisedEdge, Option<Rc<[NnfId]>>)| {
            let waiting = |untils: &[NnfId]| {
                (turn..untils.len()).find(|&it| edge.postponed.contains(&untils[it]))
            };
            let (turn, priority) = match untils.as_deref().map(waiting) {
                Some(None) => (0, ACCEPTING),
                Some(Some(turn)) => (turn, REJECTING),
                None => (0, REJECTING),
            };
            let target = visited.insert_full((edge.target, turn)).0;
            Edge { label: edge.label.clone(), target, priority }
        };
        states.push(merge_edges(outgoing[state].iter().map(convert)));
    }
    Ok(Automaton { states })
}

//! LTL in negation normal form. Equal subformulas are stored once, so they are compared by id, and
//! the constructors apply simple identities such as `F F p = F p` as they go.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Connective, Ltl, Prop};

pub(crate) type NnfId = usize;

pub(crate) const FALSE: NnfId = 0;
pub(crate) const TRUE: NnfId = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Nnf {
    Const(bool),
    /// A whole propositional subformula, or its negation.
    Atom(usize, bool),
    And(Vec<NnfId>),
    Or(Vec<NnfId>),
    Next(NnfId),
    Until(NnfId, NnfId),
    Release(NnfId, NnfId),
}

pub(crate) struct Formulas {
    nodes: IndexSet<Nnf>,
    atoms: IndexSet<Prop>,
    negations: FxHashMap<NnfId, NnfId>,
}

impl Formulas {
    pub(crate) fn new() -> Formulas {
        Formulas {
            nodes: IndexSet::from([Nnf::Const(false), Nnf::Const(true)]),
            atoms: IndexSet::new(),
            negations: FxHashMap::default(),
        }
    }

    pub(crate) fn node(&self, id: NnfId) -> &Nnf {
        &self.nodes[id]
    }

    pub(crate) fn atom(&self, atom: usize) -> &Prop {
        &self.atoms[atom]
    }

    /// A formula's nodes, numbered afresh, and its atoms from left to right. Formulas that differ
    /// only in their atoms give equal nodes, so they can share one translation.
    pub(crate) fn shape(&self, root: NnfId) -> (Vec<Nnf>, Vec<usize>) {
        fn visit(
            formulas: &Formulas,
            id: NnfId,
            nodes: &mut IndexMap<NnfId, Nnf>,
            atoms: &mut IndexSet<usize>,
        ) -> NnfId {
            if let Some(known) = nodes.get_index_of(&id) {
                return known;
            }
            let mut node = formulas.node(id).clone();
            let operands = match &mut node {
                Nnf::Const(_) => Vec::new(),
                Nnf::Atom(atom, _) => {
                    *atom = atoms.insert_full(*atom).0;
                    Vec::new()
                }
                Nnf::And(operands) | Nnf::Or(operands) => operands.iter_mut().collect(),
                Nnf::Next(inner) => vec![inner],
                Nnf::Until(left, right) | Nnf::Release(left, right) => vec![left, right],
            };
            operands.into_iter().for_each(|it| *it = visit(formulas, *it, nodes, atoms));
            nodes.insert_full(id, node).0
        }
        let (mut nodes, mut atoms) = Default::default();
        visit(self, root, &mut nodes, &mut atoms);
        (nodes.into_values().collect(), atoms.into_iter().collect())
    }

    pub(crate) fn import(&mut self, formula: &Ltl) -> NnfId {
        let mut operands = match formula {
            Ltl::Now(prop) => return self.literal(prop, true),
            Ltl::Chain(connective, operands) => return self.import_chain(*connective, operands),
            _ => formula.operands().iter().map(|it| self.import(it)).collect::<Vec<_>>(),
        };
        let last = operands.pop().unwrap_or(TRUE);
        match formula {
            Ltl::Not(_) => self.not(last),
            Ltl::Next(_) => self.next(last),
            Ltl::Eventually(_) => self.until(TRUE, last),
            Ltl::Always(_) => self.release(FALSE, last),
            _ => operands.into_iter().rfold(last, |right, left| self.until(left, right)),
        }
    }

    fn import_chain(&mut self, connective: Connective, operands: &[Ltl]) -> NnfId {
        // The propositional operands of an associative chain make one atom together.
        let (props, temporal): (Vec<&Ltl>, Vec<&Ltl>) =
            operands.iter().partition(|it| !it.is_temporal() && connective != Connective::Implies);
        let mut ids: Vec<NnfId> = temporal.into_iter().map(|it| self.import(it)).collect();
        match props[..] {
            [] => {}
            [only] => ids.push(self.import(only)),
            _ => {
                ids.push(self.import(&Ltl::chain(connective, props.into_iter().cloned().collect())))
            }
        }
        match connective {
            Connective::And => self.junction(true, ids),
            Connective::Or => self.junction(false, ids),
            Connective::Implies => {
                let premises = ids.len() - 1;
                ids[..premises].iter_mut().for_each(|id| *id = self.not(*id));
                self.junction(false, ids)
            }
            Connective::Iff => {
                // Equal operands cancel in pairs. Each level of `<->` doubles what lies below it, so
                // the rest is combined as a balanced tree.
                ids.sort_unstable();
                let odd = ids
                    .chunk_by(PartialEq::eq)
                    .filter(|equal| equal.len() % 2 == 1)
                    .map(|equal| equal[0]);
                odd.tree_reduce(|left, right| {
                    let (not_left, not_right) = (self.not(left), self.not(right));
                    let both = self.junction(true, vec![left, right]);
                    let neither = self.junction(true, vec![not_left, not_right]);
                    self.junction(false, vec![both, neither])
                })
                .unwrap_or(TRUE)
            }
        }
    }

    fn literal(&mut self, prop: &Prop, positive: bool) -> NnfId {
        match prop {
            Prop::Const(value) => NnfId::from(*value == positive),
            Prop::Not(inner) => self.literal(inner, !positive),
            _ => {
                let atom = self.atoms.insert_full(prop.clone()).0;
                self.intern(Nnf::Atom(atom, positive))
            }
        }
    }

    fn intern(&mut self, node: Nnf) -> NnfId {
        self.nodes.insert_full(node).0
    }

    pub(crate) fn not(&mut self, id: NnfId) -> NnfId {
        if let Some(&known) = self.negations.get(&id) {
            return known;
        }
        let negation = match self.node(id).clone() {
            Nnf::Const(value) => NnfId::from(!value),
            Nnf::Atom(atom, positive) => self.intern(Nnf::Atom(atom, !positive)),
            Nnf::And(operands) => self.map_junction(false, operands, Self::not),
            Nnf::Or(operands) => self.map_junction(true, operands, Self::not),
            Nnf::Next(inner) => {
                let inner = self.not(inner);
                self.next(inner)
            }
            Nnf::Until(left, right) => {
                let (left, right) = (self.not(left), self.not(right));
                self.release(left, right)
            }
            Nnf::Release(left, right) => {
                let (left, right) = (self.not(left), self.not(right));
                self.until(left, right)
            }
        };
        self.negations.insert(id, negation);
        negation
    }

    /// A conjunction if `all`, otherwise a disjunction.
    pub(crate) fn junction(&mut self, all: bool, operands: Vec<NnfId>) -> NnfId {
        let mut flat = Vec::new();
        for id in operands {
            match (self.node(id), all) {
                (Nnf::And(inner), true) | (Nnf::Or(inner), false) => flat.extend(inner),
                (Nnf::Const(value), _) if *value == all => {}
                (Nnf::Const(_), _) => return id,
                _ => flat.push(id),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if let Some(fewer) = self.with_weak_until(all, &flat) {
            return self.junction(all, fewer);
        }
        match flat[..] {
            [] => NnfId::from(all),
            [only] => only,
            _ => self.intern(if all { Nnf::And(flat) } else { Nnf::Or(flat) }),
        }
    }

    /// The sorted operands of a junction, with `(a U b) or G a` joined into `b R (a or b)`, or the
    /// dual of that in a conjunction. The two parts would get an automaton each, and a choice between
    /// them, where one safety automaton is enough. `None` if there is no such pair.
    fn with_weak_until(&mut self, all: bool, operands: &[NnfId]) -> Option<Vec<NnfId>> {
        let mut joined = operands.to_vec();
        for (place, &operand) in operands.iter().enumerate() {
            let (left, right, for_ever) = match (self.node(operand), all) {
                (&Nnf::Until(left, right), false) => (left, right, Nnf::Release(FALSE, left)),
                (&Nnf::Release(left, right), true) => (left, right, Nnf::Until(TRUE, left)),
                _ => continue,
            };
            let partner = self.nodes.get_index_of(&for_ever);
            if let Some(other) = partner.and_then(|it| operands.binary_search(&it).ok()) {
                let either = self.junction(all, vec![left, right]);
                joined[place] =
                    if all { self.until(right, either) } else { self.release(right, either) };
                joined[other] = joined[place];
            }
        }
        (joined != operands).then_some(joined)
    }

    pub(crate) fn map_junction(
        &mut self,
        all: bool,
        ids: Vec<NnfId>,
        map: impl Fn(&mut Self, NnfId) -> NnfId,
    ) -> NnfId {
        let mapped = ids.into_iter().map(|id| map(self, id)).collect();
        self.junction(all, mapped)
    }

    pub(crate) fn next(&mut self, inner: NnfId) -> NnfId {
        if self.ignores_prefix(inner) { inner } else { self.intern(Nnf::Next(inner)) }
    }

    pub(crate) fn until(&mut self, left: NnfId, right: NnfId) -> NnfId {
        match *self.node(right) {
            _ if left == FALSE || left == right || self.ignores_prefix(right) => right,
            Nnf::Until(inner, _) if inner == left || inner == TRUE => right,
            Nnf::Next(inner) if left == TRUE => {
                let eventually = self.until(TRUE, inner);
                self.next(eventually)
            }
            _ => self.intern(Nnf::Until(left, right)),
        }
    }

    pub(crate) fn release(&mut self, left: NnfId, right: NnfId) -> NnfId {
        match *self.node(right) {
            _ if left == TRUE || left == right || self.ignores_prefix(right) => right,
            Nnf::Release(inner, _) if inner == left || inner == FALSE => right,
            Nnf::Next(inner) if left == FALSE => {
                let always = self.release(FALSE, inner);
                self.next(always)
            }
            _ => self.intern(Nnf::Release(left, right)),
        }
    }

    /// Whether the formula is a constant, a `G F` or an `F G`. Such a formula has the same value at
    /// every position of a run, so a temporal operator round it changes nothing.
    pub(crate) fn ignores_prefix(&self, id: NnfId) -> bool {
        match *self.node(id) {
            Nnf::Const(_) => true,
            Nnf::Release(FALSE, inner) => matches!(self.node(inner), Nnf::Until(TRUE, _)),
            Nnf::Until(TRUE, inner) => matches!(self.node(inner), Nnf::Release(FALSE, _)),
            _ => false,
        }
    }
}

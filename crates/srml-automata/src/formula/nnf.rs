//! LTL in negation normal form. Equal subformulas are stored once, so they are compared by id, and
//! the constructors apply simple identities such as `F F p = F p` as they go.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub(crate) type NnfId = usize;

pub(crate) const FALSE: NnfId = 0;
pub(crate) const TRUE: NnfId = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Nnf {
    Const(bool),
    /// A whole propositional subformula, or its negation. Whoever imports it gives it its number.
    Atom(usize, bool),
    And(Vec<NnfId>),
    Or(Vec<NnfId>),
    Next(NnfId),
    Until(NnfId, NnfId),
    Release(NnfId, NnfId),
}

impl Nnf {
    pub(crate) fn operands(&self) -> impl Iterator<Item = NnfId> {
        let (list, single) = match *self {
            Nnf::Const(_) | Nnf::Atom(..) => (&[][..], [None, None]),
            Nnf::And(ref operands) | Nnf::Or(ref operands) => (&operands[..], [None, None]),
            Nnf::Next(inner) => (&[][..], [Some(inner), None]),
            Nnf::Until(left, right) | Nnf::Release(left, right) => {
                (&[][..], [Some(left), Some(right)])
            }
        };
        list.iter().copied().chain(single.into_iter().flatten())
    }
}

/// A formula's id is higher than those of its operands.
#[derive(Clone)]
pub(crate) struct Formulas {
    nodes: IndexSet<Nnf, FxBuildHasher>,
    negations: FxHashMap<NnfId, NnfId>,
}

impl Formulas {
    pub(crate) fn new() -> Formulas {
        Formulas {
            nodes: IndexSet::from_iter([Nnf::Const(false), Nnf::Const(true)]),
            negations: FxHashMap::default(),
        }
    }

    pub(crate) fn node(&self, id: NnfId) -> &Nnf {
        &self.nodes[id]
    }

    /// Whether it is a conjunction, and its operands. A constant is a junction of none.
    pub(crate) fn as_junction(&self, id: NnfId) -> Option<(bool, Vec<NnfId>)> {
        match self.node(id) {
            Nnf::Const(value) => Some((*value, Vec::new())),
            Nnf::And(operands) => Some((true, operands.clone())),
            Nnf::Or(operands) => Some((false, operands.clone())),
            Nnf::Atom(..) | Nnf::Next(_) | Nnf::Until(..) | Nnf::Release(..) => None,
        }
    }

    /// The `p` of `G F p`.
    pub(crate) fn recurring_body(&self, id: NnfId) -> Option<NnfId> {
        let Nnf::Release(FALSE, inner) = *self.node(id) else { return None };
        let Nnf::Until(TRUE, body) = *self.node(inner) else { return None };
        Some(body)
    }

    /// These formulas and all their subformulas, each after its operands.
    pub(crate) fn parts(&self, roots: impl IntoIterator<Item = NnfId>) -> Vec<NnfId> {
        self.depth_first(roots.into_iter().collect()).sorted_unstable().collect()
    }

    /// A formula's atoms. Those that stand close together in it do so here.
    pub(crate) fn atoms(&self, root: NnfId) -> Vec<usize> {
        let atom = |id| if let Nnf::Atom(atom, _) = *self.node(id) { Some(atom) } else { None };
        self.depth_first(vec![root]).filter_map(atom).unique().collect()
    }

    fn depth_first(&self, mut pending: Vec<NnfId>) -> impl Iterator<Item = NnfId> {
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let id = std::iter::from_fn(|| pending.pop()).find(|&it| seen.insert(it))?;
            let older = pending.len();
            pending.extend(self.node(id).operands());
            pending[older..].reverse();
            Some(id)
        })
    }

    /// The same operator over other operands.
    pub(crate) fn map_operands(
        &mut self,
        id: NnfId,
        mut map: impl FnMut(&mut Self, NnfId) -> NnfId,
    ) -> NnfId {
        let node = self.node(id).clone();
        let operands = node.operands().map(|it| map(self, it)).collect_vec();
        match node {
            Nnf::Const(_) | Nnf::Atom(..) => id,
            Nnf::And(_) => self.junction(true, operands),
            Nnf::Or(_) => self.junction(false, operands),
            Nnf::Next(_) => self.next(operands[0]),
            Nnf::Until(..) => self.until(operands[0], operands[1]),
            Nnf::Release(..) => self.release(operands[0], operands[1]),
        }
    }

    /// A formula with `new` wherever it had `old`.
    pub(crate) fn replace(&mut self, root: NnfId, old: NnfId, new: NnfId) -> NnfId {
        let mut replaced = FxHashMap::default();
        for id in self.parts([root]) {
            let result = if id == old { new } else { self.map_operands(id, |_, it| replaced[&it]) };
            replaced.insert(id, result);
        }
        replaced[&root]
    }

    pub(crate) fn atom(&mut self, number: usize, positive: bool) -> NnfId {
        self.intern(Nnf::Atom(number, positive))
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
        match flat[..] {
            [] => NnfId::from(all),
            [only] => only,
            _ => self.intern(if all { Nnf::And(flat) } else { Nnf::Or(flat) }),
        }
    }

    /// The sorted operands of a junction, with `(a U b) or G a` joined into `b R (a or b)`, or the
    /// dual of that in a conjunction. The two parts would get an automaton each, and a choice
    /// between them, where one safety automaton is enough. `None` if there is no such pair.
    pub(super) fn with_weak_until(&mut self, all: bool, operands: &[NnfId]) -> Option<Vec<NnfId>> {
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
            Nnf::Const(_)
            | Nnf::Atom(..)
            | Nnf::And(_)
            | Nnf::Or(_)
            | Nnf::Next(_)
            | Nnf::Until(..)
            | Nnf::Release(..) => self.intern(Nnf::Until(left, right)),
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
            Nnf::Const(_)
            | Nnf::Atom(..)
            | Nnf::And(_)
            | Nnf::Or(_)
            | Nnf::Next(_)
            | Nnf::Until(..)
            | Nnf::Release(..) => self.intern(Nnf::Release(left, right)),
        }
    }

    /// `G F body`.
    pub(crate) fn often(&mut self, body: NnfId) -> NnfId {
        let eventually = self.until(TRUE, body);
        self.release(FALSE, eventually)
    }

    /// Whether the formula is a constant, a `G F` or an `F G`. Such a formula has the same value at
    /// every position of a run, so a temporal operator round it changes nothing.
    pub(crate) fn ignores_prefix(&self, id: NnfId) -> bool {
        match *self.node(id) {
            Nnf::Const(_) => true,
            Nnf::Release(FALSE, inner) => matches!(self.node(inner), Nnf::Until(TRUE, _)),
            Nnf::Until(TRUE, inner) => matches!(self.node(inner), Nnf::Release(FALSE, _)),
            Nnf::Atom(..)
            | Nnf::And(_)
            | Nnf::Or(_)
            | Nnf::Next(_)
            | Nnf::Until(..)
            | Nnf::Release(..) => false,
        }
    }
}

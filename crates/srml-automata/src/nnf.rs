//! Shared formulas in negation normal form, simplified by their constructors.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Connective, Ltl, Prop};

pub(crate) type Id = usize;

pub(crate) const FALSE: Id = 0;
pub(crate) const TRUE: Id = 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(bool),
    /// A whole propositional subformula, or its negation.
    Atom(usize, bool),
    And(Vec<Id>),
    Or(Vec<Id>),
    Next(Id),
    Until(Id, Id),
    Release(Id, Id),
}

pub(crate) struct Formulas {
    nodes: IndexSet<Node>,
    atoms: IndexSet<Prop>,
    negations: FxHashMap<Id, Id>,
}

impl Formulas {
    pub(crate) fn new() -> Formulas {
        Formulas {
            nodes: IndexSet::from([Node::Const(false), Node::Const(true)]),
            atoms: IndexSet::new(),
            negations: FxHashMap::default(),
        }
    }

    pub(crate) fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    pub(crate) fn atom(&self, atom: usize) -> &Prop {
        &self.atoms[atom]
    }

    /// A formula's nodes, numbered afresh, and its atoms, left to right. Formulas that differ only
    /// in their atoms have equal nodes.
    pub(crate) fn shape(&self, root: Id) -> (Vec<Node>, Vec<usize>) {
        fn visit(
            formulas: &Formulas,
            id: Id,
            nodes: &mut IndexMap<Id, Node>,
            atoms: &mut IndexSet<usize>,
        ) -> Id {
            if let Some(known) = nodes.get_index_of(&id) {
                return known;
            }
            let mut node = formulas.node(id).clone();
            let operands = match &mut node {
                Node::Const(_) => Vec::new(),
                Node::Atom(atom, _) => {
                    *atom = atoms.insert_full(*atom).0;
                    Vec::new()
                }
                Node::And(operands) | Node::Or(operands) => operands.iter_mut().collect(),
                Node::Next(inner) => vec![inner],
                Node::Until(left, right) | Node::Release(left, right) => vec![left, right],
            };
            operands.into_iter().for_each(|it| *it = visit(formulas, *it, nodes, atoms));
            nodes.insert_full(id, node).0
        }
        let (mut nodes, mut atoms) = Default::default();
        visit(self, root, &mut nodes, &mut atoms);
        (nodes.into_values().collect(), atoms.into_iter().collect())
    }

    pub(crate) fn import(&mut self, formula: &Ltl) -> Id {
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

    fn import_chain(&mut self, connective: Connective, operands: &[Ltl]) -> Id {
        // The propositional operands of an associative chain make one atom together.
        let (props, temporal): (Vec<&Ltl>, Vec<&Ltl>) =
            operands.iter().partition(|it| !it.is_temporal() && connective != Connective::Implies);
        let mut ids: Vec<Id> = temporal.into_iter().map(|it| self.import(it)).collect();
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

    fn literal(&mut self, prop: &Prop, positive: bool) -> Id {
        match prop {
            Prop::Const(value) => Id::from(*value == positive),
            Prop::Not(inner) => self.literal(inner, !positive),
            _ => {
                let atom = self.atoms.insert_full(prop.clone()).0;
                self.intern(Node::Atom(atom, positive))
            }
        }
    }

    fn intern(&mut self, node: Node) -> Id {
        self.nodes.insert_full(node).0
    }

    pub(crate) fn not(&mut self, id: Id) -> Id {
        if let Some(&known) = self.negations.get(&id) {
            return known;
        }
        let negation = match self.node(id).clone() {
            Node::Const(value) => Id::from(!value),
            Node::Atom(atom, positive) => self.intern(Node::Atom(atom, !positive)),
            Node::And(operands) => self.map_junction(false, operands, Self::not),
            Node::Or(operands) => self.map_junction(true, operands, Self::not),
            Node::Next(inner) => {
                let inner = self.not(inner);
                self.next(inner)
            }
            Node::Until(left, right) => {
                let (left, right) = (self.not(left), self.not(right));
                self.release(left, right)
            }
            Node::Release(left, right) => {
                let (left, right) = (self.not(left), self.not(right));
                self.until(left, right)
            }
        };
        self.negations.insert(id, negation);
        negation
    }

    /// A conjunction if `all`, otherwise a disjunction.
    pub(crate) fn junction(&mut self, all: bool, operands: Vec<Id>) -> Id {
        let mut flat = Vec::new();
        for id in operands {
            match (self.node(id), all) {
                (Node::And(inner), true) | (Node::Or(inner), false) => flat.extend(inner),
                (Node::Const(value), _) if *value == all => {}
                (Node::Const(_), _) => return id,
                _ => flat.push(id),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Id::from(all),
            [only] => only,
            _ => self.intern(if all { Node::And(flat) } else { Node::Or(flat) }),
        }
    }

    pub(crate) fn map_junction(
        &mut self,
        all: bool,
        ids: Vec<Id>,
        map: impl Fn(&mut Self, Id) -> Id,
    ) -> Id {
        let mapped = ids.into_iter().map(|id| map(self, id)).collect();
        self.junction(all, mapped)
    }

    pub(crate) fn next(&mut self, inner: Id) -> Id {
        if self.ignores_prefix(inner) { inner } else { self.intern(Node::Next(inner)) }
    }

    pub(crate) fn until(&mut self, left: Id, right: Id) -> Id {
        match *self.node(right) {
            _ if left == FALSE || left == right || self.ignores_prefix(right) => right,
            Node::Until(inner, _) if inner == left || inner == TRUE => right,
            Node::Next(inner) if left == TRUE => {
                let eventually = self.until(TRUE, inner);
                self.next(eventually)
            }
            _ => self.intern(Node::Until(left, right)),
        }
    }

    pub(crate) fn release(&mut self, left: Id, right: Id) -> Id {
        match *self.node(right) {
            _ if left == TRUE || left == right || self.ignores_prefix(right) => right,
            Node::Release(inner, _) if inner == left || inner == FALSE => right,
            Node::Next(inner) if left == FALSE => {
                let always = self.release(FALSE, inner);
                self.next(always)
            }
            _ => self.intern(Node::Release(left, right)),
        }
    }

    /// Constants, `G F` and `F G` have one value at every position of a run.
    pub(crate) fn ignores_prefix(&self, id: Id) -> bool {
        match *self.node(id) {
            Node::Const(_) => true,
            Node::Release(FALSE, inner) => matches!(self.node(inner), Node::Until(TRUE, _)),
            Node::Until(TRUE, inner) => matches!(self.node(inner), Node::Release(FALSE, _)),
            _ => false,
        }
    }
}

//! Which globals each global is declared in terms of.
//!
//! Declarations may stand in any order. Later passes take them in the order found here, so none of
//! them has to recurse from one declaration into another, or can run into a cycle.

use oxc_index::{IndexVec, index_vec};

use super::names::{Builtin, GlobalId, GlobalKind, Meaning, Scope};
use crate::hir::{Hir, ItemKind, Kind, NodeId};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Dependencies {
    /// Each global comes after those that it uses, cycles aside. It is empty for a plain model.
    pub(crate) order: Vec<GlobalId>,
    /// Each with the use that closes it, and the globals on it.
    pub(crate) cycles: Vec<(NodeId, Vec<GlobalId>)>,
    traits: IndexVec<GlobalId, Traits>,
}

/// What using a global brings into an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    pub(crate) is_temporal: bool,
    pub(crate) reads_state: bool,
    /// It says `wins`, `payoff` or `follows`. Since these speak of a whole run, it counts as temporal too.
    pub(crate) reads_payoffs: bool,
    /// It has a prime, which counts as temporal too.
    pub(crate) reads_next_values: bool,
    pub(crate) is_cyclic: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    /// On the search's path, at this position.
    Open(usize),
    Done,
}

impl Dependencies {
    /// A depth-first search with a stack of its own, since a chain of definitions may be very long.
    pub(crate) fn new(hir: &Hir, scope: &Scope) -> Dependencies {
        let of_variable = |is_variable| Traits { reads_state: is_variable, ..Traits::default() };
        let mut found = Dependencies {
            traits: scope.globals.iter().map(|it| of_variable(it.is_variable())).collect(),
            ..Dependencies::default()
        };
        let mut marks: IndexVec<GlobalId, Mark> = index_vec![Mark::New; scope.globals.len()];
        for root in scope.globals.indices().filter(|_| hir.has_typed_forms) {
            let mut path: Vec<(GlobalId, std::vec::IntoIter<NodeId>)> = Vec::new();
            let mut next = Some((root, scope.globals[root].node));
            loop {
                match next.map(|(id, node)| (id, node, marks[id])) {
                    Some((id, _, Mark::New)) => {
                        marks[id] = Mark::Open(path.len());
                        path.push((id, uses(hir, scope, id).into_iter()));
                    }
                    // Several ways round one knot are one mistake.
                    Some((id, node, Mark::Open(position))) if !found.traits[id].is_cyclic => {
                        let members = Vec::from_iter(path[position..].iter().map(|it| it.0));
                        members.iter().for_each(|&it| found.traits[it].is_cyclic = true);
                        found.cycles.push((node, members));
                    }
                    _ => {}
                }
                let Some((id, pending)) = path.last_mut() else { break };
                next = pending.find_map(|node| Some((scope.global_id(hir, node)?, node)));
                if next.is_none() {
                    marks[*id] = Mark::Done;
                    found.finish(hir, scope, *id);
                    path.pop();
                }
            }
        }
        found
    }

    fn finish(&mut self, hir: &Hir, scope: &Scope, id: GlobalId) {
        self.order.push(id);
        if let GlobalKind::Item(ItemKind::Definition, index) = scope.globals[id].kind {
            for node in hir.items[index].body.into_iter().flat_map(|body| hir.subtree(body)) {
                let used = self.of(hir, scope, node);
                self.traits[id].is_temporal |= used.is_temporal;
                self.traits[id].reads_state |= used.reads_state;
                self.traits[id].reads_payoffs |= used.reads_payoffs;
                self.traits[id].reads_next_values |= used.reads_next_values;
            }
        }
    }

    pub(crate) fn of_global(&self, id: GlobalId) -> Traits {
        self.traits[id]
    }

    /// What one node brings, its children aside.
    pub(crate) fn of(&self, hir: &Hir, scope: &Scope, node: NodeId) -> Traits {
        let reads_next_values = hir.kind(node) == Kind::Primed;
        let is_temporal = reads_next_values || hir.kind(node).is_temporal();
        let own = Traits { is_temporal, reads_next_values, ..Traits::default() };
        match scope.meaning(hir, node) {
            Some(Meaning::Global(id)) => self.traits[id],
            Some(Meaning::Builtin(Builtin::Wins | Builtin::Payoff | Builtin::Follows)) => {
                Traits { is_temporal: true, reads_payoffs: true, ..own }
            }
            _ => own,
        }
    }
}

/// The names that a global's declarations read. A variable also depends on its family's binders.
fn uses(hir: &Hir, scope: &Scope, id: GlobalId) -> Vec<NodeId> {
    let global = &scope.globals[id];
    let mut roots = Vec::new();
    if let GlobalKind::Item(_, index) = global.kind {
        roots.extend(hir.items[index].body);
    }
    for (module, variable) in global.declarations(hir) {
        roots.extend(module.indices.iter().chain([&variable.id]));
    }
    roots.into_iter().flat_map(|root| hir.reads(root)).collect()
}

//! What an editor or a report asks about names and instances.

use srml_model::{Ltl, Sort, Value};

use crate::analysis::Analysis;
use crate::database;
use crate::elaborate::{Bindings, Evaluated, Members, Origin};
use crate::hir::{ItemKind, NodeId};
use crate::scope::{Global, GlobalId, GlobalKind, Meaning};

/// A constant that is no table.
pub struct Constant<'a> {
    pub name: &'a str,
    pub value: &'a Value,
    /// Its index in the structure's items.
    pub item: usize,
    pub is_overridden: bool,
}

impl Analysis {
    /// The sort of an expression, or of the values of what a name means or declares.
    pub fn sort_of(&self, node: NodeId) -> Option<Sort> {
        if !self.hir().has_typed_forms {
            return Some(Sort::Bool);
        }
        let types = database::types(&self.database, self.source);
        let of_name = || match self.scope().meaning(self.hir(), node)? {
            Meaning::Global(id) => types.of_names.get(&self.scope().globals[id].node),
            Meaning::Local(declaration) => types.of_names.get(&declaration),
            Meaning::Builtin(_) => None,
        };
        types.of_expressions.get(&node).or_else(of_name).copied()
    }

    /// Whether it has a temporal operator, directly or through a definition.
    pub fn is_temporal(&self, formula: NodeId) -> bool {
        let (hir, scope, dependencies) = database::checked(&self.database, self.source);
        hir.subtree(formula).any(|node| dependencies.of(hir, scope, node).is_temporal)
    }

    /// Whether it says `wins` or `payoff`, directly or through a definition.
    pub fn reads_payoffs(&self, formula: NodeId) -> bool {
        let (hir, scope, dependencies) = database::checked(&self.database, self.source);
        hir.subtree(formula).any(|node| dependencies.of(hir, scope, node).reads_payoffs)
    }

    fn evaluated(&self, id: GlobalId) -> Option<&Evaluated> {
        let globals = self
            .elaboration()
            .map_or_else(|| database::constants(&self.database, self.source), |it| &it.globals);
        globals[id].as_ref()
    }

    /// Those whose values are known, in file order.
    pub fn constants(&self) -> Vec<Constant<'_>> {
        let hir = self.hir();
        let constant = |(id, global): (GlobalId, &Global)| {
            let GlobalKind::Item(ItemKind::Constant, item) = global.kind else { return None };
            let is_overridden = hir.items[item].is_overridden();
            Some(Constant {
                name: hir.name(global.node),
                value: self.evaluated(id)?.constant()?,
                item,
                is_overridden,
            })
        };
        self.scope().globals.iter_enumerated().filter_map(constant).collect()
    }

    /// A named type's members as they would be written, and their number.
    pub fn members_of_type(&self, id: GlobalId) -> Option<(String, u128)> {
        match self.evaluated(id)? {
            Evaluated::Set(Members::Range(low, high)) => Some((
                format!("{low}..{high}"),
                (i128::from(*high) - i128::from(*low) + 1).max(0) as u128,
            )),
            Evaluated::Set(Members::List(list)) => {
                Some((format!("{{{}}}", itertools::join(list.iter(), ", ")), list.len() as u128))
            }
            _ => None,
        }
    }

    /// One instance of a part of a claim.
    pub fn formula(&self, node: NodeId, bindings: &Bindings) -> Option<Ltl> {
        self.elaboration()?.formula(database::checked(&self.database, self.source), node, bindings)
    }

    /// The value of an expression, if it is a constant under these bindings.
    pub fn constant(&self, node: NodeId, bindings: &Bindings) -> Option<Value> {
        self.elaboration()?.constant(database::checked(&self.database, self.source), node, bindings)
    }

    /// Up to `most` ways to extend some bindings by some binders.
    pub fn instances(&self, binders: &[NodeId], bindings: &Bindings, most: usize) -> Vec<Bindings> {
        let checked = database::checked(&self.database, self.source);
        self.elaboration().map_or(Vec::new(), |it| it.instances(checked, binders, bindings, most))
    }

    /// The label of a command, a goal or a property. An instance of a `for` has its bindings too, as
    /// in `offer(x = 3)`.
    pub fn label(&self, origin: &Origin) -> Option<String> {
        let hir = self.hir();
        let label = hir.label(origin.node)?;
        let own = origin.bindings.iter().filter(|it| hir.contains(origin.node, it.0));
        let own = own.map(|(name, value)| format!("{} = {value}", hir.name(*name)));
        Some(match itertools::join(own, ", ") {
            own if own.is_empty() => label.to_owned(),
            own => format!("{label}({own})"),
        })
    }
}

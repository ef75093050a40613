//! Type checking. A value is a Boolean, a number or a symbol, and there is no conversion between them.

mod arity;
mod checker;
mod declarations;
mod expressions;
mod references;
mod unifier;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::Sort;

use self::checker::Checker;
use self::unifier::Type;
use super::measures::temporal_part;
use crate::diagnostics::Note;
use crate::hir::{Hir, NodeId};
use crate::scope::{Dependencies, Scope};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Types {
    pub(crate) errors: Vec<Note>,
    /// By the name in a declaration: the sort of its values, or of a type's members.
    pub(crate) of_names: FxHashMap<NodeId, Sort>,
    pub(crate) of_expressions: FxHashMap<NodeId, Sort>,
}

pub(crate) fn infer_types(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Types {
    let mut checker = Checker::new(hir, scope);
    for &id in dependencies.order.iter().filter(|&&it| !dependencies.of_global(it).is_cyclic) {
        checker.signatures[id] = checker.global(id);
    }
    for module in hir.modules_and_strategies().filter(|it| !it.has_broken_header) {
        checker.infer_each(&module.indices);
    }
    for entry in hir.sections().flat_map(|(_, it)| &it.entries) {
        // Completion needs the binders' types most of all while the rest is half typed.
        let sound = checker.errors.len();
        checker.entry(entry);
        let is_reported =
            entry.is_damaged || temporal_part((hir, scope, dependencies), entry).is_some();
        checker.errors.truncate(if is_reported { sound } else { usize::MAX });
    }
    for (.., assertion) in hir.assertions().filter(|it| !it.1.is_damaged) {
        checker.assertion(assertion);
    }
    checker.blame_declarations();
    checker.finish()
}

impl Checker<'_> {
    fn finish(self) -> Types {
        let known = |(node, ty)| match self.unifier.resolve(ty) {
            Type::Known(sort) => Some((node, sort)),
            _ => None,
        };
        let globals = self
            .scope
            .globals
            .iter()
            .zip(&self.signatures)
            .filter_map(|(it, signature)| Some((it.node, signature.as_ref()?.result)));
        Types {
            of_names: globals
                .chain(self.locals.iter().map(|(&node, &ty)| (node, ty)))
                .filter_map(known)
                .collect(),
            of_expressions: self.inferred.iter().copied().filter_map(known).collect(),
            // A family's binders are checked again with each of its variables.
            errors: self.errors.into_iter().unique_by(|it| it.node).collect(),
        }
    }
}

//! The types of constants, definitions and variables, and what commands and claims expect.

use itertools::Itertools;

use super::checker::{BOOL, Checker, NUMBER, SYMBOL, Signature};
use super::unifier::Type;
use crate::diagnostics::{Code, Note};
use crate::hir::{Assertion, Entry, Item, ItemKind, Kind, Module, NodeId, Variable};
use crate::scope::{Global, GlobalId, GlobalKind};

impl Checker<'_> {
    pub(super) fn global(&mut self, id: GlobalId) -> Option<Signature> {
        let (hir, global) = (self.hir, &self.scope.globals[id]);
        match global.kind {
            GlobalKind::Symbol => Some(Signature::bare(SYMBOL)),
            GlobalKind::Item(_, index) => self.item(&hir.items[index]),
            GlobalKind::Variable(_) | GlobalKind::Memory(_) => {
                let mut declarations = global
                    .declarations(hir)
                    .map(|(module, it)| (!module.has_broken_header).then_some((module, it)));
                let first = declarations.next()?.map(|(module, it)| self.variable(module, it))?;
                for (module, other) in declarations.flatten() {
                    let signature = self.variable(module, other);
                    let mut pairs = [(first.result, signature.result)].into_iter().chain(
                        first.arguments.iter().copied().zip(signature.arguments.iter().copied()),
                    );
                    if first.arguments.len() != signature.arguments.len()
                        || pairs.any(|(a, b)| self.unifier.unify(a, b).is_err())
                    {
                        let message = format!(
                            "all elements of `{}` need the same kind of value and of indices",
                            hir.name(other.name)
                        );
                        self.errors.push(
                            Note::new(Code::TypeMismatch, other.id, message)
                                .related(global.node, "first declared here"),
                        );
                        return None;
                    }
                }
                Some(first)
            }
        }
    }

    fn item(&mut self, item: &Item) -> Option<Signature> {
        let arguments = item.parameters.iter().map(|_| self.unifier.fresh()).collect_vec();
        self.locals.extend(item.parameters.iter().copied().zip(arguments.iter().copied()));
        let body = item.body.filter(|_| !item.is_damaged)?;
        Some(match item.kind {
            ItemKind::Constant => self.table(body)?,
            ItemKind::Type => Signature { result: self.set(body), arguments },
            ItemKind::Definition => Signature { result: self.infer(body), arguments },
        })
    }

    /// A constant's value. Rows may differ in length, but not in depth.
    fn table(&mut self, node: NodeId) -> Option<Signature> {
        if self.hir.kind(node) != Kind::Table {
            return Some(Signature::bare(self.infer(node)));
        }
        let mut rows = self.hir.children(node);
        let mut first = self.table(rows.next()?)?;
        for row in rows {
            let signature = self.table(row)?;
            if signature.arguments.len() != first.arguments.len() {
                self.error(
                    row,
                    "the entries of a table must all be values, or all be tables of one depth"
                        .into(),
                );
                return None;
            }
            self.fit(row, first.result, signature.result);
        }
        first.arguments.push(NUMBER);
        Some(first)
    }

    fn variable(&mut self, module: &Module, variable: &Variable) -> Signature {
        self.infer_each(&module.indices);
        let arguments = self.infer_each(&variable.indices);
        Signature { result: variable.domain.map_or(BOOL, |set| self.set(set)), arguments }
    }

    /// Whether a value suits its constant shows when the assertion's game is made.
    pub(super) fn assertion(&mut self, assertion: &Assertion) {
        assertion.constants.iter().for_each(|it| _ = self.table(it.1));
        for who in assertion.groups() {
            who.listed.iter().for_each(|it| _ = self.infer_each(&it.1));
            who.most_free.into_iter().for_each(|it| self.expect(it, NUMBER));
        }
    }

    pub(super) fn entry(&mut self, entry: &Entry) {
        self.infer_each(&entry.binders);
        let wanted = if entry.direction.is_some() { NUMBER } else { BOOL };
        entry.formula.into_iter().for_each(|it| self.expect(it, wanted));
        entry.worth.into_iter().for_each(|it| self.expect(it, NUMBER));
        for assignment in &entry.assignments {
            let is_variable =
                self.scope.global(self.hir, assignment.target).is_some_and(Global::is_variable);
            let ty = if is_variable {
                self.reference(assignment.target, assignment.target, &assignment.indices)
            } else {
                Type::Broken
            };
            assignment.value.into_iter().for_each(|it| self.expect(it, ty));
        }
    }
}

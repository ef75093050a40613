//! The types of expressions and sets.

use itertools::Itertools;
use srml_model::{Relation, Sort};

use super::checker::{BOOL, Checker, NUMBER, SYMBOL};
use super::unifier::Type;
use crate::check::suggestions::not_a_set;
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{ItemKind, Kind, NodeId, Quantifier};
use crate::scope::{Builtin, GlobalKind, Meaning};

impl Checker<'_> {
    /// The type of a set's members.
    pub(super) fn set(&mut self, node: NodeId) -> Type {
        let hir = self.hir;
        match (hir.kind(node), self.scope.meaning(hir, node)) {
            (Kind::Range, _) => self.all(hir.children(node), NUMBER),
            (Kind::List, _) => {
                let ty = self.unifier.fresh();
                // A symbol whose name is taken has been reported there.
                let members =
                    hir.children(node).filter(|&it| hir.kind(it).is_formula()).collect_vec();
                if members.len() < hir.children(node).count() {
                    _ = self.unifier.unify(ty, SYMBOL);
                }
                self.all(members.into_iter(), ty)
            }
            (_, Some(Meaning::Builtin(Builtin::Bool))) => BOOL,
            (_, Some(Meaning::Global(id)))
                if matches!(self.scope.globals[id].kind, GlobalKind::Item(ItemKind::Type, _)) =>
            {
                self.signatures[id].as_ref().map_or(Type::Broken, |it| it.result)
            }
            (Kind::Name(..) | Kind::Missing, None) => Type::Broken,
            _ => {
                self.errors.push(not_a_set(hir, self.scope, node));
                Type::Broken
            }
        }
    }

    /// Expects one type of all the nodes, and gives it back.
    fn all(&mut self, nodes: impl Iterator<Item = NodeId>, ty: Type) -> Type {
        nodes.for_each(|node| self.expect(node, ty));
        ty
    }

    /// The expectation is passed down through brackets and branches, so that an error stands on the
    /// smallest expression that has it.
    pub(super) fn expect(&mut self, node: NodeId, ty: Type) {
        let mut children = self.hir.children(node);
        match self.hir.kind(node) {
            Kind::Paren => _ = self.all(children, ty),
            Kind::If => {
                self.all(children.next().into_iter(), BOOL);
                self.all(children, ty);
            }
            _ => {
                let found = self.infer(node);
                return self.fit(node, ty, found);
            }
        }
        self.inferred.push((node, ty));
    }

    /// Reports a node whose type is not the expected one.
    pub(super) fn fit(&mut self, node: NodeId, expected: Type, found: Type) {
        let Err((expected, found)) = self.unifier.unify(expected, found) else { return };
        let truth =
            [("0", "false"), ("1", "true")].into_iter().find(|it| it.0 == self.hir.name(node));
        if let Some((_, truth)) = truth.filter(|_| expected == Sort::Bool) {
            let note = Note::new(
                Code::Syntax,
                node,
                "expected a Boolean, found a number: Booleans are `true` and `false`",
            );
            return self.errors.push(note.fix(
                format!("Write `{truth}`"),
                EditAt::Node(node),
                truth,
            ));
        }
        let advice = match (expected, found) {
            (Sort::Bool, _) => "; compare it with `=` or `!=`",
            (Sort::Number, Sort::Bool) => "; to count it, write `if … then 1 else 0`",
            _ => "",
        };
        self.error(node, format!("expected {}, found {}{advice}", noun(expected), noun(found)));
    }

    pub(super) fn infer_each(&mut self, nodes: &[NodeId]) -> Vec<Type> {
        nodes.iter().map(|&node| self.infer(node)).collect()
    }

    pub(super) fn infer(&mut self, node: NodeId) -> Type {
        let (hir, mut children) = (self.hir, self.hir.children(node));
        let ty = match hir.kind(node) {
            Kind::Literal(_) | Kind::Else => BOOL,
            Kind::Number(_) => NUMBER,
            Kind::Name(..) => self.reference(node, node, &[]),
            Kind::Element => children
                .next()
                .map_or(Type::Broken, |name| self.reference(node, name, &children.collect_vec())),
            Kind::Call => children
                .next()
                .map_or(Type::Broken, |name| self.call(node, name, &children.collect_vec())),
            Kind::Not
            | Kind::Eventually
            | Kind::Always
            | Kind::Until
            | Kind::MixedUntil
            | Kind::Chain(_) => self.all(children, BOOL),
            Kind::Next => children.next().map_or(BOOL, |operand| self.next(node, operand)),
            Kind::Primed => children.next().map_or(Type::Broken, |place| self.infer(place)),
            Kind::Negate | Kind::Arithmetic => self.all(children, NUMBER),
            Kind::NextBy | Kind::EventuallyWithin | Kind::AlwaysWithin => {
                self.leading_and_last(node, Some(NUMBER), BOOL)
            }
            Kind::Paren | Kind::If => {
                let ty = self.unifier.fresh();
                self.expect(node, ty);
                ty
            }
            Kind::Compare(relation) => {
                let ty = if matches!(relation, Relation::Equal | Relation::NotEqual) {
                    self.unifier.fresh()
                } else {
                    NUMBER
                };
                self.all(children, ty);
                BOOL
            }
            Kind::In => {
                if let Some([value, set]) = hir.first_children(node) {
                    let ty = self.set(set);
                    self.expect(value, ty);
                }
                BOOL
            }
            Kind::Quantified(Quantifier::Forall | Quantifier::Exists) => {
                self.leading_and_last(node, None, BOOL)
            }
            Kind::Quantified(quantifier) => {
                self.leading_and_last(
                    node,
                    None,
                    if quantifier == Quantifier::Count { BOOL } else { NUMBER },
                );
                NUMBER
            }
            Kind::Binder => hir.first_children(node).map_or(Type::Broken, |[name, set]| {
                let ty = self.set(set);
                self.locals.insert(name, ty);
                ty
            }),
            // These fit anywhere, or have been reported.
            Kind::Any
            | Kind::Operator(_)
            | Kind::Missing
            | Kind::Structure
            | Kind::Range
            | Kind::List
            | Kind::Table => Type::Broken,
        };
        self.inferred.push((node, ty));
        ty
    }

    /// `n < X n` is one mistake, although both `X` and `<` get the wrong kind of operand.
    fn next(&mut self, node: NodeId, operand: NodeId) -> Type {
        if self.hir.kind(self.hir.unwrapped(operand)) == Kind::If {
            return self.all([operand].into_iter(), BOOL);
        }
        let found = self.infer(operand);
        let Err((_, found)) = self.unifier.unify(BOOL, found) else { return BOOL };
        let message = format!(
            "`X` takes a formula, and here it has {}; write `X (n = 1)`, or put a prime on a variable for its next value, as in `n' > n`",
            noun(found)
        );
        self.error(node, message)
    }

    /// For a node with bounds or binders before its operand.
    fn leading_and_last(&mut self, node: NodeId, leading: Option<Type>, last: Type) -> Type {
        let mut children = self.hir.children(node).peekable();
        while let Some(child) = children.next() {
            self.expect(
                child,
                if children.peek().is_some() { leading.unwrap_or(Type::Broken) } else { last },
            );
        }
        last
    }
}

fn noun(sort: Sort) -> &'static str {
    match sort {
        Sort::Bool => "a Boolean",
        Sort::Number => "a number",
        Sort::Symbol => "a symbol",
    }
}

//! Unfolding any expression, set or list of binders. The operators themselves are in the files beside this.

use std::ops::ControlFlow;

use srml_model::{Ltl, Prop, Term, Value};

use super::provenance::Provenance;
use super::reads::Reads;
use super::unfolded::{Evaluated, Members, Unfolded};
use super::unfolder::{Failure, Local, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Kind, NodeId, Quantifier};
use crate::scope::{Builtin, Meaning};

/// What to do for one instance, given its indices. It may end the repetition.
pub(super) type Visit<'v, 'a> =
    dyn FnMut(&mut Unfolder<'a>, &[Value]) -> Unfolding<ControlFlow<()>> + 'v;

impl<'a> Unfolder<'a> {
    pub(super) fn expression(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        match self.hir.kind(node) {
            Kind::Literal(value) => Ok(Unfolded::truth(value)),
            Kind::Name(..) => self.name(node),
            Kind::Number(_) => match self.hir.name(node).parse() {
                Ok(number) => Ok(Unfolded::Const(Value::Number(number))),
                Err(_) => {
                    self.fail(Code::InvalidArithmetic, node, "this number does not fit in 63 bits")
                }
            },
            kind => self.below(1, node, |it| it.compound(node, kind)),
        }
    }

    fn compound(&mut self, node: NodeId, kind: Kind) -> Unfolding<Unfolded> {
        // The other kinds count their own operators, or have none.
        if !matches!(
            kind,
            Kind::Paren
                | Kind::Element
                | Kind::Chain(_)
                | Kind::Until
                | Kind::MixedUntil
                | Kind::Arithmetic
        ) {
            self.spend(1, node)?;
        }
        match kind {
            Kind::Paren => self.expression(self.children::<1>(node)?[0]),
            Kind::Element => self.element(node),
            Kind::Call => self.call(node),
            Kind::Primed => self.next_value(node),
            Kind::Not | Kind::Next | Kind::Eventually | Kind::Always => self.prefix(node, kind),
            Kind::NextBy | Kind::EventuallyWithin | Kind::AlwaysWithin => self.bounded(node, kind),
            Kind::Chain(connective) => self.chain(node, connective),
            Kind::Until | Kind::MixedUntil => self.until(node),
            Kind::If => self.conditional(node),
            Kind::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists)) => {
                self.junction_over(node, quantifier)
            }
            Kind::Quantified(quantifier) => self.aggregate_over(node, quantifier),
            Kind::Negate => self.negation(node),
            Kind::Arithmetic => self.arithmetic(node),
            Kind::Compare(relation) => self.comparison(node, relation),
            Kind::In => self.membership(node),
            _ => Err(Failure::Echo),
        }
    }

    /// Only a node with a syntax error has too few.
    pub(super) fn children<const N: usize>(&self, node: NodeId) -> Unfolding<[NodeId; N]> {
        self.hir.first_children(node).ok_or(Failure::Echo)
    }

    pub(super) fn ltl(&mut self, node: NodeId) -> Unfolding<Ltl> {
        self.expression(node)?.into_ltl().ok_or(Failure::Echo)
    }

    /// A guard, or the right-hand side for a Boolean.
    pub(super) fn prop(&mut self, node: NodeId) -> Unfolding<Prop> {
        match self.ltl(node)?.into_prop() {
            Some(prop) => Ok(prop),
            None => self.fail(
                Code::TemporalInCommand,
                node,
                "this formula is temporal, but a command reads only one state",
            ),
        }
    }

    /// The value of `node` as a term, with a bound on its magnitude.
    pub(super) fn as_term(&self, value: Unfolded, node: NodeId) -> Unfolding<(Term, u128)> {
        let message = "expected a value in one state, found a temporal formula; two formulas are compared with `<->`";
        value.into_term().map_or_else(|| self.fail(Code::TypeMismatch, node, message), Ok)
    }

    /// `what` says what needs the constant.
    pub(super) fn constant(&mut self, node: NodeId, what: &str) -> Unfolding<Value> {
        match self.expression(node)? {
            Unfolded::Const(value) => Ok(value),
            Unfolded::Term(term, _) if !Reads::of(&term).payoffs.is_empty() => self.fail(
                Code::NotConstant,
                node,
                format!("{what} must be a constant, but this depends on a payoff"),
            ),
            _ => self.fail(
                Code::NotConstant,
                node,
                format!("{what} must be a constant, but this depends on the state"),
            ),
        }
    }

    pub(super) fn number(&mut self, node: NodeId, what: &str) -> Unfolding<i64> {
        match self.constant(node, what)? {
            Value::Number(number) => Ok(number),
            _ => Err(Failure::Echo),
        }
    }

    pub(super) fn members(&mut self, set: NodeId) -> Unfolding<Members> {
        let hir = self.hir;
        match (hir.kind(set), self.scope.meaning(hir, set)) {
            (Kind::Range, _) => {
                let [low, high] = self.children(set)?;
                Ok(Members::Range(
                    self.number(low, "the start of a range")?,
                    self.number(high, "the end of a range")?,
                ))
            }
            (Kind::List, _) => {
                self.spend(hir.children(set).count() as u64, set)?;
                let member = |node| {
                    let (value, provenance) =
                        self.steering(|it| it.constant(node, "a member of a list"));
                    let value = value?;
                    self.provenances.declare_part(set, &[value.number()], provenance);
                    Ok(value)
                };
                hir.children(set).map(member).collect::<Unfolding<_>>().map(Members::List)
            }
            (_, Some(Meaning::Builtin(Builtin::Bool))) => {
                Ok(Members::List([false, true].map(Value::Bool).into()))
            }
            (_, Some(Meaning::Global(id))) => match &self.globals[id] {
                Some(Evaluated::Set(members)) => {
                    self.provenances.read(self.scope.globals[id].node);
                    Ok(members.clone())
                }
                _ => Err(Failure::Echo),
            },
            _ => Err(Failure::Echo),
        }
    }

    /// Visits each way to bind a list of binders and constant indices, the last binder fastest.
    pub(super) fn instances(
        &mut self,
        indices: &[NodeId],
        visit: &mut Visit<'_, 'a>,
    ) -> Unfolding<()> {
        self.instances_after(&mut Vec::new(), indices, visit).map(drop)
    }

    fn instances_after(
        &mut self,
        values: &mut Vec<Value>,
        indices: &[NodeId],
        visit: &mut Visit<'_, 'a>,
    ) -> Unfolding<ControlFlow<()>> {
        let Some((&index, rest)) = indices.split_first() else { return visit(self, values) };
        let mut with = |it: &mut Self, value: Value| {
            values.push(value);
            let flow = it.below(1, index, |it| it.instances_after(values, rest, visit));
            values.pop();
            flow
        };
        if self.hir.kind(index) != Kind::Binder {
            let value = self.constant(index, "an index here")?;
            return with(self, value);
        }
        let [name, set] = self.children(index)?;
        let (members, provenance) = self.steering(|it| it.members(set));
        let members = members?;
        self.provenances.declare(name, Provenance { rounding: None, ..provenance });
        self.observations.range(index, &members);
        self.blaming(index, |it| {
            for member in members.iter() {
                it.spend(1, index)?;
                it.locals.push((name, Local::Value(member.clone())));
                let flow = with(it, member);
                it.locals.pop();
                if flow?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// A quantifier's binders and its body.
    pub(super) fn binders_and_body(&self, node: NodeId) -> Unfolding<(Vec<NodeId>, NodeId)> {
        let mut binders: Vec<NodeId> = self.hir.children(node).collect();
        let body = binders.pop().ok_or(Failure::Echo)?;
        Ok((binders, body))
    }
}

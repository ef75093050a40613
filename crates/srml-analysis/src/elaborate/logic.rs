//! Boolean and temporal operators.
//!
//! Constants decide early: the operands after a deciding constant are never unfolded, so they need not
//! exist. A plain model is left exactly as written, since warnings speak of its every command.

use std::ops::ControlFlow;
use std::sync::Arc;

use itertools::Itertools;
use srml_model::{Connective, Ltl, Prop, Term, Value};

use super::unfolded::{Members, Unfolded, as_condition};
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Kind, NodeId, Operator, Quantifier};

/// An `and` or an `or` that is being collected.
pub(super) struct Junction {
    /// The constant that decides it: true for `or`.
    deciding: bool,
    is_decided: bool,
    operands: Vec<Ltl>,
}

impl Junction {
    pub(super) fn new(connective: Connective) -> Junction {
        // Most have two operands, and a model can have millions of them.
        let operands = Vec::with_capacity(2);
        Junction { deciding: connective == Connective::Or, is_decided: false, operands }
    }

    pub(super) fn push(&mut self, operand: Ltl) -> ControlFlow<()> {
        match operand {
            Ltl::Now(Prop::Const(value)) => self.is_decided |= value == self.deciding,
            Ltl::Now(_)
            | Ltl::Not(_)
            | Ltl::Chain(..)
            | Ltl::Next(_)
            | Ltl::Eventually(_)
            | Ltl::Always(_)
            | Ltl::Until(_)
            | Ltl::Step(_)
            | Ltl::Payoff(_)
            | Ltl::Payoffs(_) => self.operands.push(operand),
        }
        if self.is_decided { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(super) fn finish(mut self) -> Unfolded {
        let connective = if self.deciding { Connective::Or } else { Connective::And };
        match self.operands.len() {
            _ if self.is_decided => Unfolded::truth(self.deciding),
            0 => Unfolded::truth(!self.deciding),
            1 => Unfolded::from_ltl(self.operands.remove(0)),
            _ => Unfolded::from_ltl(Ltl::chain(connective, self.operands)),
        }
    }
}

/// The negation, which for a constant is a constant.
pub(super) fn not(formula: Ltl) -> Ltl {
    match formula {
        Ltl::Now(Prop::Const(value)) => Ltl::Now(Prop::Const(!value)),
        Ltl::Now(_)
        | Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => formula.negated(),
    }
}

/// As [`Unfolded::from_ltl`], but `true` and `false` become constants, which can decide early.
pub(super) fn folded(formula: Ltl) -> Unfolded {
    match formula {
        Ltl::Now(Prop::Const(value)) => Unfolded::truth(value),
        Ltl::Now(_)
        | Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => Unfolded::from_ltl(formula),
    }
}

fn next_by(steps: i64, formula: Ltl) -> Ltl {
    (0..steps).fold(formula, |inner, _| Ltl::Next(Box::new(inner)))
}

/// `left R right`.
fn release(left: Ltl, right: Ltl) -> Ltl {
    Ltl::Until(vec![not(left), not(right)]).negated()
}

impl Unfolder<'_> {
    pub(super) fn prefix(&mut self, node: NodeId, kind: Kind) -> Unfolding<Unfolded> {
        let operand = self.ltl(self.children::<1>(node)?[0])?;
        Ok(match kind {
            Kind::Next => Unfolded::Ltl(Ltl::Next(Box::new(operand))),
            Kind::Eventually => Unfolded::Ltl(Ltl::Eventually(Box::new(operand))),
            Kind::Always => Unfolded::Ltl(Ltl::Always(Box::new(operand))),
            _ if self.hir.has_typed_forms => folded(not(operand)),
            _ => Unfolded::from_ltl(operand.negated()),
        })
    }

    pub(super) fn chain(&mut self, node: NodeId, connective: Connective) -> Unfolding<Unfolded> {
        let mut nodes = self.hir.children(node).peekable();
        if !self.hir.has_typed_forms || connective == Connective::Iff {
            let operands: Vec<Ltl> = nodes.map(|it| self.ltl(it)).try_collect()?;
            self.spend(operands.len() as u64 - 1, node)?;
            let constants = operands
                .iter()
                .map(|it| if let Ltl::Now(Prop::Const(value)) = it { Some(*value) } else { None });
            return Ok(
                match self
                    .hir
                    .has_typed_forms
                    .then(|| constants.collect::<Option<Vec<bool>>>())
                    .flatten()
                {
                    Some(values) => Unfolded::truth(connective.apply(values.into_iter())),
                    None => Unfolded::from_ltl(Ltl::chain(connective, operands)),
                },
            );
        }
        // `a -> b -> c` is `!a or !b or c`.
        let mut junction =
            Junction::new(if connective == Connective::And { connective } else { Connective::Or });
        while let Some(operand) = nodes.next() {
            let (operand, has_more) = (self.ltl(operand)?, nodes.peek().is_some());
            self.spend(has_more.into(), node)?;
            let is_premise = connective == Connective::Implies && has_more;
            if junction.push(if is_premise { not(operand) } else { operand }).is_break() {
                break;
            }
        }
        Ok(junction.finish())
    }

    /// `forall` and `exists`.
    pub(super) fn junction_over(
        &mut self,
        node: NodeId,
        quantifier: Quantifier,
    ) -> Unfolding<Unfolded> {
        let (binders, body) = self.binders_and_body(node)?;
        let mut junction = Junction::new(if quantifier == Quantifier::Forall {
            Connective::And
        } else {
            Connective::Or
        });
        self.instances(&binders, &mut |it, _| Ok(junction.push(it.ltl(body)?)))?;
        Ok(junction.finish())
    }

    pub(super) fn until(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let (hir, mut nodes) = (self.hir, self.hir.children(node).collect_vec());
        self.spend(nodes.len() as u64 / if hir.kind(node) == Kind::Until { 1 } else { 2 }, node)?;
        if hir.kind(node) == Kind::Until {
            return Ok(Unfolded::Ltl(Ltl::Until(
                nodes.into_iter().map(|it| self.ltl(it)).try_collect()?,
            )));
        }
        // Each `R` or `W` puts up to four operators round what follows it.
        self.below(2 * nodes.len() as u64, node, |it| {
            let spent = it.budget.spent;
            let mut right = it.ltl(nodes.pop().ok_or(Failure::Echo)?)?;
            for (&operator, &left) in nodes.iter().rev().tuples() {
                let (cost_of_right, left) = (it.budget.spent - spent, it.ltl(left)?);
                right = match hir.kind(operator) {
                    Kind::Operator(Operator::Release) => release(left, right),
                    // As a release, this is one safety automaton, where `(a U b) or G a` would be two.
                    Kind::Operator(Operator::WeakUntil) => {
                        it.spend(cost_of_right, node)?;
                        release(right.clone(), Ltl::chain(Connective::Or, vec![left, right]))
                    }
                    _ => Ltl::Until(vec![left, right]),
                };
            }
            Ok(Unfolded::Ltl(right))
        })
    }

    /// `F[1..3] p` is `X (p or X (p or X p))`, which grows in step with the bounds.
    pub(super) fn bounded(&mut self, node: NodeId, kind: Kind) -> Unfolding<Unfolded> {
        let (bounds, body) = self.binders_and_body(node)?;
        let steps: Vec<i64> =
            bounds.iter().map(|&it| self.number(it, "a number of steps")).try_collect()?;
        let (&first, &last) = steps.first().zip(steps.last()).ok_or(Failure::Echo)?;
        let connective =
            if kind == Kind::EventuallyWithin { Connective::Or } else { Connective::And };
        self.observations.range(node, &Members::Range(first, last));
        if first > last {
            return Ok(Junction::new(connective).finish());
        } else if first < 0 {
            return self.fail(
                Code::InvalidArithmetic,
                bounds[0],
                format!("steps count from now, so they cannot be {first}"),
            );
        }
        let repeats = (last - first) as u64;
        let body = self.below(last as u64 + repeats, node, |it| {
            let spent = it.budget.spent;
            let body = it.ltl(body)?;
            it.spend((it.budget.spent - spent + 2) * repeats + first as u64, node)?;
            Ok(body)
        })?;
        let stretch = (0..repeats).fold(body.clone(), |later, _| {
            Ltl::chain(connective, vec![body.clone(), next_by(1, later)])
        });
        Ok(folded(next_by(first, stretch)))
    }

    pub(super) fn conditional(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let [test, then, otherwise] = self.children(node)?;
        let condition = self.share(|it| it.expression(test))?;
        if let Some(Value::Bool(holds)) = condition.constant() {
            return self.expression(if *holds { then } else { otherwise });
        }
        let branches =
            self.below(2, node, |it| Ok([it.expression(then)?, it.expression(otherwise)?]))?;
        let condition = self.copy(&condition, test)?.into_ltl().ok_or(Failure::Echo)?;
        let is_temporal = branches.iter().any(|it| matches!(it, Unfolded::Ltl(_)));
        let are_values = branches.iter().any(|it| {
            matches!(it, Unfolded::Term(..) | Unfolded::Const(Value::Number(_) | Value::Symbol(_)))
        });
        let is_term = are_values || !(is_temporal || condition.is_temporal());
        match (is_term.then(|| as_condition(&condition)).flatten(), branches) {
            (Some(condition), [yes, no]) => {
                let ((yes, first), (no, second)) =
                    (self.as_term(yes, then)?, self.as_term(no, otherwise)?);
                Ok(Unfolded::from_term(Term::If(Arc::new((condition, yes, no))), first.max(second)))
            }
            (None, branches) => {
                let [Some(yes), Some(no)] = branches.map(Unfolded::into_ltl) else {
                    return self.fail(
                        Code::TypeMismatch,
                        test,
                        "a temporal condition can choose only between formulas, not between values",
                    );
                };
                let cases = [vec![condition.clone(), yes], vec![not(condition), no]];
                Ok(Unfolded::from_ltl(Ltl::chain(
                    Connective::Or,
                    cases.map(|it| Ltl::chain(Connective::And, it)).into(),
                )))
            }
        }
    }
}

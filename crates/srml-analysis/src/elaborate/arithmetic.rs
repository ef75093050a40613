//! Numbers. Arithmetic is exact, so whatever could overflow is an error here.

use std::ops::ControlFlow;
use std::sync::Arc;

use itertools::Itertools;
use srml_model::{Term, Value};

use super::provenance::Rounding;
use super::unfolded::Unfolded;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Kind, NodeId, Operator, Quantifier};
use crate::scope::Builtin;

/// What `srml-model` promises of every term.
const LARGEST_MAGNITUDE: u128 = 1 << 120;

#[derive(Clone, Copy, PartialEq)]
enum Fold {
    Sum,
    Product,
    Min,
    Max,
}

/// The operands of an associative operator. Those that are constants are combined as they come.
struct Aggregate {
    fold: Fold,
    constant: Option<i64>,
    terms: Vec<Term>,
    /// A bound for the terms alone.
    magnitude: u128,
}

impl Aggregate {
    fn new(fold: Fold) -> Aggregate {
        Aggregate {
            fold,
            constant: None,
            terms: Vec::new(),
            magnitude: (fold == Fold::Product).into(),
        }
    }

    fn grow(&mut self, magnitude: u128) {
        self.magnitude = match self.fold {
            Fold::Sum => self.magnitude.saturating_add(magnitude),
            Fold::Product => self.magnitude.saturating_mul(magnitude.max(1)),
            Fold::Min | Fold::Max => self.magnitude.max(magnitude),
        };
    }
}

impl Unfolder<'_> {
    fn overflow<T>(&self, node: NodeId) -> Unfolding<T> {
        self.fail(Code::InvalidArithmetic, node, "this constant does not fit in 63 bits")
    }

    /// Under `count`, the operand is a Boolean and counts as 0 or 1.
    fn include(
        &self,
        aggregate: &mut Aggregate,
        operand: Unfolded,
        whole: NodeId,
        at: NodeId,
    ) -> Unfolding<()> {
        let Unfolded::Const(value) = operand else {
            let (term, magnitude) = self.as_term(operand, at)?;
            aggregate.grow(magnitude);
            aggregate.terms.push(term);
            return Ok(());
        };
        let number = value.number() as i64;
        let combined = aggregate.constant.map_or(Some(number), |so_far| match aggregate.fold {
            Fold::Sum => so_far.checked_add(number),
            Fold::Product => so_far.checked_mul(number),
            Fold::Min => Some(so_far.min(number)),
            Fold::Max => Some(so_far.max(number)),
        });
        aggregate.constant = Some(combined.map_or_else(|| self.overflow(whole), Ok)?);
        Ok(())
    }

    fn total(&self, mut aggregate: Aggregate, node: NodeId) -> Unfolding<Unfolded> {
        if aggregate.terms.is_empty() {
            return match aggregate.constant.or((aggregate.fold == Fold::Sum).then_some(0)) {
                Some(number) => Ok(Unfolded::Const(Value::Number(number))),
                None => self.fail(
                    Code::InvalidArithmetic,
                    node,
                    "`min` and `max` need a member, but this set is empty",
                ),
            };
        }
        if let Some(number) =
            aggregate.constant.filter(|&it| it != 0 || aggregate.fold != Fold::Sum)
        {
            aggregate.grow(number.unsigned_abs().into());
            aggregate.terms.push(Term::Number(number));
        }
        if aggregate.magnitude > LARGEST_MAGNITUDE {
            return self.fail(
                Code::InvalidArithmetic,
                node,
                "by the types of its variables, this could exceed 2^120",
            );
        }
        let operands = aggregate.terms.into();
        let term = match aggregate.fold {
            Fold::Sum => Term::Sum(operands),
            Fold::Product => Term::Product(operands),
            Fold::Min => Term::Min(operands),
            Fold::Max => Term::Max(operands),
        };
        Ok(Unfolded::Term(term, aggregate.magnitude))
    }

    /// Applies an operator that keeps a bound on the magnitude.
    fn unary(
        &self,
        operand: Unfolded,
        node: NodeId,
        on_constant: impl Fn(i64) -> Option<i64>,
        on_term: impl Fn(Arc<Term>) -> Term,
    ) -> Unfolding<Unfolded> {
        match operand {
            Unfolded::Const(value) => on_constant(value.number() as i64)
                .map_or_else(|| self.overflow(node), |it| Ok(Unfolded::Const(Value::Number(it)))),
            _ => self
                .as_term(operand, node)
                .map(|(term, magnitude)| Unfolded::Term(on_term(Arc::new(term)), magnitude)),
        }
    }

    pub(super) fn negation(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let operand = self.expression(self.children::<1>(node)?[0])?;
        self.unary(operand, node, i64::checked_neg, Term::Negated)
    }

    pub(super) fn arithmetic(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let (hir, [first, sign]) = (self.hir, self.children(node)?);
        let is_division = |it: &NodeId| {
            matches!(hir.kind(*it), Kind::Operator(Operator::Divide | Operator::Remainder))
        };
        let fold = if matches!(hir.kind(sign), Kind::Operator(Operator::Add | Operator::Subtract)) {
            Fold::Sum
        } else {
            Fold::Product
        };
        // A division takes all to its left as its operand, so each one nests that deeper.
        self.below(2 * hir.children(node).filter(is_division).count() as u64, node, |it| {
            let mut aggregate = Aggregate::new(fold);
            let value = it.expression(first)?;
            it.include(&mut aggregate, value, node, first)?;
            for (sign, operand) in hir.children(node).skip(1).tuples() {
                it.spend(1, node)?;
                let value = match hir.kind(sign) {
                    Kind::Operator(operator @ (Operator::Divide | Operator::Remainder)) => {
                        let left = it
                            .total(std::mem::replace(&mut aggregate, Aggregate::new(fold)), node)?;
                        it.divide(node, left, operator, operand)?
                    }
                    Kind::Operator(Operator::Subtract) => {
                        let value = it.expression(operand)?;
                        it.unary(value, node, i64::checked_neg, Term::Negated)?
                    }
                    _ => it.expression(operand)?,
                };
                it.include(&mut aggregate, value, node, operand)?;
            }
            match (&aggregate.terms[..], aggregate.constant) {
                ([only], None) => Ok(Unfolded::Term(only.clone(), aggregate.magnitude)),
                _ => it.total(aggregate, node),
            }
        })
    }

    fn divide(
        &mut self,
        node: NodeId,
        left: Unfolded,
        operator: Operator,
        right: NodeId,
    ) -> Unfolding<Unfolded> {
        let divisor = self.number(right, "a divisor")?;
        if divisor <= 0 {
            let what = if divisor == 0 {
                "division by zero".to_owned()
            } else {
                format!("this is {divisor}")
            };
            return self.fail(
                Code::InvalidArithmetic,
                right,
                format!("{what}: a divisor must be positive"),
            );
        }
        if operator == Operator::Divide {
            if let Unfolded::Const(Value::Number(dividend)) = left
                && dividend % divisor != 0
            {
                let rounding = Rounding { node, dividend, divisor };
                self.provenances.current.rounding.get_or_insert(rounding);
            }
            return self.unary(
                left,
                right,
                |it| Some(it.div_euclid(divisor)),
                |it| Term::Quotient(it, divisor),
            );
        }
        Ok(
            match self.unary(
                left,
                right,
                |it| Some(it.rem_euclid(divisor)),
                |it| Term::Remainder(it, divisor),
            )? {
                Unfolded::Term(term, _) => Unfolded::Term(term, divisor.unsigned_abs().into()),
                constant => constant,
            },
        )
    }

    pub(super) fn builtin(
        &mut self,
        node: NodeId,
        function: Builtin,
        arguments: &[NodeId],
    ) -> Unfolding<Unfolded> {
        let mut aggregate = match (function, arguments) {
            (Builtin::Abs, &[only]) => {
                return self
                    .expression(only)
                    .and_then(|it| self.unary(it, node, i64::checked_abs, Term::Abs));
            }
            (Builtin::Min, _) => Aggregate::new(Fold::Min),
            (Builtin::Max, _) => Aggregate::new(Fold::Max),
            _ => return Err(Failure::Echo),
        };
        self.spend(arguments.len() as u64, node)?;
        for &argument in arguments {
            let value = self.expression(argument)?;
            self.include(&mut aggregate, value, node, argument)?;
        }
        self.total(aggregate, node)
    }

    /// `count`, `sum`, `min` and `max` with binders.
    pub(super) fn aggregate_over(
        &mut self,
        node: NodeId,
        quantifier: Quantifier,
    ) -> Unfolding<Unfolded> {
        let (binders, body) = self.binders_and_body(node)?;
        let mut aggregate = Aggregate::new(match quantifier {
            Quantifier::Min => Fold::Min,
            Quantifier::Max => Fold::Max,
            _ => Fold::Sum,
        });
        self.instances(&binders, &mut |it, _| {
            let value = it.expression(body)?;
            it.include(&mut aggregate, value, node, body).map(ControlFlow::Continue)
        })?;
        self.total(aggregate, node)
    }
}

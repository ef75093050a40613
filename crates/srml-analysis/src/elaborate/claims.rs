//! The formulas of goals and properties.
//!
//! While a formula unfolds, any Boolean in it may still become part of a term, as in
//! `count(i in P: payoff(p[i]) > 2)`. So a Boolean `b'` is kept as a step, and each comparison of a
//! payoff as arithmetic. They get their simpler forms once the whole formula is known.

use std::ops::ControlFlow;
use std::sync::Arc;

use srml_model::{Game, Ltl, PayoffComparison, Prop, Relation, Term, Value};

use super::budget::COST_OF_ITEM;
use super::origins::Origin;
use super::unfolded::next_boolean;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Entry, NodeId};

impl Unfolder<'_> {
    /// Each instance of a property.
    pub(super) fn claims(&mut self, entry: &Entry) -> Unfolding<Vec<(Ltl, Origin)>> {
        let (formula, mut claims) = (entry.formula.ok_or(Failure::Echo)?, Vec::new());
        let mut unfold = |it: &mut Self, _: &[Value]| {
            it.spend(COST_OF_ITEM, entry.id)?;
            claims.push((it.claim(formula)?, it.origin(entry.id)));
            Ok(ControlFlow::Continue(()))
        };
        self.attempt(|it| it.instances(&entry.binders, &mut unfold))?;
        Ok(claims)
    }

    /// The whole formula of a goal or a property.
    pub(super) fn claim(&mut self, node: NodeId) -> Unfolding<Ltl> {
        self.payoff_comparisons.clear();
        let mut formula = self.ltl(node)?;
        // Bounded operators nest thousands deep, so the walk has a stack of its own.
        let mut pending = vec![(&mut formula, false)];
        while let Some((part, is_under_temporal)) = pending.pop() {
            match part {
                Ltl::Now(_) | Ltl::Payoff(_) => {}
                Ltl::Not(inner) => pending.push((inner, is_under_temporal)),
                Ltl::Chain(_, operands) => {
                    pending.extend(operands.iter_mut().rev().map(|it| (it, is_under_temporal)))
                }
                Ltl::Next(inner) | Ltl::Eventually(inner) | Ltl::Always(inner) => {
                    pending.push((inner, true))
                }
                Ltl::Until(operands) => {
                    pending.extend(operands.iter_mut().rev().map(|it| (it, true)))
                }
                Ltl::Step(prop) => {
                    if let Some(var) = next_boolean(prop) {
                        *part = Ltl::Next(Box::new(Ltl::Now(Prop::Var(var))));
                    }
                }
                Ltl::Payoffs(comparison) => {
                    *part = self.about_payoffs(comparison, is_under_temporal)?
                }
            }
        }
        Ok(formula)
    }

    /// The final form of a comparison of payoffs, if it may stand where it does.
    fn about_payoffs(
        &self,
        comparison: &Arc<PayoffComparison>,
        is_under_temporal: bool,
    ) -> Unfolding<Ltl> {
        let test = as_payoff_test(self.game()?, &comparison.condition);
        let measured = comparison.players.iter().find(|it| it.measure.is_some());
        if !is_under_temporal || (test.is_some() && measured.is_none()) {
            return Ok(test.unwrap_or_else(|| Ltl::Payoffs(comparison.clone())));
        }
        let mut known = self.payoff_comparisons.iter();
        let (_, node) = known.find(|it| Arc::ptr_eq(&it.0, comparison)).ok_or(Failure::Echo)?;
        let what = match measured {
            Some(it) => format!("`{}` has a measure, so its payoff", it.name),
            None => "arithmetic on payoffs".to_owned(),
        };
        let message =
            format!("{what} speaks of the whole run, and cannot stand under a temporal operator");
        self.fail(Code::MisplacedPayoff, *node, message)
    }
}

/// The formula for a condition that only compares one payoff with a constant.
pub(super) fn as_payoff_test(game: &Game, condition: &Prop) -> Option<Ltl> {
    let Prop::Compare(it) = condition else { return None };
    let (player, relation, bound) = match (&it.left, &it.right) {
        (&Term::Payoff(player, _), &Term::Number(bound)) => (player, it.relation, bound),
        (&Term::Number(bound), &Term::Payoff(player, _)) => (player, mirrored(it.relation), bound),
        _ => return None,
    };
    Some(game.paying(player, relation, bound.into()))
}

/// The relation that holds with its operands swapped.
fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Greater => Relation::Less,
        Relation::AtLeast => Relation::AtMost,
        Relation::Equal | Relation::NotEqual => relation,
    }
}

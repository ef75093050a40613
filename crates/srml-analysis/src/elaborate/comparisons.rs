//! Comparisons, which speak of one state, of a step, or of the payoffs of a whole run.

use std::sync::Arc;

use srml_model::{Connective, Ltl, PayoffComparison, Prop, Relation, Term, Value};

use super::claims::as_payoff_test;
use super::logic::{Junction, folded};
use super::observations::Decided;
use super::reads::Reads;
use super::unfolded::{Members, Unfolded, compare};
use super::unfolder::{Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::NodeId;

impl Unfolder<'_> {
    /// The formula for a comparison of two terms, each given with its place in the text.
    fn atom(
        &mut self,
        node: NodeId,
        relation: Relation,
        [(left, left_at), (right, right_at)]: [(Term, NodeId); 2],
    ) -> Unfolding<Ltl> {
        let (first, second) = (Reads::of(&left), Reads::of(&right));
        let condition = compare(left, relation, right);
        if first.payoffs.is_empty() && second.payoffs.is_empty() {
            let is_step = first.next_values || second.next_values;
            return Ok(if is_step { Ltl::Step(condition) } else { Ltl::Now(condition) });
        } else if first.has_variables() || second.has_variables() {
            let at = if first.has_variables() { left_at } else { right_at };
            let message = "a payoff belongs to a whole run, so it is combined and compared with constants and payoffs only, but this depends on the state";
            return self.fail(Code::NotConstant, at, message);
        }
        let game = self.game()?;
        // Such a test may be a constant, which decides early like any other.
        if let Some(test @ Ltl::Now(_)) = as_payoff_test(game, &condition) {
            return Ok(test);
        }
        let players = first.payoffs.union(&second.payoffs).map(|&it| game.earnings(it)).collect();
        let comparison = Arc::new(PayoffComparison { condition, players });
        self.payoff_comparisons.push((comparison.clone(), node));
        Ok(Ltl::Payoffs(comparison))
    }

    pub(super) fn comparison(&mut self, node: NodeId, relation: Relation) -> Unfolding<Unfolded> {
        let [left, right] = self.children(node)?;
        let (sides, provenance) =
            self.steering(|it| Ok((it.expression(left)?, it.expression(right)?)));
        Ok(match sides? {
            (Unfolded::Const(a), Unfolded::Const(b)) => {
                self.observations.comparison(node, || None);
                Unfolded::truth(relation.holds(a.number(), b.number()))
            }
            (a, b) => {
                let (a, b) = (self.as_term(a, left)?.0, self.as_term(b, right)?.0);
                self.observations.comparison(node, || match provenance.reads_constant {
                    true => None,
                    false => Decided::comparison(&a, relation, &b),
                });
                folded(self.atom(node, relation, [(a, left), (b, right)])?)
            }
        })
    }

    pub(super) fn membership(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let [value, set] = self.children(node)?;
        let (operands, provenance) =
            self.steering(|it| Ok((it.share(|it| it.expression(value))?, it.members(set)?)));
        let (shared, members) = operands?;
        self.observations.comparison(node, || {
            let term = shared.term().filter(|_| !provenance.reads_constant)?;
            Decided::membership(term, &members)
        });
        let (connective, tests) = match members {
            Members::Range(low, high) if low > high => (Connective::Or, Vec::new()),
            Members::Range(low, high) => (
                Connective::And,
                vec![
                    (Relation::AtLeast, Value::Number(low)),
                    (Relation::AtMost, Value::Number(high)),
                ],
            ),
            Members::List(list) => {
                (Connective::Or, list.iter().map(|it| (Relation::Equal, it.clone())).collect())
            }
        };
        self.spend(tests.len() as u64, node)?;
        let mut junction = Junction::new(connective);
        for (relation, bound) in tests {
            let test = match self.copy(&shared, value)? {
                Unfolded::Const(own) => {
                    Ltl::Now(Prop::Const(relation.holds(own.number(), bound.number())))
                }
                own => {
                    let own = self.as_term(own, value)?.0;
                    let bound = self.as_term(Unfolded::Const(bound), set)?.0;
                    self.atom(node, relation, [(own, value), (bound, set)])?
                }
            };
            _ = junction.push(test);
        }
        Ok(junction.finish())
    }
}

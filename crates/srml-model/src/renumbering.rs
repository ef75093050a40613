//! The same expressions and commands over variables with other ids.

use std::sync::Arc;

use crate::expression::{Comparison, Element, Prop, Term};
use crate::formula::{Earnings, Ltl, Measure, PayoffComparison, PayoffTest};
use crate::game::{Assigned, Command, Rule};
use crate::ids::VarId;

/// The new id for each old one.
#[derive(Clone, Debug)]
pub struct Renumbering(pub(crate) Vec<VarId>);

impl Renumbering {
    pub fn variable(&self, var: VarId) -> VarId {
        self.0[var.index()]
    }

    pub fn formula(&self, formula: &Ltl) -> Ltl {
        let inner = |it| Box::new(self.formula(it));
        let each = |all: &[Ltl]| all.iter().map(|it| self.formula(it)).collect();
        match formula {
            Ltl::Now(prop) => Ltl::Now(self.prop(prop)),
            Ltl::Step(prop) => Ltl::Step(self.prop(prop)),
            Ltl::Not(it) => Ltl::Not(inner(it)),
            Ltl::Next(it) => Ltl::Next(inner(it)),
            Ltl::Eventually(it) => Ltl::Eventually(inner(it)),
            Ltl::Always(it) => Ltl::Always(inner(it)),
            Ltl::Chain(connective, all) => Ltl::Chain(*connective, each(all)),
            Ltl::Until(all) => Ltl::Until(each(all)),
            Ltl::Payoff(test) => Ltl::Payoff(Arc::new(PayoffTest {
                earnings: self.earnings(&test.earnings),
                ..**test
            })),
            Ltl::Payoffs(it) => Ltl::Payoffs(Arc::new(PayoffComparison {
                condition: self.prop(&it.condition),
                players: it.players.iter().map(|it| self.earnings(it)).collect(),
            })),
        }
    }

    fn earnings(&self, earnings: &Earnings) -> Earnings {
        Earnings {
            player: earnings.player,
            name: earnings.name.clone(),
            goals: earnings.goals.iter().map(|it| self.formula(it)).collect(),
            worths: earnings.worths.clone(),
            measure: earnings.measure.as_ref().map(|it| self.measure(it)),
        }
    }

    pub(crate) fn measure(&self, measure: &Measure) -> Measure {
        Measure { term: self.term(&measure.term), ..*measure }
    }

    pub(crate) fn rule(&self, rule: &Rule) -> Rule {
        Rule { command: self.command(&rule.command), site: rule.site }
    }

    pub(crate) fn command(&self, command: &Command) -> Command {
        let assignment = |(var, assigned): &(VarId, Assigned)| {
            let assigned = match assigned {
                Assigned::Truth(prop) => Assigned::Truth(self.prop(prop)),
                Assigned::Term(term, site) => Assigned::Term(self.term(term), *site),
                Assigned::Any => Assigned::Any,
            };
            (self.variable(*var), assigned)
        };
        Command {
            guard: self.prop(&command.guard),
            assignments: command.assignments.iter().map(assignment).collect(),
        }
    }

    fn prop(&self, prop: &Prop) -> Prop {
        match prop {
            Prop::Const(value) => Prop::Const(*value),
            Prop::Var(var) => Prop::Var(self.variable(*var)),
            Prop::Not(inner) => Prop::Not(Box::new(self.prop(inner))),
            Prop::Chain(connective, all) => {
                Prop::Chain(*connective, all.iter().map(|it| self.prop(it)).collect())
            }
            Prop::Compare(it) => {
                let [left, right] = [&it.left, &it.right].map(|it| self.term(it));
                Prop::Compare(Arc::new(Comparison { left, relation: it.relation, right }))
            }
        }
    }

    pub fn term(&self, term: &Term) -> Term {
        let inner = |it: &Term| Arc::new(self.term(it));
        let each = |all: &[Term]| all.iter().map(|it| self.term(it)).collect();
        match term {
            Term::Number(_) | Term::Symbol(_) | Term::Payoff(..) => term.clone(),
            Term::Var(var, domain) => Term::Var(self.variable(*var), domain.clone()),
            Term::Next(var, domain) => Term::Next(self.variable(*var), domain.clone()),
            Term::Truth(prop) => Term::Truth(Arc::new(self.prop(prop))),
            Term::Negated(it) => Term::Negated(inner(it)),
            Term::Abs(it) => Term::Abs(inner(it)),
            Term::Sum(all) => Term::Sum(each(all)),
            Term::Product(all) => Term::Product(each(all)),
            Term::Min(all) => Term::Min(each(all)),
            Term::Max(all) => Term::Max(each(all)),
            Term::Quotient(it, divisor) => Term::Quotient(inner(it), *divisor),
            Term::Remainder(it, divisor) => Term::Remainder(inner(it), *divisor),
            Term::If(it) => {
                Term::If(Arc::new((self.prop(&it.0), self.term(&it.1), self.term(&it.2))))
            }
            Term::Element(it) => Term::Element(Arc::new(Element {
                site: it.site,
                name: it.name.clone(),
                indices: it.indices.iter().map(|it| self.term(it)).collect(),
                elements: it
                    .elements
                    .iter()
                    .map(|(key, it)| (key.clone(), self.term(it)))
                    .collect(),
            })),
        }
    }
}

//! Formulas about a run. They are a type of their own, so a guard cannot be temporal.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::expression::{Connective, Prop, Relation};
use crate::ids::{ModuleId, VarId};
use crate::value::{Number, Payoff};

/// A formula about a run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ltl {
    Now(Prop),
    Not(Box<Ltl>),
    Chain(Connective, Vec<Ltl>),
    Next(Box<Ltl>),
    Eventually(Box<Ltl>),
    Always(Box<Ltl>),
    /// Two or more operands, grouped to the right.
    Until(Vec<Ltl>),
    /// Only in properties, and only for a player with several goals.
    Payoff(Arc<PayoffTest>),
}

/// A comparison of a player's payoff with a constant. It stands for a Boolean combination of the
/// player's goals, which would be exponentially long if it were written out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PayoffTest {
    pub player: ModuleId,
    pub name: String,
    /// The player's goals, and at the same indices their worths.
    pub goals: Vec<Ltl>,
    pub worths: Vec<Payoff>,
    pub relation: Relation,
    pub bound: Number,
}

impl PayoffTest {
    pub fn accepts(&self, payoff: Payoff) -> bool {
        self.relation.holds(payoff.into(), self.bound)
    }
}

impl Ltl {
    pub const TRUE: Ltl = Ltl::Now(Prop::Const(true));

    /// The negation, which stays propositional if the formula is.
    pub fn negated(self) -> Ltl {
        match self {
            Self::Now(prop) => Self::Now(Prop::Not(Box::new(prop))),
            temporal @ (Self::Not(_)
            | Self::Chain(..)
            | Self::Next(_)
            | Self::Eventually(_)
            | Self::Always(_)
            | Self::Until(_)
            | Self::Payoff(_)) => Self::Not(Box::new(temporal)),
        }
    }

    /// A chain, which stays propositional if all its operands are.
    pub fn chain(connective: Connective, operands: Vec<Ltl>) -> Ltl {
        if operands.iter().any(Ltl::is_temporal) {
            return Self::Chain(connective, operands);
        }
        let props = operands.into_iter().filter_map(Ltl::into_prop).collect();
        Self::Now(Prop::Chain(connective, props))
    }

    pub fn is_temporal(&self) -> bool {
        !matches!(self, Self::Now(_))
    }

    pub fn compares_payoffs(&self) -> bool {
        matches!(self, Self::Payoff(_)) || self.operands().iter().any(Ltl::compares_payoffs)
    }

    pub fn into_prop(self) -> Option<Prop> {
        match self {
            Self::Now(prop) => Some(prop),
            Self::Not(_)
            | Self::Chain(..)
            | Self::Next(_)
            | Self::Eventually(_)
            | Self::Always(_)
            | Self::Until(_)
            | Self::Payoff(_) => None,
        }
    }

    /// The direct subformulas. A propositional formula counts as one leaf.
    pub fn operands(&self) -> &[Ltl] {
        match self {
            Self::Now(_) => &[],
            Self::Not(inner)
            | Self::Next(inner)
            | Self::Eventually(inner)
            | Self::Always(inner) => std::slice::from_ref(inner),
            Self::Chain(_, operands) | Self::Until(operands) => operands,
            Self::Payoff(test) => &test.goals,
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        match self {
            Self::Now(prop) => prop.variables(),
            Self::Not(_)
            | Self::Chain(..)
            | Self::Next(_)
            | Self::Eventually(_)
            | Self::Always(_)
            | Self::Until(_)
            | Self::Payoff(_) => self.operands().iter().flat_map(Ltl::variables).collect(),
        }
    }
}

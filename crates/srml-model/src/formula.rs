//! Formulas about a run. They are a type of their own, so a guard cannot be temporal.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::expression::{Connective, Prop, Relation, Term, Valuation};
use crate::ids::{ModuleId, VarId};
use crate::state::State;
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
    /// A comparison that reads next values. It speaks of this state and the one after it.
    Step(Prop),
    /// Only in properties, and only for a player with several goals or a measure. With a measure,
    /// it stands under no temporal operator.
    Payoff(Arc<PayoffTest>),
    /// Only in properties, and under no temporal operator.
    Payoffs(Arc<PayoffComparison>),
}

/// A number that a player wants high. It adds to the payoff the least of its values that recur for ever.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Measure {
    /// It reads one state. For `minimize e`, it is `-e`.
    pub term: Term,
    /// In every state, the term lies between these two, unless it goes out of range.
    pub low: Payoff,
    pub high: Payoff,
}

/// All that a player's payoff is made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Earnings {
    pub player: ModuleId,
    pub name: String,
    /// The player's goals, and at the same indices their worths.
    pub goals: Vec<Ltl>,
    pub worths: Vec<Payoff>,
    pub measure: Option<Measure>,
}

/// A comparison of a player's payoff with a constant. It stands for a Boolean combination of the
/// player's goals, which would be exponentially long if it were written out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PayoffTest {
    pub earnings: Earnings,
    pub relation: Relation,
    pub bound: Number,
}

/// A comparison of any arithmetic on payoffs, such as `payoff(a) > payoff(b)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PayoffComparison {
    /// It reads payoffs and constants, and no variable.
    pub condition: Prop,
    /// Each player whose payoff the condition reads, once.
    pub players: Vec<Earnings>,
}

impl Measure {
    /// The value in a state. If the term goes out of range there, the result means nothing.
    pub fn value(&self, state: &State) -> Payoff {
        self.term.evaluate(state).ok().and_then(|it| it.try_into().ok()).unwrap_or(self.low)
    }
}

impl Earnings {
    fn variables(&self) -> BTreeSet<VarId> {
        let measured = self.measure.iter().flat_map(|it| it.term.variables());
        self.goals.iter().flat_map(Ltl::variables).chain(measured).collect()
    }
}

impl PayoffComparison {
    /// `payoffs` has one entry for each of the comparison's players, in order.
    pub fn accepts(&self, payoffs: impl Iterator<Item = Payoff>) -> bool {
        let payoffs = Vec::from_iter(self.players.iter().map(|it| it.player).zip(payoffs));
        let nothing = State(Vec::new());
        let values = Valuation { payoffs: &payoffs, ..Valuation::of(&nothing) };
        self.condition.evaluate_in(&values).unwrap_or(false)
    }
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
            | Self::Step(_)
            | Self::Payoff(_)
            | Self::Payoffs(_)) => Self::Not(Box::new(temporal)),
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
        matches!(self, Self::Payoff(_) | Self::Payoffs(_))
            || self.operands().iter().any(Ltl::compares_payoffs)
    }

    /// Whether the formula has arithmetic on payoffs in it, for which there is no automaton.
    pub fn has_payoff_arithmetic(&self) -> bool {
        matches!(self, Self::Payoffs(_)) || self.operands().iter().any(Ltl::has_payoff_arithmetic)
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
            | Self::Step(_)
            | Self::Payoff(_)
            | Self::Payoffs(_) => None,
        }
    }

    /// The direct subformulas. A propositional formula counts as one leaf.
    pub fn operands(&self) -> &[Ltl] {
        match self {
            Self::Now(_) | Self::Step(_) | Self::Payoffs(_) => &[],
            Self::Not(inner)
            | Self::Next(inner)
            | Self::Eventually(inner)
            | Self::Always(inner) => std::slice::from_ref(inner),
            Self::Chain(_, operands) | Self::Until(operands) => operands,
            Self::Payoff(test) => &test.earnings.goals,
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        match self {
            Self::Now(prop) | Self::Step(prop) => prop.variables(),
            Self::Payoff(test) => test.earnings.variables(),
            Self::Payoffs(it) => it.players.iter().flat_map(Earnings::variables).collect(),
            Self::Not(_)
            | Self::Chain(..)
            | Self::Next(_)
            | Self::Eventually(_)
            | Self::Always(_)
            | Self::Until(_) => self.operands().iter().flat_map(Ltl::variables).collect(),
        }
    }
}

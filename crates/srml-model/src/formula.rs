//! Formulas about a run. They are a type of their own, so a guard cannot be temporal.

use std::collections::BTreeSet;

use crate::expression::{Connective, Prop};
use crate::ids::VarId;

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
}

impl Ltl {
    pub const TRUE: Ltl = Ltl::Now(Prop::Const(true));

    /// The negation, which stays propositional if the formula is.
    pub fn negated(self) -> Ltl {
        match self {
            Self::Now(prop) => Self::Now(Prop::Not(Box::new(prop))),
            temporal => Self::Not(Box::new(temporal)),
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

    pub fn into_prop(self) -> Option<Prop> {
        match self {
            Self::Now(prop) => Some(prop),
            _ => None,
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
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        match self {
            Self::Now(prop) => prop.variables(),
            _ => self.operands().iter().flat_map(Ltl::variables).collect(),
        }
    }
}

//! Comparisons that read two successive states, such as `n' = n + 1`.

use std::sync::Arc;

use crate::expression::{Prop, Term, Valuation};
use crate::state::State;

impl Prop {
    /// Whether the proposition holds on a step between two states in which nothing goes out of range.
    pub fn holds_between(&self, state: &State, next: &State) -> bool {
        self.evaluate_in(&Valuation { next, ..Valuation::of(state) }).unwrap_or(false)
    }

    /// The largest parts of the proposition that read no next value, from left to right.
    pub fn present_parts(&self) -> Vec<Term> {
        let mut parts = Vec::new();
        self.collect_present_parts(&mut parts);
        parts
    }

    /// Adds the largest parts without next values to `parts`. Returns whether there is a next value.
    fn collect_present_parts(&self, parts: &mut Vec<Term>) -> bool {
        let known = parts.len();
        let reads_next = match self {
            Self::Const(_) | Self::Var(_) => false,
            Self::Not(inner) => inner.collect_present_parts(parts),
            Self::Chain(_, operands) => {
                operands.iter().fold(false, |any, it| it.collect_present_parts(parts) | any)
            }
            Self::Compare(it) => {
                it.left.collect_present_parts(parts) | it.right.collect_present_parts(parts)
            }
        };
        if !reads_next {
            parts.truncate(known);
            parts.push(Term::Truth(Arc::new(self.clone())));
        }
        reads_next
    }
}

impl Term {
    pub fn reads_next_values(&self) -> bool {
        self.collect_present_parts(&mut Vec::new())
    }

    fn collect_present_parts(&self, parts: &mut Vec<Term>) -> bool {
        let known = parts.len();
        let reads_next = match self {
            Self::Next(..) => true,
            Self::Number(_) | Self::Symbol(_) | Self::Var(..) | Self::Payoff(..) => false,
            Self::Element(_) => false,
            Self::Truth(prop) => prop.collect_present_parts(parts),
            Self::Negated(inner)
            | Self::Abs(inner)
            | Self::Quotient(inner, _)
            | Self::Remainder(inner, _) => inner.collect_present_parts(parts),
            Self::Sum(operands)
            | Self::Product(operands)
            | Self::Min(operands)
            | Self::Max(operands) => {
                operands.iter().fold(false, |any, it| it.collect_present_parts(parts) | any)
            }
            Self::If(it) => {
                it.0.collect_present_parts(parts)
                    | it.1.collect_present_parts(parts)
                    | it.2.collect_present_parts(parts)
            }
        };
        if !reads_next {
            parts.truncate(known);
            parts.push(self.clone());
        }
        reads_next
    }
}

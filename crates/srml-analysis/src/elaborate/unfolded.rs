//! What expressions, sets and globals unfold to.

use std::sync::Arc;

use oxc_index::IndexVec;
use srml_model::{Comparison, Domain, Ltl, Number, Prop, Relation, Sort, Term, Value, VarId};

use crate::scope::GlobalId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unfolded {
    Const(Value),
    Prop(Prop),
    /// A number or a symbol, with a bound on its magnitude.
    Term(Term, u128),
    /// It reads more than the present state.
    Ltl(Ltl),
}

impl Unfolded {
    pub(super) fn truth(value: bool) -> Unfolded {
        Self::Const(Value::Bool(value))
    }

    pub(super) fn from_ltl(formula: Ltl) -> Unfolded {
        match formula {
            Ltl::Now(prop) => Self::Prop(prop),
            temporal @ (Ltl::Not(_)
            | Ltl::Chain(..)
            | Ltl::Next(_)
            | Ltl::Eventually(_)
            | Ltl::Always(_)
            | Ltl::Until(_)
            | Ltl::Step(_)
            | Ltl::Payoff(_)
            | Ltl::Payoffs(_)) => Self::Ltl(temporal),
        }
    }

    /// A Boolean term becomes a proposition again.
    pub(super) fn from_term(term: Term, magnitude: u128) -> Unfolded {
        match term {
            Term::Number(number) => Self::Const(Value::Number(number)),
            Term::Symbol(symbol) => Self::Const(Value::Symbol(symbol)),
            Term::Truth(prop) => match Arc::unwrap_or_clone(prop) {
                Prop::Const(value) => Self::truth(value),
                prop @ (Prop::Var(_) | Prop::Not(_) | Prop::Chain(..) | Prop::Compare(_)) => {
                    Self::Prop(prop)
                }
            },
            _ if term.sort() == Sort::Bool => {
                Self::Prop(compare(term, Relation::NotEqual, Term::Number(0)))
            }
            Term::Var(..)
            | Term::Negated(_)
            | Term::Abs(_)
            | Term::Sum(_)
            | Term::Product(_)
            | Term::Min(_)
            | Term::Max(_)
            | Term::Quotient(..)
            | Term::Remainder(..)
            | Term::If(_)
            | Term::Element(_)
            | Term::Next(..)
            | Term::Payoff(..) => Self::Term(term, magnitude),
        }
    }

    pub(super) fn variable(id: VarId, domain: &Domain) -> Unfolded {
        let magnitude = match domain {
            Domain::Bool => return Self::Prop(Prop::Var(id)),
            Domain::Range { low, high } => low.unsigned_abs().max(high.unsigned_abs()),
            Domain::Symbols(_) => u32::MAX.into(),
        };
        Self::Term(Term::Var(id, domain.clone()), magnitude.into())
    }

    /// The value at the next step. `None` unless this is a variable.
    pub(super) fn primed(self) -> Option<Unfolded> {
        if let Self::Prop(Prop::Var(var)) = self {
            let next = Term::Next(var, Domain::Bool);
            Some(Self::Ltl(Ltl::Step(compare(next, Relation::NotEqual, Term::Number(0)))))
        } else if let Self::Term(Term::Var(var, domain), magnitude) = self {
            Some(Self::Term(Term::Next(var, domain), magnitude))
        } else {
            None
        }
    }

    pub(super) fn constant(&self) -> Option<&Value> {
        if let Self::Const(value) = self { Some(value) } else { None }
    }

    /// `None` for a number or a symbol.
    pub(super) fn into_ltl(self) -> Option<Ltl> {
        match self {
            Self::Const(Value::Bool(value)) => Some(Ltl::Now(Prop::Const(value))),
            Self::Prop(prop) => Some(Ltl::Now(prop)),
            Self::Ltl(formula) => Some(formula),
            Self::Const(_) | Self::Term(..) => None,
        }
    }

    /// With a bound on its magnitude; `None` for a formula with a temporal operator.
    pub(super) fn into_term(self) -> Option<(Term, u128)> {
        Some(match self {
            Self::Const(Value::Bool(value)) => (Term::Truth(Arc::new(Prop::Const(value))), 1),
            Self::Const(Value::Number(number)) => {
                (Term::Number(number), number.unsigned_abs().into())
            }
            Self::Const(Value::Symbol(symbol)) => (Term::Symbol(symbol), u32::MAX.into()),
            Self::Prop(prop) => (Term::Truth(Arc::new(prop)), 1),
            Self::Term(term, magnitude) => (term, magnitude),
            Self::Ltl(formula) => {
                let prop = as_condition(&formula)?;
                match next_boolean(&prop) {
                    Some(var) => (Term::Next(var, Domain::Bool), 1),
                    None => (Term::Truth(Arc::new(prop)), 1),
                }
            }
        })
    }
}

/// The variable, if a proposition is what [`Unfolded::primed`] makes of a Boolean variable.
pub(super) fn next_boolean(prop: &Prop) -> Option<VarId> {
    let Prop::Compare(it) = prop else { return None };
    match (&it.left, &it.right) {
        (Term::Next(var, Domain::Bool), Term::Number(0)) => Some(*var),
        _ => None,
    }
}

/// A formula as a proposition that may read next values and payoffs. `None` if it has a temporal
/// operator.
pub(super) fn as_condition(formula: &Ltl) -> Option<Prop> {
    Some(match formula {
        Ltl::Now(prop) | Ltl::Step(prop) => prop.clone(),
        Ltl::Payoffs(it) => it.condition.clone(),
        Ltl::Not(inner) => Prop::Not(Box::new(as_condition(inner)?)),
        Ltl::Chain(connective, operands) => {
            Prop::Chain(*connective, operands.iter().map(as_condition).collect::<Option<_>>()?)
        }
        Ltl::Next(_) | Ltl::Eventually(_) | Ltl::Always(_) | Ltl::Until(_) | Ltl::Payoff(_) => {
            return None;
        }
    })
}

pub(super) fn compare(left: Term, relation: Relation, right: Term) -> Prop {
    Prop::Compare(Arc::new(Comparison { left, relation, right }))
}

/// The members of a set, in order. A range may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Members {
    Range(i64, i64),
    List(Arc<[Value]>),
}

impl Members {
    pub(super) fn iter(&self) -> impl Iterator<Item = Value> {
        let (range, list) = match self {
            Self::Range(low, high) => (Some(*low..=*high), &[][..]),
            Self::List(list) => (None, &list[..]),
        };
        range.into_iter().flatten().map(Value::Number).chain(list.iter().cloned())
    }
}

/// The entries of a table, or the variables of one name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Elements {
    /// Sorted by their indices.
    pub(super) all: Arc<[(Vec<Number>, Term)]>,
    pub(super) magnitude: u128,
}

impl Elements {
    pub(super) fn new(elements: Vec<(Vec<Number>, Unfolded)>) -> Elements {
        let mut magnitude = 0;
        let as_term = |(indices, element): (Vec<Number>, Unfolded)| {
            let (term, own) = element.into_term()?;
            magnitude = own.max(magnitude);
            Some((indices, term))
        };
        let mut all: Vec<_> = elements.into_iter().filter_map(as_term).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        Elements { all: all.into(), magnitude }
    }

    pub(super) fn get(&self, indices: &[Number]) -> Option<Unfolded> {
        let found = self.all.binary_search_by(|(other, _)| other[..].cmp(indices)).ok()?;
        Some(Unfolded::from_term(self.all[found].1.clone(), self.magnitude))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Evaluated {
    /// A constant, a symbol, or a variable with no index.
    Single(Unfolded),
    Elements(Elements),
    Set(Members),
}

impl Evaluated {
    pub(crate) fn constant(&self) -> Option<&Value> {
        match self {
            Self::Single(value) => value.constant(),
            _ => None,
        }
    }
}

/// Definitions have no entry, nor has a global with an error.
pub(crate) type Globals = IndexVec<GlobalId, Option<Evaluated>>;

//! Propositions and terms about one state, and their values.
//!
//! Chains are flat, so length costs no depth. A term's parts are reference-counted, so that the uses
//! of a definition or a table share one copy.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::ids::{ModuleId, SiteId, VarId};
use crate::state::State;
use crate::value::{Domain, Number, Ordinal, Payoff, Sort, Symbol};

/// Joins two or more operands. `Implies` groups to the right; the others are associative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

impl Connective {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::Implies => "->",
            Self::Iff => "<->",
        }
    }

    /// The value of a chain with these operands.
    pub fn apply(self, mut operands: impl DoubleEndedIterator<Item = bool>) -> bool {
        match self {
            Self::And => operands.all(|value| value),
            Self::Or => operands.any(|value| value),
            Self::Implies => operands.next_back() == Some(true) || operands.any(|value| !value),
            Self::Iff => operands.fold(true, |left, right| left == right),
        }
    }
}

/// A statement about one state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Prop {
    Const(bool),
    /// A Boolean variable.
    Var(VarId),
    Not(Box<Prop>),
    Chain(Connective, Vec<Prop>),
    Compare(Arc<Comparison>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub left: Term,
    pub relation: Relation,
    pub right: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    pub fn holds(self, left: Number, right: Number) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }
}

/// A value that depends on one state. It and each partial result lie within ±2^120.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Number(i64),
    Symbol(Symbol),
    /// A variable that is not Boolean, with its type.
    Var(VarId, Domain),
    /// 1 if it holds, else 0.
    Truth(Arc<Prop>),
    Negated(Arc<Term>),
    Abs(Arc<Term>),
    /// These four have at least one operand.
    Sum(Arc<[Term]>),
    Product(Arc<[Term]>),
    Min(Arc<[Term]>),
    Max(Arc<[Term]>),
    /// Rounded down. The divisor is positive.
    Quotient(Arc<Term>, i64),
    /// Never negative. The divisor is positive.
    Remainder(Arc<Term>, i64),
    /// Only the branch that the condition picks is read.
    If(Arc<(Prop, Term, Term)>),
    Element(Arc<Element>),
    /// A variable's value at the next step. It occurs only in an `Ltl::Step`, and never in an index.
    Next(VarId, Domain),
    /// The payoff of the player with this name. It occurs only in an `Ltl::Payoffs`, and never in an index.
    Payoff(ModuleId, Arc<str>),
}

/// All that an expression can read.
#[derive(Clone, Copy)]
pub struct Valuation<'a> {
    pub state: &'a State,
    pub next: &'a State,
    /// A player who is not listed has the payoff 0.
    pub payoffs: &'a [(ModuleId, Payoff)],
}

impl<'a> Valuation<'a> {
    /// For an expression that reads one state and nothing else.
    pub fn of(state: &'a State) -> Self {
        Valuation { state, next: state, payoffs: &[] }
    }
}

/// An element of a table or of a family of variables, at indices that depend on the state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub site: SiteId,
    pub name: Arc<str>,
    pub indices: Vec<Term>,
    /// Each a constant or a variable, sorted by its indices. There is at least one.
    pub elements: Arc<[(Vec<Number>, Term)]>,
}

/// An expression that has gone out of range.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub site: SiteId,
    pub kind: FaultKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FaultKind {
    /// The variable's type lacks the value that a command gives it.
    Value { variable: VarId, value: Number },
    /// There is no element at these indices.
    Index { name: String, indices: Vec<(Sort, Number)> },
    /// No move of the player gives its variables the values that its strategy selects.
    IllegalMove { selected: Vec<(VarId, Ordinal)> },
}

impl Prop {
    /// `and`, `or` and `->` read from the left, and stop as soon as they can.
    pub fn evaluate(&self, state: &State) -> Result<bool, Fault> {
        self.evaluate_in(&Valuation::of(state))
    }

    /// As [`Prop::evaluate`], for a proposition that may read next values or payoffs.
    pub fn evaluate_in(&self, values: &Valuation) -> Result<bool, Fault> {
        let has_value = |operands: &[Prop], wanted: bool| {
            for operand in operands {
                if operand.evaluate_in(values)? == wanted {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(match self {
            Self::Const(value) => *value,
            Self::Var(var) => values.state.is_set(*var),
            Self::Not(inner) => !inner.evaluate_in(values)?,
            Self::Chain(Connective::And, operands) => !has_value(operands, false)?,
            Self::Chain(Connective::Or, operands) => has_value(operands, true)?,
            Self::Chain(Connective::Implies, operands) => {
                let (premises, conclusion) = operands.split_at(operands.len() - 1);
                has_value(premises, false)? || has_value(conclusion, true)?
            }
            Self::Chain(Connective::Iff, operands) => operands
                .iter()
                .try_fold(true, |so_far, it| Ok(so_far == it.evaluate_in(values)?))?,
            Self::Compare(it) => {
                it.relation.holds(it.left.evaluate_in(values)?, it.right.evaluate_in(values)?)
            }
        })
    }

    /// For a state in which nothing goes out of range. In any other, the result means nothing.
    pub fn holds(&self, state: &State) -> bool {
        self.evaluate_in(&Valuation::of(state)).unwrap_or(false)
    }

    /// Calls `visit` on each occurrence of a variable, left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VarId)) {
        self.visit_typed_variables(&mut |var, _| visit(var));
    }

    /// Likewise, with the variable's type.
    pub fn visit_typed_variables(&self, visit: &mut impl FnMut(VarId, &Domain)) {
        match self {
            Self::Const(_) => {}
            Self::Var(var) => visit(*var, &Domain::Bool),
            Self::Not(inner) => inner.visit_typed_variables(visit),
            Self::Chain(_, operands) => {
                operands.iter().for_each(|it| it.visit_typed_variables(visit))
            }
            Self::Compare(it) => {
                [&it.left, &it.right].into_iter().for_each(|it| it.visit_typed_variables(visit))
            }
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        let mut found = BTreeSet::new();
        self.visit_variables(&mut |var| _ = found.insert(var));
        found
    }
}

impl Term {
    pub fn variables(&self) -> BTreeSet<VarId> {
        let mut found = BTreeSet::new();
        self.visit_variables(&mut |var| _ = found.insert(var));
        found
    }

    pub fn evaluate(&self, state: &State) -> Result<Number, Fault> {
        self.evaluate_in(&Valuation::of(state))
    }

    fn evaluate_in(&self, values: &Valuation) -> Result<Number, Fault> {
        let combine = |operands: &[Term], operator: fn(Number, Number) -> Number| {
            let first = operands[0].evaluate_in(values)?;
            operands[1..]
                .iter()
                .try_fold(first, |so_far, it| Ok(operator(so_far, it.evaluate_in(values)?)))
        };
        Ok(match self {
            Self::Number(number) => (*number).into(),
            Self::Symbol(symbol) => symbol.number.into(),
            Self::Var(var, domain) => domain.number(values.state.ordinal(*var)),
            Self::Next(var, domain) => domain.number(values.next.ordinal(*var)),
            Self::Payoff(player, _) => {
                values.payoffs.iter().find(|it| it.0 == *player).map_or(0, |it| it.1.into())
            }
            Self::Truth(prop) => prop.evaluate_in(values)?.into(),
            Self::Negated(inner) => -inner.evaluate_in(values)?,
            Self::Abs(inner) => inner.evaluate_in(values)?.abs(),
            Self::Sum(operands) => combine(operands, |left, right| left + right)?,
            Self::Product(operands) => combine(operands, |left, right| left * right)?,
            Self::Min(operands) => combine(operands, Number::min)?,
            Self::Max(operands) => combine(operands, Number::max)?,
            Self::Quotient(inner, divisor) => {
                inner.evaluate_in(values)?.div_euclid((*divisor).into())
            }
            Self::Remainder(inner, divisor) => {
                inner.evaluate_in(values)?.rem_euclid((*divisor).into())
            }
            Self::If(it) => {
                if it.0.evaluate_in(values)? { &it.1 } else { &it.2 }.evaluate_in(values)?
            }
            Self::Element(element) => element.evaluate_in(values)?,
        })
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Symbol(_) => Sort::Symbol,
            Self::Var(_, domain) | Self::Next(_, domain) => domain.sort(),
            Self::Truth(_) => Sort::Bool,
            Self::If(it) => it.1.sort(),
            Self::Element(it) => it.elements[0].1.sort(),
            Self::Number(_)
            | Self::Negated(_)
            | Self::Abs(_)
            | Self::Sum(_)
            | Self::Product(_)
            | Self::Min(_)
            | Self::Max(_)
            | Self::Quotient(..)
            | Self::Remainder(..)
            | Self::Payoff(..) => Sort::Number,
        }
    }

    /// Calls `visit` on each occurrence of a variable, left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VarId)) {
        self.visit_typed_variables(&mut |var, _| visit(var));
    }

    /// Likewise, with the variable's type.
    pub fn visit_typed_variables(&self, visit: &mut impl FnMut(VarId, &Domain)) {
        match self {
            Self::Number(_) | Self::Symbol(_) | Self::Payoff(..) => {}
            Self::Var(var, domain) | Self::Next(var, domain) => visit(*var, domain),
            Self::Truth(prop) => prop.visit_typed_variables(visit),
            Self::Negated(inner)
            | Self::Abs(inner)
            | Self::Quotient(inner, _)
            | Self::Remainder(inner, _) => inner.visit_typed_variables(visit),
            Self::Sum(operands)
            | Self::Product(operands)
            | Self::Min(operands)
            | Self::Max(operands) => {
                operands.iter().for_each(|it| it.visit_typed_variables(visit));
            }
            Self::If(it) => {
                it.0.visit_typed_variables(visit);
                [&it.1, &it.2].into_iter().for_each(|it| it.visit_typed_variables(visit));
            }
            Self::Element(it) => {
                let elements = it.elements.iter().map(|(_, element)| element);
                it.indices.iter().chain(elements).for_each(|it| it.visit_typed_variables(visit));
            }
        }
    }
}

impl Element {
    fn evaluate_in(&self, values: &Valuation) -> Result<Number, Fault> {
        let key: Vec<Number> =
            self.indices.iter().map(|it| it.evaluate_in(values)).collect::<Result<_, _>>()?;
        match self.elements.binary_search_by(|(other, _)| other.cmp(&key)) {
            Ok(found) => self.elements[found].1.evaluate_in(values),
            Err(_) => {
                let indices = self.indices.iter().map(Term::sort).zip(key).collect();
                Err(Fault {
                    site: self.site,
                    kind: FaultKind::Index { name: self.name.to_string(), indices },
                })
            }
        }
    }
}

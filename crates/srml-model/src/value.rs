//! Values and their types.
//!
//! A value has three forms. People see a [`Value`]. Expressions compute with a [`Number`], in which
//! Booleans are 0 and 1 and each symbol has a number of its own. A state stores an [`Ordinal`].

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Elaboration refuses any expression whose result might not fit.
pub type Number = i128;

/// What a goal is worth, or a sum of worths.
pub type Payoff = i64;

/// The sizes of all worths in a game add up to at most this, so JSON readers get every sum exactly.
pub const MOST_WORTH: Payoff = (1 << 53) - 1;

/// A value's place in its variable's type, counting from 0. A Boolean's is 1 if it is true.
pub type Ordinal = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    /// Its index in [`Game::symbols`](crate::Game::symbols).
    pub number: u32,
    pub name: Arc<str>,
}

/// The three kinds of value, between which there is no conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Sort {
    Bool,
    Number,
    Symbol,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(i64),
    Symbol(Symbol),
}

impl Value {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Bool(_) => Sort::Bool,
            Self::Number(_) => Sort::Number,
            Self::Symbol(_) => Sort::Symbol,
        }
    }

    pub fn number(&self) -> Number {
        match self {
            Self::Bool(value) => (*value).into(),
            Self::Number(number) => (*number).into(),
            Self::Symbol(symbol) => symbol.number.into(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(out),
            Self::Number(number) => number.fmt(out),
            Self::Symbol(symbol) => symbol.name.fmt(out),
        }
    }
}

/// A variable's type. It has between 1 and 2^32 values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    Bool,
    /// Both ends belong to it.
    Range {
        low: i64,
        high: i64,
    },
    Symbols(Arc<[Symbol]>),
}

impl Domain {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Bool => Sort::Bool,
            Self::Range { .. } => Sort::Number,
            Self::Symbols(_) => Sort::Symbol,
        }
    }

    /// The ordinal of its last value.
    pub fn last(&self) -> Ordinal {
        match self {
            Self::Bool => 1,
            Self::Range { low, high } => high.abs_diff(*low) as Ordinal,
            Self::Symbols(symbols) => (symbols.len() - 1) as Ordinal,
        }
    }

    /// How many binary digits its ordinals have.
    pub fn digits(&self) -> usize {
        (Ordinal::BITS - self.last().leading_zeros()) as usize
    }

    pub fn value(&self, ordinal: Ordinal) -> Value {
        match self {
            Self::Bool => Value::Bool(ordinal != 0),
            Self::Range { low, .. } => Value::Number(low + i64::from(ordinal)),
            Self::Symbols(symbols) => Value::Symbol(symbols[ordinal as usize].clone()),
        }
    }

    pub fn number(&self, ordinal: Ordinal) -> Number {
        match self {
            Self::Bool => ordinal.into(),
            Self::Range { low, .. } => Number::from(*low) + Number::from(ordinal),
            Self::Symbols(symbols) => symbols[ordinal as usize].number.into(),
        }
    }

    /// `None` if the number is not of this type.
    pub fn ordinal(&self, number: Number) -> Option<Ordinal> {
        let ordinal = match self {
            Self::Bool => number.try_into().ok()?,
            Self::Range { low, .. } => (number - Number::from(*low)).try_into().ok()?,
            Self::Symbols(symbols) => {
                symbols.iter().position(|it| Number::from(it.number) == number)? as Ordinal
            }
        };
        (ordinal <= self.last()).then_some(ordinal)
    }

    /// The ordinal of a value as it is printed. `None` if this type has no such value.
    pub fn parse(&self, text: &str) -> Option<Ordinal> {
        match self {
            Self::Bool => text.parse::<bool>().ok().map(Ordinal::from),
            Self::Range { .. } => self.ordinal(text.parse::<i64>().ok()?.into()),
            Self::Symbols(symbols) => {
                Some(symbols.iter().position(|it| *it.name == *text)? as Ordinal)
            }
        }
    }
}

/// As it is written in SRML.
impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool => write!(out, "bool"),
            Self::Range { low, high } => write!(out, "{low}..{high}"),
            Self::Symbols(symbols) => {
                write!(out, "{{{}}}", Vec::from_iter(symbols.iter().map(|it| &*it.name)).join(", "))
            }
        }
    }
}

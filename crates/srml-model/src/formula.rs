//! Propositional and temporal formulas. They are distinct types, so a guard cannot be temporal.

use std::collections::BTreeSet;

use crate::ids::VarId;
use crate::print::{self, Brackets, Form, Printable};
use crate::state::{State, Variables};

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

/// A formula about one state. Chains are flat, so depth is bounded by the source's nesting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Prop {
    Const(bool),
    Var(VarId),
    Not(Box<Prop>),
    Chain(Connective, Vec<Prop>),
}

impl Prop {
    pub fn holds(&self, state: &State) -> bool {
        match self {
            Self::Const(value) => *value,
            Self::Var(var) => state.value(*var),
            Self::Not(inner) => !inner.holds(state),
            Self::Chain(connective, operands) => {
                connective.apply(operands.iter().map(|operand| operand.holds(state)))
            }
        }
    }

    /// Calls `visit` on each occurrence of a variable, left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VarId)) {
        match self {
            Self::Const(_) => {}
            Self::Var(var) => visit(*var),
            Self::Not(inner) => inner.visit_variables(visit),
            Self::Chain(_, operands) => operands.iter().for_each(|it| it.visit_variables(visit)),
        }
    }

    pub fn variables(&self) -> BTreeSet<VarId> {
        let mut found = BTreeSet::new();
        self.visit_variables(&mut |var| _ = found.insert(var));
        found
    }
}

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

    /// The formula in SRML, with every nested chain in brackets.
    pub fn display(&self, variables: &Variables) -> String {
        self.display_within(variables, usize::MAX)
    }

    /// As [`Ltl::display`], clipped to a width.
    pub fn display_within(&self, variables: &Variables, width: usize) -> String {
        print::print_within(Named(Subformula::Ltl(self), variables), Brackets::RoundChains, width)
    }
}

#[derive(Clone, Copy)]
enum Subformula<'a> {
    Ltl(&'a Ltl),
    Prop(&'a Prop),
}

/// A formula with the names that it is printed with.
#[derive(Clone, Copy)]
struct Named<'a>(Subformula<'a>, &'a Variables);

impl<'a> Printable<'a> for Named<'a> {
    fn form(self) -> Form<'a, Self> {
        let Named(formula, variables) = self;
        let ltl = |it| Named(Subformula::Ltl(it), variables);
        let prop = |it| Named(Subformula::Prop(it), variables);
        match formula {
            Subformula::Ltl(formula) => match formula {
                Ltl::Now(inner) => prop(inner).form(),
                Ltl::Not(inner) => Form::Prefix("!".into(), ltl(inner)),
                Ltl::Next(inner) => Form::Prefix("X ".into(), ltl(inner)),
                Ltl::Eventually(inner) => Form::Prefix("F ".into(), ltl(inner)),
                Ltl::Always(inner) => Form::Prefix("G ".into(), ltl(inner)),
                Ltl::Chain(connective, operands) => Form::Chain {
                    operator: connective.symbol(),
                    operands: operands.iter().map(ltl).collect(),
                },
                Ltl::Until(operands) => {
                    Form::Chain { operator: "U", operands: operands.iter().map(ltl).collect() }
                }
            },
            Subformula::Prop(formula) => match formula {
                Prop::Const(value) => Form::Atom(value.to_string().into()),
                Prop::Var(var) => Form::Atom(variables[*var].name.as_str().into()),
                Prop::Not(inner) => Form::Prefix("!".into(), prop(inner)),
                Prop::Chain(connective, operands) => Form::Chain {
                    operator: connective.symbol(),
                    operands: operands.iter().map(prop).collect(),
                },
            },
        }
    }
}

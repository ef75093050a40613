//! Propositional and temporal formulas. They are distinct types, so a guard cannot be temporal.

use std::collections::BTreeSet;

use crate::State;

/// A variable's index in [`Game::variables`](crate::Game::variables).
pub type Var = usize;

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
    Var(Var),
    Not(Box<Prop>),
    Chain(Connective, Vec<Prop>),
}

impl Prop {
    pub fn holds(&self, state: &State) -> bool {
        match self {
            Self::Const(value) => *value,
            Self::Var(var) => state[*var],
            Self::Not(inner) => !inner.holds(state),
            Self::Chain(connective, operands) => {
                connective.apply(operands.iter().map(|operand| operand.holds(state)))
            }
        }
    }

    /// Calls `visit` on each occurrence of a variable, left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Const(_) => {}
            Self::Var(var) => visit(*var),
            Self::Not(inner) => inner.visit_variables(visit),
            Self::Chain(_, operands) => operands.iter().for_each(|it| it.visit_variables(visit)),
        }
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        let mut found = BTreeSet::new();
        self.visit_variables(&mut |var| _ = found.insert(var));
        found
    }

    fn write(&self, names: &[String], nested: bool, out: &mut String) {
        match self {
            Self::Const(value) => out.push_str(if *value { "true" } else { "false" }),
            Self::Var(var) => out.push_str(&names[*var]),
            Self::Not(inner) => {
                out.push('!');
                inner.write(names, true, out);
            }
            Self::Chain(connective, operands) => {
                write_chain(connective.symbol(), operands, nested, out, |operand, out| {
                    operand.write(names, true, out);
                });
            }
        }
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

    pub fn variables(&self) -> BTreeSet<Var> {
        match self {
            Self::Now(prop) => prop.variables(),
            _ => self.operands().iter().flat_map(Ltl::variables).collect(),
        }
    }

    /// The formula in SRML, with every nested chain in brackets.
    pub fn display(&self, names: &[String]) -> String {
        let mut out = String::new();
        self.write(names, false, &mut out);
        out
    }

    fn write(&self, names: &[String], nested: bool, out: &mut String) {
        let write_operand = |operand: &Ltl, out: &mut String| operand.write(names, true, out);
        let prefix = match self {
            Self::Now(prop) => return prop.write(names, nested, out),
            Self::Chain(connective, operands) => {
                return write_chain(connective.symbol(), operands, nested, out, write_operand);
            }
            Self::Until(operands) => return write_chain("U", operands, nested, out, write_operand),
            Self::Not(_) => "!",
            Self::Next(_) => "X ",
            Self::Eventually(_) => "F ",
            Self::Always(_) => "G ",
        };
        out.push_str(prefix);
        write_operand(&self.operands()[0], out);
    }
}

fn write_chain<T>(
    symbol: &str,
    operands: &[T],
    bracketed: bool,
    out: &mut String,
    write: impl Fn(&T, &mut String),
) {
    out.extend(bracketed.then_some('('));
    for (index, operand) in operands.iter().enumerate() {
        if index > 0 {
            out.extend([" ", symbol, " "]);
        }
        write(operand, out);
    }
    out.extend(bracketed.then_some(')'));
}

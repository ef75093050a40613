//! A game's formulas as text.

use std::sync::Arc;

use crate::expression::{Prop, Term};
use crate::formula::Ltl;
use crate::print::{self, Brackets, Form, Printable, Strength};
use crate::state::Variables;
use crate::value::Number;

impl Ltl {
    /// The formula in SRML, with every nested chain in brackets.
    pub fn display(&self, variables: &Variables) -> String {
        self.display_within(variables, usize::MAX)
    }

    /// As [`Ltl::display`], shortened to a width.
    pub fn display_within(&self, variables: &Variables, width: usize) -> String {
        print::print_within(Named(Subformula::Ltl(self), variables), Brackets::RoundChains, width)
    }

    /// With so many brackets that no tool's precedences matter.
    pub fn display_fully_bracketed(&self, variables: &Variables) -> String {
        print::print(Named(Subformula::Ltl(self), variables), Brackets::Everywhere)
    }
}

impl Term {
    /// The term in SRML, shortened to a width.
    pub fn display_within(&self, variables: &Variables, width: usize) -> String {
        print::print_within(Named(Subformula::Term(self), variables), Brackets::RoundChains, width)
    }
}

#[derive(Clone, Copy)]
enum Subformula<'a> {
    Ltl(&'a Ltl),
    Prop(&'a Prop),
    Term(&'a Term),
    Constant(Number),
    PayoffOf(&'a str),
}

/// A formula with the names that it is printed with.
#[derive(Clone, Copy)]
struct Named<'a>(Subformula<'a>, &'a Variables);

impl<'a> Printable<'a> for Named<'a> {
    fn form(self) -> Form<'a, Self> {
        let Named(formula, variables) = self;
        let ltl = |it| Named(Subformula::Ltl(it), variables);
        let prop = |it| Named(Subformula::Prop(it), variables);
        let term = |it| Named(Subformula::Term(it), variables);
        let infix = |strength, operator, operands: &'a [Term]| Form::Infix {
            strength,
            first: term(&operands[0]),
            rest: operands[1..].iter().map(|it| (operator, term(it))).collect(),
        };
        let division = |operator, inner: &'a Arc<Term>, divisor: i64| Form::Infix {
            strength: Strength::Product,
            first: term(inner),
            rest: vec![(operator, Named(Subformula::Constant(Number::from(divisor)), variables))],
        };
        let call = |name: &str, operands: &'a [Term]| {
            Form::list(format!("{name}("), operands.iter().map(term), ")")
        };
        match formula {
            Subformula::Constant(number) => Form::Atom(number.to_string().into()),
            Subformula::PayoffOf(player) => Form::Atom(format!("payoff({player})").into()),
            Subformula::Term(formula) => match formula {
                Term::Number(number) => Form::Atom(number.to_string().into()),
                Term::Symbol(symbol) => Form::Atom((*symbol.name).into()),
                Term::Var(var, _) => Form::Atom(variables[*var].name.as_str().into()),
                Term::Next(var, _) => Form::Atom(format!("{}'", variables[*var].name).into()),
                Term::Payoff(_, name) => Named(Subformula::PayoffOf(name), variables).form(),
                Term::Truth(inner) => prop(inner).form(),
                Term::Negated(inner) => Form::Prefix("-".into(), term(inner)),
                Term::Abs(inner) => call("abs", std::slice::from_ref(inner)),
                Term::Sum(operands) => infix(Strength::Sum, "+", operands),
                Term::Product(operands) => infix(Strength::Product, "*", operands),
                Term::Min(operands) => call("min", operands),
                Term::Max(operands) => call("max", operands),
                Term::Quotient(inner, divisor) => division("/", inner, *divisor),
                Term::Remainder(inner, divisor) => division("%", inner, *divisor),
                Term::If(it) => Form::conditional(prop(&it.0), term(&it.1), term(&it.2)),
                Term::Element(it) => {
                    Form::list(format!("{}[", it.name), it.indices.iter().map(term), "]")
                }
            },
            Subformula::Ltl(formula) => match formula {
                Ltl::Now(inner) | Ltl::Step(inner) => prop(inner).form(),
                Ltl::Payoffs(it) => prop(&it.condition).form(),
                Ltl::Not(inner) => Form::Prefix("!".into(), ltl(inner)),
                Ltl::Next(inner) => Form::Prefix("X ".into(), ltl(inner)),
                Ltl::Eventually(inner) => Form::Prefix("F ".into(), ltl(inner)),
                Ltl::Always(inner) => Form::Prefix("G ".into(), ltl(inner)),
                Ltl::Chain(connective, operands) => Form::Chain {
                    operator: connective.symbol(),
                    operands: operands.iter().map(ltl).collect(),
                },
                Ltl::Payoff(test) => Form::Infix {
                    strength: Strength::Comparison,
                    first: Named(Subformula::PayoffOf(&test.earnings.name), variables),
                    rest: vec![(
                        test.relation.symbol(),
                        Named(Subformula::Constant(test.bound), variables),
                    )],
                },
                Ltl::Until(operands) => {
                    Form::Chain { operator: "U", operands: operands.iter().map(ltl).collect() }
                }
            },
            Subformula::Prop(formula) => match formula {
                Prop::Const(value) => Form::Atom(value.to_string().into()),
                Prop::Var(var) => Form::Atom(variables[*var].name.as_str().into()),
                Prop::Compare(it) => Form::Infix {
                    strength: Strength::Comparison,
                    first: term(&it.left),
                    rest: vec![(it.relation.symbol(), term(&it.right))],
                },
                Prop::Not(inner) => Form::Prefix("!".into(), prop(inner)),
                Prop::Chain(connective, operands) => Form::Chain {
                    operator: connective.symbol(),
                    operands: operands.iter().map(prop).collect(),
                },
            },
        }
    }
}

//! A formula as the user wrote it, in standard spelling.

use itertools::Itertools;
use srml_model::print::{self, Brackets, Form, Piece, Printable, Strength};

use super::kind::{Kind, Operator};
use super::tree::{Hir, NodeId};

/// Gives what to print in place of a node, if anything.
pub(crate) type Substitute<'a> = &'a dyn Fn(NodeId) -> Option<Replacement>;

pub(crate) enum Replacement {
    Text(String),
    /// One of the node's own parts.
    Part(NodeId),
}

impl Hir {
    pub fn print(&self, formula: NodeId) -> String {
        self.print_within(formula, Brackets::AsWritten, usize::MAX)
    }

    pub fn print_within(&self, formula: NodeId, brackets: Brackets, width: usize) -> String {
        print::print_within(
            Written { hir: self, node: formula, substitute: &|_| None },
            brackets,
            width,
        )
    }

    /// `substitute` gives the text to print in place of a node, if any.
    pub(crate) fn print_substituting(
        &self,
        formula: NodeId,
        substitute: &dyn Fn(NodeId) -> Option<String>,
        width: usize,
    ) -> String {
        self.print_replacing(formula, &|it| substitute(it).map(Replacement::Text), width)
    }

    pub(crate) fn print_replacing(
        &self,
        formula: NodeId,
        substitute: Substitute,
        width: usize,
    ) -> String {
        print::print_within(
            Written { hir: self, node: formula, substitute },
            Brackets::AsWritten,
            width,
        )
    }
}

#[derive(Clone, Copy)]
struct Written<'a> {
    hir: &'a Hir,
    node: NodeId,
    substitute: Substitute<'a>,
}

impl<'a> Printable<'a> for Written<'a> {
    fn form(self) -> Form<'a, Self> {
        let Written { hir, node, substitute } = self;
        match substitute(node) {
            Some(Replacement::Text(text)) => return Form::Atom(text.into()),
            Some(Replacement::Part(node)) => return Written { node, ..self }.form(),
            None => {}
        }
        let kind = hir.kind(node);
        let parts = hir.children(node).map(|node| Written { node, ..self }).collect_vec();
        let text = |part: &Self| print::print(*part, Brackets::AsWritten);
        let joined = |left, middle: &'static str, right| {
            Form::Delimited(vec![
                Piece::Inner(left),
                Piece::Text(middle.into()),
                Piece::Inner(right),
            ])
        };
        let operator = kind.operator().unwrap_or_default();
        match (kind, &parts[..]) {
            (Kind::Name(..) | Kind::Number(_), _) => Form::Atom(hir.name(node).into()),
            (Kind::Literal(value), _) => Form::Atom(value.to_string().into()),
            (Kind::Any, _) => Form::Atom("any".into()),
            (Kind::Else, _) => Form::Atom("else".into()),
            (Kind::Paren, [inner, ..]) => Form::Bracketed(*inner),
            (Kind::Primed, [place]) => Form::Atom(format!("{}'", text(place)).into()),
            (Kind::Not, [operand]) => Form::Prefix("!".into(), *operand),
            (Kind::Negate, [operand]) => Form::Prefix("-".into(), *operand),
            (Kind::Next | Kind::Eventually | Kind::Always, [operand]) => {
                Form::Prefix(format!("{operator} ").into(), *operand)
            }
            (
                Kind::NextBy | Kind::EventuallyWithin | Kind::AlwaysWithin,
                [bounds @ .., operand],
            ) => Form::Prefix(
                format!("{operator}[{}] ", bounds.iter().map(text).join("..")).into(),
                *operand,
            ),
            (Kind::Until | Kind::Chain(_), _) => Form::Chain { operator, operands: parts },
            (Kind::Arithmetic | Kind::MixedUntil, [first, second, ..]) => {
                let strength = match hir.kind(second.node) {
                    Kind::Operator(Operator::Add | Operator::Subtract) => Strength::Sum,
                    _ if kind == Kind::Arithmetic => Strength::Product,
                    _ => Strength::Chain,
                };
                let pairs = parts[1..].iter().tuples();
                let rest = pairs.map(|(sign, operand)| {
                    (hir.kind(sign.node).operator().unwrap_or("…"), *operand)
                });
                Form::Infix { strength, first: *first, rest: rest.collect() }
            }
            (Kind::Compare(_), [left, right]) => Form::Infix {
                strength: Strength::Comparison,
                first: *left,
                rest: vec![(operator, *right)],
            },
            (Kind::In, [left, set]) => Form::Infix {
                strength: Strength::Comparison,
                first: *left,
                rest: vec![("in", *set)],
            },
            (Kind::If, [condition, then, otherwise]) => {
                Form::conditional(*condition, *then, *otherwise)
            }
            (Kind::Call, [name, rest @ ..]) => {
                Form::list(format!("{}(", text(name)), rest.iter().copied(), ")")
            }
            (Kind::Element, [name, rest @ ..]) => {
                Form::list(format!("{}[", text(name)), rest.iter().copied(), "]")
            }
            (Kind::Quantified(quantifier), [binders @ .., body]) => Form::list(
                format!("{}({}: ", quantifier.word(), binders.iter().map(text).join(", ")),
                [*body].into_iter(),
                ")",
            ),
            (Kind::Binder, [name, set]) => joined(*name, " in ", *set),
            (Kind::Range, [low, high]) => joined(*low, "..", *high),
            (Kind::List, _) => Form::list("{", parts.into_iter(), "}"),
            (Kind::Table, _) => Form::list("[", parts.into_iter(), "]"),
            _ => Form::Atom("…".into()),
        }
    }
}

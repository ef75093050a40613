//! A formula as the user wrote it, in standard spelling.

use srml_model::print::{self, Brackets, Form, Printable};

use super::tree::{Hir, Kind, NodeId};

impl Hir {
    pub fn print(&self, formula: NodeId) -> String {
        self.print_within(formula, Brackets::AsWritten, usize::MAX)
    }

    pub fn print_within(&self, formula: NodeId, brackets: Brackets, width: usize) -> String {
        print::print_within(Written(self, formula), brackets, width)
    }
}

#[derive(Clone, Copy)]
struct Written<'a>(&'a Hir, NodeId);

impl<'a> Printable<'a> for Written<'a> {
    fn form(self) -> Form<'a, Self> {
        let Written(hir, node) = self;
        let kind = hir.kind(node);
        let mut operands = hir.children(node).map(|it| Written(hir, it)).peekable();
        match (kind, kind.operator(), operands.peek().copied()) {
            (Kind::Name(..), ..) => Form::Atom(hir.name(node).into()),
            (Kind::Literal(value), ..) => Form::Atom(value.to_string().into()),
            (Kind::Paren, _, Some(inner)) => Form::Bracketed(inner),
            (Kind::Primed, _, Some(name)) => Form::Atom(format!("{}'", hir.name(name.1)).into()),
            (Kind::Not, _, Some(operand)) => Form::Prefix("!".into(), operand),
            (Kind::Until | Kind::Chain(_), Some(operator), _) => {
                Form::Chain { operator, operands: operands.collect() }
            }
            (_, Some(operator), Some(operand)) => {
                Form::Prefix(format!("{operator} ").into(), operand)
            }
            _ => Form::Atom("…".into()),
        }
    }
}

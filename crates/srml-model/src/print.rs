//! The one formula printer.
//!
//! The syntax tree and the game have formulas of different types. Each describes its outermost
//! operator as a [`Form`], and this module does all spacing and bracketing.

use std::borrow::Cow;

/// A formula, or a handle to one.
pub trait Printable<'a>: Copy {
    fn form(self) -> Form<'a, Self>;
}

pub enum Form<'a, F> {
    /// A name or a constant.
    Atom(Cow<'a, str>),
    /// Brackets that the user wrote.
    Bracketed(F),
    /// The operator includes any space after it.
    Prefix(Cow<'a, str>, F),
    /// Two or more operands of one operator.
    Chain { operator: &'static str, operands: Vec<F> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    AsWritten,
    /// Round each chain that is an operand, so that nobody needs to know the precedences.
    RoundChains,
    /// Also round prefix operators, and wherever a chain groups to the right.
    Everywhere,
}

pub fn print<'a>(formula: impl Printable<'a>, brackets: Brackets) -> String {
    print_within(formula, brackets, usize::MAX)
}

/// At most `width` characters, the last an ellipsis if any were dropped. A huge formula costs little.
pub fn print_within<'a>(formula: impl Printable<'a>, brackets: Brackets, width: usize) -> String {
    // A character has at most four bytes.
    let mut printer =
        Printer { text: String::new(), brackets, most_bytes: width.saturating_mul(4) };
    printer.write(formula, false);
    clipped(&printer.text, width)
}

/// At most `width` characters, the last an ellipsis if any were dropped.
pub fn clipped(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        Some(_) => text.chars().take(width - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

struct Printer {
    text: String,
    brackets: Brackets,
    most_bytes: usize,
}

impl Printer {
    fn form<'a, F: Printable<'a>>(&self, formula: F) -> Form<'a, F> {
        match formula.form() {
            Form::Bracketed(inner) if self.brackets != Brackets::AsWritten => self.form(inner),
            form => form,
        }
    }

    fn write<'a, F: Printable<'a>>(&mut self, formula: F, is_operand: bool) {
        if self.text.len() > self.most_bytes {
            return;
        }
        let form = self.form(formula);
        let is_bracketed = match &form {
            Form::Atom(_) => false,
            Form::Bracketed(_) => true,
            Form::Prefix(operator, operand) => {
                let is_literal = || operator == "!" && matches!(self.form(*operand), Form::Atom(_));
                is_operand && self.brackets == Brackets::Everywhere && !is_literal()
            }
            Form::Chain { .. } => is_operand && self.brackets != Brackets::AsWritten,
        };
        self.text.extend(is_bracketed.then_some('('));
        match form {
            Form::Atom(text) => self.text += &text,
            Form::Bracketed(inner) => self.write(inner, false),
            Form::Prefix(operator, operand) => {
                self.text += &operator;
                self.write(operand, true);
            }
            Form::Chain { operator, operands } => self.write_chain(operator, &operands),
        }
        self.text.extend(is_bracketed.then_some(')'));
    }

    fn write_chain<'a>(&mut self, operator: &str, operands: &[impl Printable<'a>]) {
        let shows_grouping =
            self.brackets == Brackets::Everywhere && !matches!(operator, "and" | "or");
        let mut open = 0;
        for (index, &operand) in operands.iter().enumerate() {
            if index > 0 {
                let nests = shows_grouping && index + 1 < operands.len();
                self.text.extend([" ", operator, if nests { " (" } else { " " }]);
                open += usize::from(nests);
            }
            self.write(operand, true);
        }
        self.text += &")".repeat(open);
    }
}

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
    /// Two or more operands of one logical or temporal operator.
    Chain { operator: &'static str, operands: Vec<F> },
    /// A comparison, or arithmetic from left to right.
    Infix { strength: Strength, first: F, rest: Vec<(&'static str, F)> },
    /// Text round formulas that it delimits, as in `min(a, b)`.
    Delimited(Vec<Piece<'a, F>>),
    /// As `Delimited`, but it reaches as far right as it can, as `if` does.
    OpenEnded(Vec<Piece<'a, F>>),
}

pub enum Piece<'a, F> {
    Text(Cow<'a, str>),
    Inner(F),
}

/// How tightly an operator holds its operands, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Chain,
    Comparison,
    Sum,
    Product,
    /// `F x > 2` needs no brackets, but few readers would be sure of that.
    Prefix,
}

impl<'a, F> Form<'a, F> {
    /// Formulas with commas between them.
    pub fn list(
        open: impl Into<Cow<'a, str>>,
        items: impl Iterator<Item = F>,
        close: &'a str,
    ) -> Self {
        let mut pieces = vec![Piece::Text(open.into())];
        for item in items {
            pieces.extend((pieces.len() > 1).then(|| Piece::Text(", ".into())));
            pieces.push(Piece::Inner(item));
        }
        pieces.push(Piece::Text(close.into()));
        Form::Delimited(pieces)
    }

    pub fn conditional(condition: F, then: F, otherwise: F) -> Self {
        let parts = [("if ", condition), (" then ", then), (" else ", otherwise)];
        Form::OpenEnded(
            parts
                .into_iter()
                .flat_map(|(word, it)| [Piece::Text(word.into()), Piece::Inner(it)])
                .collect(),
        )
    }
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
    printer.write(formula, None);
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
            form @ (Form::Atom(_)
            | Form::Bracketed(_)
            | Form::Prefix(..)
            | Form::Chain { .. }
            | Form::Infix { .. }
            | Form::Delimited(_)
            | Form::OpenEnded(_)) => form,
        }
    }

    /// `parent` is the strength of the operator that the formula is an operand of.
    fn write<'a, F: Printable<'a>>(&mut self, formula: F, parent: Option<Strength>) {
        if self.text.len() > self.most_bytes {
            return;
        }
        let form = self.form(formula);
        let is_bracketed = match (&form, parent.filter(|_| self.brackets != Brackets::AsWritten)) {
            (Form::Bracketed(_), _) => true,
            (Form::Atom(_) | Form::Delimited(_), _) | (_, None) => false,
            (Form::Prefix(operator, _), _) if operator == "-" => false,
            (Form::Prefix(operator, operand), Some(Strength::Chain | Strength::Prefix)) => {
                let is_literal = || operator == "!" && matches!(self.form(*operand), Form::Atom(_));
                self.brackets == Brackets::Everywhere && !is_literal()
            }
            (Form::Infix { strength, .. }, Some(parent)) => *strength <= parent,
            (Form::Prefix(..) | Form::Chain { .. } | Form::OpenEnded(_), Some(_)) => true,
        };
        self.text.extend(is_bracketed.then_some('('));
        match form {
            Form::Atom(text) => self.push(&text),
            Form::Bracketed(inner) => self.write(inner, None),
            Form::Prefix(operator, operand) => {
                self.push(&operator);
                self.write(operand, Some(Strength::Prefix));
            }
            Form::Infix { strength, first, rest } => {
                self.write(first, Some(strength));
                for (operator, operand) in rest {
                    self.text.extend([" ", operator, " "]);
                    self.write(operand, Some(strength));
                }
            }
            Form::Delimited(pieces) | Form::OpenEnded(pieces) => {
                for piece in pieces {
                    match piece {
                        Piece::Text(text) => self.push(&text),
                        Piece::Inner(inner) => self.write(inner, None),
                    }
                }
            }
            Form::Chain { operator, operands } => self.write_chain(operator, &operands),
        }
        self.text.extend(is_bracketed.then_some(')'));
    }

    /// Two minus signs in a row would start a comment.
    fn push(&mut self, text: &str) {
        self.text.extend((self.text.ends_with('-') && text.starts_with('-')).then_some(' '));
        self.text += text;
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
            self.write(operand, Some(Strength::Chain));
        }
        self.text += &")".repeat(open);
    }
}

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

/// At most `width` characters. A longer formula loses its middle, since two formulas of one model
/// often differ only at one end. A huge formula costs little.
pub fn print_within<'a>(formula: impl Printable<'a>, brackets: Brackets, width: usize) -> String {
    let start = joined(Texts::new(formula, brackets, End::Start).until_past(width).into_iter());
    if start.chars().nth(width).is_none() {
        return start;
    }
    let end = joined(Texts::new(formula, brackets, End::End).until_past(width).into_iter().rev());
    both_ends(&start, &end, width)
}

/// At most `width` characters. An ellipsis stands for the middle of a longer text.
pub fn shortened(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        Some(_) => both_ends(text, text, width),
        None => text.to_owned(),
    }
}

/// At most `width` characters, the last an ellipsis if any were dropped.
pub fn clipped(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        Some(_) => text.chars().take(width - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// The first words of one text, an ellipsis, and the last words of another.
fn both_ends(start: &str, end: &str, width: usize) -> String {
    // The part ends at a space, or else at the end of a name, unless that would cost more than half of it.
    let whole_words = |characters: &mut dyn Iterator<Item = char>, room: usize| {
        let mut kept = Vec::from_iter(characters.take(room));
        let last =
            |wanted: fn(&char) -> bool| kept.iter().rposition(wanted).filter(|&it| it >= room / 2);
        let end = last(|it| *it == ' ').or(last(|it| !it.is_alphanumeric() && *it != '_'));
        kept.truncate(end.map_or(room, |it| it + 1));
        kept
    };
    // Without the spaces, the two ends could be read as one formula.
    let gap = if width < 12 { "…" } else { " … " };
    let room = width.saturating_sub(gap.chars().count());
    let first = whole_words(&mut start.chars(), room / 2);
    let last = whole_words(&mut end.chars().rev(), room - first.len());
    let [first, last] = [String::from_iter(first), last.into_iter().rev().collect()];
    format!("{}{gap}{}", first.trim_end(), last.trim_start())
}

fn joined<'a>(texts: impl Iterator<Item = Cow<'a, str>>) -> String {
    let mut whole = String::new();
    for text in texts {
        // Two minus signs in a row would start a comment.
        whole.extend((whole.ends_with('-') && text.starts_with('-')).then_some(' '));
        whole += &text;
    }
    whole
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Start,
    End,
}

enum Part<'a, F> {
    Text(Cow<'a, str>),
    /// A formula, with the strength of the operator that it is an operand of.
    Operand(F, Option<Strength>),
}

/// The pieces of a formula's text, from one of its ends.
struct Texts<'a, F> {
    /// The next part is the last one here.
    pending: Vec<Part<'a, F>>,
    brackets: Brackets,
    from: End,
}

impl<'a, F: Printable<'a>> Texts<'a, F> {
    fn new(formula: F, brackets: Brackets, from: End) -> Self {
        Texts { pending: vec![Part::Operand(formula, None)], brackets, from }
    }

    /// Just enough pieces to have more than `width` characters, or else all.
    fn until_past(mut self, width: usize) -> Vec<Cow<'a, str>> {
        let (mut texts, mut length) = (Vec::new(), 0);
        while let Some(part) = self.pending.pop().filter(|_| length <= width) {
            match part {
                Part::Text(text) => {
                    length += text.chars().count();
                    texts.push(text);
                }
                Part::Operand(formula, parent) => {
                    let known = self.pending.len();
                    self.push_parts(formula, parent);
                    if self.from == End::Start {
                        self.pending[known..].reverse();
                    }
                }
            }
        }
        texts
    }

    fn form(&self, formula: F) -> Form<'a, F> {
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

    fn is_bracketed(&self, form: &Form<'a, F>, parent: Option<Strength>) -> bool {
        match (form, parent.filter(|_| self.brackets != Brackets::AsWritten)) {
            (Form::Bracketed(_), _) => true,
            (Form::Atom(_) | Form::Delimited(_), _) | (_, None) => false,
            (Form::Prefix(operator, _), _) if operator == "-" => false,
            (Form::Prefix(operator, operand), Some(Strength::Chain | Strength::Prefix)) => {
                let is_literal = || operator == "!" && matches!(self.form(*operand), Form::Atom(_));
                self.brackets == Brackets::Everywhere && !is_literal()
            }
            (Form::Infix { strength, .. }, Some(parent)) => *strength <= parent,
            (Form::Prefix(..) | Form::Chain { .. } | Form::OpenEnded(_), Some(_)) => true,
        }
    }

    /// Adds the parts of a formula's outermost operator, from left to right.
    fn push_parts(&mut self, formula: F, parent: Option<Strength>) {
        let form = self.form(formula);
        let mut open = usize::from(self.is_bracketed(&form, parent));
        let (parts, text) = (&mut self.pending, |it: &'a str| Part::Text(it.into()));
        parts.extend((open > 0).then(|| text("(")));
        match form {
            Form::Atom(atom) => parts.push(Part::Text(atom)),
            Form::Bracketed(inner) => parts.push(Part::Operand(inner, None)),
            Form::Prefix(operator, operand) => {
                parts
                    .extend([Part::Text(operator), Part::Operand(operand, Some(Strength::Prefix))]);
            }
            Form::Infix { strength, first, rest } => {
                parts.push(Part::Operand(first, Some(strength)));
                for (operator, operand) in rest {
                    parts.extend([" ", operator, " "].map(text));
                    parts.push(Part::Operand(operand, Some(strength)));
                }
            }
            Form::Delimited(pieces) | Form::OpenEnded(pieces) => {
                parts.extend(pieces.into_iter().map(|piece| match piece {
                    Piece::Text(text) => Part::Text(text),
                    Piece::Inner(inner) => Part::Operand(inner, None),
                }));
            }
            Form::Chain { operator, operands } => {
                let shows_grouping =
                    self.brackets == Brackets::Everywhere && !matches!(operator, "and" | "or");
                for (index, &operand) in operands.iter().enumerate() {
                    if index > 0 {
                        let nests = shows_grouping && index + 1 < operands.len();
                        parts.extend([" ", operator, if nests { " (" } else { " " }].map(text));
                        open += usize::from(nests);
                    }
                    parts.push(Part::Operand(operand, Some(Strength::Chain)));
                }
            }
        }
        parts.extend((0..open).map(|_| text(")")));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The conjunction of `p0` and so on, or one of its operands.
    #[derive(Clone, Copy)]
    enum Conjunction {
        Of(usize),
        Operand(usize),
    }

    impl<'a> Printable<'a> for Conjunction {
        fn form(self) -> Form<'a, Self> {
            match self {
                Self::Of(count) => Form::Chain {
                    operator: "and",
                    operands: (0..count).map(Self::Operand).collect(),
                },
                Self::Operand(number) => Form::Atom(format!("p{number}").into()),
            }
        }
    }

    #[test]
    fn a_long_formula_keeps_both_of_its_ends() {
        let within =
            |count, width| print_within(Conjunction::Of(count), Brackets::AsWritten, width);
        assert_eq!(within(3, 16), "p0 and p1 and p2");
        assert_eq!(within(1000, 30), "p0 and p1 … p998 and p999");
        for width in 1..60 {
            let whole = within(12, usize::MAX);
            assert_eq!(within(12, width), shortened(&whole, width));
            assert!(within(12, width).chars().count() <= width);
        }
    }
}

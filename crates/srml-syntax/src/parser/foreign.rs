//! Recognising the forms of other languages, so that each gets one error that says what to write.

use rowan::{TextRange, TextSize};

use super::cursor::Parser;
use super::habits::{self, ForeignItem, Habit};
use crate::tree::SyntaxKind::*;
use crate::tree::{Fix, ProblemKind, TextEdit};

impl Parser<'_> {
    /// Reports an operator of another language at or just before the cursor, if there is one.
    pub(super) fn fail_at_habit(&mut self) -> bool {
        let (previous, follows_operand) =
            (self.previous(), self.position > 0 && self.previous().kind.ends_operand());
        let infix = habits::operator(self.current_text(), follows_operand)
            .filter(|_| self.nth(1).starts_operand() || self.at(Always));
        let prefix = habits::prefix(&self.text[previous.range])
            .filter(|_| follows_operand && self.nth(0).starts_operand() && !self.at_boundary());
        let (range, message, fix) = match (infix, prefix, self.habit_of_several_tokens()) {
            (Some(Habit { message, standard }), ..) => {
                (self.token(0).range, message, standard.map(|it| self.respell(it)))
            }
            (None, Some(message), _) => (previous.range, message, None),
            (None, None, Some((range, message))) => (range, message.to_owned(), None),
            (None, None, None) => return false,
        };
        self.fail(ProblemKind::Syntax, range, message, fix);
        true
    }

    fn habit_of_several_tokens(&self) -> Option<(TextRange, &'static str)> {
        let (previous, here) = (self.previous(), self.token(0).range);
        Some(match (previous.kind, self.nth(0), self.nth(1)) {
            (Plus, Plus, _) if self.position > 0 => {
                (previous.range.cover(here), "SRML has no `++`: write `n + 1`")
            }
            (Eventually | Always, AtMost | Less, _) => {
                (here, "a bound is a range of steps, as in `F[0..3] a`")
            }
            (_, Less, Less) => (
                here.cover(self.token(1).range),
                "SRML has no `<<`: a formula speaks of one run, and `srml force` asks what a coalition can force",
            ),
            _ => return None,
        })
    }

    /// Reports PRISM's `P>=1 [ … ]` or `Pmax=? [ … ]`, if that starts at the cursor.
    pub(super) fn fail_at_probability(&mut self) {
        let is_query = self.nth(1).is_comparison()
            && matches!((self.nth(2), self.nth(3)), (Number | QuestionMark, OpenSquare))
            && matches!(self.current_text(), "P" | "Pmax" | "Pmin");
        if is_query {
            let range = self.token(0).range.cover(self.token(2).range);
            let message =
                "SRML has no probabilities: write only the formula in the brackets, as in `F a`";
            self.fail(ProblemKind::Syntax, range, message, None);
        }
    }

    /// Reports a `--` that was evidently meant as arithmetic, if its comment holds `mark`, which the
    /// text lacks at the cursor. `count_down` is what a lone `--` after a variable is mended to.
    pub(super) fn fail_at_comment_with(&mut self, mark: &str, count_down: Option<&str>) -> bool {
        if self.is_lost || self.position == 0 {
            return false;
        }
        let previous = self.previous();
        let gap = &self.text[TextRange::new(previous.range.end(), self.token(0).range.start())];
        let comment = gap.trim_start_matches([' ', '\t']);
        let Some(rest) = comment.strip_prefix("--").and_then(|it| it.split(['\r', '\n']).next())
        else {
            return false;
        };
        let code = rest.split("--").next().unwrap_or_default().trim_end();
        let touches_left = comment.len() == gap.len() && previous.kind.ends_operand();
        let touches_right = previous.kind != Semicolon
            && code.starts_with(|it: char| it.is_alphanumeric() || "_(;".contains(it));
        if !(touches_left && rest.contains(mark) || touches_right && code.ends_with(mark)) {
            return false;
        }
        let start = previous.range.end() + TextSize::of(&gap[..gap.len() - comment.len()]);
        let dashes = TextRange::at(start, 2.into());
        let fix = count_down
            .filter(|_| code.trim() == mark && matches!(previous.kind, Name | CloseSquare))
            .map(|it| Fix::replace(format!("Write `{}`", it.trim()), dashes, it));
        let message = format!(
            "`--` starts a comment, which here swallows the `{mark}`: write `n - 1` to count down, or `a - (-b)` for two minus signs"
        );
        self.fail(ProblemKind::Syntax, dashes, message, fix);
        true
    }

    pub(super) fn at_power(&self) -> bool {
        self.current_text() == "^" || (self.at(Star) && self.nth(1) == Star)
    }

    /// All of `^ b` or `** b`, after the base.
    pub(super) fn exponents(&mut self) {
        let length = 1 + usize::from(self.at(Star));
        let range = self.token(0).range.cover(self.token(length - 1).range);
        let mut message = "SRML has no power operator: write out the product, or list the powers in a table such as `[1, 2, 4]`".to_owned();
        if length == 1 && self.previous().kind != Number && self.nth(1) != Number {
            message += " (the exclusive or of two Booleans is `a != b`)";
        }
        self.fail(ProblemKind::Syntax, range, message, None);
        while self.at_power() {
            (0..1 + usize::from(self.at(Star))).for_each(|_| self.skip());
            self.operand_start().into_iter().for_each(|_| self.operand());
        }
    }

    /// A number such as `2.5`.
    pub(super) fn fraction(&mut self) {
        let digits = self.current_text().split_once('.').map_or(1, |it| it.1.len());
        let message = format!(
            "SRML has only whole numbers: scale all worths, or all numbers in this unit, by one factor, such as 1{}",
            "0".repeat(digits.min(18))
        );
        self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        self.skip();
    }

    /// At the `init` of `n : 0..3 init 0`.
    pub(super) fn at_initial_value(&self) -> bool {
        let is_end = |it| self.is_boundary(it) || matches!(self.nth(it), Semicolon | Comma);
        let mut value = (1..).take_while(|&it| !is_end(it)).map(|it| self.nth(it));
        self.at(InitKw)
            && !is_end(1)
            && self.nth(1).starts_operand()
            && !self.nth(1).is_prefix_operator()
            && !value.any(|it| matches!(it, LeadsTo | Prime | Becomes | Colon))
    }

    pub(super) fn initial_value(&mut self, variable: TextRange) {
        let message = format!(
            "a variable gets its first value in a command: after all variables, write `init :: true ~> {}' := …;`",
            &self.text[variable]
        );
        let range = self.token(0).range.cover(self.token(1).range);
        self.fail(ProblemKind::Syntax, range, message, None);
        self.skip();
        self.formula();
    }

    /// `label "name"`, which stands for `define name`.
    pub(super) fn label(&mut self) {
        let keyword = self.token(0).range;
        let is_name = self.nth(2) == Name && self.nth_text(3) == "\"";
        let message =
            "SRML has no `label`: write `define name = …;`, and use the name without quotes";
        if !is_name {
            self.fail(ProblemKind::Syntax, keyword, message, None);
            return self.skip();
        }
        let range = keyword.cover(self.token(3).range);
        let text = format!("define {}", self.nth_text(2));
        let fix = Fix { title: format!("Write `{text}`"), edits: vec![TextEdit { range, text }] };
        self.report(ProblemKind::Syntax, keyword, message, Some(fix));
        (0..4).for_each(|_| self.skip());
    }

    /// A variable may have the name of such an item, so what follows must not continue a formula.
    pub(super) fn foreign_item(&self) -> Option<ForeignItem> {
        let after = self.nth(1);
        let continues = after.is_infix_operator()
            || after.is_comparison()
            || after.is_arithmetic()
            || matches!(after, LeadsTo | Prime | Becomes | ControlsKw | WorthKw | InKw);
        let item = habits::item(self.current_text()).filter(|_| !continues)?;
        (item.is_needless || !matches!(after, Semicolon | OpenSquare)).then_some(item)
    }

    pub(super) fn skip_foreign_item(&mut self, ForeignItem { advice, is_needless }: ForeignItem) {
        let (range, word) = (self.token(0).range, self.current_text());
        let fix = is_needless.then(|| Fix::replace(format!("Remove `{word}`"), range, ""));
        self.fail(ProblemKind::Syntax, range, format!("SRML has no `{word}`: {advice}"), fix);
        let goes_on = |it: &Self| {
            let previous = &it.text[it.previous().range];
            let may_end = previous == ";" || previous.starts_with("end");
            it.at_initial_value() || !(it.at_boundary() || may_end && it.foreign_item().is_some())
        };
        self.node(Error, |parser| {
            parser.skip();
            while !is_needless && goes_on(parser) {
                parser.skip();
            }
        });
    }
}

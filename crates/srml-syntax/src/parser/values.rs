//! Slips in a constant's value that is given apart from the model, as with `--const`.

use super::cursor::Parser;
use crate::tree::ProblemKind;
use crate::tree::SyntaxKind::*;

/// A longer list of values is not written out in a message.
const MOST_LISTED: usize = 12;

impl Parser<'_> {
    pub(super) fn given_value(&mut self) {
        if let Some(message) = self.slip_in_value() {
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        }
        self.constant();
    }

    fn slip_in_value(&self) -> Option<String> {
        let (mut depth, mut outer) = (0, Vec::new());
        for (index, token) in self.tokens.significant.iter().enumerate() {
            depth += i32::from(matches!(token.kind, Open | OpenSquare | OpenBrace));
            outer.extend((depth == 0).then_some((index, token.kind)));
            depth -= i32::from(matches!(token.kind, Close | CloseSquare | CloseBrace));
        }
        let has = |kind| outer.iter().any(|it| it.1 == kind);
        let second_constant = outer.iter().find(|&&(index, kind)| {
            let before = index.checked_sub(1).map_or(End, |it| self.nth(it));
            (kind, self.nth(index + 1)) == (Name, Equals)
                && matches!(before, Comma | Semicolon | Number)
        });
        Some(if let Some(&(index, _)) = second_constant {
            let name = self.nth_text(index);
            format!("each constant is given by itself: write another `--const {name}=…`")
        } else if has(Colon) && !has(QuestionMark) {
            format!("a range is not written with `:`; {}", range_advice(self.text))
        } else if has(Comma) {
            "several values stand in braces, as in `{1,3,5}`, and a table in square brackets".into()
        } else if has(DotDot) && !has(InKw) {
            "only a sweep takes a range, and that is two numbers with two dots between, as in `1..5`"
                .into()
        } else {
            return None;
        })
    }
}

/// What to write for PRISM's `first:last` or `first:step:last`.
fn range_advice(text: &str) -> String {
    let numbers: Option<Vec<i64>> = text.split(':').map(|it| it.trim().parse().ok()).collect();
    let stepped = match numbers.as_deref() {
        Some(&[first, last] | &[first, 1, last]) => return format!("write `{first}..{last}`"),
        Some(&[first, step, last]) if step > 1 => (first..=last)
            .step_by(usize::try_from(step).unwrap_or(usize::MAX))
            .take(MOST_LISTED + 1)
            .map(|it| it.to_string())
            .collect(),
        _ => Vec::new(),
    };
    match stepped.len() {
        1..=MOST_LISTED => format!("list the values, as in `{{{}}}`", stepped.join(",")),
        _ => "write `1..5`, or list the values, as in `{1,3,5}`".into(),
    }
}

//! Brackets, and finding the one that is never closed.

use rowan::TextRange;

use super::cursor::Parser;
use crate::tree::ProblemKind;
use crate::tree::SyntaxKind::{self, *};

impl Parser<'_> {
    /// One or more items with commas between them, in the brackets that open at the cursor.
    pub(super) fn bracketed_list(&mut self, closer: SyntaxKind, mut item: impl FnMut(&mut Self)) {
        let open = self.token(0).range;
        self.bump();
        item(self);
        while !self.is_lost && self.eat(Comma) {
            item(self);
        }
        self.close(open, closer);
    }

    /// Takes the bracket that closes the one at `open`.
    pub(super) fn close(&mut self, open: TextRange, closer: SyntaxKind) {
        if self.eat(closer) || self.fail_at_comment_with(";", None) {
            return;
        }
        let is_beyond = matches!(
            self.nth(0),
            LeadsTo | Semicolon | Comma | Prime | ControlsKw | RemembersKw | WorthKw
        );
        if self.at_boundary() || is_beyond {
            self.fail_at_bracket(open);
        } else if !self.fail_at_habit() && !self.fail_at_unclosed_bracket() {
            self.expected(match closer {
                CloseSquare => "an operator, `,` or `]`",
                CloseBrace => "`,` or `}`",
                _ => "an operator or `)`",
            });
        }
    }

    /// Blames the innermost open bracket for an error at the cursor, if too few of its kind are
    /// closed later. Tells whether it did.
    pub(super) fn fail_at_unclosed_bracket(&mut self) -> bool {
        if self.is_lost {
            return false;
        }
        let (before, after) = self.tokens.significant.split_at(self.position);
        let start = before.iter().rposition(|it| ends_all_brackets(it.kind)).map_or(0, |it| it + 1);
        let mut open = Vec::new();
        for token in &before[start..] {
            match token.kind {
                Open | OpenSquare | OpenBrace => open.push(token),
                Close | CloseSquare | CloseBrace => _ = open.pop(),
                _ => {}
            }
        }
        let Some(&&innermost) = open.last() else { return false };
        let closer = match innermost.kind {
            OpenSquare => CloseSquare,
            OpenBrace => CloseBrace,
            _ => Close,
        };
        let later = after.iter().take_while(|it| !ends_all_brackets(it.kind));
        let count =
            |kind| open.iter().copied().chain(later.clone()).filter(|it| it.kind == kind).count();
        let is_unclosed = count(innermost.kind) > count(closer);
        if is_unclosed {
            self.fail_at_bracket(innermost.range);
        }
        is_unclosed
    }

    fn fail_at_bracket(&mut self, open: TextRange) {
        let message = format!("this `{}` is never closed", &self.text[open]);
        self.fail(ProblemKind::Syntax, open, message, None);
    }
}

fn ends_all_brackets(kind: SyntaxKind) -> bool {
    matches!(kind, Bullet | Semicolon | LeadsTo | Becomes)
        || kind.is_structure_keyword()
        || kind.is_declaration_keyword()
}

//! Operands, and the sets, binders and indices that they are built with.

use super::cursor::Parser;
use crate::tree::SyntaxKind::*;
use crate::tree::{Fix, ProblemKind, TextEdit};

impl Parser<'_> {
    /// The token at the cursor must start one.
    pub(super) fn operand(&mut self) {
        match self.nth(0) {
            Name if self.nth(1) == Open => self.nested(Call, |parser| {
                parser.bump();
                parser.bracketed_list(Close, Self::formula);
            }),
            Name => self.node(Variable, |parser| {
                parser.bump();
                if parser.at(OpenSquare) {
                    parser.nested(Indices, |it| it.bracketed_list(CloseSquare, Self::formula));
                    parser.second_brackets();
                }
                parser.eat(Prime);
            }),
            Number if self.current_text().contains('.') => self.node(Error, Self::fraction),
            True | False | Number => self.node(Literal, Self::bump),
            Open => self.nested(Paren, Self::paren),
            IfKw => self.nested(Conditional, Self::conditional),
            QuantifierKw => self.nested(Quantified, Self::quantified),
            Minus => self.nested(Prefix, |parser| {
                parser.bump();
                parser.operand_start().into_iter().for_each(|_| parser.operand());
            }),
            _ => self.nested(Prefix, Self::prefix),
        }
    }

    fn paren(&mut self) {
        let open = self.token(0).range;
        self.bump();
        if self.at(Close) {
            let message =
                "empty parentheses: a formula belongs between them, such as `true` or `false`";
            self.fail(ProblemKind::Syntax, open.cover(self.token(0).range), message, None);
        } else {
            self.formula();
        }
        self.close(open, Close);
    }

    fn conditional(&mut self) {
        self.bump();
        self.formula();
        for (keyword, wanted) in
            [(ThenKw, "`then`"), (ElseKw, "`else` and the value for the other case")]
        {
            if !self.require(keyword, wanted) {
                return;
            }
            self.formula();
        }
    }

    fn quantified(&mut self) {
        self.bump();
        let open = self.token(0).range;
        self.bump();
        if self.binders() {
            self.formula();
        }
        self.close(open, Close);
    }

    /// `i in S, j in T:`. Tells whether the colon was there.
    pub(super) fn binders(&mut self) -> bool {
        self.binder();
        while !self.is_lost && self.at(Comma) {
            if self.at_comma_before_body() {
                let (range, fix) = (self.token(0).range, Some(self.respell(":")));
                let message = "the binders end with `:`, not `,`, as in `count(i in 0..3: a[i])`";
                self.report(ProblemKind::Syntax, range, message, fix);
                self.skip();
                return true;
            }
            self.bump();
            self.binder();
        }
        self.require(Colon, "`:` after the binders")
    }

    /// A formula follows the comma, and no `:` that could end the binders.
    fn at_comma_before_body(&self) -> bool {
        let mut depth = 0;
        let with_depths = self.rest_of_entry().map(|kind| {
            depth += i32::from(kind == Open) - i32::from(kind == Close);
            (kind, depth)
        });
        self.nth(1).starts_operand()
            && !self.is_boundary(1)
            && (self.nth(1), self.nth(2)) != (Name, InKw)
            && !with_depths.take_while(|it| it.1 >= 0).any(|it| it == (Colon, 0))
    }

    fn binder(&mut self) {
        self.node(Binder, |parser| {
            if parser.require(Name, "a binder such as `i in 0..3`")
                && parser.require(InKw, "`in` and a set")
            {
                parser.set();
            }
        });
    }

    /// The indices of a place, if it has any. Each is a binder or an expression.
    pub(super) fn place_indices(&mut self) {
        if self.at(OpenSquare) {
            let index = |it: &mut Self| {
                if it.at(Name) && it.nth(1) == InKw { it.binder() } else { it.formula() }
            };
            self.nested(Indices, |parser| parser.bracketed_list(CloseSquare, index));
            self.second_brackets();
        }
    }

    /// `a[i][j]`.
    fn second_brackets(&mut self) {
        if self.at(OpenSquare) && self.previous().kind == CloseSquare {
            let range = self.previous().range.cover(self.token(0).range);
            let fix = (range.len() == 2.into()).then(|| Fix::replace("Write `, `", range, ", "));
            self.fail(
                ProblemKind::Syntax,
                range,
                "several indices share one pair of brackets, as in `a[i, j]`",
                fix,
            );
            self.nested(Error, |parser| parser.bracketed_list(CloseSquare, Self::formula));
        }
    }

    /// A range, a list in braces, or an expression, which must turn out to be a type's name.
    pub(super) fn set(&mut self) {
        match self.nth(0) {
            OpenBrace => {
                self.nested(List, |parser| parser.bracketed_list(CloseBrace, Self::formula))
            }
            OpenSquare => self.nested(Error, Self::range_in_brackets),
            kind if !kind.starts_operand() || self.at_boundary() => {
                self.expected("a set such as `0..3`, `{a, b}` or a type's name")
            }
            _ => self.range(),
        }
    }

    fn range(&mut self) {
        let (range, written) = (self.token(0).range, self.current_text());
        if self.at(Number) && written.contains('.') && self.nth(1) != DotDot {
            let message = "a range is written with two dots, as in `0..3`";
            self.fail(ProblemKind::Syntax, range, message, None);
        }
        if let Some(start) = self.sum()
            && self.at(DotDot)
        {
            self.wrap(start, Range, |parser| {
                parser.bump();
                parser.sum();
            });
        }
    }

    /// `[0..4]`, as PRISM writes it.
    fn range_in_brackets(&mut self) {
        let open = self.token(0).range;
        self.skip();
        self.range();
        let close = self.at(CloseSquare).then(|| self.token(0).range);
        let edits = close
            .map(|close| [open, close].map(|range| TextEdit { range, text: String::new() }).into());
        let fix = edits.map(|edits| Fix { title: "Remove the brackets".into(), edits });
        self.report(
            ProblemKind::Syntax,
            open.cover(close.unwrap_or(open)),
            "a range is written without brackets, as in `0..4`",
            fix,
        );
        self.eat(CloseSquare);
    }
}

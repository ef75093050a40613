//! `const`, `type` and `define`.

use rowan::TextRange;

use super::cursor::Parser;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, ProblemKind};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) {
        let kind = match self.nth(0) {
            ConstKw => Const,
            TypeKw => Type,
            _ => Define,
        };
        self.node(kind, |parser| {
            let has_head = if parser.current_text() == "label" {
                parser.label();
                parser.require(Equals, "`=`")
            } else {
                parser.bump();
                parser.head(kind)
            };
            if has_head {
                match kind {
                    Const => parser.constant(),
                    Type => parser.set(),
                    _ => parser.formula(),
                }
            }
            parser.terminator(kind);
        });
    }

    /// All up to the `=`. Tells whether that was there.
    fn head(&mut self, kind: SyntaxKind) -> bool {
        if kind == Const
            && matches!(self.current_text(), "int" | "bool" | "double")
            && self.nth(1) == Name
        {
            let range = self.token(0).range;
            let fix = Fix::replace(
                format!("Remove `{}`", self.shown()),
                TextRange::new(range.start(), self.token(1).range.start()),
                "",
            );
            self.report(
                ProblemKind::Syntax,
                range,
                "a constant takes its type from its value: write `const N = 3;`",
                Some(fix),
            );
            self.node(Error, Self::skip);
        }
        if self.at_boundary() || !self.eat(Name) {
            self.expected("a name");
            return false;
        }
        if kind == Define && self.at(Open) {
            self.node(Parameters, |parser| {
                parser.bracketed_list(Close, |it| _ = it.require(Name, "a parameter's name"))
            });
        }
        if self.at(Becomes) {
            let fix = Some(self.respell("="));
            self.report(
                ProblemKind::Syntax,
                self.token(0).range,
                "a declaration is written with `=`",
                fix,
            );
            self.skip();
            return true;
        }
        self.require(
            Equals,
            if kind == Const { "`=` and a value, which `--const` can override" } else { "`=`" },
        )
    }

    /// An expression, or a table of them.
    pub(super) fn constant(&mut self) {
        if self.at(OpenSquare) {
            self.nested(Table, |parser| parser.bracketed_list(CloseSquare, Self::constant));
        } else {
            self.formula();
        }
    }
}

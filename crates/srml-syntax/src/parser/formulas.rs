//! Formulas. A run of one operator is a single flat node, so length costs no depth.

use super::cursor::Parser;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, ProblemKind};

const MAX_DEPTH: usize = 256;
const LOOSEST_FIRST: [SyntaxKind; 5] = [Iff, Implies, Or, And, Until];

impl Parser<'_> {
    pub(super) fn formula(&mut self) {
        self.chain(&LOOSEST_FIRST);
    }

    /// An operand, and then chains of these operators round it, the tightest first.
    fn chain(&mut self, operators: &[SyntaxKind]) {
        if !self.nth(0).starts_operand() || self.at_boundary() || self.at_assignment(0) {
            return self.expected("a formula");
        }
        let start = self.checkpoint();
        self.operand();
        for (level, &operator) in operators.iter().enumerate().rev() {
            // Before `x' := e`, `->` is a slip for `~>`, and `and` one for `,`.
            let continues = |it: &Self| {
                it.at(operator) && !(matches!(operator, Implies | And) && it.at_assignment(1))
            };
            if continues(self) {
                self.builder.start_node_at(start, Chain.into());
                while continues(self) {
                    self.bump();
                    self.chain(&operators[level + 1..]);
                }
                self.builder.finish_node();
            }
        }
    }

    fn operand(&mut self) {
        match self.nth(0) {
            Name => self.node(Variable, |parser| {
                parser.bump();
                parser.eat(Prime);
            }),
            True | False => self.node(Literal, Self::bump),
            Number => {
                let fix = ["0", "1"]
                    .into_iter()
                    .zip(["false", "true"])
                    .find(|it| it.0 == self.current_text());
                let fix = fix.map(|(_, spelling)| self.respell(spelling));
                self.report(
                    ProblemKind::Syntax,
                    self.token(0).range,
                    "values are `true` and `false`, not numbers",
                    fix,
                );
                self.node(Error, Self::skip);
            }
            _ if self.depth == MAX_DEPTH => {
                let message =
                    format!("this formula is nested deeper than the limit of {MAX_DEPTH} levels");
                self.fail(ProblemKind::TooDeep, self.token(0).range, message, None);
                self.node(Error, Self::skip_entry_as_one_token);
            }
            kind => {
                self.depth += 1;
                if kind == Open {
                    self.node(Paren, Self::paren)
                } else {
                    self.node(Prefix, Self::prefix)
                }
                self.depth -= 1;
            }
        }
    }

    fn prefix(&mut self) {
        if self.at(JoinedOperators) {
            let spaced: Vec<String> = self.current_text().chars().map(String::from).collect();
            let (spaced, range) = (spaced.join(" "), self.token(0).range);
            let fix = Fix::replace(format!("Write `{spaced}`"), range, &spaced);
            self.report(
                ProblemKind::OperatorSpacing,
                range,
                format!("operators need spaces: write `{spaced}`"),
                Some(fix),
            );
        }
        self.bump();
        self.chain(&[]);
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
        if self.eat(Close) {
            return;
        }
        if self.at_boundary() || matches!(self.nth(0), LeadsTo | Semicolon | Comma) {
            self.fail(ProblemKind::Syntax, open, "this `(` is never closed", None);
        } else {
            self.expected("an operator or `)`");
        }
    }
}

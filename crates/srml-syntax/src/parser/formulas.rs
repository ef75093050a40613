//! Operators. A run of operators of one level is a single flat node, so length costs no depth.

use rowan::{Checkpoint, TextRange};

use super::cursor::Parser;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, ProblemKind, TextEdit};

/// `Until` stands for `R` and `W` too.
const LOOSEST_FIRST: [SyntaxKind; 5] = [Iff, Implies, Or, And, Until];

impl Parser<'_> {
    pub(super) fn formula(&mut self) {
        let first = self.token(0).range;
        let Some(start) = self.chain(&LOOSEST_FIRST) else { return };
        if self.at(QuestionMark) {
            self.wrap(start, Conditional, |parser| {
                parser.nested(Error, |it| it.question_and_colon(first))
            });
        }
    }

    /// `c ? a : b`, whose condition began at `first`.
    fn question_and_colon(&mut self, first: TextRange) {
        let question = self.token(0).range;
        let mut edits =
            vec![TextEdit { range: TextRange::empty(first.start()), text: "if ".into() }];
        let mut is_whole = true;
        for (mark, word) in [(QuestionMark, "then"), (Colon, "else")] {
            is_whole &= self.at(mark);
            if is_whole {
                let gap = TextRange::new(self.previous().range.end(), self.token(1).range.start());
                let range =
                    if self.text[gap].trim().len() == 1 { gap } else { self.token(0).range };
                edits.push(TextEdit { range, text: format!(" {word} ") });
                self.skip();
                self.formula();
            }
        }
        let fix = is_whole.then(|| Fix { title: "Write `if … then … else`".into(), edits });
        self.fail(
            ProblemKind::Syntax,
            question,
            "SRML writes `c ? a : b` as `if c then a else b`",
            fix,
        );
    }

    /// Reports a missing operand, or else gives the place where the one at the cursor starts.
    pub(super) fn operand_start(&mut self) -> Option<Checkpoint> {
        let is_target = self.at_target(0, false);
        if !self.nth(0).starts_operand() || self.at_boundary() || is_target {
            if !(is_target && self.fail_at_unclosed_bracket()) {
                self.expected("a formula");
            }
            return None;
        }
        Some(self.checkpoint())
    }

    /// An operand, and then chains of these operators round it, the tightest first.
    fn chain(&mut self, operators: &[SyntaxKind]) -> Option<Checkpoint> {
        self.fail_at_probability();
        let start = self.operand_start()?;
        if self.nth(0).is_prefix_operator() {
            self.nested(Prefix, Self::prefix);
        } else {
            self.comparison(start);
        }
        for (level, &operator) in operators.iter().enumerate().rev() {
            // Before `x' := e`, `->` is a slip for `~>`, and `and` one for `,`.
            let continues = |it: &Self| match operator {
                Until => it.nth(0).is_until_like(),
                Implies => it.at(Implies) && !it.at_action(1),
                And => it.at(And) && !it.at_assignment(1),
                _ => it.at(operator),
            };
            if continues(self) {
                self.wrap(start, Chain, |parser| {
                    while continues(parser) {
                        parser.bump();
                        parser.chain(&operators[level + 1..]);
                    }
                });
            }
        }
        Some(start)
    }

    pub(super) fn prefix(&mut self) {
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
        let operator = self.nth(0);
        self.bump();
        if self.at(OpenSquare) && operator != Not {
            self.nested(Bounds, |parser| parser.bounds(operator));
        }
        self.chain(&[]);
    }

    fn bounds(&mut self, operator: SyntaxKind) {
        let open = self.token(0).range;
        self.bump();
        self.sum();
        if operator != Next && self.at(Comma) {
            let fix = Some(self.respell(".."));
            self.report(
                ProblemKind::Syntax,
                self.token(0).range,
                "bounds are written `[first..last]`",
                fix,
            );
            self.skip();
            self.sum();
        } else if operator != Next
            && self.require(DotDot, "`..` and the last step, as in `F[0..2]`")
        {
            self.sum();
        } else if self.at(DotDot) {
            let message = "`X` takes one number of steps; for a stretch of steps, write `F[a..b]` or `G[a..b]`";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        }
        self.close(open, CloseSquare);
    }

    fn comparison(&mut self, start: Checkpoint) {
        self.sum_from(start);
        if self.at(InKw) {
            self.wrap(start, Membership, |parser| {
                parser.bump();
                parser.set();
            });
        } else if self.nth(0).is_comparison() {
            self.wrap(start, Comparison, |parser| {
                parser.bump();
                parser.sum();
            });
        } else {
            return;
        }
        if (self.nth(0).is_comparison() || self.at(InKw)) && !self.fail_at_unclosed_bracket() {
            let message = "comparisons do not chain: write `a < b and b < c`, or add brackets";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        }
    }

    pub(super) fn sum(&mut self) -> Option<Checkpoint> {
        let start = self.operand_start()?;
        self.sum_from(start);
        Some(start)
    }

    fn sum_from(&mut self, start: Checkpoint) {
        self.product_from(start);
        if matches!(self.nth(0), Plus | Minus) {
            self.wrap(start, Arithmetic, |parser| {
                while parser.eat(Plus) || parser.eat(Minus) {
                    parser.operand_start().into_iter().for_each(|start| parser.product_from(start));
                }
            });
        }
    }

    fn product_from(&mut self, start: Checkpoint) {
        self.factor(start);
        if matches!(self.nth(0), Star | Slash | Percent) {
            self.wrap(start, Arithmetic, |parser| {
                while parser.eat(Star) || parser.eat(Slash) || parser.eat(Percent) {
                    parser.operand_start().into_iter().for_each(|start| parser.factor(start));
                }
            });
        }
    }

    fn factor(&mut self, start: Checkpoint) {
        self.operand();
        if self.at_power() {
            self.wrap(start, Error, Self::exponents);
        }
    }
}

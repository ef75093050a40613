//! Commands and claims, and what assertions share with them.

use super::actions::Slips;
use super::cursor::Parser;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, ProblemKind};

impl Parser<'_> {
    pub(super) fn entry(&mut self, kind: SyntaxKind) {
        (self.entry, self.is_lost) = (Some(self.token(0).range.start()), false);
        self.node(kind, |parser| {
            if let Some(item) = parser.foreign_item() {
                return parser.skip_foreign_item(item);
            } else if !parser.eat(Bullet) && !parser.missing_bullet(kind) {
                return parser.skip_until(|_| false);
            }
            parser.entry_label();
            if parser.eat(ForKw) && !parser.binders() {
                parser.skip_until(|it| it.at(Colon) || it.at(LeadsTo) || it.at(Semicolon));
                parser.eat(Colon);
            }
            let is_measure = matches!(parser.nth(0), MaximizeKw | MinimizeKw);
            if kind == Assertion {
                parser.assertion();
            } else if kind == Command && is_measure {
                let message = "a measure is a goal, so `goal` is missing before it";
                parser.fail(ProblemKind::Syntax, parser.token(0).range, message, None);
            } else if kind == Command {
                parser.command();
            } else {
                if is_measure {
                    parser.measure();
                } else {
                    parser.formula();
                }
                parser.worth();
            }
            parser.terminator(kind);
        });
        (self.entry, self.is_lost) = (None, false);
    }

    fn entry_label(&mut self) {
        if !self.at(OpenSquare) {
            return;
        }
        if (self.nth(1), self.nth(2)) == (Name, CloseSquare) {
            return self.node(Label, |parser| (0..3).for_each(|_| parser.bump()));
        }
        let message = "a label is one name in square brackets, as in `:: [refuse] true ~> skip;`";
        self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        let length = self.rest_of_entry().position(|it| it == CloseSquare).unwrap_or(0) + 1;
        self.node(Error, |parser| (0..length).for_each(|_| parser.skip()));
    }

    fn measure(&mut self) {
        self.bump();
        if self.nth(0).starts_operand() && !self.at_boundary() {
            self.formula();
        } else {
            self.expected("a number, as in `maximize score`");
        }
    }

    /// It is read after any claim, so that an entry can be parsed without knowing its section.
    fn worth(&mut self) {
        if self.at(WorthKw) {
            self.node(Worth, |parser| {
                parser.bump();
                if parser.nth(0).starts_operand() && !parser.at_boundary() {
                    parser.sum();
                } else {
                    parser.expected("a number, as in `worth 2`");
                }
            });
        }
    }

    /// Tells whether what follows looks like an entry all the same.
    fn missing_bullet(&mut self, kind: SyntaxKind) -> bool {
        // The literature marks a command with `[]`.
        let is_marker = self.at(Colon) || (kind == Command && self.at(Always));
        let has_arrow = self.rest_of_entry().any(|it| it == LeadsTo);
        if kind == Command && self.at(OpenSquare) && self.nth(2) == CloseSquare {
            let range = self.token(0).range.cover(self.token(2).range);
            let message = "a command starts with `::`, even if it has a label: write `:: [label] guard ~> x' := e;`";
            self.fail(ProblemKind::Syntax, range, message, None);
            self.node(Error, |parser| {
                for _ in 0..parser.rest_of_entry().count().min(3) {
                    parser.skip();
                }
            });
            return true;
        }
        let is_entry = self.nth(usize::from(is_marker)).starts_operand()
            && !self.at(Minus)
            && match kind {
                Command => has_arrow || (is_marker && self.rest_of_entry().any(|it| it == Implies)),
                _ => {
                    self.previous().kind != Semicolon
                        || self.nth(self.rest_of_entry().count()) == Semicolon
                }
            };
        let range = self.token(0).range;
        if self.at(Semicolon) || (self.at(Colon) && self.nth(1) == Bullet) {
            self.fail_at_stray_token();
            return false;
        } else if !is_entry {
            self.expected("`::` or the next section");
            return false;
        }
        let fix = if is_marker { self.respell("::") } else { Fix::insert(range.start(), ":: ") };
        let message = match (kind, has_arrow) {
            (Command, true) => "a command starts with `::`",
            (Command, false) => "a command starts with `::`, and is written `:: guard ~> x' := e;`",
            (Assertion, _) => "an assertion starts with `::`",
            _ => "a formula here starts with `::`",
        };
        self.fail(ProblemKind::Syntax, range, message, Some(fix));
        if is_marker {
            self.skip();
        }
        true
    }

    fn command(&mut self) {
        let arrow = self.rest_of_entry().position(|it| it == LeadsTo);
        self.action_start = self.position + arrow.unwrap_or(0);
        let mut slips = Slips::default();
        self.guard(&mut slips);
        self.action(&mut slips);
        self.problems.extend(slips.into_problem());
        self.action_start = usize::MAX;
    }

    fn guard(&mut self, slips: &mut Slips) {
        if self.at_assignment(0) || self.at(LeadsTo) {
            let range = self.token(0).range;
            let fix =
                Fix::insert(range.start(), if self.at(LeadsTo) { "true " } else { "true ~> " });
            self.fail(
                ProblemKind::Syntax,
                range,
                "a command needs a guard, as in `:: true ~> x' := e;`",
                Some(fix),
            );
            self.eat(LeadsTo);
            return;
        }
        if self.at_boundary() {
            return self.expected("a guard");
        }
        let (start, first) = (self.checkpoint(), self.position);
        self.formula();
        if self.at(Comma) && self.rest_of_entry().any(|it| it == LeadsTo) {
            self.conjunction_with_commas(first);
            self.builder.start_node_at(start, Chain.into());
            self.builder.finish_node();
        }
        self.arrow(slips);
    }

    /// `a, b ~>`. The guard began at token `first`.
    fn conjunction_with_commas(&mut self, first: usize) {
        let (range, mut edits) = (self.token(0).range, Vec::new());
        while self.at(Comma) {
            edits.extend(self.respell("and").edits);
            self.skip();
            self.formula();
        }
        // Next to a looser operator, `and` would group otherwise than the comma suggests.
        let kinds = self.tokens.significant[first..self.position].iter().map(|it| it.kind);
        let is_evident = !kinds.into_iter().any(|it| matches!(it, Or | Implies | Iff));
        let fix = is_evident.then(|| Fix { title: "Write `and`".into(), edits });
        self.fail(
            ProblemKind::Syntax,
            range,
            "a guard is one formula: join its conditions with `and`, not `,`",
            fix,
        );
    }

    pub(super) fn terminator(&mut self, kind: SyntaxKind) {
        if self.at_boundary() {
            if self.fail_at_comment_with(";", (kind == Command).then_some(" - 1")) {
                return;
            }
            let last = self.previous().range;
            let message = format!(
                "a `;` is missing at the end of this {}",
                match kind {
                    Command => "command",
                    Claim => "formula",
                    Assertion => "assertion",
                    _ => "declaration",
                }
            );
            self.report(ProblemKind::Spelling, last, message, Some(Fix::insert(last.end(), ";")));
        } else if !self.eat(Semicolon) {
            self.expected(if kind == Concept { "`;`" } else { "an operator or `;`" });
            self.skip_until(|it| it.at(Semicolon));
            self.eat(Semicolon);
        }
    }
}

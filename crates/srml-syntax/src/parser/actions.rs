//! The arrow and the assignments of a command.

use rowan::TextRange;

use super::cursor::Parser;
use super::habits::NO_CHANCE;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, Problem, ProblemKind, TextEdit};

/// The wrong marks of one action. Together they are one mistake, as in PRISM's `-> (a' = 1) & (b' = 2)`.
#[derive(Default)]
pub(super) struct Slips(Vec<Problem>);

impl Slips {
    pub(super) fn into_problem(self) -> Option<Problem> {
        let mut slips = self.0.into_iter();
        let mut first = slips.next()?;
        if slips.len() > 0 {
            let fixes = first.fix.into_iter().chain(slips.filter_map(|it| it.fix));
            let mut edits: Vec<TextEdit> = fixes.flat_map(|it| it.edits).collect();
            edits.sort_by_key(|it| (it.range.start(), it.range.end()));
            first.fix = Some(Fix { title: "Write it with `~>`, `:=` and `,`".into(), edits });
            first.message += "; a command is written `:: guard ~> x' := e, y' := f;`";
        }
        Some(first)
    }
}

impl Parser<'_> {
    fn slip(&self, slips: &mut Slips, range: TextRange, message: impl Into<String>, fix: Fix) {
        if !self.is_lost {
            let (kind, message, fix) = (ProblemKind::Syntax, message.into(), Some(fix));
            slips.0.push(Problem { kind, range, message, fix, entry: self.entry });
        }
    }

    /// At `x' :=`, or at one of the usual slips for it, perhaps in brackets.
    pub(super) fn at_assignment(&self, ahead: usize) -> bool {
        let may_be_equals = self.depth == 0 && self.position >= self.action_start;
        self.at_target(ahead + usize::from(self.nth(ahead) == Open), may_be_equals)
    }

    /// At `x' :=` or `x :=`, or if `may_be_equals` also at `x' =`.
    pub(super) fn at_target(&self, ahead: usize, may_be_equals: bool) -> bool {
        if self.nth(ahead) != Name {
            return false;
        }
        let after = self.after_indices(ahead + 1);
        let is_primed = self.nth(after) == Prime;
        let sign = self.nth(after + usize::from(is_primed));
        sign == Becomes || (sign == Equals && is_primed && may_be_equals)
    }

    /// How far ahead the token lies that follows any indices starting at `ahead`.
    fn after_indices(&self, mut ahead: usize) -> usize {
        let mut depth = 0;
        // No place has indices this long, and a bound keeps unclosed brackets from costing time.
        for _ in 0..1000 {
            match self.nth(ahead) {
                OpenSquare => depth += 1,
                CloseSquare if depth > 0 => depth -= 1,
                kind if depth == 0
                    || matches!(kind, Semicolon | LeadsTo | Becomes)
                    || self.is_boundary(ahead) =>
                {
                    break;
                }
                _ => {}
            }
            ahead += 1;
        }
        if depth == 0 { ahead } else { usize::MAX / 2 }
    }

    pub(super) fn arrow(&mut self, slips: &mut Slips) {
        if self.eat(LeadsTo) || self.fail_at_comment_with("~>", None) {
            return;
        }
        let range = self.token(0).range;
        if self.at_action(1) && matches!(self.nth(0), Implies | Unknown | Colon) {
            let message =
                format!("`~>` separates the guard from the assignments, not `{}`", self.shown());
            self.slip(slips, range, message, self.respell("~>"));
            self.skip();
        } else if self.at_assignment(0) {
            let fix = Fix::insert(range.start(), "~> ");
            self.slip(slips, range, "expected `~>` before the assignments", fix);
        } else if self.at(Semicolon) {
            let message = "a command needs `~>` and assignments; if this is a goal, `goal` is missing before it";
            self.fail(ProblemKind::Syntax, range, message, None);
        } else {
            self.expected("an operator or `~>`");
            self.skip_until(|it| it.at(LeadsTo) || it.at(Semicolon) || it.at_assignment(0));
            self.eat(LeadsTo);
        }
    }

    pub(super) fn action(&mut self, slips: &mut Slips) {
        if self.eat(SkipKw) {
            return;
        } else if self.at_true_as_action(0) {
            let message = "a command that assigns nothing has `skip`, not `true`";
            self.slip(slips, self.token(0).range, message, self.respell("skip"));
            return self.skip();
        } else if self.at_probability(0) {
            self.fail(ProblemKind::Syntax, self.token(0).range, NO_CHANCE, None);
            return self.skip_until(|it| it.at(Semicolon));
        }
        let mut is_in_brackets = false;
        loop {
            if self.at(Open) && self.at_assignment(0) {
                self.needless_bracket(slips);
                is_in_brackets = true;
            }
            if self.at(Name) && !self.at_boundary() {
                self.node(Assignment, |parser| parser.assignment(slips));
            } else {
                self.expected("an assignment such as `x' := true`");
            }
            if is_in_brackets && self.at(Close) {
                self.needless_bracket(slips);
                is_in_brackets = false;
            }
            if !self.separator(slips) {
                return;
            }
        }
    }

    /// At assignments, or at what PRISM has in their place in a command that lacks its `~>`.
    pub(super) fn at_action(&self, ahead: usize) -> bool {
        let may_be_action = self.depth == 0 && self.position >= self.action_start;
        let lacks_arrow =
            || self.tokens.significant.get(self.action_start).is_some_and(|it| it.kind != LeadsTo);
        self.at_assignment(ahead)
            || (may_be_action
                && lacks_arrow()
                && (self.at_true_as_action(ahead) || self.at_probability(ahead)))
    }

    fn at_true_as_action(&self, ahead: usize) -> bool {
        self.nth(ahead) == True && (self.nth(ahead + 1) == Semicolon || self.is_boundary(ahead + 1))
    }

    /// At the `0.5 :` or `1 - p :` before an outcome.
    fn at_probability(&self, ahead: usize) -> bool {
        let kinds = (ahead..).map(|it| self.nth(it));
        let is_weight =
            |it: &SyntaxKind| matches!(it, Name | Number | Open | Close) || it.is_arithmetic();
        let colon = ahead + kinds.take_while(is_weight).count();
        colon > ahead && self.nth(colon) == Colon && self.at_assignment(colon + 1)
    }

    fn needless_bracket(&mut self, slips: &mut Slips) {
        let range = self.token(0).range;
        let fix = Fix::replace("Remove the bracket", range, "");
        self.slip(slips, range, "an assignment has no brackets round it", fix);
        self.skip();
    }

    /// Takes what stands between two assignments, and tells whether another follows.
    fn separator(&mut self, slips: &mut Slips) -> bool {
        if self.at(And) && self.at_assignment(1) {
            let range = self.token(0).range;
            self.slip(slips, range, "assignments are joined by `,`", self.respell(","));
            self.skip();
            return true;
        }
        if !self.at_boundary()
            && !matches!(self.nth(0), Comma | Semicolon)
            && !self.at_assignment(0)
        {
            self.expected("an operator, `,` or `;`");
            self.skip_until(|it| it.at(Comma) || it.at(Semicolon) || it.at_assignment(0));
        }
        let range = self.token(0).range;
        if self.at(Semicolon) && self.at_assignment(1) {
            let message = "`;` between assignments is read as `,`, the standard spelling";
            self.report(ProblemKind::Spelling, range, message, Some(self.respell(",")));
            self.skip();
        } else if !self.at_assignment(0) {
            return self.eat(Comma);
        } else if !self.fail_at_comment_with(",", Some(" - 1")) {
            let fix = Fix::insert(self.previous().range.end(), ",");
            self.slip(slips, range, "expected `,` between assignments", fix);
        }
        true
    }

    fn assignment(&mut self, slips: &mut Slips) {
        let first = self.token(0).range;
        self.bump();
        self.place_indices();
        let name = first.cover(self.previous().range);
        if self.at(Prime) && self.nth(1) == OpenSquare {
            let message =
                format!("the prime comes after the indices, as in `{}[i]' :=`", &self.text[first]);
            return self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        }
        if !self.eat(Prime) {
            if !matches!(self.nth(0), Becomes | Equals) {
                return self.expected("`' :=` and the next value");
            }
            let mut fix = Fix::insert(name.end(), "'");
            fix.edits
                .extend(self.at(Equals).then(|| self.respell(":=").edits).into_iter().flatten());
            let message =
                format!("an assignment sets the next value: write `{}' :=`", &self.text[name]);
            self.slip(slips, name, message, fix);
        } else if self.at(Equals) {
            let message = "an assignment is written with `:=`";
            self.slip(slips, self.token(0).range, message, self.respell(":="));
        } else if !self.at(Becomes) {
            return self.expected("`:=`");
        }
        self.skip();
        self.formula();
    }
}

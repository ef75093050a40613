//! `concept`, and profiles with their strategies.

use srml_model::ConceptName;

use super::cursor::Parser;
use crate::tree::SyntaxKind::*;
use crate::tree::{Fix, ProblemKind};

impl Parser<'_> {
    /// Any name will do here. A later check says if it is no concept, and offers the nearest one.
    pub(super) fn concept(&mut self) {
        self.node(Concept, |parser| {
            parser.bump();
            if parser.at_boundary() || !parser.eat(Name) {
                parser.expected(&ConceptName::list("`", |it| !it.takes_limit()));
            } else if parser.eat(Colon) {
                parser.require(Number, "the most players who deviate together, as in `strong:2`");
            }
            parser.terminator(Concept);
        });
    }

    pub(super) fn profile(&mut self) {
        self.node(Profile, |parser| {
            parser.profile_header();
            while parser.at(StrategyKw) {
                parser.is_lost = false;
                parser.node(Strategy, Self::strategy);
            }
        });
    }

    fn profile_header(&mut self) {
        if !self.eat(ProfileKw) {
            let range = self.token(0).range;
            let fix = Fix::insert(range.start(), "profile plan ");
            let message = "a strategy belongs to a profile: write `profile` and a name before it";
            return self.fail(ProblemKind::Syntax, range, message, Some(fix));
        }
        if self.at_boundary() || !self.eat(Name) {
            self.expected("the profile's name");
        }
        self.end_header("`strategy`");
        if matches!(self.nth(0), InitKw | UpdateKw | Bullet) {
            let message =
                "commands belong to a strategy: write `strategy` and a player before them";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
            self.node(Strategy, Self::sections);
        }
    }

    fn strategy(&mut self) {
        self.bump();
        if !self.eat(Name) {
            self.expected("the name of a player");
        }
        self.place_indices();
        if self.at(RemembersKw) || self.at(ControlsKw) {
            self.node(Controls, Self::memory);
        }
        self.end_header("`remembers`, `init` or `update`");
        if self.at(Bullet) {
            // A strategy often has no `init`, so only the author knows which keyword is missing.
            let message = "expected `init` or `update` before the first command";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
            self.node(Update, |parser| parser.entries(Command));
        }
        self.sections();
    }

    fn memory(&mut self) {
        if !self.eat(RemembersKw) {
            let message = "a strategy assigns its player's variables without declaring them, and `remembers` its own";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
            self.skip();
        }
        self.variables();
    }

    /// Passes over whatever stands between a header and the next boundary.
    pub(super) fn end_header(&mut self, wanted: &str) {
        if self.at_boundary() {
            return;
        } else if matches!(self.nth(0), Semicolon | Colon) && self.is_boundary(1) {
            self.fail_at_stray_token();
        } else {
            self.expected(wanted);
        }
        self.skip_until(|_| false);
    }
}

//! Tests and their assertions.

use super::cursor::Parser;
use crate::tree::ProblemKind;
use crate::tree::SyntaxKind::*;

impl Parser<'_> {
    pub(super) fn test(&mut self) {
        self.node(Test, |parser| {
            parser.bump();
            if parser.at_boundary() || !parser.eat(Name) {
                parser.expected("the test's name");
            }
            parser.end_header("`::` and an assertion");
            parser.entries(Assertion);
        });
    }

    /// What follows the label and the `for`.
    pub(super) fn assertion(&mut self) {
        self.fail_at_keyword_as_player();
        if self.eat(GivenKw) {
            self.node(Given, Self::given);
            while !self.is_lost && self.eat(Comma) {
                self.node(Given, Self::given);
            }
            if !self.require(Colon, "`,` or `:` after what is given") {
                self.skip_until(|it| it.at(Colon) || it.at(Semicolon));
                self.eat(Colon);
            }
            self.fail_at_keyword_as_player();
        }
        match (self.nth(0), self.nth(1)) {
            (SomeKw | NoKw | EveryKw, _) => {
                let needs_formula = self.at(EveryKw);
                self.bump();
                self.concept_name("`run` or a concept, such as `nash`");
                if self.eat(HasKw) {
                    self.formula();
                } else if needs_formula || !(self.at(Semicolon) || self.at_boundary()) {
                    self.expected("`has` and a formula");
                }
            }
            (Name, IsKw) => {
                (0..2).for_each(|_| self.bump());
                self.eat(NotKw);
                self.concept_name("a concept, such as `nash`");
            }
            (Name | AllKw, _) if self.rest_of_entry().any(|it| matches!(it, CanKw | CannotKw)) => {
                self.node(Who, Self::who);
                if !self.eat(CannotKw) {
                    self.require(CanKw, "`can force` or `cannot force`");
                }
                if self.require(ForceKw, "`force` and a formula") {
                    self.formula();
                }
            }
            _ => self.expected("an assertion, such as `every nash has G p`, `some spe`, `plan is nash` or `ann can force F p`"),
        }
    }

    fn fail_at_keyword_as_player(&mut self) {
        let is_verb = matches!(self.nth_text(1), "can" | "cannot" | "is") && self.nth(2) != Equals;
        if matches!(self.nth(0), GivenKw | SomeKw | EveryKw | NoKw) && is_verb {
            let word = self.shown();
            let message = format!(
                "`{word}` is a keyword at the start of an assertion, so a player or a profile with that name cannot stand here; rename it"
            );
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
        }
    }

    fn given(&mut self) {
        if self.at(Name) && self.nth(1) == Equals {
            (0..2).for_each(|_| self.bump());
            return self.constant();
        } else if !self.at(Name) && !self.at(AllKw) || self.at_boundary() {
            return self.expected(
                "a constant with its value, as in `N = 3`, or players who follow a profile",
            );
        }
        self.node(Who, Self::who);
        if self.require(FollowKw, "`follow` and a profile, or `=` and a value")
            && (self.at_boundary() || !self.eat(Name))
        {
            self.expected("the name of a profile");
        }
    }

    fn who(&mut self) {
        if self.eat(AllKw) {
            if self.at(OpenSquare) {
                let message = "`all` is a keyword here, so a player with that name cannot stand here; rename it";
                return self.fail(ProblemKind::Syntax, self.previous().range, message, None);
            } else if !self.eat(ButKw) {
                return;
            } else if self.eat(AnyKw) {
                self.sum();
                return;
            }
        }
        loop {
            if !self.at(Name) || self.at_boundary() {
                return self.expected("the name of a player");
            }
            self.node(Player, |parser| {
                parser.bump();
                parser.place_indices();
            });
            if !self.eat(And) {
                return;
            }
        }
    }

    /// Any name will do here. A later check says if it is no concept, and offers the nearest one.
    fn concept_name(&mut self, wanted: &str) {
        if !self.at(Name) || self.at_boundary() {
            return self.expected(wanted);
        }
        self.node(Concept, |parser| {
            parser.bump();
            if parser.eat(Colon) {
                parser.require(Number, "the most players who deviate together, as in `strong:2`");
            }
        });
    }
}

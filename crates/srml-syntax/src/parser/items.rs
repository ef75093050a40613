//! Files, modules and sections.

use super::cursor::Parser;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, ProblemKind};

impl Parser<'_> {
    pub(super) fn file(&mut self) {
        self.builder.start_node(File.into());
        while !self.at(End) {
            self.is_lost = false;
            if let Some(item) = self.foreign_item() {
                self.skip_foreign_item(item);
                continue;
            }
            match self.nth(0) {
                _ if self.at_module() => self.module(),
                PropertyKw => self.section(Property),
                ConstKw | TypeKw | DefineKw => self.declaration(),
                ConceptKw => self.concept(),
                ProfileKw | StrategyKw => self.profile(),
                TestKw => self.test(),
                OldGoalsKw | PayoffsKw => self.unsupported_section(),
                kind => {
                    let message = match kind {
                        InitKw | UpdateKw | GoalKw => {
                            format!("`{}` belongs inside a module", self.shown())
                        }
                        _ => format!(
                            "expected `module`, `property`, `const`, `type`, `define`, `concept`, `profile` or `test`, found `{}`",
                            self.shown()
                        ),
                    };
                    self.report(ProblemKind::Syntax, self.token(0).range, message, None);
                    self.swallow(Self::at_item);
                }
            }
        }
        self.flush(true);
        self.builder.finish_node();
    }

    /// A text that holds only what `content` reads.
    pub(super) fn lone(&mut self, content: fn(&mut Self)) {
        self.builder.start_node(File.into());
        // On one line, a comment could only be a slip that drops the rest of the formula.
        if let Some(comment) = self.tokens.all.iter().find(|it| it.kind == Comment) {
            self.fail(
                ProblemKind::Syntax,
                comment.range,
                "`--` would start a comment; implication is `->`",
                None,
            );
        }
        content(self);
        if !self.eat(Semicolon) && !self.at(End) {
            self.expected("an operator");
        }
        if !self.at(End) {
            self.fail(ProblemKind::Syntax, self.token(0).range, "expected a single formula", None);
            self.swallow(|_| false);
        }
        self.flush(true);
        self.builder.finish_node();
    }

    fn at_item(&self) -> bool {
        self.at_module() || self.at(PropertyKw) || self.nth(0).is_declaration_keyword()
    }

    fn at_module(&self) -> bool {
        self.at(ModuleKw) || (self.at(Name) && self.nth(1) == ControlsKw)
    }

    /// Puts one or more tokens into an error node without judging them.
    fn swallow(&mut self, stop: impl Fn(&Self) -> bool) {
        self.node(Error, |parser| {
            loop {
                parser.skip();
                let is_done = parser.at(End) || stop(parser);
                // The lines of an old `goals` section are lexed as comments.
                parser.flush(false);
                if is_done {
                    break;
                }
            }
        });
    }

    fn unsupported_section(&mut self) {
        let (kind, message) = match self.nth(0) {
            PayoffsKw => (
                ProblemKind::Payoffs,
                "a `payoffs` section belongs to another dialect; give each goal its worth, as in `goal :: G F a worth 3;`",
            ),
            _ => (
                ProblemKind::OlderDialect,
                "a `goals` section is an older dialect; each goal belongs in its module, as `goal :: formula;`",
            ),
        };
        self.report(kind, self.token(0).range, message, None);
        self.swallow(|parser| parser.at_boundary() && !parser.at(Bullet));
    }

    fn module(&mut self) {
        self.node(Module, |parser| {
            parser.header();
            parser.sections();
        });
    }

    /// Those of a module or a strategy.
    pub(super) fn sections(&mut self) {
        loop {
            match self.nth(0) {
                InitKw => self.section(Init),
                UpdateKw => self.section(Update),
                GoalKw => self.section(Goal),
                Bullet => {
                    let fix = Fix::insert(self.token(0).range.start(), "init ");
                    self.report(
                        ProblemKind::Syntax,
                        self.token(0).range,
                        "expected `init` before the first command",
                        Some(fix),
                    );
                    self.node(Init, |parser| parser.entries(Command));
                }
                OldGoalsKw | PayoffsKw => self.unsupported_section(),
                _ => break,
            }
            self.is_lost = false;
        }
    }

    fn header(&mut self) {
        if !self.eat(ModuleKw) {
            let fix = Fix::insert(self.token(0).range.start(), "module ");
            self.report(
                ProblemKind::Syntax,
                self.token(0).range,
                "a module starts with `module`",
                Some(fix),
            );
        }
        if !self.eat(Name) {
            self.expected("the module's name");
        }
        self.place_indices();
        if self.at(Equals) {
            let message = "SRML does not copy a module by renaming: write it once as a family, such as `module m[i in 1..3] controls x[i]`";
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
            return self.swallow(Self::at_item);
        } else if self.is_lost
            && !self.at(ControlsKw)
            && self.rest_of_entry().any(|it| it == ControlsKw)
        {
            self.skip_until(|parser| parser.at(ControlsKw));
        }
        // A name such as `my-module` is several tokens.
        if !self.at(ControlsKw)
            && let Some(junk) =
                (0..8).find(|&it| self.nth(it) == ControlsKw || self.nth(it) == Bullet)
            && self.nth(junk) == ControlsKw
            && (0..junk - 1).all(|it| !self.is_boundary(it))
        {
            let message = format!(
                "expected `controls`, found `{}`; a name has only letters, digits and `_`",
                self.shown()
            );
            self.fail(ProblemKind::Syntax, self.token(0).range, message, None);
            self.node(Error, |parser| (0..junk).for_each(|_| parser.skip()));
        }
        if self.at_boundary() {
            return self.expected("`controls`");
        }
        self.node(Controls, |parser| {
            if !parser.eat(ControlsKw) {
                let fix = parser
                    .at(Name)
                    .then(|| Fix::insert(parser.token(0).range.start(), "controls "));
                parser.fail(
                    ProblemKind::Syntax,
                    parser.token(0).range,
                    "expected `controls` and the module's variables",
                    fix,
                );
            }
            parser.variables();
        });
    }

    pub(super) fn variables(&mut self) {
        loop {
            if self.at(Name) {
                self.node(Declaration, Self::variable);
            } else {
                self.expected("a variable's name");
            }
            if self.at_boundary() {
                return;
            } else if self.at(Name) {
                let fix = Fix::insert(self.previous().range.end(), ",");
                self.fail(
                    ProblemKind::Syntax,
                    self.token(0).range,
                    "expected `,` between variables, or `:` before a type",
                    Some(fix),
                );
            } else if self.at(ControlsKw) {
                let (range, fix) = (self.token(0).range, Some(self.respell(",")));
                self.report(ProblemKind::Syntax, range, "a module has one `controls` list", fix);
                self.skip();
            } else if self.at(Semicolon) && matches!(self.nth(1), Always | OpenSquare) {
                // PRISM's commands follow its variables directly.
                self.expected("`,` or `init`");
                return self.skip_until(|_| false);
            } else if matches!(self.nth(0), Semicolon | Colon) && self.is_boundary(1) {
                self.fail_at_stray_token();
                return self.skip_until(|_| false);
            } else if !self.eat(Comma) {
                self.expected("`,` or `init`");
                self.skip_until(|parser| parser.at(Name));
            }
        }
    }

    fn variable(&mut self) {
        let name = self.token(0).range;
        self.bump();
        self.place_indices();
        // A colon before `init` is a slip, which the caller reports.
        if self.at(Colon)
            && !(self.is_boundary(1) && self.previous().range.end() == self.token(0).range.start())
        {
            self.bump();
            self.set();
        }
        if self.at_initial_value() {
            self.node(Error, |parser| parser.initial_value(name));
        }
    }

    fn section(&mut self, kind: SyntaxKind) {
        self.is_lost = false;
        self.node(kind, |parser| {
            parser.bump();
            parser.entries(if matches!(kind, Init | Update) { Command } else { Claim });
        });
    }

    pub(super) fn entries(&mut self, kind: SyntaxKind) {
        while self.at(Bullet) || !self.at_boundary() {
            self.flush(true);
            self.entry(kind);
        }
    }
}

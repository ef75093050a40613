//! Completion in a test, up to an assertion's formula.

use srml_analysis::hir::{ItemKind, SectionKind};
use srml_model::CONCEPTS;
use srml_syntax::SyntaxKind::{self, *};
use srml_syntax::SyntaxToken;

use super::offers::{Completer, CompletionKind};

const STATEMENTS: [(&str, &str); 3] = [
    ("every", "there is an equilibrium, and the formula holds in each"),
    ("some", "there is an equilibrium, or one in which the formula holds"),
    ("no", "there is no equilibrium, or none in which the formula holds"),
];
const ALL: [(&str, &str); 1] = [("all", "every player")];
const FORCING: [(&str, &str); 2] =
    [("can force", "whatever the others do"), ("cannot force", "the others can prevent it")];

impl Completer<'_> {
    /// `previous` is the token before the word. Tells whether the word stands where only a test's own
    /// words, players, profiles and constants can.
    pub(super) fn in_test(&mut self, previous: &SyntaxToken) -> bool {
        let parents = Vec::from_iter(previous.parent_ancestors().map(|it| it.kind()));
        let is_in = |kind: SyntaxKind| parents.contains(&kind);
        let words = previous
            .parent_ancestors()
            .find(|it| it.kind() == Assertion)
            .into_iter()
            .flat_map(|it| it.children_with_tokens());
        let before = Vec::from_iter(
            words
                .filter(|it| it.text_range().start() <= previous.text_range().start())
                .map(|it| it.kind()),
        );
        match (previous.kind(), &parents[..]) {
            _ if !is_in(Test) => return false,
            (TestKw, _) => {}
            (Semicolon, _) | (Name, [Test, ..]) => {
                self.add(
                    CompletionKind::Snippet,
                    "assertion",
                    ":: every nash has formula;",
                    ":: every ${1:nash} has $2;",
                );
                self.items();
            }
            (HasKw | ForceKw, _) => self.operands(SectionKind::Property),
            (AnyKw, _) | (Equals, [Given, ..]) => self.operands(SectionKind::Init),
            (Bullet | Colon, [Assertion, ..]) | (CloseSquare, [Label, ..]) => {
                self.plain(CompletionKind::Keyword, &STATEMENTS);
                self.typed_words(
                    !before.contains(&GivenKw),
                    &[("given", "other constants, or players who follow a profile")],
                );
                self.typed_words(
                    previous.kind() != Colon,
                    &[("for", "one for each member of a set")],
                );
                self.profiles();
                self.group();
            }
            (Comma, [Assertion, ..]) if !before.contains(&GivenKw) => {}
            (GivenKw | Comma, [Assertion, ..]) => {
                self.items_of(ItemKind::Constant, |_| true);
                self.group();
            }
            (ButKw | And, [Who, ..]) => {
                self.typed_words(
                    previous.kind() == ButKw && is_in(Given),
                    &[("any", "each set of at most this many players")],
                );
                self.players();
            }
            (FollowKw, _) => self.profiles(),
            (SomeKw | EveryKw | NoKw | IsKw | NotKw, _) => {
                self.concepts_of_assertion(previous.kind())
            }
            (CanKw | CannotKw, _) => self.plain(CompletionKind::Keyword, &[("force", "")]),
            (_, [Concept, ..]) => {
                self.typed_words(!before.contains(&IsKw), &[("has", "a formula about its run")])
            }
            (
                AllKw | Name | CloseSquare | Number,
                [Who | Player, ..] | [Indices, Player, ..] | [Literal | Variable, Who, ..],
            ) => {
                self.typed_words(previous.kind() == AllKw, &[("but", "")]);
                self.typed_words(
                    is_in(Given),
                    &[("follow", "a profile"), ("follows", "a profile")],
                );
                self.typed_words(!is_in(Given), &FORCING);
            }
            // A name by itself is no assertion yet, so the parser has passed over it.
            (Name | AllKw, [Error, Assertion, ..])
                if !before.contains(&HasKw) && !before.contains(&ForceKw) =>
            {
                self.plain(CompletionKind::Keyword, &[("is", "an equilibrium of some concept")]);
                self.plain(CompletionKind::Keyword, &FORCING);
            }
            _ => return false,
        }
        true
    }

    fn group(&mut self) {
        self.players();
        self.plain(CompletionKind::Keyword, &ALL);
    }

    fn profiles(&mut self) {
        let hir = self.hir;
        for name in hir.profiles.iter().filter_map(|it| Some(hir.name(it.name?))) {
            self.add(CompletionKind::Symbol, name, "profile", name);
        }
    }

    fn concepts_of_assertion(&mut self, previous: SyntaxKind) {
        for name in CONCEPTS.iter().filter(|it| it.concept != srml_model::Concept::None) {
            let kind =
                if name.takes_limit() { CompletionKind::Snippet } else { CompletionKind::Keyword };
            self.add(kind, name.spelling, name.summary, &name.spelling.replace('K', "${1:2}"));
        }
        self.typed_words(
            !matches!(previous, IsKw | NotKw),
            &[("run", "any run, in equilibrium or not")],
        );
        self.typed_words(previous == IsKw, &[("not", "")]);
    }
}

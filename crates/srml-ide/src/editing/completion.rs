//! What can be typed at a place, judged by the token before it and the section that it lies in.

use std::collections::HashSet;

use srml_analysis::Analysis;
use srml_analysis::hir::{Entry, Hir, Section, SectionKind};
use srml_syntax::SyntaxKind::{self, *};
use srml_syntax::{TextRange, TextSize};

use crate::tokens;

const MODULE: &str = "module ${1:name} controls ${2:x}
  init
  :: true ~> ${2:x}' := true;
  :: true ~> ${2:x}' := false;
  update
  :: true ~> ${2:x}' := true;
  :: true ~> ${2:x}' := false;
  goal
  :: ${3:G F} ${2:x};";

const PATTERNS: [(&str, &str, &str); 7] = [
    ("always", "G p", "G ${1:p}"),
    ("never", "G !p", "G !${1:p}"),
    ("eventually", "F p", "F ${1:p}"),
    ("infinitely often", "G F p", "G F ${1:p}"),
    ("eventually always", "F G p", "F G ${1:p}"),
    ("response", "G (request -> F grant)", "G (${1:request} -> F ${2:grant})"),
    ("fairness", "(G F request -> G F grant)", "(G F ${1:request} -> G F ${2:grant})"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Keyword,
    Operator,
    /// Its text has placeholders in the syntax that LSP and TextMate share.
    Snippet,
}

pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub text: String,
}

/// The word that an item replaces, and the items, best first.
pub fn completions(analysis: &Analysis, offset: TextSize) -> (TextRange, Vec<Completion>) {
    let mut before = tokens::backwards(analysis, offset).peekable();
    if before.peek().is_some_and(|token| matches!(token.kind(), Comment | ForeignComment)) {
        return (TextRange::empty(offset), Vec::new());
    }
    let word = before
        .next_if(|token| token.text().starts_with(|it: char| it.is_alphabetic() || it == '_'));
    let word = word.map_or(TextRange::empty(offset), |token| token.text_range());
    let mut before = before.filter(|token| !token.kind().is_trivia());
    let (previous, earlier) = (before.next(), before.next().map(|token| token.kind()));
    let mut completer = Completer { analysis, hir: analysis.hir(), word, items: Vec::new() };
    match previous {
        Some(token) => completer.after(token.kind(), earlier, token.text_range().start()),
        None => completer.items(),
    }
    (word, completer.items)
}

struct Completer<'a> {
    analysis: &'a Analysis,
    hir: &'a Hir,
    word: TextRange,
    items: Vec<Completion>,
}

impl Completer<'_> {
    fn add(&mut self, kind: CompletionKind, label: &str, detail: &str, text: &str) {
        self.items.push(Completion {
            label: label.into(),
            kind,
            detail: detail.into(),
            text: text.into(),
        });
    }

    fn plain(&mut self, kind: CompletionKind, words: &[(&str, &str)]) {
        words.iter().for_each(|(word, detail)| self.add(kind, word, detail, word));
    }

    /// `previous` is the token before the word, and starts at `at`; `earlier` is the one before that.
    fn after(&mut self, previous: SyntaxKind, earlier: Option<SyntaxKind>, at: TextSize) {
        let (analysis, hir) = (self.analysis, self.hir);
        let holds = |node| analysis.range(node).contains(at);
        let section = hir.sections().find(|(_, section)| holds(section.id));
        match (previous, section) {
            (ModuleKw, _) if hir.modules.iter().all(|module| !module.is_environment) => {
                self.plain(
                    CompletionKind::Keyword,
                    &[("environment", "moves after the players, with no choice")],
                );
            }
            (Name, None) if earlier == Some(ModuleKw) => {
                self.plain(CompletionKind::Keyword, &[("controls", "")])
            }
            (Name, None) => self.plain(CompletionKind::Keyword, &[("init", "")]),
            (Semicolon, None) => self.items(),
            (_, None) => {}
            (Semicolon | InitKw | UpdateKw | GoalKw | PropertyKw, Some((module, section))) => {
                self.between_entries(module, section, previous == Semicolon);
            }
            (_, Some((module, section))) => {
                let entry = section.entries.iter().find(|entry| holds(entry.id));
                entry
                    .into_iter()
                    .for_each(|entry| self.in_entry(module, section.kind, entry, previous));
            }
        }
    }

    fn items(&mut self) {
        self.add(CompletionKind::Snippet, "module", "a player with one free variable", MODULE);
        self.plain(CompletionKind::Keyword, &[("module", ""), ("property", "")]);
    }

    fn between_entries(&mut self, module: Option<usize>, section: &Section, follows_entry: bool) {
        if !section.kind.holds_claims() {
            self.add(
                CompletionKind::Snippet,
                "command",
                ":: guard ~> x' := value;",
                ":: ${1:true} ~> ${2:x}' := ${3:true};",
            );
        } else if section.kind == SectionKind::Property || !follows_entry {
            self.add(CompletionKind::Snippet, "formula", ":: formula;", ":: $1;");
        }
        if !follows_entry && section.kind != SectionKind::Update {
            return;
        }
        if let Some(module) = module.map(|it| &self.hir.modules[it]) {
            let is_typed_here = |it: &Section| self.analysis.range(it.keyword) == self.word;
            let is_open = |kind| {
                kind > section.kind
                    && module.sections.iter().all(|it| it.kind != kind || is_typed_here(it))
            };
            let kinds = [SectionKind::Update, SectionKind::Goal]
                .into_iter()
                .take(2 - usize::from(module.is_environment));
            let keywords: Vec<_> =
                kinds.filter(|&kind| is_open(kind)).map(|kind| (kind.keyword(), "")).collect();
            self.plain(CompletionKind::Keyword, &keywords);
        }
        self.items();
    }

    fn in_entry(
        &mut self,
        module: Option<usize>,
        section: SectionKind,
        entry: &Entry,
        previous: SyntaxKind,
    ) {
        let is_claim = section.holds_claims();
        match (previous, module) {
            (LeadsTo | Comma, Some(module)) if !is_claim => self.targets(module, entry),
            _ if previous.is_prefix_operator()
                || previous.is_infix_operator()
                || matches!(previous, Bullet | Open | Becomes) =>
            {
                self.operands(section);
            }
            (Name | Close | True | False, _) => {
                let (analysis, cursor) = (self.analysis, self.word.start());
                let is_after = |node| analysis.range(node).end() <= cursor;
                if entry
                    .assignments
                    .iter()
                    .rfind(|it| is_after(it.target))
                    .is_some_and(|it| it.value.is_none())
                {
                    return;
                }
                self.plain(
                    CompletionKind::Operator,
                    &[("and", ""), ("or", ""), ("->", "implies"), ("<->", "if and only if")],
                );
                if is_claim {
                    self.plain(CompletionKind::Operator, &[("U", "until")]);
                } else if !entry.assignments.iter().any(|it| is_after(it.target)) {
                    self.plain(CompletionKind::Operator, &[("~>", "ends the guard")]);
                }
            }
            _ => {}
        }
    }

    fn targets(&mut self, module: usize, command: &Entry) {
        let (analysis, hir) = (self.analysis, self.hir);
        let others = command.assignments.iter().filter(|it| analysis.range(it.target) != self.word);
        let assigned: HashSet<&str> = others.map(|it| hir.name(it.target)).collect();
        let has_prime = analysis.text()[self.word.end().into()..].starts_with(['\'', '’', '′']);
        for name in hir.modules[module]
            .variables
            .iter()
            .map(|&it| hir.name(it))
            .filter(|it| !assigned.contains(it))
        {
            let text = if has_prime { name.to_owned() } else { format!("{name}' := ") };
            self.add(CompletionKind::Variable, name, "not yet assigned", &text);
        }
    }

    fn operands(&mut self, section: SectionKind) {
        let (hir, scope) = (self.hir, self.analysis.scope());
        if section != SectionKind::Init {
            for (name, declaration) in scope.names.iter().zip(&scope.declarations) {
                self.add(CompletionKind::Variable, name, hir.module_name(declaration.module), name);
            }
        }
        self.plain(CompletionKind::Keyword, &[("true", ""), ("false", "")]);
        if section.holds_claims() {
            self.plain(
                CompletionKind::Operator,
                &[("G", "always"), ("F", "eventually"), ("X", "next")],
            );
            PATTERNS.iter().for_each(|(label, detail, text)| {
                self.add(CompletionKind::Snippet, label, detail, text)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::fixture::at_cursor;

    #[test]
    fn completion_knows_its_place() {
        let operands = "a b c true false";
        let temporal = format!(
            "{operands} G F X always never eventually infinitely often eventually always response fairness"
        );
        for (fixture, expected) in [
            ("$0", "module module property"),
            ("module $0", "environment"),
            ("module m con$0", "controls"),
            ("module m controls a, $0", ""),
            ("module m controls a\n in$0", "init"),
            ("module m controls a init $0", "command"),
            ("module m controls a init :: true ~> a' := $0", "true false"),
            ("$M up$0 $N", "command update goal module module property"),
            ("$M goal :: a; $0", "module module property"),
            ("$M update :: $0 $N", operands),
            ("$M update :: a and !$0 ~> a' := b; $N", operands),
            ("$M update :: a $0", "and or -> <-> ~>"),
            ("$M update :: a ~> $0 $N", "a b"),
            ("$M update :: a ~> a' := c, $0; $N", "b"),
            ("$M update :: a ~> b$0' := c, a' := c; $N", "b"),
            ("$M update :: a ~> a' := b $0;", "and or -> <->"),
            ("$M goal :: G (a -> $0 $N", &temporal),
            ("$M $N property :: a $0", "and or -> <-> U"),
            ("$M -- a comm$0", ""),
        ] {
            let (analysis, offset) = at_cursor(fixture);
            assert_eq!(
                completions(&analysis, offset).1.iter().map(|it| &it.label).join(" "),
                expected,
                "{fixture}"
            );
        }
    }
}

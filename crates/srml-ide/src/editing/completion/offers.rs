//! The items that completion offers for each kind of place.

use std::collections::HashSet;

use itertools::Itertools;
use srml_analysis::hir::{Entry, Hir, Item, ItemKind, Kind, Module, NodeId, Section, SectionKind};
use srml_analysis::{Analysis, GlobalKind};
use srml_model::Sort;
use srml_model::print::Brackets;
use srml_syntax::{SyntaxKind, TextRange};

use super::expected::expected_symbols;
use super::snippets::{FAMILY, FUNCTIONS, MODULE, PATTERNS, PAYOFF_FUNCTIONS, PROFILE};
use crate::locals;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Player,
    Item(ItemKind),
    Symbol,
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

pub(super) struct Completer<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) hir: &'a Hir,
    pub(super) word: TextRange,
    /// The token before the word, and the innermost node that holds it.
    pub(super) previous: SyntaxKind,
    pub(super) place: Option<NodeId>,
    pub(super) items: Vec<Completion>,
}

impl Completer<'_> {
    pub(super) fn add(&mut self, kind: CompletionKind, label: &str, detail: &str, text: &str) {
        self.items.push(Completion {
            label: label.into(),
            kind,
            detail: detail.into(),
            text: text.into(),
        });
    }

    pub(super) fn plain(&mut self, kind: CompletionKind, words: &[(&str, &str)]) {
        words.iter().for_each(|(word, detail)| self.add(kind, word, detail, word));
    }

    pub(super) fn items(&mut self) {
        self.add(CompletionKind::Snippet, "module", "a player with one free variable", MODULE);
        self.add(CompletionKind::Snippet, "family", "one player for each index", FAMILY);
        self.plain(
            CompletionKind::Keyword,
            &[("module", ""), ("property", ""), ("const", ""), ("type", ""), ("define", "")],
        );
        self.add(CompletionKind::Snippet, "profile", "a strategy for each player", PROFILE);
        self.plain(
            CompletionKind::Keyword,
            &[("profile", ""), ("test", "what should be true of the model")],
        );
        if self
            .hir
            .concepts
            .iter()
            .all(|it| self.analysis.range(it.id).start() == self.word.start())
        {
            self.plain(CompletionKind::Keyword, &[("concept", "which profiles are equilibria")]);
        }
    }

    /// The keywords of the sections that can still follow the one that the word lies in.
    pub(super) fn missing_sections(
        &mut self,
        module: &Module,
        current: Option<SectionKind>,
        kinds: &[SectionKind],
    ) {
        let is_typed_here = |it: &Section| self.analysis.range(it.keyword) == self.word;
        let is_open = |kind: &&SectionKind| {
            Some(**kind) > current
                && module.sections.iter().all(|it| it.kind != **kind || is_typed_here(it))
        };
        let keywords = kinds.iter().filter(is_open).map(|kind| (kind.keyword(), "")).collect_vec();
        self.plain(CompletionKind::Keyword, &keywords);
    }

    /// `renamed` has binders of the module, each with what the command says in its place.
    pub(super) fn targets(
        &mut self,
        module: &Module,
        command: &Entry,
        renamed: &[(NodeId, NodeId)],
    ) {
        let (analysis, hir) = (self.analysis, self.hir);
        let others = command.assignments.iter().filter(|it| analysis.range(it.target) != self.word);
        let assigned: HashSet<&str> = others.map(|it| hir.name(it.target)).collect();
        let has_prime = analysis.text()[self.word.end().into()..].starts_with(['\'', '’', '′']);
        let has_rest = has_prime || analysis.text()[self.word.end().into()..].starts_with('[');
        let written = |index: NodeId| {
            let meant = renamed.iter().find(|it| {
                hir.spelling(it.0).is_some() && hir.spelling(it.0) == hir.spelling(index)
            });
            hir.print(meant.map_or(index, |it| it.1))
        };
        for variable in &module.variables {
            let name = hir.name(variable.name);
            let indices = variable.indices.iter().map(|&it| written(it)).join(", ");
            let text = match () {
                () if has_rest => name.to_owned(),
                () if indices.is_empty() => format!("{name}' := "),
                () => format!("{name}[{indices}]' := "),
            };
            if !assigned.contains(name) {
                self.add(CompletionKind::Variable, name, "not yet assigned", &text);
            } else if !indices.is_empty()
                && variable.indices.iter().any(|&it| hir.kind(it) == Kind::Binder)
            {
                self.add(CompletionKind::Variable, name, "another element", &text);
            }
        }
    }

    /// A plain model is offered none of these, since its author may have EVE in mind.
    pub(super) fn typed_words(&mut self, fits: bool, words: &[(&str, &str)]) {
        if fits && !self.hir.is_plain {
            self.plain(CompletionKind::Keyword, words);
        }
    }

    pub(super) fn operators(&mut self, section: SectionKind) {
        self.plain(
            CompletionKind::Operator,
            &[("and", ""), ("or", ""), ("->", "implies"), ("<->", "if and only if")],
        );
        if section.holds_claims() {
            self.plain(CompletionKind::Operator, &[("U", "until")]);
        }
        self.typed_words(section.holds_claims(), &[("R", "release"), ("W", "weak until")]);
        self.typed_words(
            section == SectionKind::Goal,
            &[("worth", "what this goal adds to the payoff")],
        );
        self.typed_words(true, &[("in", "is a member of")]);
        let is_in_if = self
            .place
            .is_some_and(|it| self.hir.ancestors(it).any(|it| self.hir.kind(it) == Kind::If));
        self.typed_words(is_in_if, &[("then", ""), ("else", "")]);
    }

    pub(super) fn sets(&mut self) {
        self.items_of(ItemKind::Type, |_| true);
        self.plain(CompletionKind::Keyword, &[("bool", "")]);
        self.items_of(ItemKind::Constant, |_| true);
    }

    pub(super) fn items_of(&mut self, kind: ItemKind, fits: impl Fn(&Item) -> bool) {
        let hir = self.hir;
        let is_own = |item: &Item| self.place.is_some_and(|it| hir.contains(item.id, it));
        for item in
            hir.items.iter().filter(|it| it.kind == kind && fits(it) && !is_own(it)).collect_vec()
        {
            let detail =
                item.body.map_or(String::new(), |it| hir.print_within(it, Brackets::AsWritten, 60));
            item.name.into_iter().for_each(|name| {
                self.add(CompletionKind::Item(kind), hir.name(name), &detail, hir.name(name))
            });
        }
    }

    /// Where a symbol is expected, its type's symbols come first, and only what can be a symbol follows.
    pub(super) fn operands(&mut self, section: SectionKind) {
        let (analysis, hir, scope) = (self.analysis, self.hir, self.analysis.scope());
        let expected =
            self.place.map_or(Vec::new(), |it| expected_symbols(analysis, it, self.previous));
        let fits = |name| {
            expected.is_empty() || analysis.sort_of(name).is_none_or(|it| it == Sort::Symbol)
        };
        expected
            .iter()
            .for_each(|symbol| self.add(CompletionKind::Symbol, symbol, "symbol", symbol));
        let cursor = self.word.start();
        for local in self
            .place
            .into_iter()
            .flat_map(|it| locals::around(hir, it))
            .filter(|&it| analysis.range(it).end() < cursor && fits(it))
        {
            let detail = locals::set_of(hir, local)
                .map_or("parameter".into(), |it| format!("in {}", hir.print(it)));
            self.add(CompletionKind::Variable, hir.name(local), &detail, hir.name(local));
        }
        for global in
            scope.globals.iter().filter(|it| section != SectionKind::Init && fits(it.node))
        {
            let name = hir.name(global.node);
            if let Some(module) = global.module() {
                self.add(CompletionKind::Variable, name, hir.module_name(module), name);
            } else if global.is_variable()
                && self.place.is_some_and(|it| global.is_visible_at(hir, it))
            {
                self.add(CompletionKind::Variable, name, "memory", name);
            }
        }
        let is_allowed = |it: &Item| {
            it.name.is_some_and(fits)
                && (section.holds_claims() || !it.body.is_some_and(|it| analysis.is_temporal(it)))
                && (section == SectionKind::Property
                    || !it.body.is_some_and(|it| analysis.reads_payoffs(it)))
        };
        self.items_of(ItemKind::Definition, is_allowed);
        self.items_of(ItemKind::Constant, is_allowed);
        self.typed_words(true, &[("if", "if c then a else b")]);
        if !expected.is_empty() {
            return;
        }
        for symbol in scope.globals.iter().filter(|it| it.kind == GlobalKind::Symbol) {
            self.add(
                CompletionKind::Symbol,
                hir.name(symbol.node),
                "symbol",
                hir.name(symbol.node),
            );
        }
        self.plain(CompletionKind::Keyword, &[("true", ""), ("false", "")]);
        self.typed_words(true, &FUNCTIONS);
        self.typed_words(section == SectionKind::Property, &PAYOFF_FUNCTIONS);
        let is_in_test = self.place.is_some_and(|it| hir.test_around(it).is_some());
        self.typed_words(
            is_in_test && section == SectionKind::Property,
            &[("follows", "follows(player)")],
        );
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

//! Completion in a `concept` line and in a profile, and wherever a player is named.

use itertools::Itertools;
use srml_analysis::hir::{Entry, Kind, SectionKind, Strategy};
use srml_model::CONCEPTS;
use srml_syntax::SyntaxKind::{self, *};

use super::offers::{Completer, CompletionKind};
use super::snippets::STRATEGY;
use crate::navigation::occurrences::module_meant_by;

impl<'a> Completer<'a> {
    /// The strategy that the token before the word lies in.
    pub(super) fn strategy(&self) -> Option<&'a Strategy> {
        self.hir.strategy_around(self.place?)
    }

    pub(super) fn in_concept(&mut self) {
        match self.previous {
            ConceptKw => {
                for name in CONCEPTS.iter().filter(|it| !it.takes_limit()) {
                    self.plain(CompletionKind::Keyword, &[(name.spelling, name.summary)]);
                }
                for name in CONCEPTS.iter().filter(|it| it.takes_limit()) {
                    let snippet = name.spelling.replace('K', "${1:2}");
                    self.add(CompletionKind::Snippet, name.spelling, name.summary, &snippet);
                }
            }
            Semicolon => self.items(),
            _ => {}
        }
    }

    /// Whether the word is the argument of `wins` or `payoff`.
    pub(super) fn expects_player(&self) -> bool {
        let function =
            self.place.and_then(|it| self.analysis.scope().function_called(self.hir, it));
        self.previous == Open && function.is_some_and(|it| it.takes_player())
    }

    /// After `strategy`, a family comes with its binders, since all its members usually play alike.
    pub(super) fn players(&mut self) {
        let hir = self.hir;
        let has_indices = self.analysis.text()[self.word.end().into()..].starts_with('[');
        let players = hir.modules.iter().filter(|it| !it.is_environment);
        let offers = players.filter_map(|module| {
            let name = hir.name(module.name?);
            let indices = module.indices.iter().map(|&it| hir.print(it)).join(", ");
            let is_family = module.indices.iter().any(|&it| hir.kind(it) == Kind::Binder);
            let is_bare =
                indices.is_empty() || has_indices || (is_family && self.previous != StrategyKw);
            let text = if is_bare { name.to_owned() } else { format!("{name}[{indices}]") };
            let detail =
                if indices.is_empty() { "player".to_owned() } else { format!("{name}[{indices}]") };
            Some((name, detail, text))
        });
        for (name, detail, text) in offers.collect_vec() {
            self.add(CompletionKind::Player, name, &detail, &text);
        }
    }

    /// What can follow a profile's name, a strategy's header, or the part of a strategy up to a section.
    pub(super) fn rest_of_profile(
        &mut self,
        section: Option<SectionKind>,
        earlier: Option<SyntaxKind>,
    ) {
        if let Some(strategy) = self.strategy() {
            let ends_player = earlier == Some(StrategyKw) || self.previous == CloseSquare;
            if section.is_none() && ends_player && strategy.variables.is_empty() {
                self.plain(
                    CompletionKind::Keyword,
                    &[("remembers", "variables of the strategy's own")],
                );
            }
            self.missing_sections(strategy, section, &[SectionKind::Init, SectionKind::Update]);
        }
        self.add(CompletionKind::Snippet, "strategy", "a strategy with memory", STRATEGY);
        self.plain(CompletionKind::Keyword, &[("strategy", "")]);
        self.items();
    }

    /// The variables that a strategy can assign, each with the indices that it would be written with.
    pub(super) fn strategy_targets(&mut self, strategy: &Strategy, command: &Entry) {
        let hir = self.hir;
        if let Some(player) = strategy.name.and_then(|it| module_meant_by(hir, it)) {
            let module = &hir.modules[player];
            // The strategy may call the family's binder otherwise, or give a constant for it.
            let name_or_constant = |index| match hir.kind(index) {
                Kind::Binder => hir.children(index).next().unwrap_or(index),
                _ => index,
            };
            let pairs = module.indices.iter().zip(&strategy.indices);
            let renamed =
                pairs.map(|(&own, &given)| (name_or_constant(own), name_or_constant(given)));
            self.targets(module, command, &renamed.collect_vec());
        }
        self.targets(strategy, command, &[]);
    }
}

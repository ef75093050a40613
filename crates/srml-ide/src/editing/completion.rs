//! What can be typed at a place, judged by the token before it and the section that it lies in.

use std::collections::HashSet;

use itertools::Itertools;
use srml_analysis::hir::{Entry, Hir, Item, ItemKind, Kind, NodeId, Section, SectionKind};
use srml_analysis::{Analysis, GlobalKind};
use srml_model::Sort;
use srml_model::print::Brackets;
use srml_syntax::SyntaxKind::{self, *};
use srml_syntax::{TextRange, TextSize};

use super::expected::expected_symbols;
use super::snippets::{FAMILY, FUNCTIONS, MODULE, PATTERNS};
use crate::{locals, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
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
    let at = previous.as_ref().map_or(offset, |token| token.text_range().start());
    let place = analysis.nodes_at(at).find(|&it| analysis.range(it).contains(at));
    let mut completer = Completer {
        analysis,
        hir: analysis.hir(),
        word,
        previous: previous.as_ref().map_or(End, |it| it.kind()),
        place,
        items: Vec::new(),
    };
    match previous {
        Some(token) => completer.after(token.kind(), earlier, at),
        None => completer.items(),
    }
    (word, completer.items)
}

struct Completer<'a> {
    analysis: &'a Analysis,
    hir: &'a Hir,
    word: TextRange,
    /// The token before the word, and the innermost node that holds it.
    previous: SyntaxKind,
    place: Option<NodeId>,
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
        let item = hir.items.iter().find(|it| holds(it.id) && previous != Semicolon);
        match (previous, section) {
            (InKw, _) => self.sets(),
            (_, None) if let Some(item) = item => self.in_item(item, previous),
            (Colon, None) if !self.is_in_expression() => self.sets(),
            (_, None)
                if precedes_operand(previous)
                    && (self.is_in_expression() || previous == OpenSquare)
                    && previous != OpenBrace
                    && previous != Comma =>
            {
                self.operands(SectionKind::Init)
            }
            (CloseSquare, None)
                if hir.modules.iter().any(|it| {
                    holds(it.id) && it.variables.iter().all(|it| analysis.range(it.id).start() > at)
                }) =>
            {
                self.plain(CompletionKind::Keyword, &[("controls", "")])
            }
            (ModuleKw, _) if hir.modules.iter().all(|module| !module.is_environment) => {
                self.plain(
                    CompletionKind::Keyword,
                    &[("environment", "moves after the players, with no choice")],
                );
            }
            (Name, None) if earlier == Some(ModuleKw) => {
                self.plain(CompletionKind::Keyword, &[("controls", "")])
            }
            (Name | Number | CloseSquare | CloseBrace, None) => {
                self.plain(CompletionKind::Keyword, &[("init", "")])
            }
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
        self.add(CompletionKind::Snippet, "family", "one player for each index", FAMILY);
        self.plain(
            CompletionKind::Keyword,
            &[("module", ""), ("property", ""), ("const", ""), ("type", ""), ("define", "")],
        );
    }

    fn in_item(&mut self, item: &Item, previous: SyntaxKind) {
        let section = if item.kind == ItemKind::Definition {
            SectionKind::Property
        } else {
            SectionKind::Init
        };
        let is_in_body =
            item.written_body.zip(self.place).is_some_and(|(body, it)| self.hir.contains(body, it));
        match (item.kind, previous) {
            (ItemKind::Type, Equals) if !is_in_body => self.sets(),
            (ItemKind::Type, OpenBrace | Comma) => {}
            _ if precedes_operand(previous) && (is_in_body || previous == Equals) => {
                self.operands(section)
            }
            _ if previous.ends_operand() && is_in_body => self.operators(section),
            _ => {}
        }
    }

    /// Whether the token before belongs to an expression or a set, and not to what stands round them.
    fn is_in_expression(&self) -> bool {
        self.place.is_some_and(|it| self.hir.kind(it) != Kind::Structure)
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
            (LeadsTo | Comma, Some(module)) if !is_claim && self.place == Some(entry.id) => {
                self.targets(module, entry);
                self.typed_words(previous == LeadsTo, &[("skip", "assigns nothing")]);
            }
            _ if precedes_operand(previous) => {
                self.operands(section);
                self.typed_words(previous == Bullet, &[("for", "one for each member of a set")]);
                self.typed_words(
                    previous == Bullet && !is_claim,
                    &[("else", "when no other guard holds")],
                );
                let is_player = module.is_some_and(|it| !self.hir.modules[it].is_environment);
                self.typed_words(
                    previous == Becomes && is_player,
                    &[("any", "one move for each value")],
                );
            }
            (CloseSquare, _) if self.place.is_some_and(|it| self.hir.kind(it).is_temporal()) => {
                self.operands(section)
            }
            (Name | Close | True | False | Number | CloseSquare | CloseBrace, _) => {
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
                self.operators(section);
                if !is_claim && !entry.assignments.iter().any(|it| is_after(it.target)) {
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
        let has_rest = has_prime || analysis.text()[self.word.end().into()..].starts_with('[');
        for variable in &hir.modules[module].variables {
            let name = hir.name(variable.name);
            let indices = variable.indices.iter().map(|&it| hir.print(it)).join(", ");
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
    fn typed_words(&mut self, fits: bool, words: &[(&str, &str)]) {
        if fits && !self.hir.is_plain {
            self.plain(CompletionKind::Keyword, words);
        }
    }

    fn operators(&mut self, section: SectionKind) {
        self.plain(
            CompletionKind::Operator,
            &[("and", ""), ("or", ""), ("->", "implies"), ("<->", "if and only if")],
        );
        if section.holds_claims() {
            self.plain(CompletionKind::Operator, &[("U", "until")]);
        }
        self.typed_words(section.holds_claims(), &[("R", "release"), ("W", "weak until")]);
        self.typed_words(true, &[("in", "is a member of")]);
        let is_in_if = self
            .place
            .is_some_and(|it| self.hir.ancestors(it).any(|it| self.hir.kind(it) == Kind::If));
        self.typed_words(is_in_if, &[("then", ""), ("else", "")]);
    }

    fn sets(&mut self) {
        self.items_of(ItemKind::Type, |_| true);
        self.plain(CompletionKind::Keyword, &[("bool", "")]);
        self.items_of(ItemKind::Constant, |_| true);
    }

    fn items_of(&mut self, kind: ItemKind, fits: impl Fn(&Item) -> bool) {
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
    fn operands(&mut self, section: SectionKind) {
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
            global.module().into_iter().for_each(|module| {
                self.add(CompletionKind::Variable, name, hir.module_name(module), name)
            });
        }
        let is_allowed = |it: &Item| {
            it.name.is_some_and(fits)
                && (section.holds_claims() || !it.body.is_some_and(|it| analysis.is_temporal(it)))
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

fn precedes_operand(kind: SyntaxKind) -> bool {
    kind.is_prefix_operator()
        || kind.is_infix_operator()
        || kind.is_comparison()
        || kind.is_arithmetic()
        || matches!(
            kind,
            Bullet
                | Open
                | OpenSquare
                | OpenBrace
                | Becomes
                | Comma
                | Colon
                | DotDot
                | IfKw
                | ThenKw
                | ElseKw
        )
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
            ("$0", "module family module property const type define"),
            ("module $0", "environment"),
            ("module m con$0", "controls"),
            ("module m controls a, $0", ""),
            ("module m controls a\n in$0", "init"),
            ("module m controls a init $0", "command"),
            ("module m controls a init :: true ~> a' := $0", "true false"),
            ("$M up$0 $N", "command update goal module family module property const type define"),
            ("$M goal :: a; $0", "module family module property const type define"),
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

    #[test]
    fn completion_knows_scopes_and_expected_types() {
        let top =
            "const N = 2; type Light = {red, green}; define late = F on[1]; define f(p) = p + 1;";
        let module = "module m[i in 1..N] controls on[i], light[i] : Light, mood[i] : {calm} init :: true ~> skip;";
        for (rest, starts, lacks) in [
            ("update :: light[i] = $0", "red green light mood", "calm"),
            ("update :: light[i] in {red, $0", "red green", "true"),
            ("update :: true ~> light[i]' := $0", "red green", "on"),
            ("update :: for k in 0..1: on[$0", "i k on", "late"),
            ("update :: exists(j in 1..N: on[j]) and $0", "i on", "j"),
            ("update :: true ~> on[i]' := true, $0", "light mood", "on"),
            ("goal :: forall(j in $0", "Light bool N", "on"),
            ("goal :: forall(j in 1..N: $0", "i j on light mood late f N", "p"),
            ("define g(q) = q + $0", "q on", "g"),
            ("module n controls x : $0", "Light bool", "on"),
            ("const K = $0", "f N", "on"),
        ] {
            let (analysis, offset) = at_cursor(&format!("{top} {module} {rest}"));
            let labels =
                completions(&analysis, offset).1.into_iter().map(|it| it.label).collect_vec();
            assert!(
                labels.join(" ").starts_with(starts) && !labels.contains(&lacks.to_owned()),
                "{rest}: {labels:?}"
            );
        }
    }
}

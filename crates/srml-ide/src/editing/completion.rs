//! What can be typed at a place, judged by the token before it and the section that it lies in.

mod assertions;
mod expected;
mod offers;
mod profiles;
mod snippets;

use itertools::Itertools;
use srml_analysis::Analysis;
use srml_analysis::hir::{Entry, Item, ItemKind, Kind, Section, SectionKind};
use srml_syntax::SyntaxKind::{self, *};
use srml_syntax::{TextRange, TextSize};

use self::offers::Completer;
pub use self::offers::{Completion, CompletionKind};
use crate::tokens;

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
        Some(token) if (earlier, token.kind()) == (Some(Bullet), OpenSquare) => completer.labels(),
        Some(token) if completer.in_test(&token) => {}
        // What follows a label is what could follow the `::`.
        Some(token) if token.parent().is_some_and(|it| it.kind() == Label) => {
            if token.kind() == CloseSquare {
                completer.after(Bullet, None, at);
            }
        }
        Some(token) => completer.after(token.kind(), earlier, at),
        None => completer.items(),
    }
    (word, completer.items)
}

impl Completer<'_> {
    /// `previous` is the token before the word, and starts at `at`; `earlier` is the one before that.
    fn after(&mut self, previous: SyntaxKind, earlier: Option<SyntaxKind>, at: TextSize) {
        let (analysis, hir) = (self.analysis, self.hir);
        let holds = |node| analysis.range(node).contains(at);
        let section = hir.sections().find(|(_, section)| holds(section.id));
        let item = hir.items.iter().find(|it| holds(it.id) && previous != Semicolon);
        match (previous, section) {
            (InKw, _) => self.sets(),
            _ if previous == StrategyKw || self.expects_player() => self.players(),
            (_, None) if hir.concepts.iter().any(|it| holds(it.id)) => self.in_concept(),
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
            (Name | Number | CloseSquare | CloseBrace, None)
                if hir.profiles.iter().any(|it| holds(it.id)) =>
            {
                self.rest_of_profile(None, earlier)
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
        if section.kind == SectionKind::Goal {
            self.add(
                CompletionKind::Snippet,
                "worth",
                ":: formula worth 2;",
                ":: $1 worth ${2:2};",
            );
            for (word, _) in self.measure_words(module) {
                let (detail, text) = (format!(":: {word} number;"), format!(":: {word} $1;"));
                self.add(CompletionKind::Snippet, word, &detail, &text);
            }
        }
        if self.strategy().is_some() {
            return self.rest_of_profile(Some(section.kind), None);
        } else if !follows_entry && section.kind != SectionKind::Update {
            return;
        }
        if let Some(module) = module.map(|it| &self.hir.modules[it]) {
            let kinds = [SectionKind::Update, SectionKind::Goal];
            let kinds = &kinds[..2 - usize::from(module.is_environment)];
            self.missing_sections(module, Some(section.kind), kinds);
        }
        self.items();
    }

    /// The keywords of a measure, unless the module has one already.
    fn measure_words(&self, module: Option<usize>) -> &'static [(&'static str, &'static str)] {
        let is_elsewhere = |it: &Entry| !self.analysis.range(it.id).contains_range(self.word);
        match module.is_some_and(|it| !self.hir.modules[it].measures().any(is_elsewhere)) {
            true => &[("maximize", "a number to get high"), ("minimize", "a number to get low")],
            false => &[],
        }
    }

    /// Within the brackets of a label. Only commands may share one.
    fn labels(&mut self) {
        let (analysis, hir, word) = (self.analysis, self.hir, self.word);
        let section = self.place.and_then(|it| hir.section_around(it));
        let Some((_, section)) = section.filter(|it| !it.1.kind.holds_claims()) else { return };
        let sections = hir.sections().filter(|it| it.1.kind == section.kind);
        let labels = sections.flat_map(|it| &it.1.entries).filter_map(|it| it.label);
        let others = labels.filter(|&it| analysis.range(it).start() != word.start());
        for label in others.map(|it| hir.name(it)).unique() {
            self.add(CompletionKind::Symbol, label, "label", label);
        }
    }

    fn in_entry(
        &mut self,
        module: Option<usize>,
        section: SectionKind,
        entry: &Entry,
        previous: SyntaxKind,
    ) {
        let is_claim = section.holds_claims();
        // A measure reads one state, as a guard does.
        let section = if entry.direction.is_some() { SectionKind::Update } else { section };
        let is_in_worth =
            entry.worth.zip(self.place).is_some_and(|(worth, it)| self.hir.contains(worth, it));
        match previous {
            LeadsTo | Comma if !is_claim && self.place == Some(entry.id) => {
                match (module, self.strategy()) {
                    (Some(module), _) => self.targets(&self.hir.modules[module], entry, &[]),
                    (None, Some(strategy)) => self.strategy_targets(strategy, entry),
                    (None, None) => {}
                }
                self.typed_words(previous == LeadsTo, &[("skip", "assigns nothing")]);
            }
            // A worth is a constant, and `init` too reads only those.
            _ if previous == WorthKw || (is_in_worth && precedes_operand(previous)) => {
                self.operands(SectionKind::Init)
            }
            _ if is_in_worth => {}
            _ if precedes_operand(previous) => {
                self.operands(section);
                self.typed_words(previous == Bullet, &[("for", "one for each member of a set")]);
                self.typed_words(
                    previous == Bullet && !is_claim,
                    &[("else", "when no other guard holds")],
                );
                self.typed_words(
                    previous == Bullet && section == SectionKind::Goal,
                    self.measure_words(module),
                );
                let is_player = module.is_some_and(|it| !self.hir.modules[it].is_environment);
                self.typed_words(
                    previous == Becomes && is_player,
                    &[("any", "one move for each value")],
                );
            }
            CloseSquare if self.place.is_some_and(|it| self.hir.kind(it).is_temporal()) => {
                self.operands(section)
            }
            Prime if is_claim => self.operators(section),
            Name | Close | True | False | Number | CloseSquare | CloseBrace => {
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
                | MaximizeKw
                | MinimizeKw
        )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::at_cursor;

    #[test]
    fn completion_knows_its_place() {
        let items = "module family module property const type define profile profile test concept";
        let operands = "a b c true false";
        let temporal = format!(
            "{operands} G F X always never eventually infinitely often eventually always response fairness"
        );
        for (fixture, expected) in [
            ("$0", items),
            ("module $0", "environment"),
            ("module m con$0", "controls"),
            ("module m controls a, $0", ""),
            ("module m controls a\n in$0", "init"),
            ("module m controls a init $0", "command"),
            ("module m controls a init :: true ~> a' := $0", "true false"),
            ("$M up$0 $N", &format!("command update goal {items}")),
            ("$M goal :: a; $0", &format!("worth maximize minimize {items}")),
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
    fn completion_knows_worths_concepts_and_profiles() {
        let model = "const K = 1; define won = wins(m); $M module p[i in 0..1] controls on[i] init :: true ~> skip;";
        for (rest, starts, lacks) in [
            ("goal :: on[i] $0", "and|or|->|<->|U|R|W|worth", "~>"),
            ("goal :: on[i] worth $0", "i|K", "on"),
            ("goal :: on[i] worth 2 * $0", "i|K", "G"),
            ("goal :: $0", "i|a|b|on|K", "wins"),
            ("goal :: maximize $0", "i|a|b|on|K", "G"),
            ("goal :: [rich] minimize 1 + $0", "i|a|b|on|K", "maximize"),
            ("goal :: [rich] $0", "i|a|b|on|K", "wins"),
            ("goal :: on[i]; $0", ":: $1 worth ${2:2};|:: maximize $1;|:: minimize $1;", "a"),
            ("goal :: maximize 1; $0", ":: $1 worth ${2:2};|module", ":: minimize $1;"),
            ("goal :: on[i]' $0", "and|or", "a"),
            ("update :: [go] a ~> skip; :: [$0", "go", "a"),
            ("update :: [go] $0", "i|a|b|on|K", "go"),
            ("property :: $0", "a|b|on|won|K", "worth"),
            ("property :: wins($0", "m|p", "a"),
            ("property :: 0 < payoff(p$0[0]);", "m|p", "a"),
            ("property :: wins(p[$0", "a|b|on", "m"),
            ("concept $0", "nash|spe|strong|core|none|strong:${1:2}", "K"),
            ("concept strong:$0", "", "K"),
            ("concept core; $0", "module", "concept"),
            ("profile q $0", "strategy ${1:player}", "init"),
            ("profile q strategy $0", "m|p[i in 0..1]", "a"),
            ("profile q strategy m re$0", "remembers|init|update|strategy", "controls"),
            ("profile q strategy p[0] $0", "remembers|init|update|strategy", "goal"),
            ("profile q strategy m remembers x $0", "init|update|strategy", "remembers"),
            ("profile q strategy m remembers x : $0", "bool|K", "a"),
            (
                "profile q strategy m init :: true ~> skip; $0",
                ":: ${1:true} ~> ${2:x}' := ${3:true};|update|strategy",
                "goal",
            ),
            (
                "profile q strategy m remembers x strategy p[0] remembers y update :: $0",
                "a|b|on|y|K",
                "x",
            ),
            (
                "profile q strategy p[j in 0..1] remembers y update :: a ~> $0",
                "on[j]' := |y' := |skip",
                "a' := ",
            ),
            ("profile q strategy p[1] update :: a ~> $0", "on[1]' := ", "a' := "),
            ("profile q strategy m update :: a ~> a' := $0", "a|b", "any"),
            ("profile q strategy m remembers y : {up, down} update :: y = $0", "up|down|y", "a"),
        ] {
            let (analysis, offset) = at_cursor(&format!("{model} {rest}"));
            let texts =
                completions(&analysis, offset).1.into_iter().map(|it| it.text).collect_vec();
            assert!(
                texts.join("|").starts_with(starts) && !texts.contains(&lacks.to_owned()),
                "{rest}: {texts:?}"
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
            ("goal :: light[i]' = $0", "red green light mood", "calm"),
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

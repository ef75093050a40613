//! Worths, concepts and profiles: the game that they make, and their diagnostics.

mod support;

use std::sync::Arc;

use srml_analysis::{Analysis, Code, Level, Levels, Overrides};
use srml_model::{
    Concept, Finding, Game, GoalId, Ltl, ModuleId, ProfileId, Relation, State, Subject, Triviality,
};
use srml_testing::PAYOFF_MODEL;

const M: &str = "module m controls a, n : 0..2 init :: true ~> a' := any;";
const P: &str = "module p[i in 0..1] controls b[i] init :: true ~> b[i]' := any;";
const FIRST: ModuleId = ModuleId::from_usize_unchecked(0);

fn expanded(fixture: &str) -> String {
    fixture.replace("$M", M).replace("$P", P)
}

#[track_caller]
fn check(fixture: &str, code: &str, message: &str) {
    support::check_error(&expanded(fixture), code, message, None);
}

#[track_caller]
fn game(fixture: &str) -> Arc<Game> {
    let analysis = Analysis::new(expanded(fixture));
    let diagnostics = analysis.diagnostics(&[], &Levels::default());
    analysis.game().unwrap_or_else(|| panic!("{fixture}: {diagnostics:#?}")).clone()
}

#[test]
fn the_model_with_every_form_has_its_parts_and_their_origins() {
    let analysis = Analysis::new(PAYOFF_MODEL.into());
    assert_eq!(analysis.diagnostics(&[], &Levels::default()), []);
    let (game, origins) = (analysis.game().unwrap(), &analysis.elaboration().unwrap().origins);
    let text = |node| &analysis.text()[analysis.range(node)];
    assert_eq!(Vec::from_iter(game.goals.iter().map(|it| it.worth)), [1, 2, -1, 1, 2, -1, 1]);
    assert_eq!(text(origins.goals.raw[5].node), ":: F v0[1 - i] worth -1;");
    assert_eq!(game.concept.to_string(), "strong:2");
    assert_eq!(text(origins.profiles.raw[1].node), "profile idle");

    let [wary, idle] = &game.profiles.raw[..] else { panic!("{:?}", game.profiles) };
    let names = Vec::from_iter(wary.memory.iter().map(|it| &*it.name));
    assert_eq!(names, ["mood", "seen[0]", "seen[1]"].repeat(2));
    let second = wary.strategies.raw[1].as_ref().unwrap();
    assert_eq!(second.memory.indices(), 8..11);
    assert_eq!(second.update[0].command.assignments[1].0, second.memory.start);
    assert_eq!(text(origins.sites[second.init[0].site]), ":: true ~> v0[i]' := false;");
    assert!(idle.memory.is_empty() && idle.strategies.iter().all(Option::is_none));
}

#[test]
fn payoffs_a_concept_or_a_profile_make_a_model_more_than_plain() {
    let is_plain = |rest| {
        let text = format!("module m controls a init :: true ~> a' := true; goal :: a{rest}");
        Analysis::new(text).hir().is_plain
    };
    assert!(is_plain(";"));
    assert!(![" worth 1;", "; :: !a;", "; concept nash;", "; profile p"].into_iter().any(is_plain));
}

#[test]
fn a_family_of_goals_may_be_empty() {
    let game = game("$P goal :: for k in 1..i: b[i] worth 5;");
    assert_eq!(Vec::from_iter(game.modules.iter().map(|it| it.goals.len())), [0, 1]);
}

#[test]
fn wins_and_payoff_stand_for_the_goals() {
    let game = game(
        "$M goal :: F a worth 2; :: G a worth -1;
        property :: wins(m); :: payoff(m) > 1; :: 2 - 1 < (payoff((m))); :: X payoff(m) != -1;",
    );
    let more_than_one = game.paying(FIRST, Relation::Greater, 1);
    let later = Ltl::Next(Box::new(game.paying(FIRST, Relation::NotEqual, -1)));
    let expected = [game.winning(FIRST).into_owned(), more_than_one.clone(), more_than_one, later];
    assert_eq!(game.properties.raw, expected);
}

#[test]
fn overrides_name_players_and_choose_the_concept() {
    let overrides = Overrides {
        properties: vec!["wins(m)".into()],
        concept: Some(Concept::None),
        ..Overrides::default()
    };
    let plain = "module m controls a init :: true ~> a' := true; goal :: F a;";
    for (rest, written) in [("", Concept::Nash), ("concept core;", Concept::Core)] {
        let (changed, _) =
            Analysis::new(format!("{plain} {rest}")).with_overrides(&overrides).unwrap();
        let game = changed.game().unwrap();
        assert_eq!((game.concept, changed.written_concept()), (Concept::None, written));
        assert_eq!(game.properties.raw[0], game.goals.raw[0].formula);
    }
    let unknown = Overrides { properties: vec!["wins(nobody)".into()], ..overrides };
    let error = Analysis::new(plain.into()).with_overrides(&unknown).err().unwrap();
    assert!(error.to_string().ends_with("there is no player named `nobody`"), "{error}");
}

#[test]
fn no_word_of_payoffs_or_profiles_is_reserved() {
    let words = "worth concept profile strategy remembers wins payoff nash next if for";
    for word in words.split(' ') {
        let as_variable = game(
            &"module @ controls a, @ init :: true ~> @' := true;
            update :: @ and !@ ~> a' := @, @' := !@; goal :: G @ U @ worth 2; :: F @;
            const K = 1; property :: wins(@) and payoff(@) = 2 and @
            profile @ strategy @ update :: @ ~> @' := @ profile other"
                .replace('@', word),
        );
        assert_eq!((as_variable.goals.len(), as_variable.profiles.len()), (2, 2), "{word}");
    }
    for word in words.split(' ').take(8) {
        let as_constant = game(&"const @ = 3; $M goal :: n % @ = 0 worth @;".replace('@', word));
        assert_eq!(as_constant.goals.raw[0].worth, 3, "{word}");
        let memory = "$M profile p strategy m remembers x, @ update :: @ ~> @' := x;";
        assert_eq!(game(&memory.replace('@', word)).profiles.raw[0].memory[1].name, word);
    }
    let defined =
        "define wins(x) = x; define payoff(x) = x + 1; $M goal :: wins(a) and payoff(n) = 2;";
    assert_eq!(game(defined).goals, game("$M goal :: a and n + 1 = 2;").goals);
}

#[test]
fn a_worth_is_a_constant_number_on_a_goal() {
    check("$M goal :: a worth «n»;", "not-constant", "a worth must be a constant");
    check("$M goal :: a worth «true»;", "type-mismatch", "expected a number");
    check("$M goal :: a worth «n'»;", "misplaced-prime", "only the formula of a goal");
    check("$M goal :: a worth«;» :: !a;", "syntax", "as in `worth 2`");
    check("$M property :: a worth «2»;", "misplaced-payoff", "only a goal");
    let half = 1_i64 << 52;
    game(&format!("$M goal :: a worth {half}; :: !a worth 1 - {half};"));
    check(
        &format!("$M goal :: a worth {half}; :: !a worth «-{half}»; :: a;"),
        "invalid-arithmetic",
        "2^53",
    );
    check("$M goal :: a worth «-9223372036854775807 - 1»;", "invalid-arithmetic", "2^53");
}

#[test]
fn wins_and_payoff_belong_in_properties_and_name_a_player() {
    for (fixture, code, message) in [
        ("$M goal :: «wins»(m);", "misplaced-payoff", "only a property"),
        ("$M update :: «payoff»(m) > 0 ~> skip;", "misplaced-payoff", "only a property"),
        ("const K = «wins»(m); $M", "misplaced-payoff", "only a property"),
        ("define w = wins(m); $M goal :: F «w»;", "misplaced-payoff", "`w` uses `wins`"),
        (
            "$M profile q strategy m update :: «wins»(m) ~> skip;",
            "misplaced-payoff",
            "only a property",
        ),
        ("$M property :: payoff(m) > «n»;", "not-constant", "compared with"),
        ("$M property :: payoff(m) = «true»;", "type-mismatch", "expected a number"),
        ("$M property :: «wins(m, m)»;", "type-mismatch", "takes one player"),
        ("$M property :: «wins(1)»;", "type-mismatch", "takes one player"),
        ("$M $P property :: wins(p[«n»]);", "not-constant", "a player's index"),
        ("$P property :: wins(«p»[2]);", "no-such-player", "no player `p[2]`"),
        ("$P property :: wins(«p»);", "no-such-player", "give an index"),
        ("$M property :: wins(«m»[0]);", "no-such-player", "has no index"),
    ] {
        check(fixture, code, message);
    }
    let misspelt = "module buyer controls a init :: true ~> a' := any; property :: wins(«byer»);";
    support::check_error(misspelt, "no-such-player", "did you mean", Some("wins(buyer)"));
}

#[test]
fn a_file_names_one_known_concept() {
    check("«concept strong:0;» $M", "invalid-concept", "1 or more");
    check("«concept strong:99999999999999999999999;» $M", "invalid-concept", "too large");
    check("«concept core:2;» $M", "invalid-concept", "is not a concept");
    check("concept strong:«K»; $M", "syntax", "as in `strong:2`");
    check("concept «;» $M", "syntax", "`nash`");
    for (fixture, fixed) in [
        ("«concept Nash;» $M", "concept nash;"),
        ("concept core; «concept none;» $M", "core;  module"),
    ] {
        support::check_error(&expanded(fixture), "invalid-concept", "", Some(fixed));
    }
}

#[test]
fn a_strategy_keeps_to_its_player_and_its_memory() {
    let environment = "module environment controls e init :: true ~> e' := true;";
    for (profiles, code, message) in [
        ("profile q strategy m init :: true ~> a' := «any»;", "syntax", "cannot assign `any`"),
        ("profile q strategy m «goal» :: a;", "syntax", "has no goal"),
        ("profile q strategy m update «init»", "syntax", "must come before"),
        ("profile q strategy «environment»", "no-such-player", "not a player"),
        (
            "profile q strategy «nobody» init :: true ~> a' := true;",
            "no-such-player",
            "named `nobody`",
        ),
        ("profile q strategy «p»[i in 0..2]", "no-such-player", "`p[2]`"),
        ("profile q strategy m strategy «m»", "duplicate-strategy", "`m` already has"),
        (
            "profile q strategy p[1] strategy «p»[i in 0..1]",
            "duplicate-strategy",
            "`p[1]` already has",
        ),
        ("profile q profile «q»", "duplicate-name", "a profile named `q`"),
        (
            "profile q strategy m update :: a ~> «e»' := a;",
            "foreign-assignment",
            "a strategy of `m`",
        ),
        (
            "profile q strategy p[0] update :: a ~> «b»[1]' := a;",
            "foreign-assignment",
            "which `p[1]` controls",
        ),
        (
            "profile q strategy m remembers x strategy p[0] update :: «x» ~> skip;",
            "undeclared-variable",
            "another strategy's memory",
        ),
        (
            "profile q strategy m remembers x property :: «x»;",
            "undeclared-variable",
            "a strategy's memory",
        ),
        (
            "profile q strategy m update :: a ~> «nothing»' := a;",
            "undeclared-variable",
            "nothing named",
        ),
        ("profile q strategy m remembers «a»", "duplicate-name", "a variable named `a`"),
        ("profile q strategy m remembers x, «x»", "duplicate-name", "already remembers"),
        (
            "profile q strategy m remembers x update :: for «x» in 0..1: a ~> skip;",
            "duplicate-name",
            "memory variable",
        ),
        ("profile q strategy m remembers x : 0..«y», y : 0..1", "not-constant", "a range"),
        ("profile q strategy m remembers x init :: «x» ~> skip;", "init-reads-variable", "`x`"),
        (
            "profile q strategy m remembers x update :: a ~> x' := «n»;",
            "type-mismatch",
            "a Boolean",
        ),
        ("profile q strategy m update :: «F a» ~> skip;", "temporal-in-command", "one state"),
        ("profile q strategy m update :: «else» ~> skip; :: a ~> skip;", "syntax", "last command"),
    ] {
        check(&format!("$M $P {environment} {profiles}"), code, message);
    }
}

#[test]
fn a_half_typed_profile_is_one_mistake() {
    for (fixture, message) in [
        ("$M «profile»", "the profile's name"),
        ("$M «strategy» m update :: a ~> skip;", "belongs to a profile"),
        ("$M profile q«;» strategy m", "no `;` belongs here"),
        ("$M profile q «update» :: a ~> a' := a;", "belong to a strategy"),
        ("$M profile q «strategy» update :: a ~> a' := a;", "the name of a player"),
        ("$M profile q strategy m «::» a ~> a' := a;", "`init` or `update`"),
        ("$M profile q strategy m «controls» x update :: x ~> skip;", "`remembers`"),
        ("$M profile q strategy m «remember» x update :: x ~> skip;", "`remembers`"),
        ("$M profile q strategy m «remembers» update :: x ~> skip;", "a variable's name"),
        ("$M profile q strategy m update :: a «and» profile r strategy m", "a formula"),
    ] {
        check(fixture, "syntax", message);
    }
}

#[test]
fn goals_and_profiles_count_against_the_budget() {
    let many = "module p[i in 1..2000] controls b[i] init :: true ~> skip;";
    check("$M goal :: for «k in 0..9999999»: a;", "unfolds-too-far", "`k`");
    check(
        "$M goal :: for k in 0..2000: a; property :: for «j in 0..2000»: wins(m);",
        "unfolds-too-far",
        "`j`",
    );
    check(
        &format!("{many} profile q strategy p[«i in 1..2000»] remembers x[k in 0..2000]"),
        "unfolds-too-far",
        "`i`",
    );
    check(
        "$M goal :: X[3000] a; property :: X[3000] «wins(m)»;",
        "nesting-too-deep",
        "once unfolded",
    );
    let profiles = String::from_iter((0..2000).map(|it| format!(" profile q{it}")));
    let diagnostics = support::diagnostics(&format!("{many}{profiles}"));
    assert!(diagnostics.iter().any(|it| it.code == Code::UnfoldsTooFar));
}

#[test]
fn a_strategys_fault_stands_on_its_command_with_what_it_selected() {
    for (action, code, text, message) in [
        (
            "a' := t = 1, t' := t + 1",
            Code::IllegalMove,
            ":: true ~> a' := t = 1, t' := t + 1;",
            "this command selects `a = true`, but no move of the player agrees with that; this happens after step 1, in the state `{}`, when `m` follows `q` and remembers `t = 1`",
        ),
        ("t' := t + 2", Code::OutOfRange, "t + 2", "`t` would be 4, which is outside `0..2`; "),
    ] {
        let analysis = Analysis::new(format!(
            "module m controls a init :: true ~> skip;
            profile q strategy m remembers t : 0..2 update :: true ~> {action};"
        ));
        let states = vec![State(vec![0]); 2];
        let error =
            analysis.game().unwrap().strategy_error(ProfileId::new(0), FIRST, states).unwrap();
        let found = analysis.range_diagnostic(&error, Level::Error).unwrap();
        assert_eq!((found.code, &analysis.text()[found.range]), (code, text));
        assert!(found.message.starts_with(message), "{}", found.message);
    }
}

#[test]
fn warnings_stay_true_with_payoffs_and_strategies() {
    let warnings = |fixture: &str, findings: &[Finding]| {
        let all = Analysis::new(expanded(fixture)).diagnostics(findings, &Levels::default());
        Vec::from_iter(all.into_iter().map(|it| it.message))
    };
    let never = Finding::Trivial(Subject::Goal(FIRST, GoalId::new(0)), Triviality::NoRun);
    assert_eq!(
        warnings("$M goal :: F n = 2 worth -1; :: a;", &[never]),
        ["no run of this model satisfies this goal, so it never counts towards the payoff of `m`"]
    );
    assert_eq!(warnings("$M", &[]).len(), 2);
    assert_eq!(
        warnings("$M profile q strategy m remembers x update :: n = 0 ~> a' := true;", &[]),
        [""; 0]
    );
}

//! In a fixture, `«text»` marks the range of each expected diagnostic, and any other fails.

use srml_analysis::{Analysis, Code, Diagnostic, Level, Levels, Overrides};
use srml_testing::{Seeded, print};

const MODEL: &str = "module m controls a, b init :: true ~> a' := true, b' := false;";

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut all = Analysis::new(text.into()).diagnostics(&[], &Levels::default());
    all.retain(|it| it.code != Code::UnreadVariable && it.level != Level::Hint);
    all
}

#[track_caller]
fn check_all(fixture: &str, find: fn(&str) -> Vec<Diagnostic>, code: &str, fixed: &[&str]) {
    let fixture = fixture.replace("MODEL", MODEL);
    let text = fixture.replace(['«', '»'], "");
    let found = find(&text);
    let mut marked = text.clone();
    for diagnostic in found.iter().rev() {
        marked.insert(diagnostic.range.end().into(), '»');
        marked.insert(diagnostic.range.start().into(), '«');
    }
    assert_eq!(marked, fixture, "{found:#?}");
    assert!(found.iter().all(|it| it.code.name() == code), "{found:#?}");
    let results: Vec<String> =
        found.iter().take(1).flat_map(|it| &it.fixes).map(|fix| fix.apply(&text)).collect();
    assert_eq!(results.len(), fixed.len(), "{results:#?}");
    for (result, wanted) in results.iter().zip(fixed) {
        assert!(result.contains(wanted), "{result}");
        assert!(find(result).len() < found.len(), "{result}: {:#?}", find(result));
    }
    let is_error = found.iter().any(|it| it.level == Level::Error);
    assert_eq!(Analysis::new(text).game().is_none(), is_error);
}

/// `fixed` holds a part of the text after each fix of the first diagnostic.
#[track_caller]
fn check(fixture: &str, code: &str, fixed: &[&str]) {
    check_all(fixture, diagnostics, code, fixed);
}

#[test]
fn one_syntax_error_costs_one_diagnostic() {
    for fixture in [
        "MODEL update :: a and «~>» a' := b; :: b ~> a' := b;",
        "MODEL update :: «(»a or b ~> a' := b; goal :: a;",
        "MODEL update :: a «)» ~> a' := b;",
        "MODEL update :: a «b» ~> a' := b;",
        "MODEL update :: a ~> a' := «;» :: b ~> a' := b;",
        "MODEL update :: a ~> a' := b, «;»",
        "MODEL update :: a ~> a' «:=» goal :: a;",
        "MODEL update «::» :: a ~> a' := b;",
        "MODEL update :: a «$» b ~> a' := 😀;",
        "MODEL goal :: G «()»;",
        "MODEL goal :: G «F»",
        "MODEL goal :: a «~>» a' := b;",
        "MODEL «goal»",
        "MODEL «property»",
        "MODEL goal :: a; «update»",
        "MODEL property :: a; «goal» :: b;",
        "«junk» here; :: more MODEL",
        "module «controls» a init :: true ~> a' := true;",
        "module my«-»module controls a init :: true ~> a' := true;",
        "module m controls a«,» init :: true ~> a' := true;",
        "module «m» init :: true ~> a' := true; goal :: a;",
        "module m «controls» init :: true ~> a' := true; goal :: a;",
        "MODEL goal :: a; «finis»",
        "MODEL update :: a ~> a' := b; :: F a«;»",
        "module «m» controls a update :: a ~> a' := true;",
        "module m controls a «init» update :: a ~> a' := true;",
        "module m controls «X» init :: true ~> X' := true;",
        "module m controls a, «goal» init :: true ~> goal' := true;",
        "module m controls «environment» init :: true ~> environment' := true;",
        "module m controls «café» init :: true ~> café' := true; goal :: café;",
    ] {
        check(fixture, "syntax", &[]);
    }
}

#[test]
fn a_reserved_word_as_a_variable_is_one_mistake_however_often_it_is_used() {
    for word in ["goal", "init", "update", "property", "module", "X", "F", "G", "U", "and", "true"]
    {
        let fixture = "module n controls b init :: true ~> b' := true; goal :: G (W -> F !W);
            module m controls a, «W» init :: true ~> W' := true;
            update :: W ~> W' := !W, a' := W; :: a and W ~> a' := W; goal :: G F W;";
        check(&fixture.replace('W', word), "syntax", &[]);
    }
}

#[test]
fn slips_are_named_and_mended() {
    for (fixture, fixed) in [
        ("MODEL update :: a ~> «a» := b;", "a' := b"),
        ("MODEL update :: a ~> «a» = b;", "a' := b"),
        ("MODEL update :: a ~> a' «=» b;", "a' := b"),
        ("MODEL update :: a -> b «->» a' := b;", "a -> b ~> a'"),
        ("MODEL update :: a «=>» a' := b;", "a ~> a'"),
        ("MODEL update :: a «a»' := b;", "a ~> a'"),
        ("MODEL update :: a«,» b, !a ~> a' := b;", "a and b and !a ~>"),
        ("MODEL update :: a ~> a' := b «b»' := a;", "b, b'"),
        ("MODEL update :: «a»' := b;", ":: true ~> a'"),
        ("MODEL update :: a ~> a' := b; «b» ~> a' := b;", "; :: b ~>"),
        ("MODEL update «:» a ~> a' := b;", "update :: a"),
        ("MODEL update :: a ~> a' := «1»;", ":= true;"),
        ("MODEL update :: a ~> a' := b; «;» goal :: a;", "b;  goal"),
        ("module m controls a«;» init :: true ~> a' := true;", "a init"),
        ("module m controls a «controls» b init :: true ~> a' := true;", "a , b"),
        ("MODEL goal«:» :: a;", "goal :: a"),
        ("MODEL goal :: G a «-->» F b;\nproperty :: a;", "G a -> F b;"),
        ("MODEL update :: a «-->» a' := b;", "a ~> a'"),
        ("MODEL update «[]» a ~> a' := b;", "update :: a"),
        ("MODEL update :: «~»a ~> a' := b;", ":: !a"),
        ("MODEL update :: a ~> a' := b «and» b' := a;", "b , b'"),
        ("MODEL goal :: a «<=>» b;", "a <-> b"),
        ("MODEL goal «G» a;", "goal :: G a"),
        ("MODEL «updat» :: a ~> a' := b;", "update ::"),
        ("MODEL «goals» :: a;", "goal ::"),
        ("MODEL goal :: «not» a;", "! a"),
        ("MODEL goal :: a «u» b;", "a U b"),
        ("«modul» m controls a init :: true ~> a' := true;", "module m"),
        ("«m» controls a init :: true ~> a' := true;", "module m"),
        ("module m «control» a init :: true ~> a' := true;", "controls a"),
        ("module m «a» init :: true ~> a' := true;", "m controls a"),
        ("module m controls a «b» init :: true ~> a' := true;", "a, b"),
        ("module m controls a «::» true ~> a' := true;", "init ::"),
    ] {
        check(fixture, "syntax", &[fixed]);
    }
    check("MODEL update :: a or b«,» a ~> a' := b;", "syntax", &[]);
}

#[test]
fn forms_from_real_files_name_their_cause() {
    check("MODEL «goals»\n#SL <<x>> F a\n#SL G b\n", "older-dialect", &[]);
    check(
        "MODEL goal :: a; «payoffs» :: a ~> 3; :: b ~> 2; property :: a;",
        "unsupported-payoffs",
        &[],
    );
    check("«Module» m controls a init :: true ~> a' := true;", "keyword-case", &["module m"]);
    check("MODEL «UPDATE» :: a «AND» b ~> a' := «True»;", "keyword-case", &["update ::"]);
    check(
        "MODEL goal :: «GF» a and «XX» (b) and F «Ga» and «GFb»;",
        "operator-spacing",
        &["G F a"],
    );
    check("MODEL goal :: «GFb»;", "operator-spacing", &["G F b"]);
    check("«// one»\nMODEL «# two»\n", "comment-style", &["-- one"]);
    check("«/* one\ntwo */» MODEL", "comment-style", &[]);
}

#[test]
fn lookalikes_of_keywords_are_fine_once_declared() {
    let names = [
        "Module", "AND", "True", "GF", "Ga", "not", "goals", "payoffs", "Update", "u", "Or", "int",
    ];
    for name in names {
        let text = format!(
            "module {name} controls a, {name} init :: true ~> {name}' := true; \
             update :: {name} and a ~> a' := {name}, {name}' := !{name}; goal :: G {name} U {name};"
        );
        check(&text, "", &[]);
    }
}

#[test]
fn other_spellings_are_read_as_meant() {
    let clean = "update :: a and b or !a ~> a' := true, b' := false; goal :: (G a -> F b) <-> a;";
    let game = |text: &str| Analysis::new(format!("{MODEL} {text}")).game().cloned().unwrap();
    for other in [
        "update :: a&&b||!a ~> a' := true; b' := false goal :: ([]a -> <>b) <-> a",
        "update :: a & b | ¬a ∼> a’ := ⊤, b′ := ⊥; goal :: (□a → ◇b) ↔ a;",
        "update :: a∧b∨!a ⇝ a' := true, b' := false; goal\u{a0}::\t(G a -> F b) <-> a;",
        "update :: a and b or !a ↝ a' := true, b' := false;\r goal :: (G a -> F b) <-> a;",
    ] {
        assert_eq!(game(other), game(clean));
        let mut text = format!("{MODEL} {other}");
        assert!(!diagnostics(&text).is_empty());
        while let Some(diagnostic) = diagnostics(&text).first() {
            assert_eq!(diagnostic.code, Code::NonstandardSpelling);
            text = diagnostic.fixes[0].apply(&text);
        }
        assert_eq!(Analysis::new(text).game().cloned().unwrap(), game(clean));
    }
}

#[test]
fn names_and_types_are_checked() {
    let other = "module n controls c init :: true ~> c' := true;";
    let environment = "module environment controls e init :: true ~> e' := true;";
    check(
        "module m controls ready init :: true ~> ready' := true; goal :: F «raedy»;",
        "undeclared-variable",
        &["F ready"],
    );
    check("MODEL goal :: «nothing_like_it»;", "undeclared-variable", &[]);
    check("MODEL update :: a ~> «other»' := a;", "undeclared-variable", &["a, b, other init"]);
    check("MODEL module n controls «a» init :: true ~> a' := true;", "controlled-twice", &[]);
    check(
        "module m controls a, «a» init :: true ~> a' := true;",
        "controlled-twice",
        &["controls a init"],
    );
    check("MODEL module «m» controls c init :: true ~> c' := true;", "duplicate-module", &[]);
    check(&format!("MODEL update :: a ~> «c»' := a; {other}"), "foreign-assignment", &[]);
    check("MODEL update :: a ~> a' := b, «a»' := a;", "assigned-twice", &["a' := b;"]);
    check("MODEL update :: «F G a» and b ~> a' := «a U b»;", "temporal-in-command", &[]);
    check("MODEL update :: «a'» ~> a' := b;", "misplaced-prime", &[":: a ~>"]);
    check("MODEL :: «a» ~> a' := b; :: b ~> a' := a or b; update", "init-reads-variable", &[]);
    check(
        "MODEL «:: a ~> a' := b;» :: b ~> a' := a;",
        "init-reads-variable",
        &["update\n  :: a ~>"],
    );
    check("MODEL :: «ture» ~> a' := «T»;", "undeclared-variable", &[":: true ~> a' := T"]);
    check("MODEL goal :: «m»;", "undeclared-variable", &[]);
    check(
        "module m controls a init :: true ~> «c»' := true; update :: c ~> c' := c;",
        "undeclared-variable",
        &["~> a' := true; update :: a ~> a' := a;", "a, c"],
    );
    check(
        "MODEL update :: a ~> a' := b, -- why\n«a»' := a;",
        "assigned-twice",
        &["a' := b -- why\n;"],
    );
    check("MODEL --> a comment like any other\ngoal :: a; --> and this", "", &[]);
    check(&format!("MODEL {environment} «goal» :: e;"), "environment-goal", &["e' := true; "]);
    check(
        &format!("MODEL {environment}\n  «:: true ~> e' := false;»\n"),
        "environment-inits",
        &["e' := true;\n"],
    );
    check("module «environment» controls e init :: true ~> e' := true;", "no-player", &[]);
    check("«»-- nothing\n", "no-player", &[]);
    check("module a controls a init :: true ~> a' := true;", "", &[]);
}

#[test]
fn precedence_warns_only_where_eve_differs() {
    let guard = |formula: &str, fixed| {
        check(&format!("MODEL update :: {formula} ~> a' := b;"), "ambiguous-precedence", fixed)
    };
    let goal = |formula: &str, fixed| {
        check(&format!("MODEL goal :: {formula};"), "ambiguous-precedence", fixed)
    };
    for agreed in [
        "a and b or a",
        "a or (b and a)",
        "a -> b <-> a",
        "a <-> b <-> a",
        "a and b -> a",
        "a or b or a",
    ] {
        guard(agreed, &[]);
        goal(agreed, &[]);
    }
    guard("a -> b and a", &[]);
    guard("«a or b and a»", &["a or (b and a)", "(a or b) and a"]);
    guard("«a -> b -> a»", &["a -> (b -> a)", "(a -> b) -> a"]);
    guard("«a <-> b -> a»", &["a <-> (b -> a)", "(a <-> b) -> a"]);
    guard(
        "«a -> a and b or b and a»",
        &["a -> a and b or (b and a)", "a -> ((a and b) or b) and a"],
    );
    goal("a and b U a", &[]);
    goal("G («a -> b and a»)", &["(a -> (b and a))", "((a -> b) and a)"]);
    goal("«a U b U a»", &["a U (b U a)", "(a U b) U a"]);
    let message = &diagnostics(&format!("{MODEL} goal :: a -> b or a and b;"))[0].message;
    assert_eq!(
        message,
        "this is `a -> (b or (a and b))`, but EVE reads it as `((a -> b) or a) and b`"
    );
}

#[test]
fn hints_make_both_tools_agree() {
    fn hints(text: &str) -> Vec<Diagnostic> {
        let all = Analysis::new(text.into()).diagnostics(&[], &Levels::default());
        all.into_iter().filter(|it| it.code != Code::UnreadVariable).collect()
    }
    let environment = "module environment controls e init :: true ~> e' := true;";
    check_all(
        "MODEL update «:: a ~> a' := b;» goal :: a;",
        hints,
        "unassigned-variable",
        &["b, b' := b;", "b, b' := false;"],
    );
    check_all(
        "module «m» controls a init :: true ~> a' := true; -- c\r\n",
        hints,
        "missing-goal",
        &["-- c\r\n  goal\r\n  :: true;"],
    );
    check_all(
        &format!("MODEL goal :: F «a»; {environment} update :: b ~> e' := e;"),
        hints,
        "move-outside-environment",
        &["F false"],
    );
    check_all(&format!("MODEL goal :: e; {environment} update :: b ~> e' := !a;"), hints, "", &[]);
    check_all(
        "MODEL update «:: a ~> a' := b;» :: b ~> b' := a; goal :: a;",
        hints,
        "unassigned-variable",
        &["b' := a, a' := a;", "b' := a, a' := false;"],
    );
    check_all(
        &format!("MODEL goal :: F «a» and b; {environment} property :: a;"),
        hints,
        "move-outside-environment",
        &["property :: false"],
    );
    check_all(
        "module «m» controls a init :: true ~> a' := true; module n controls b init :: true ~> b' := true;",
        hints,
        "missing-goal",
        &["b' := true;\n  goal"],
    );
}

#[test]
fn redundancy_is_pointed_out() {
    check(
        "MODEL\n  «:: (true) ~> b' := false, a' := true;»\n",
        "duplicate-command",
        &["b' := false;\n"],
    );
    let all = |text: &str| Analysis::new(text.into()).diagnostics(&[], &Levels::default());
    check_all(
        "module m controls a, «b» init :: true ~> a' := true; goal :: a;",
        all,
        "unread-variable",
        &[],
    );
}

#[test]
fn levels_change_what_is_shown() {
    let analysis = Analysis::new(format!("{MODEL} goal :: a && b;"));
    let mut levels = Levels::default();
    levels.set("nonstandard-spelling", "error").unwrap();
    assert_eq!(analysis.diagnostics(&[], &levels)[0].level, Level::Error);
    levels.set("nonstandard-spelling", "off").unwrap();
    assert_eq!(analysis.diagnostics(&[], &levels), []);
    assert!(levels.set("no-such-code", "off").is_err() && levels.set("syntax", "loud").is_err());
}

#[test]
fn a_printed_game_reads_back_as_itself() {
    for seed in 0..500 {
        let game = Seeded::new(seed).game();
        assert_eq!(Analysis::new(print(&game)).game().map(|it| &**it), Some(&game), "seed {seed}");
    }
}

#[test]
fn a_text_has_either_a_game_or_an_error() {
    for seed in 0..4000 {
        let text = Seeded::new(seed).damaged_model(1 + seed as usize % 3);
        let analysis = Analysis::new(text.clone());
        let all = analysis.diagnostics(&[], &Levels::default());
        assert_eq!(
            all.iter().any(|it| it.level == Level::Error),
            analysis.game().is_none(),
            "seed {seed}:\n{text}"
        );
        assert!(
            all.iter().flat_map(|it| &it.fixes).all(|fix| fix.apply(&text) != text),
            "seed {seed}:\n{text}\n{all:?}"
        );
    }
}

#[test]
fn a_property_is_read_over_the_games_variables() {
    let analysis = Analysis::new(MODEL.into());
    let read = |text: &str| {
        let overrides = Overrides { properties: vec![text.into()], ..Overrides::default() };
        let (changed, warnings) =
            analysis.with_overrides(&overrides).map_err(|it| it.to_string())?;
        let game = changed.game().unwrap();
        Ok::<_, String>((game.properties.raw[0].display(&game.variables), warnings.len()))
    };
    assert_eq!(read("G (b || a);"), Ok(("G (b or a)".into(), 1)));
    assert!(read("a --> b").unwrap_err().ends_with("implication is `->`"));
    assert!(read("a; :: b").unwrap_err().ends_with("expected a single formula"));
    assert!(read("G").unwrap_err().ends_with("expected a formula, found the end"));
}

#[test]
fn a_long_arrow_is_an_error_wherever_its_line_would_continue_the_entry() {
    for (fixture, fixed) in [
        ("MODEL property :: G F a «-->» G F b\n U F G b;", "a -> G F b\n"),
        ("MODEL property :: G F a\n «--->» b -- why\n;", "\n -> b -- why"),
        ("MODEL property :: G (a «-->» F b)\n U a;", "(a -> F b)"),
        ("MODEL property :: a «-->»\n b;", "a ->\n"),
        ("MODEL property :: a «<-->» b\n;", "a <-> b"),
        ("MODEL update :: a «-->» b\n ~> a' := b;", "a -> b\n"),
        ("MODEL update :: a ~> a' := a «-->» b,\n b' := a;", "a -> b,"),
    ] {
        check(fixture, "syntax", &[fixed]);
    }
    for comment in [
        "--> see the paper",
        "--> fairness",
        "--> this or that",
        "-- a --> b",
        "-->",
        "--> a, then b",
    ] {
        check(&format!("MODEL property :: a {comment}\n or b;"), "", &[]);
    }
    check("MODEL property :: a; --> b\n :: --> a\n b and --> a\n a;", "", &[]);
    check(
        "MODEL goal :: «a» --> a real comment\nproperty :: b;",
        "nonstandard-spelling",
        &["a; -->"],
    );
}

#[test]
fn a_player_named_like_the_environment_is_pointed_out() {
    let named = |name: &str, rest| {
        format!("MODEL module {name} controls e init :: true ~> e' := true; {rest}")
    };
    for name in ["«Environment»", "«ENVIRONMENT»", "«enviroment»", "«Env»"] {
        check(&named(name, ""), "misnamed-environment", &["module environment controls"]);
    }
    check(&named("env", "goal :: e;"), "", &[]);
    check(
        &named("Environment", "module environment controls f init :: true ~> f' := true;"),
        "",
        &[],
    );
}

#[test]
fn one_mistake_gives_one_error_however_often_it_shows() {
    let other = "module n controls c, d init :: true ~> c' := true;";
    check(
        "MODEL update :: «nothing» ~> a' := nothing; goal :: nothing;",
        "undeclared-variable",
        &[],
    );
    check("MODEL update :: «True» ~> a' := True;", "keyword-case", &[":: true ~> a' := true;"]);
    check(
        &format!("MODEL update :: a ~> «c»' := a; :: b ~> c' := b; {other}"),
        "foreign-assignment",
        &[],
    );
    check(&format!("MODEL {}", MODEL.replace("module m", "module «m»")), "duplicate-module", &[]);
    check(
        &format!("MODEL {}", MODEL.replace("m controls a", "n controls «a»")),
        "controlled-twice",
        &[],
    );
}

#[test]
fn a_word_of_another_language_is_not_mended_into_a_constant() {
    for word in ["otherwise", "rule", "pulse", "valse_"] {
        check(&format!("MODEL update :: «{word}» ~> a' := b;"), "undeclared-variable", &[]);
    }
    let found = diagnostics(&format!("{MODEL} update :: else ~> a' := b;"));
    assert!(found.iter().flat_map(|it| &it.fixes).all(|fix| !fix.title.contains("false")));
}

#[test]
fn a_whole_new_text_is_read_like_a_fresh_one() {
    for seed in 0..300 {
        let mut seeded = Seeded::new(seed);
        let mut analysis = Analysis::new(seeded.damaged_model(1));
        for _ in 0..5 {
            let mut text = analysis.text().to_owned();
            (0..seeded.rng.usize(..3)).for_each(|_| seeded.edit(&text).apply(&mut text));
            analysis.set_text(&text);
            assert!(
                analysis.text() == text && *analysis.parse() == srml_syntax::Parse::new(&text),
                "seed {seed}"
            );
        }
    }
}

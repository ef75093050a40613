//! Measures, next values, payoff arithmetic and labels: the game that they make, and their diagnostics.

mod support;

use std::sync::Arc;

use srml_analysis::{Analysis, Code};
use srml_model::{CommandKind, Game, Ltl, ModuleId, State};
use srml_testing::MEASURE_MODEL;

const M: &str = "module m controls a, n : -1..2, row[c in 0..1] : 0..1 init :: true ~> a' := any;";
const P: &str =
    "module p[i in 0..1] controls b[i] init :: true ~> b[i]' := any; goal :: F b[i] worth 2;";
const FIRST: ModuleId = ModuleId::from_usize_unchecked(0);

fn expanded(fixture: &str) -> String {
    fixture.replace("$M", M).replace("$P", P)
}

#[track_caller]
fn check(code: &str, cases: &[(&str, &str)]) {
    for (fixture, message) in cases {
        support::check_error(&expanded(fixture), code, message, None);
    }
}

#[track_caller]
fn game(fixture: &str) -> Arc<Game> {
    let text = expanded(fixture);
    let game = Analysis::new(text.clone()).game().cloned();
    game.unwrap_or_else(|| panic!("{fixture}: {:#?}", support::diagnostics(&text)))
}

#[track_caller]
fn property(formula: &str) -> Ltl {
    game(&format!("$M $P property :: {formula};")).properties.raw[0].clone()
}

#[test]
fn a_measure_has_its_sign_and_its_bounds() {
    // In this state, `n` is 2.
    let state = State(vec![0, 3, 0, 0]);
    for (written, expected) in [
        ("maximize n", (-1, 2, 2)),
        ("maximise n", (-1, 2, 2)),
        ("minimize n", (-2, -2, 1)),
        ("minimise -n", (-1, 2, 2)),
        ("maximize (n + 1) * 3", (0, 9, 9)),
        ("[rich] maximize if a then 7 else n", (-1, 2, 7)),
        ("maximize 4", (4, 4, 4)),
    ] {
        let game = game(&format!("$M goal :: {written};"));
        let measure = game.modules[FIRST].measure.as_ref().unwrap();
        assert_eq!((measure.low, measure.value(&state), measure.high), expected, "{written}");
        assert_eq!((game.goals_of(FIRST).count(), game.has_payoffs()), (0, true), "{written}");
    }
}

#[test]
fn the_words_of_measures_can_still_be_names() {
    let with_number = "module m controls maximize : 0..2, n : 0..2 init :: true ~> skip; goal";
    for text in [
        "module m controls maximize init :: true ~> skip; goal :: maximize;",
        "module m controls maximize init :: true ~> skip; goal :: maximize worth 1;",
        "module m controls minimise, a init :: true ~> skip; goal :: minimise R a;",
        "define maximize(x) = x > 0; $M goal :: maximize(n);",
        "$M goal :: for minimize in 1..1: minimize -n > 0;",
        &format!("{with_number} :: maximize - n > 0;"),
    ] {
        let game = game(text);
        assert_eq!((game.goals.len(), game.has_measure(FIRST)), (1, false), "{text}");
    }
    assert!(game(&format!("{with_number} :: maximize maximize - n;")).has_measure(FIRST));
}

#[test]
fn a_player_has_one_measure_of_one_state() {
    check(
        "invalid-measure",
        &[
            ("$M goal :: maximize n; «:: minimize n;»", "at most one"),
            ("$M goal :: for «c in 0..1»: maximize row[c];", "`maximize sum(c in 0..1: …)`"),
            ("$M goal :: minimize n worth «2»;", "multiply"),
            ("$M goal :: maximize «F a»;", "no temporal operator"),
            (
                "define late = F a; $M goal :: maximize if «late» then 1 else 0;",
                "no temporal operator",
            ),
            ("$M property «:: maximize n;»", "only a goal"),
        ],
    );
    check("type-mismatch", &[("$M goal :: maximize «a»;", "expected a number")]);
    check(
        "syntax",
        &[
            ("$M goal :: maximize«;»", "as in `maximize score`"),
            ("$M update :: «maximize» n;", "`goal` is missing"),
        ],
    );
    check(
        "misplaced-prime",
        &[("$M goal :: maximize «n'» - n;", "a measure reads only one state")],
    );
    check(
        "misplaced-payoff",
        &[
            ("$M $P :: maximize «payoff»(m);", "only a property"),
            ("$M goal :: maximize n; property :: «wins(m)»;", "neither wins nor loses"),
        ],
    );
}

#[test]
fn a_measure_counts_towards_the_limit_on_worths() {
    let half = 1_i64 << 52;
    game(&format!("$M goal :: minimize row[0] * {half}; :: a worth {half} - 1;"));
    let too_large = format!("$M goal :: minimize «row[0] * {half}»; :: a worth {half};");
    check("invalid-arithmetic", &[(&too_large, "2^53")]);
}

#[test]
fn a_prime_reads_the_next_state() {
    assert_eq!(property("G (a -> !b[0]')"), property("G (a -> !X b[0])"));
    // The variables are `a`, `n`, `row[0]`, `row[1]`, `b[0]` and `b[1]`.
    let (before, after) = (State(vec![0, 1, 0, 1, 0, 0]), State(vec![1, 2, 1, 1, 1, 1]));
    for (formula, expected) in [
        ("n' = n + 1", true),
        ("n' = n", false),
        ("a' = a", false),
        ("a' = (n' > n)", true),
        ("count(i in 0..1: b[i]' and !b[i]) = 2", true),
        ("count(c in 0..1: row[c]' > row[c]) = 2", false),
        ("(if a' then n' else 0) = 1", true),
        ("row[n] + row[0]' = 1", true),
    ] {
        let Ltl::Step(step) = property(formula) else { panic!("{formula} is no step") };
        assert_eq!(step.holds_between(&before, &after), expected, "{formula}");
    }
    let by_definition = game("define grows(x) = x' > x; $M property :: grows(n);");
    assert_eq!(by_definition.properties.raw[0], property("n' > n"));
}

#[test]
fn a_prime_stands_on_a_variable_in_a_goal_or_a_property() {
    check(
        "misplaced-prime",
        &[
            ("$M update :: «a'» ~> skip;", "only the formula of a goal"),
            ("define up = n' > n; $M update :: «up» ~> skip;", "`up` reads a next value"),
            ("$M goal :: row[«n'»] = 0;", "an index cannot"),
            ("define at(k) = row[k]; $M goal :: «at(n')» = 0;", "an index cannot"),
            ("const K = 1; $M goal :: «K'» = n;", "`K` is none"),
            ("define more = n + 1; $M goal :: «more'» = n;", "`more` is none"),
        ],
    );
    check("not-constant", &[("$M goal :: row[«n»]' = 0;", "an index of a primed variable")]);
    check(
        "type-mismatch",
        &[
            ("$M goal :: G «n'»;", "expected a Boolean"),
            ("$M goal :: «(X a)» = a;", "temporal formula"),
        ],
    );
}

#[test]
fn payoffs_are_combined_by_any_arithmetic() {
    for (formula, accepted, refused) in [
        ("payoff(p[0]) > payoff(p[1])", [2, 0], [2, 2]),
        ("sum(i in 0..1: payoff(p[i])) >= 4", [2, 2], [0, 2]),
        ("abs(payoff(p[1]) - payoff(p[0])) / 2 = 1", [0, 2], [0, 0]),
        ("count(i in 0..1: payoff(p[i]) > 0) = 1", [2, 0], [2, 2]),
        ("(if payoff(p[0]) = 0 then 5 else payoff(p[1])) > 1", [0, 0], [2, 0]),
    ] {
        let Ltl::Payoffs(it) = property(formula) else { panic!("{formula} is no arithmetic") };
        assert!(it.accepts(accepted.into_iter()) && !it.accepts(refused.into_iter()), "{formula}");
    }
    assert_eq!(property("G 1 < payoff(p[0])"), property("G F b[0]"));
    let measured = game("$M goal :: maximize n; property :: payoff(m) >= 1;");
    assert!(matches!(measured.properties.raw[0], Ltl::Payoff(_)));
}

#[test]
fn payoff_arithmetic_speaks_of_the_whole_run() {
    check(
        "misplaced-payoff",
        &[
            ("$P property :: F «payoff(p[0]) > payoff(p[1])»;", "under a temporal operator"),
            ("$P property :: b[0] U «payoff(p[0]) + 1 > 2»;", "under a temporal operator"),
            ("$M goal :: maximize n; property :: X «payoff(m) > 0»;", "`m` has a measure"),
            ("$P property :: b[«payoff(p[0])»];", "an index cannot"),
        ],
    );
    check(
        "not-constant",
        &[
            ("$M property :: «payoff(m) + n» > 0;", "depends on the state"),
            ("$M property :: payoff(m) > «n'»;", "depends on the state"),
            ("$M property :: 4 / «payoff(m)» > 0;", "depends on a payoff"),
        ],
    );
}

#[test]
fn labels_are_in_the_source_map_and_not_in_the_game() {
    let labels = ["start", "set", "rest", "rich", "steady", "rises", "fair"];
    let bare = labels
        .iter()
        .fold(MEASURE_MODEL.to_owned(), |text, it| text.replace(&format!("[{it}]"), ""));
    assert_eq!(game(MEASURE_MODEL), game(&bare));
    let analysis = Analysis::new(MEASURE_MODEL.into());
    let origins = &analysis.elaboration().unwrap().origins;
    let labelled = origins.commands(FIRST, CommandKind::Update).iter().chain(&origins.properties);
    assert_eq!(
        Vec::from_iter(labelled.filter_map(|it| analysis.label(it))),
        ["set(k = 1)", "set(k = 2)", "rest", "rises(i = 0)", "rises(i = 1)", "fair"]
    );
}

#[test]
fn only_commands_share_a_label() {
    game(
        "$M update :: [a] a ~> skip; :: [a] !a ~> skip; goal :: [a] a; $P :: [a] a; property :: [a] a;",
    );
    check(
        "duplicate-name",
        &[
            ("$M goal :: [x] a; :: [«x»] maximize n;", "goal of this player"),
            ("$M property :: [x] a; property :: [«x»] !a;", "another property"),
        ],
    );
    check(
        "syntax",
        &[
            ("$M update :: [«goal»] a ~> skip;", "reserved"),
            ("$M update :: «[»go on] a ~> skip;", "one name"),
        ],
    );
}

#[test]
fn a_label_in_two_modules_has_one_hint() {
    let hints = |rest: &str| {
        let family = "module q[i in 0..1] controls on[i] init :: [go] true ~> skip; update :: [go] on[i] ~> skip;";
        let found = support::diagnostics(&expanded(&format!("{family} {rest}")));
        found.iter().filter(|it| it.code == Code::SharedLabel).count()
    };
    assert_eq!(hints("$M update :: [stay] a ~> skip; goal :: [go] a;"), 0);
    assert_eq!(hints("$M update :: [go] a ~> skip; :: [go] !a ~> skip;"), 1);
}

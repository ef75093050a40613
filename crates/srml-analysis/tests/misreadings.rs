//! Text that is valid, but does not say what its author meant. `«text»` marks each warning.

use srml_analysis::{Analysis, Code, Diagnostic, Levels, Overrides};
use srml_model::{Ltl, Prop, State};
use srml_testing::Seeded;

const MODULE: &str = "module m controls n : 0..3, k : -2..2, a, b, door : {ajar, locked},
    bell : {quiet, loud}, row[c in 0..2] : 0..1 init :: true ~> n' := any;";

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let mut all = Analysis::new(text.into()).diagnostics(&[], &Levels::default());
    all.retain(|it| it.code != Code::UnreadVariable);
    all
}

#[track_caller]
fn check(fixture: &str, code: &str) -> Vec<Diagnostic> {
    let fixture = fixture.replace("GOAL", "MODULE goal ::").replace("MODULE", MODULE);
    let mut marked = fixture.replace(['«', '»'], "");
    let found = diagnostics(&marked);
    for diagnostic in found.iter().rev() {
        marked.insert(diagnostic.range.end().into(), '»');
        marked.insert(diagnostic.range.start().into(), '«');
    }
    assert_eq!(marked, fixture, "{found:#?}");
    assert!(found.iter().all(|it| it.code.name() == code), "{found:#?}");
    found
}

#[test]
fn x_is_said_to_take_the_whole_comparison() {
    for fixture in [
        "GOAL G (a -> «X(n) = n + 1»);",
        "GOAL «X n > n»;",
        "GOAL «X n - n = 1»;",
        "GOAL «X(n) + 1 = k»;",
        "GOAL «X(a) = b»;",
        "GOAL «X (door) in {ajar}»;",
        "GOAL «X[2] n != n»;",
        "GOAL for i in 0..2: «X row[i] >= row[i]»;",
        "GOAL «X abs(k) < abs(k)»;",
        "GOAL «X sum(i in 0..2: row[i]) > sum(j in 0..2: row[j])»;",
        "define total = n + k; GOAL «X total > total»;",
        "define grows(x) = «X x > x»; GOAL grows(n);",
        "GOAL X n = 1 and X (n = k) and X row[0] = row[1] and X n * n = 4 and X (a) and F (n) = 1;",
        "define same(i) = X row[i] = row[2 - i]; GOAL same(0);",
    ] {
        check(fixture, "ambiguous-next");
    }
}

/// The text after each fix of the one diagnostic of a goal.
fn fixed_goals(goal: &str) -> Vec<String> {
    let text = format!("{MODULE} goal :: {goal};");
    let [only] = &diagnostics(&text)[..] else { panic!("{goal}: {:#?}", diagnostics(&text)) };
    let fixed = only.fixes.iter().map(|it| it.apply(&text));
    let fixed = fixed.inspect(|it| assert_eq!(diagnostics(it), [], "{it}"));
    fixed.map(|it| it[MODULE.len() + " goal :: ".len()..it.len() - 1].to_owned()).collect()
}

#[test]
fn a_fix_for_a_next_value_says_what_was_meant() {
    let grows = "n' > n";
    for (goal, fixed) in [
        ("next(n) > n", &[grows][..]),
        ("X(n) > n", &[grows]),
        ("X n > n", &[grows]),
        ("X(n + k) > n", &["(n' + k') > n"]),
        ("door != next(door)", &["door != door'"]),
        ("next(n) + next(k) > n", &["n' + k' > n"]),
        ("next(n + 1) * 2 = 4", &["(n' + 1) * 2 = 4"]),
        ("next(a or b)", &["(a' or b')"]),
        ("next(row[n] = 1)", &["X (row[n] = 1)"]),
        (
            "count(i in 0..2: next(row[i]) > row[i]) = 1",
            &["count(i in 0..2: row[i]' > row[i]) = 1"],
        ),
        ("X(n) = 2", &["X((n) = 2)"]),
        ("next(row[n]) = 1", &[]),
        ("X X(n) = n + 2", &[]),
        ("Xn > n", &[]),
        ("n < X n", &[]),
    ] {
        assert_eq!(fixed_goals(goal), fixed, "{goal}");
    }
}

#[test]
fn a_prime_in_a_command_is_removed_only_with_a_word_of_warning() {
    let titles = |rest: &str| {
        let found = check(&format!("MODULE {rest}"), "misplaced-prime");
        Vec::from_iter(found[0].fixes.iter().map(|it| it.title.clone()))
    };
    assert_eq!(titles("update :: a ~> n' := «k'»;"), ["Remove the prime (changes the meaning)"]);
    assert_eq!(titles("update :: «n'» > n ~> skip;"), [""; 0]);
    let environment = "module environment controls e init :: true ~> skip; update";
    assert_eq!(titles(&format!("{environment} :: «a'» ~> skip;")), ["Remove the prime"]);
}

#[test]
fn a_rounded_division_is_followed_into_a_worth() {
    for fixture in [
        "GOAL a worth «2/3»;",
        "GOAL a worth -(«1 / 2 * 4») + 1;",
        "const P = «5 / 2»; const Q = P + 1; GOAL a worth Q; :: b worth P;",
        "const T = [[1, «1/2»], [1/3, 4/2]]; GOAL for i in 0..1: a worth T[i, 1];",
        "define half(x) = «x / 2»; GOAL a worth half(4); :: b worth half(half(6));",
        "define twice(x) = 2 * x; GOAL a worth twice(«1/2»);",
        "define share = «7/2»; GOAL n < share worth share;",
        "GOAL for w in {1, «1/4»}: a worth w;",
        "type Prize = {«1/4», 1}; type Alias = Prize; GOAL a worth sum(w in Alias: w);",
        "GOAL for i in 0..2: a worth max(0, «i / 2»);",
        "module p[w in {«3/2», 2}] controls x[w] init :: true ~> skip; goal :: x[w] worth w;",
        // These divisions are exact, or choose a worth without going into it.
        "const H = 5 / 2; GOAL n < H worth 6 / 2; :: for i in 0..H: a worth i + 7 % 2;",
        "const T = [3, 4]; GOAL a worth T[1 / 2] + (if 3 / 2 = 1 then 1 else 1 / 2);",
        "define first(x, y) = x; GOAL a worth first(1, 1 / 2); :: n = first(1 / 2, 1) worth first(2, 2);",
    ] {
        for warning in check(fixture, "rounded-worth") {
            assert!(warning.message.contains("scale all worths"), "{}", warning.message);
        }
    }
}

#[test]
fn a_comparison_that_the_types_decide_is_pointed_out() {
    for fixture in [
        "GOAL «bell = ajar» or «door != loud» or «door = bell»;",
        "GOAL «n > 3» or «0 <= n» or «k = -3» or «n + k > 5» or «n % 2 = 2» or «abs(k) < 0»;",
        "GOAL «n in 4..9» or «door in {loud}» or «door in {ajar, locked}» or «k in {3, 5}»;",
        "GOAL «count(i in 0..2: row[i] = 1) > 3» or «row[n % 3] = 2» or X («n = n + 1»);",
        "MODULE update :: «n = 7» ~> a' := «k > 2»;",
        "define at(x) = «n = x»; GOAL at(4) or at(5);",
        "const N = 3; module p[i in 0..N] controls x[i] : 0..N init :: true ~> skip; goal :: «x[i] < 0»;",
        // Some instance is open, or a constant could make it so.
        "GOAL for i in 0..4: n < i;",
        "define at(x) = n = x; GOAL at(4) or at(3);",
        "const C = 9; define big = C; define at(x) = n = x; GOAL n < C or n = big or at(C);",
        "const N = 1; type Id = 0..N - 1; GOAL count(i in Id: row[i] = 1) > 1;",
        "const C = 9; GOAL for i in C..C + 1: n = i;",
        "const C = n > 1 and false; GOAL n = 3 or n + k = 5 or door in {ajar, loud} or a = true;",
        "GOAL for i in 0..0: i > 0 or a;",
    ] {
        check(fixture, "decided-comparison");
    }
    assert_eq!(
        check("GOAL «bell = ajar»;", "decided-comparison")[0].message,
        "`bell = ajar` is always false, since `bell` is one of `{quiet, loud}`"
    );
}

fn seeded_term(seeded: &mut Seeded, depth: u32) -> String {
    if depth == 0 {
        return seeded.pick(&["n", "k", "n", "k", "0", "1", "2", "5", "(-3)"]).to_owned();
    }
    let form = seeded.pick(&[
        "A",
        "(A + B)",
        "(A - B)",
        "(A * B)",
        "(A / 2)",
        "(A % 3)",
        "(-A)",
        "abs(A)",
        "min(A, B)",
        "max(A, B)",
        "(if a then A else B)",
    ]);
    let [left, right] = [(); 2].map(|()| seeded_term(seeded, depth - 1));
    form.replace('A', &left).replace('B', &right)
}

#[test]
fn a_decided_comparison_has_that_truth_in_every_state() {
    let mut decided = 0;
    for seed in 0..1000 {
        let mut seeded = Seeded::new(seed);
        let [left, right] = [2, 1].map(|depth| seeded_term(&mut seeded, depth));
        let goal = match seeded.pick(&["=", "!=", "<", "<=", ">", ">=", "in 0..3", "in {0, 1, 4}"])
        {
            set if set.starts_with("in") => format!("{left} {set}"),
            relation => format!("{left} {relation} {right}"),
        };
        let text = format!("{MODULE} goal :: {goal};");
        let Some(warning) = diagnostics(&text).pop() else { continue };
        let game = Analysis::new(text).game().cloned().unwrap();
        let Ltl::Now(prop): &Ltl = &game.goals.raw[0].formula else { panic!("{goal}") };
        for index in 0..4 * 5 * 2 {
            let state = State(vec![index % 4, index / 4 % 5, index / 20, 0, 0, 0, 0, 0, 0]);
            let truth = Prop::evaluate(prop, &state).unwrap();
            assert!(warning.message.contains(&format!("is always {truth}")), "{goal}: {state:?}");
        }
        decided += 1;
    }
    assert!(decided > 100, "{decided}");
}

#[test]
fn a_range_that_makes_nothing_is_pointed_out() {
    for fixture in [
        "const N = 2; GOAL a; property :: for «i in N..0»: row[i] = 0;",
        "const N = 0; GOAL for «i in 1..N»: a;",
        "type Down = 2..1; MODULE update :: for i in 0..1, «j in Down»: a ~> skip;",
        "GOAL for i in 0..2, «j in i + 1..i»: a;",
        "GOAL a; profile p strategy m init :: for «i in 1..0»: true ~> skip;",
        "GOAL forall(«i in 2..0»: row[i] = 0) and «F[3..1] a»;",
        "MODULE update :: a ~> row[«i in 2..0»]' := 0;",
        "MODULE module p[«i in 3..1»] controls x[i] init :: true ~> skip; goal :: for j in 0..i: x[i];",
        // These are empty only in some instances, or for some values of a constant.
        "module p[i in 0..1] controls x[i] init :: true ~> skip; goal :: for j in 0..i - 1: x[j];",
        "const N = 1; GOAL a and forall(i in 2..N: b);",
        "GOAL a and forall(i in 1..0: b);",
    ] {
        check(fixture, "empty-range");
    }
    assert_eq!(fixed_goals("for i in 2..0: row[i] = 0"), ["for i in 0..2: row[i] = 0"]);
}

#[test]
fn overrides_get_the_warnings_too() {
    let analysis = Analysis::new(format!("const P = 1; {MODULE} goal :: a worth P;"));
    let overrides = Overrides {
        properties: vec!["X(n) = n + 1".into(), "n = 4".into()],
        constants: vec![("P".into(), "1/2".into())],
        concept: None,
        ..Overrides::default()
    };
    let (_, warnings) = analysis.with_overrides(&overrides).unwrap();
    let warnings = Vec::from_iter(warnings.iter().map(|it| it.to_string())).join("\n");
    for cause in ["takes the whole comparison", "is always false", "is rounded down"] {
        assert!(warnings.contains(cause), "{warnings}");
    }
}

//! Slips, and habits from other languages. Each gets one error, which `«text»` marks.

mod support;

use srml_analysis::{Analysis, Level, Overrides};

const MODEL: &str = "const TOP = 2;
type Lane = 0..2;
type Gear = {low, high};
define full(k) = cars[k] = TOP;
module road[i in Lane] controls cars[i] : 0..TOP, gear[i] : Gear
  init
  :: true ~> cars[i]' := 0;
  update
  :: cars[i] < TOP ~> cars[i]' := cars[i] + 1;
  :: full(i) ~> gear[i]' := any, cars[i]' := 1;
  goal
  :: G F full(i) worth 2;
  :: F (count(j in Lane: gear[j] = high) > 1);
property
  :: G F full(0);
concept nash;
profile plan strategy road[0] update :: true ~> skip;
";

/// Each row has a part of the model, the slip made in it, a part of the message, and a part of
/// the text after the fix. That is empty if there must be no fix.
#[track_caller]
fn check(code: &str, rows: &[[&str; 4]]) {
    for &[right, wrong, message, fixed] in rows {
        assert!(MODEL.contains(right), "{right}");
        let fixture = MODEL.replacen(right, wrong, 1);
        support::check_error(&fixture, code, message, Some(fixed).filter(|it| !it.is_empty()));
        let found = support::diagnostics(&fixture.replace(['«', '»'], ""));
        let mut errors = found.iter().filter(|it| it.level == Level::Error);
        assert!(!fixed.is_empty() || errors.all(|it| it.fixes.is_empty()), "{wrong}: {found:#?}");
    }
}

#[test]
fn the_model_itself_is_right() {
    assert_eq!(support::diagnostics(MODEL), []);
}

#[test]
fn two_minus_signs_do_not_swallow_the_end_of_an_entry() {
    let comment = "`--` starts a comment";
    check(
        "syntax",
        &[
            ["cars[i] + 1;", "cars[i]«--»;", comment, "cars[i] - 1;"],
            ["cars[i] + 1;", "cars[i]«--» ; -- one less", comment, "cars[i] - 1 ;"],
            ["cars[i] + 1;", "cars[i]«--»1;", comment, ""],
            ["cars[i] + 1;", "cars[i] «--»1;", comment, ""],
            ["cars[i] + 1;", "«--»cars[i];", comment, ""],
            ["cars[i] + 1;", "(cars[i]«--»);", comment, ""],
            ["cars[i] + 1;", "cars[i]«--», gear[i]' := low;", comment, ""],
            ["cars[i] + 1;", "cars[i]«--»,\n gear[i]' := low;", comment, "cars[i] - 1,"],
            ["cars[i]' := cars[i] + 1;", "cars[i]«--»;", comment, ""],
            ["cars[i] < TOP", "cars[i]«--» < TOP", comment, ""],
            ["TOP = 2;", "TOP = 1«--»1;", comment, ""],
            ["worth 2;", "worth 2«--»1;", comment, ""],
            ["cars[i] + 1;", "cars[i]«++»;", "no `++`", ""],
        ],
    );
}

#[test]
fn a_comment_that_touches_an_operand_is_still_a_comment() {
    let game = |text: &str| Analysis::new(text.into()).game().cloned().unwrap();
    for spelling in ["cars[i]--first; then\n + 1;", "cars[i] + 1--;\n;", "cars[i] + 1 -- a; b;"] {
        assert_eq!(game(&MODEL.replace("cars[i] + 1;", spelling)), game(MODEL), "{spelling}");
    }
}

#[test]
fn there_are_no_powers_and_no_fractions() {
    let (power, scale) = ("no power operator", "scale all worths");
    check(
        "syntax",
        &[
            ["0..TOP,", "0..2«^»TOP - 1,", power, ""],
            ["0..TOP,", "0..TOP «**» 2,", power, ""],
            ["Lane = 0..2", "Lane = 0..TOP«^»TOP^2", power, ""],
            ["TOP = 2", "TOP = 3 * 2«^»(1 + 1)", power, ""],
            ["worth 2", "worth -2«^»i", power, ""],
            ["F full(0)", "F (full(0) «^» full(1))", "`a != b`", ""],
            ["worth 2", "worth «2.5»", scale, ""],
            ["worth 2", "worth -«.25»", "such as 100", ""],
            ["TOP = 2", "TOP = «0.5»", scale, ""],
            ["TOP = 2;", "TOP = 2; const T = [1, «1.5», 2.5];", scale, ""],
            ["0..TOP,", "0..«2.5»,", "whole numbers", ""],
        ],
    );
}

#[test]
fn a_primed_equation_is_a_comparison_in_a_formula() {
    for (old, new) in [
        ("F full(0)", "(full(0) -> (cars[0]' = 1))"),
        ("F full(0)", "(full(0) -> cars[0]' = 1)"),
        ("G F full(0)", "full(0) and cars[0]' = 1"),
        ("TOP = 2;", "TOP = 2; define d = full(0) -> cars[0]' = 1;"),
    ] {
        assert_eq!(support::diagnostics(&MODEL.replacen(old, new, 1)), [], "{new}");
    }
    let in_guard = ":: full(i) -> («cars[i]'» = 1) ~>";
    check("misplaced-prime", &[[":: full(i) ~>", in_guard, "present value", "(cars[i] = 1) ~>"]]);
}

#[test]
fn an_action_in_the_style_of_prism_is_one_mistake_with_one_fix() {
    let action = "~> gear[i]' := any, cars[i]' := 1;";
    let (form, one) = ("`:: guard ~> x' := e", "full(i) ~> cars[i]' := 1;");
    check(
        "syntax",
        &[
            [action, "«->» (cars[i]' = 1);", form, one],
            [action, "«->» cars[i]' = 1;", form, one],
            [action, "~> «(»cars[i]' := 1);", "no brackets", one],
            [
                action,
                "«->» (gear[i]' = low) & (cars[i]' = 1);",
                form,
                "~> gear[i]' := low , cars[i]' := 1;",
            ],
            [action, "~> «(»gear[i]' := any, cars[i]' := 1);", "no brackets", action],
            [action, "~> «true»;", "`skip`", "full(i) ~> skip;"],
            [action, "«->» true;", form, "full(i) ~> skip;"],
            [action, "~> «0.5» : (cars[i]' = 1) + 0.5 : (cars[i]' = 0);", "no probabilities", ""],
            [
                ":: full(i) ~> gear[i]' := any,",
                "«[go]» full(i) -> (gear[i]' = low) &",
                "even if it has a label",
                "",
            ],
        ],
    );
}

#[test]
fn the_other_habits_from_prism_are_named() {
    check(
        "syntax",
        &[
            ["const", "«label» \"jam\" = full(1); const", "`define", "define jam = full(1);"],
            ["property", "«label» \"a jam\" = full(1); property", "`define", ""],
            ["F full(0)", "F «\"»jam\"", "without quotes", ""],
            ["0..TOP,", "0..TOP «init 0»,", "`init :: true ~> cars", ""],
            [
                ": Gear\n  init\n  :: true ~> cars[i]' := 0;",
                ": Gear «init low»;",
                "first value",
                "",
            ],
            ["property", "«endmodule» property", "leave it out", ";\n property"],
            ["const", "«mdp» const", "leave it out", " const TOP"],
            ["const", "«global» g : [0..1] init 0; const", "`controls`", ""],
            ["property", "«rewards» \"r\" full(0) : 1; endrewards property", "worth", ""],
            ["const", "«player» p road endplayer const", "each `module`", ""],
            ["cars[i] + 1;", "«mod»(cars[i] + 1, 3);", "`a % b`", "(cars[i] + 1) % 3;"],
            ["cars[i] + 1;", "«pow»(cars[i], 2);", "product", ""],
            ["G F full(0)", "«Pmax=?» [ F full(0) ]", "no probabilities", ""],
            ["G F full(0)", "«<<»1>> F full(0)", "coalition", ""],
            ["G F full(0)", "F«<=»3 full(0)", "`F[0..3] a`", ""],
        ],
    );
}

#[test]
fn several_habits_in_a_row_get_one_error_each() {
    let text = format!("mdp const int N = 1; {MODEL} endmodule label \"a\" = true;");
    let found = support::diagnostics(&text);
    let marked = Vec::from_iter(found.iter().map(|it| &text[it.range]));
    assert_eq!(marked, ["mdp", "int", "endmodule", "label"]);
}

#[test]
fn a_forgotten_colon_is_one_mistake() {
    support::check_error(&MODEL.replace(": Gear", "«Gear»"), "syntax", "`:` before a type", None);
}

#[test]
fn a_bracket_that_is_never_closed_is_blamed() {
    for [right, wrong] in [
        ["cars[i]' := 0", "cars«[»i' := 0"],
        ["gear[i]' := any", "gear«[»i' := any"],
        ["[i in Lane]", "«[»i in Lane"],
        ["[i in Lane]", "«[»i in 0..TOP"],
        ["cars[i] : 0", "cars«[»i : 0"],
        ["(j in Lane: gear[j] = high)", "«(»j in Lane: gear[j] = high"],
        ["gear[j] = high", "gear«[»j = high"],
        ["full(k)", "full«(»k"],
        ["{low, high}", "«{»low, high"],
        ["road[0] update", "road«[»0 update"],
    ] {
        check("syntax", &[[right, wrong, "is never closed", ""]]);
    }
    check("syntax", &[["high) > 1)", "high) > 1 «>» 0)", "do not chain", ""]]);
}

#[test]
fn a_wrong_mark_or_keyword_is_mended() {
    check(
        "syntax",
        &[
            ["Lane: gear", "Lane«,» gear", "end with `:`", "Lane: gear"],
            ["G F full(0)", "for j in Lane«,» F full(j)", "end with `:`", "Lane: F"],
            ["G F full(0)", "exists(j in Lane, k in Lane«,» j = k)", "end with `:`", "Lane: j"],
            ["0..TOP", "0«...»TOP", "two dots", "0..TOP"],
            ["0..2", "0«…»2", "two dots", "0..2"],
            ["0..2", "«0.2»", "two dots", ""],
            ["G F full(0)", "F[0«...»2] full(0)", "two dots", "F[0..2]"],
            ["const", "«cosnt»", "`const`", "const TOP"],
            ["type Gear", "«tpye» Gear", "`type`", "type Gear"],
            ["define", "«defien»", "`define`", "define full"],
            ["concept", "«concpet»", "`concept`", "concept nash"],
            ["profile", "«profle»", "`profile`", "profile plan"],
            ["strategy", "«stratgy»", "`strategy`", "strategy road"],
            ["worth", "«wroth»", "`worth`", "worth 2"],
        ],
    );
}

#[test]
fn an_error_stands_on_the_call_or_the_declaration_that_causes_it() {
    check(
        "no-such-element",
        &[
            ["full(0)", "«full(3)»", "in this use of `full`", ""],
            ["G F full(0)", "for j in 0..3: «full(j)»", "no `cars[3]`", ""],
            ["G F full(0);", "«wrap(7)»; define wrap(k) = full(k);", "in this use of `wrap`", ""],
            ["cars[k] =", "«cars[9]» =", "no `cars[9]`", ""],
        ],
    );
    check(
        "type-mismatch",
        &[
            ["cars[i] : 0", "«cars» : 0", "write `cars[i]`", "cars[i] : 0"],
            ["gear[i] : Gear", "«gear» : Gear", "write `gear[i]`", "gear[i] : Gear"],
            ["cars[i] : 0", "«cars»[i, 0] : 0", "every use has 1", ""],
            [": Gear", ": «gear»", "did you mean `Gear`", ": Gear"],
            [": Gear", ": «TOP»", "expected a set", ""],
        ],
    );
}

#[test]
fn a_slip_in_a_given_value_is_named() {
    let error = |value: &str| {
        let constants = vec![("TOP".into(), value.into())];
        let overrides = Overrides { constants, ..Overrides::default() };
        Analysis::new(MODEL.into()).with_overrides(&overrides).err().map(|it| it.to_string())
    };
    for (value, advice) in [
        ("1,N=2", "another `--const N=…`"),
        ("{1,2}, N={3,4}", "another `--const N=…`"),
        ("1..3;M=2", "another `--const M=…`"),
        ("1:2:5", "`{1,3,5}`"),
        ("-2:3:5", "`{-2,1,4}`"),
        ("2:8", "`2..8`"),
        ("0:2:9223372036854775807", "list the values"),
        ("1,2", "in braces"),
        ("1...3", "two dots"),
        ("0.5", "whole numbers"),
    ] {
        assert!(error(value).is_some_and(|it| it.contains(advice)), "{value}: {:?}", error(value));
    }
    assert_eq!(error("max(1, sum(k in 0..2: k))"), None);
}

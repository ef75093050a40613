use expect_test::{Expect, expect};
use srml_syntax::{Parse, SyntaxKind};
use srml_testing::{MEASURE_MODEL, PAYOFF_MODEL, Seeded};

fn format(text: &str) -> Option<String> {
    srml_syntax::format(&Parse::new(text), text)
}

fn tokens(text: &str) -> Vec<(SyntaxKind, String)> {
    let mut tokens = Vec::new();
    Parse::new(text).file().0.visit_tokens(&mut |it| tokens.push((it.kind, it.text.to_owned())));
    tokens.retain(|(kind, _)| *kind != SyntaxKind::Whitespace);
    tokens
}

fn checked(text: &str) -> String {
    let formatted = format(text).unwrap();
    assert_eq!(tokens(&formatted), tokens(text));
    assert_eq!(format(&formatted).unwrap(), formatted, "not a fixed point");
    formatted
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&checked(text));
}

#[test]
fn lays_out_modules_and_keeps_comments_in_place() {
    check(
        "\n\n-- about m\nmodule m controls a,b init ::true~>a':=! ( a ) ,b ':=b; -- why\n\n\n--next\nupdate goal::G  F a;\n-- :: F b;\n\n-- about p\nproperty::[]<>a&&b",
        expect![[r#"
            -- about m
            module m controls a, b
              init
              :: true ~> a' := !(a), b' := b; -- why

              --next
              update
              goal
              :: G F a;
              -- :: F b;

            -- about p
            property
              :: [] <> a && b
        "#]],
    );
}

#[test]
fn wraps_long_guards_and_actions() {
    let cases = (0..5)
        .map(|it| format!("(request_{it} and !granted_{it})"))
        .collect::<Vec<_>>()
        .join(" or ");
    let action = (0..7).map(|it| format!("granted_{it}' := false")).collect::<Vec<_>>().join(", ");
    check(
        &format!(
            "module m controls a init :: true ~> {action}; update :: a and !({cases}) ~> {action};"
        ),
        expect![[r#"
        module m controls a
          init
          :: true ~> granted_0' := false, granted_1' := false, granted_2' := false, granted_3' := false,
                     granted_4' := false, granted_5' := false, granted_6' := false;
          update
          :: a and !((request_0 and !granted_0) or (request_1 and !granted_1) or (request_2 and !granted_2)
                     or (request_3 and !granted_3) or (request_4 and !granted_4))
             ~> granted_0' := false, granted_1' := false, granted_2' := false, granted_3' := false,
                granted_4' := false, granted_5' := false, granted_6' := false;
    "#]],
    );
}

#[test]
fn indents_strategies_inside_their_profile() {
    let long = "a_long_name_for_a_variable and ".repeat(3);
    check(
        &format!(
            "concept strong : 2 ; module m controls a init goal ::a worth - 1;::{long}a worth(2);
            profile p\n-- why\nstrategy m remembers x,y:0..1 update::{long}x~>a':=x; strategy n[i in S] profile q"
        ),
        expect![[r#"
            concept strong:2;

            module m controls a
              init
              goal
              :: a worth -1;
              :: a_long_name_for_a_variable and a_long_name_for_a_variable and a_long_name_for_a_variable and a
                 worth (2);

            profile p
              -- why
              strategy m remembers x, y : 0..1
                update
                :: a_long_name_for_a_variable and a_long_name_for_a_variable and a_long_name_for_a_variable
                   and x
                   ~> a' := x;
              strategy n[i in S]

            profile q
        "#]],
    );
    assert_eq!(checked(PAYOFF_MODEL), PAYOFF_MODEL);
}

#[test]
fn keeps_line_ends_and_the_byte_order_mark() {
    assert_eq!(checked("\u{feff}property --c\r\n::a;"), "\u{feff}property --c\r\n  :: a;\r\n");
    assert_eq!(checked("property\r\r::a;"), "property\r\r  :: a;\r");
    assert_eq!(checked(""), "");
    assert_eq!(checked(" -- only\n"), "-- only\n");
}

#[test]
fn leaves_broken_text_alone() {
    assert_eq!(format("module m controls a init :: ( ~> a' := true;"), None);
}

#[test]
fn keeps_comments_in_every_gap() {
    for seed in 0..400 {
        let mut seeded = Seeded::new(seed);
        let gaps = [" ", " ", "\n", "\n\n\n", " -- a\n", "\n-- b\n\n", "\n\n-- c\n-- d\n"];
        let gaps = &gaps[..seeded.pick(&[2, 4, 7])];
        let model =
            seeded.damaged_model(0).replace("v1", "a_name_that_takes_up_a_good_part_of_a_line");
        let text: String = tokens(&model)
            .iter()
            .flat_map(|(_, token)| [token.as_str(), seeded.pick(gaps)])
            .collect();
        assert_eq!(checked(&text).matches("--").count(), text.matches("--").count());
    }
}

#[test]
fn formats_whatever_parses() {
    let texts = (0..3000).map(|seed| Seeded::new(seed).damaged_model(2));
    assert!(
        texts.filter(|text| format(text).is_some()).inspect(|text| _ = checked(text)).count() > 50
    );
}

#[test]
fn labels_measures_and_primes_have_their_spacing() {
    assert_eq!(checked(MEASURE_MODEL), MEASURE_MODEL);
    let cramped = MEASURE_MODEL.replace(":: [", "::[ ").replace("] for", " ]for");
    let cramped = cramped.replace("ize (", "ize(").replace("ize -", "ize-").replace("x' >", "x '>");
    assert_eq!(checked(&cramped), MEASURE_MODEL);
}

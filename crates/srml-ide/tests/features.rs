//! In a fixture, `$0` is the cursor.

use expect_test::{Expect, expect};
use itertools::Itertools;
use srml_analysis::{Analysis, Levels};
use srml_ide::{Insight, Progress};
use srml_model::{Class, FormulaFacts, Power};
use srml_syntax::{TextRange, TextSize};
use srml_testing::Seeded;

const M: &str = "module m controls a, b init :: true ~> a' := true;";
const N: &str = "module n controls c init :: true ~> c' := true;";

fn at_cursor(fixture: &str) -> (Analysis, TextSize) {
    let fixture = fixture.replace("$M", M).replace("$N", N);
    (Analysis::new(fixture.replace("$0", "")), TextSize::new(fixture.find("$0").unwrap() as u32))
}

fn check_hover(fixture: &str, insight: &Insight, expected: Expect) {
    let (analysis, offset) = at_cursor(fixture);
    expected.assert_eq(&srml_ide::hover(&analysis, offset, insight, None).unwrap().markdown);
}

#[test]
fn hover_on_a_variable_names_its_owner_and_readers() {
    let fixture = "$M update :: $0c ~> a' := b; goal :: F c; $N property :: G c;";
    check_hover(
        fixture,
        &Insight::default(),
        expect![[r#"
        `c`: a Boolean variable, controlled by `n`

        Read by the commands of `m`; the goal of `m`; a property."#]],
    );
}

#[test]
fn hover_on_a_module_shows_the_comments_above_as_plain_text() {
    let fixture = "-- not this\n\n-- A *bold* <b>[link](x)</b>.\n-- 1. More.\nmodule $0m controls a init :: true ~> a' := true;";
    check_hover(
        fixture,
        &Insight::default(),
        expect![[r#"
        The player `m`

        A \*bold\* \<b>\[link](x)\</b>.
        1\. More.

        It controls `a`, with 1 `init` command and 0 `update` commands."#]],
    );
}

#[test]
fn hover_on_a_goal_reads_and_classifies_it() {
    let facts = FormulaFacts { class: Class::Recurrence, class_is_lowest: true, automata: vec![2] };
    let insight = Insight {
        formulas: [("G (a -> F c)".into(), facts)].into(),
        powers: [(0, Power::NeedsOthers)].into(),
        is_running: false,
    };
    check_hover(
        "$M go$0al :: G (a -> F c); $N",
        &insight,
        expect![[r#"
        **Goal** of `m`

        ```srml
        G (a -> (F c))
        ```

        - Reads: whenever `a` holds, eventually `c` holds
        - Type: temporal, a statement about a run
        - Class: recurrence; something must happen again and again
        - Automaton: 2 states
        - Variables: `m` controls `a`; `n` controls `c`

        `m` needs others for it: some runs satisfy it, but it cannot force one."#]],
    );
}

#[test]
fn hover_on_an_operator_shows_how_it_groups_even_in_broken_text() {
    check_hover(
        "$M goal :: X (a $0-> !b or F a and b U a U b -> a) or ;",
        &Insight::default(),
        expect![[r#"
        `p -> q`, implies: `p` is false or `q` holds. It groups to the right.

        ```srml
        a -> ((!b or ((F a) and (b U (a U b)))) -> a)
        ```

        - Reads: if `a` holds then if (`b` is false or ((eventually `a` holds) and (`b` holds until, sooner or later, (`a` holds until, sooner or later, `b` holds)))) then `a` holds
        - Type: temporal, a statement about a run
        - Class and automaton: known once the model has no errors
        - Variables: `m` controls `a`, `b`"#]],
    );
    check_hover(
        "$M update :: a $0and !(a <-> b) ~> a' := b;",
        &Insight::default(),
        expect![[r#"
        `p and q`: both hold.

        ```srml
        a and (!(a <-> b))
        ```

        - Reads: `a` holds and (it is not so that (`a` holds exactly when `b` holds))
        - Type: propositional, a statement about one state; it needs no automaton of its own
        - Variables: `m` controls `a`, `b`"#]],
    );
}

#[test]
fn completion_knows_its_place() {
    let operands = "a b c true false";
    let temporal = format!(
        "{operands} G F X always never eventually infinitely often eventually always response fairness"
    );
    for (fixture, expected) in [
        ("$0", "module module property"),
        ("module $0", "environment"),
        ("module m con$0", "controls"),
        ("module m controls a, $0", ""),
        ("module m controls a\n in$0", "init"),
        ("module m controls a init $0", "command"),
        ("module m controls a init :: true ~> a' := $0", "true false"),
        ("$M up$0 $N", "command update goal module module property"),
        ("$M goal :: a; $0", "module module property"),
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
            srml_ide::completions(&analysis, offset).1.iter().map(|it| &it.label).join(" "),
            expected,
            "{fixture}"
        );
    }
}

#[test]
fn references_tell_reads_from_writes_and_modules_from_variables() {
    let (analysis, offset) =
        at_cursor("module a controls a init :: true ~> a' := true; goal :: F a$0;");
    let found = srml_ide::occurrences(&analysis, offset)
        .iter()
        .map(|it| format!("{:?}@{:?}", it.role, it.range))
        .join(" ");
    assert_eq!(found, "Declaration@18..19 Write@36..37 Read@58..59");
    assert_eq!(srml_ide::definition(&analysis, offset), Some(TextRange::new(18.into(), 19.into())));
}

#[test]
fn rename_refuses_what_would_change_the_meaning() {
    let rename = |fixture, name| {
        let (analysis, offset) = at_cursor(fixture);
        srml_ide::rename(&analysis, offset, name).map(|ranges| ranges.len())
    };
    assert_eq!(
        rename("module a controls $0a init :: true ~> a' := true; goal :: ) a;", "m"),
        Ok(3)
    );
    assert_eq!(rename("module $0a controls a init :: true ~> a' := true;", "b"), Ok(1));
    for name in ["G", "and", "environment", "1a", "a b", "é", "", "c", "typo"] {
        assert!(rename("$M goal :: $0a or typo; $N", name).is_err(), "{name}");
    }
    assert!(rename("$M module $0n controls c", "m").is_err());
    assert!(
        rename("module $0environment controls e", "world").is_err()
            && rename("$M $0goal :: a;", "x").is_err()
    );
}

#[test]
fn structure_shows_in_symbols_folds_selections_and_tokens() {
    let text = "-- one\n-- two\nmodule m controls a\n init\n :: true\n ~> a' := true;\n goal :: G (a or $0a);\nproperty :: F nope;";
    let (analysis, offset) = at_cursor(text);
    let text = |range: TextRange| &analysis.text()[range];
    let symbols = srml_ide::symbols(&analysis);
    assert_eq!(
        symbols
            .iter()
            .flat_map(|it| [it].into_iter().chain(&it.children))
            .map(|it| &it.name)
            .join(" "),
        "m a goal property"
    );
    let folds = srml_ide::folds(&analysis)
        .iter()
        .map(|it| (it.first_line, it.last_line, it.is_comment))
        .collect_vec();
    assert_eq!(folds, [(0, 1, true), (2, 6, false), (3, 5, false), (4, 5, false)]);
    assert_eq!(
        srml_ide::selections(&analysis, offset).into_iter().take(4).map(text).collect_vec(),
        ["a", "a or a", "(a or a)", "G (a or a)"]
    );
    let tokens =
        srml_ide::semantic_tokens(&analysis, TextRange::new(offset, TextSize::of(analysis.text())));
    assert_eq!(
        tokens.iter().map(|it| format!("{}:{:?}", text(it.range), it.kind)).join(" "),
        "a:Name(Read) property:Keyword F:TemporalOperator"
    );
}

#[test]
fn one_action_mends_every_spelling() {
    let (analysis, offset) = at_cursor("$M goal :: []<>a$0&&¬b");
    let diagnostics = analysis.diagnostics(&[], &Levels::default());
    let actions = srml_ide::actions(&diagnostics, TextRange::empty(offset));
    assert_eq!(
        actions.last().unwrap().fix.apply(analysis.text()),
        format!("{M} goal :: G F a and !b;")
    );
}

#[test]
fn no_feature_panics_at_any_offset_of_a_damaged_model() {
    for seed in 0..120 {
        let analysis = Analysis::new(Seeded::new(seed).damaged_model(1 + seed as usize % 12));
        let (text, diagnostics) = (analysis.text(), analysis.diagnostics(&[], &Levels::default()));
        let mut ranges = Vec::from_iter(srml_ide::symbols(&analysis).iter().map(|it| it.focus));
        ranges.extend(srml_ide::lenses(&analysis, Progress::NotStarted).iter().map(|it| it.range));
        assert!(srml_ide::folds(&analysis).iter().all(|it| it.first_line < it.last_line));
        for offset in (0..=text.len())
            .filter(|&it| text.is_char_boundary(it))
            .map(|it| TextSize::new(it as u32))
        {
            ranges.extend(
                srml_ide::hover(&analysis, offset, &Insight::default(), None).map(|it| it.range),
            );
            ranges.push(srml_ide::completions(&analysis, offset).0);
            ranges.extend(srml_ide::definition(&analysis, offset));
            ranges.extend(srml_ide::occurrences(&analysis, offset).iter().map(|it| it.range));
            ranges.extend(srml_ide::rename(&analysis, offset, "other").into_iter().flatten());
            ranges.extend(srml_ide::selections(&analysis, offset));
            ranges.extend(
                srml_ide::semantic_tokens(&analysis, TextRange::at(offset, 1.into()))
                    .iter()
                    .map(|it| it.range),
            );
            ranges.extend(
                srml_ide::actions(&diagnostics, TextRange::empty(offset))
                    .iter()
                    .flat_map(|it| &it.fix.edits)
                    .map(|it| it.range),
            );
        }
        assert!(
            ranges.into_iter().all(|it| text.get(std::ops::Range::<usize>::from(it)).is_some()),
            "seed {seed}"
        );
    }
}

//! The tables that a terminal shows: of runs, and of verdicts.

use expect_test::expect;

use crate::support::{example, example_names, fixture, run, solve_within};

const CLOCK: &str = "const END = 40;
module m controls n : 0..END, odd
  init :: true ~> n' := 0;
  update :: [tick] n < END ~> n' := n + 1, odd' := !odd;
  goal :: F n = END;";

#[test]
fn no_line_is_wider_than_the_terminal() {
    for name in example_names() {
        for width in [72, 100] {
            let text = solve_within(width, &example(&name), &["--outcomes", "--lines"]);
            assert!(text.contains("Non-emptiness: "), "{name}");
            assert_eq!(
                text.lines().find(|it| it.chars().count() > width),
                None,
                "{name} in {width}"
            );
        }
    }
}

#[test]
fn a_regular_stretch_is_folded_and_a_game_that_has_ended_says_so() {
    expect![[r#"
        Non-emptiness: yes (Equilibrium exists)
          Winners: m
                m
          step  move  n    odd
             0        0    false
             1  tick  1*   true*
             2  tick  2*   false*
             3  tick  3*   true*
             4  tick  4*   false*
                Steps 5 to 39 go on in the same way.
            40  tick  40*  false*
                The game has ended.

        A star marks a value that has changed since the step before.
        `--all-steps` shows the steps that a table leaves out.
        The model has 41 reachable states.
    "#]]
    .assert_eq(&solve_within(100, CLOCK, &[]));
    let whole = solve_within(100, CLOCK, &["--all-steps"]);
    assert_eq!(whole.matches("tick").count(), 40);
}

#[test]
fn a_run_that_only_rests_is_not_said_to_have_ended() {
    let text = solve_within(100, &example("deterrence"), &["--query", "n"]);
    assert!(
        text.contains("The run stays in this state for ever.") && !text.contains("ended"),
        "{text}"
    );
}

#[test]
fn a_stretch_with_no_pattern_is_folded_only_if_little_changes() {
    let squares = "module m controls n : 0..30, square : 0..900, a, b
        init :: true ~> skip; update :: n < 30 ~> n' := n + 1, square' := n * n; goal :: true;";
    assert!(solve_within(100, squares, &[]).contains("Steps 4 to 29 change only n and square."));
    let busy = squares.replace("n * n;", "n * n, a' := !a;");
    assert!(!solve_within(100, &busy, &[]).contains("Steps"));
}

#[test]
fn lines_are_shown_only_on_request() {
    assert!(!solve_within(100, CLOCK, &[]).contains("line"));
    assert!(solve_within(100, CLOCK, &["--lines"]).contains("tick, line 4"));
    assert!(
        run(&["simulate", "-", "--steps", "2", "--lines"], CLOCK).stdout.contains("tick, line 4")
    );
}

#[test]
fn the_text_ends_with_the_brief_table_which_repeats_no_verdict_line() {
    let model = example("chain-store");
    let (whole, brief) = (solve_within(100, &model, &[]), solve_within(100, &model, &["--brief"]));
    expect![[r#"
        Question       About     Answer  Meaning
        Non-emptiness            yes     A subgame-perfect equilibrium exists
        E-Nash         monopoly  no      Holds in no subgame-perfect equilibrium
        A-Nash         monopoly  no      Fails in some subgame-perfect equilibrium
        E-Nash         peace     yes     Holds in some subgame-perfect equilibrium
        A-Nash         peace     yes     Holds in every subgame-perfect equilibrium
        Profile        tough     no      chain gains by deviating at step 2, off the profile's run
    "#]]
    .assert_eq(&brief);
    assert!(whole.ends_with(&brief));
    assert_eq!(whole.matches("E-Nash: ").count(), 2);
    assert_eq!(run(&["solve", "-", "--brief", "--expect", "yes"], &model).status, 4);
}

#[test]
fn where_there_is_no_equilibrium_the_text_says_once_that_strategies_are_pure() {
    for (model, options) in [
        (example("penalty"), &[][..]),
        (example("penalty"), &["--query", "a", "--property", "false"]),
        (fixture("penalties"), &[]),
    ] {
        assert_eq!(solve_within(200, &model, options).matches("Mixed strategies").count(), 1);
    }
    assert!(!solve_within(200, &example("deterrence"), &[]).contains("Mixed"));
}

#[test]
fn a_model_with_payoffs_speaks_of_neither_winners_nor_losers() {
    for name in ["council", "fishery", "mesh", "tender", "wages"] {
        let text = solve_within(200, &example(name), &[]);
        let words = ["wins", "win", "Winners:", "loses", "lose"];
        assert_eq!(text.split_whitespace().find(|it| words.contains(it)), None, "{name}");
    }
}

#[test]
fn a_game_without_goals_names_no_winners() {
    let model = "module m controls x init :: true ~> x' := any; update :: true ~> skip;";
    let text = solve_within(100, model, &[]);
    assert!(text.starts_with("Non-emptiness: yes") && !text.contains("Winners"), "{text}");
}

//! What a sweep shows beside its verdicts.

use crate::support::{example, run, solve_within};

/// Odds and evens has no equilibrium, unless losing costs the matcher nothing.
const ODDS: &str = "const STAKE = 1;
module matcher controls odd init :: true ~> odd' := any; goal :: odd = even worth STAKE;
module dodger controls even init :: true ~> even' := any; goal :: odd != even worth 1;
property :: odd != even;";

#[test]
fn a_vacuous_yes_says_so_in_its_cell_and_warns_under_expect() {
    let sweep = run(&["solve", "-", "--const=STAKE=0..1", "--query=a", "--expect=yes"], ODDS);
    let is_vacuous = Vec::from_iter(sweep.stdout.lines().skip(2).map(|it| it.contains("vacuous")));
    assert_eq!((sweep.status, is_vacuous), (0, vec![false, true]), "{}", sweep.stdout);
    let warning = "a-nash holds only vacuously, since there is no equilibrium\n";
    assert_eq!(sweep.stderr, format!("warning: with STAKE=1, {warning}"));
    for format in ["--format=text", "--format=json"] {
        let single = run(&["solve", "-", "--query=a", "--expect=yes", format], ODDS);
        assert_eq!((single.status, single.stderr), (0, format!("warning: {warning}")));
    }
}

#[test]
fn a_row_that_is_not_as_expected_is_named() {
    let sweep = run(&["solve", "-", "--const=STAKE=0..1", "--query=n", "--expect=yes"], ODDS);
    assert_eq!(sweep.stderr, "error: with STAKE=1, expected yes, but non-emptiness is no\n");
    assert_eq!(sweep.status, 4);
}

#[test]
fn outcomes_stand_under_their_row() {
    let sweep = run(&["solve", "-", "--const=N=2..3", "--query=n", "--outcomes"], example("mesh"));
    let lines = sweep.stdout.lines().filter(|it| it.starts_with(' '));
    let words = Vec::from_iter(lines.map(|it| Vec::from_iter(it.split_whitespace()).join(" ")));
    assert_eq!(
        words[..4],
        ["Payoffs that equilibria can have:", "node[0] node[1]", "2 2", "0 0"],
        "{}",
        sweep.stdout
    );
    assert_eq!(words.iter().filter(|it| *it == "Payoffs that equilibria can have:").count(), 2);
}

#[test]
fn a_warning_about_the_model_is_shown_once() {
    let model = ODDS.replace("odd != even;", "[] odd != even;");
    let sweep = run(&["solve", "-", "--const=STAKE=0..3"], model);
    assert_eq!(
        sweep.stderr.matches("warning[nonstandard-spelling]").count(),
        1,
        "{}",
        sweep.stderr
    );
}

#[test]
fn columns_that_do_not_fit_follow_in_another_table() {
    let text = solve_within(60, &example("chain-store"), &["--const=TOWNS=1..2"]);
    assert!(text.lines().all(|it| it.len() <= 60), "{text}");
    assert!(
        text.matches("TOWNS").count() > 1 && text.contains("peace") && text.contains("States"),
        "{text}"
    );
}

//! `srml test`, and binding players on the command line.

use serde_json::{Value, json};
use srml_testing::families;

use crate::support::{
    OUT_OF_RANGE, Output, each, example, fixture, root, run, slow_after_first_verdict, solve,
    verdicts,
};

/// A model with another test in place of its own.
fn with_test(model: &str, assertions: &str) -> String {
    format!("{}\ntest t\n{assertions}\n", model.split("\ntest ").next().unwrap())
}

fn test(model: &str, options: &[&str]) -> Output {
    run(&[&["test", "-"], options].concat(), model)
}

fn decided(model: &str, assertions: &str) -> Value {
    test(&with_test(model, assertions), &["--format", "json"]).json()["tests"].take()
}

#[test]
fn every_example_and_protocol_passes_its_tests() {
    for entry in std::fs::read_dir(root().join("docs/examples")).unwrap() {
        let output = run(&["test", entry.unwrap().path().to_str().unwrap()], "");
        assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
    }
    for family in families::WITH_TESTS {
        let output = test(&(family.model)(4), &[]);
        assert_eq!(output.status, 0, "{}", output.stdout);
    }
}

#[test]
fn no_assertion_holds_vacuously() {
    let assertions = ":: no nash; :: every nash has true; :: no nash has false; :: every run has true; :: some nash;";
    assert_eq!(
        each(&decided(&example("penalty"), assertions), "answer"),
        ["yes", "no", "no", "yes", "no"]
    );
}

#[test]
fn a_bound_player_cannot_deviate_and_the_others_are_still_rational() {
    let assertions = ":: every nash has has_pass;
        :: given porter follows strict: every nash has has_pass;
        :: given porter follows strict: every run has has_pass;
        :: given porter follows strict: visitor can force F open and follows(porter) and !follows(visitor);
        :: visitor can force F open;";
    assert_eq!(
        each(&decided(&fixture("gate"), assertions), "answer"),
        ["no", "yes", "no", "yes", "no"]
    );
    let bound = ["--follow", "strict:porter", "--property", "has_pass", "--query", "a"];
    assert_eq!(verdicts(&solve(fixture("gate"), &bound)), "yes");
    let forced = run(
        &["force", "-", "--by", "visitor", "--property", "F open", "--follow", "strict:porter"],
        fixture("gate"),
    );
    assert!(forced.stdout.starts_with("Force: yes"), "{}", forced.stdout);
}

#[test]
fn the_evidence_names_the_faulty_players_and_the_part_that_fails() {
    let assertion = ":: given all but any 1 follow strict: every run has (follows(visitor) -> has_pass) and G (open -> has_pass);";
    let result = &decided(
        &fixture("gate"),
        &assertion.replace("G (open -> has_pass)", "(has_pass -> X open)"),
    )[0];
    assert_eq!([&result["answer"], &result["free"]], [&json!("no"), &json!(["porter"])]);
    assert!(result["found"].as_str().unwrap().contains("has_pass -> X open"), "{result}");
    assert_eq!(decided(&fixture("gate"), assertion)[0]["answer"], "yes");
}

#[test]
fn an_error_under_one_assertion_leaves_the_others_their_answers() {
    let model = OUT_OF_RANGE.replace("TOP = 5", "TOP = 6");
    let assertions = ":: for top in 5..6: given TOP = top: some nash; :: no nash;";
    let results = decided(&model, assertions);
    assert_eq!(each(&results, "answer"), ["error", "yes", "no"]);
    assert_eq!(results[1]["bindings"], json!({ "top": 6 }));
    let status = |assertions| test(&with_test(&model, assertions), &[]).status;
    assert_eq!([assertions, ":: no nash;", ":: some nash;"].map(status), [1, 4, 0]);
    assert_eq!(
        [test(&model, &[]).status, test(&fixture("gate"), &["--only", "none"]).status],
        [2, 2]
    );
}

#[test]
fn a_slip_gets_the_nearest_name() {
    let model = format!("const LIMIT = 1;\n{}", fixture("gate"));
    for (assertion, nearest) in [
        (":: given portr follows strict: some run;", "`porter`"),
        (":: strikt is nash;", "`strict`"),
        (":: given LIMT = 2: some nash;", "`LIMIT`"),
        (":: some nsah;", "did you mean `nash`"),
        (":: for i in 1..200, j in 1..200: some nash;", "10,000"),
    ] {
        let output = test(&with_test(&model, assertion), &[]);
        assert!(output.status == 1 && output.stdout.contains(nearest), "{}", output.stdout);
    }
}

#[test]
fn a_slow_assertion_does_not_starve_the_others() {
    let model = with_test(
        &slow_after_first_verdict(),
        ":: some run has G counts and F bit[47] and G F !bit[47]; :: some nash;",
    );
    let output = test(&model, &["--format", "json", "--timeout", "8"]);
    assert_eq!(output.json()["tests"][1]["answer"], "yes");
}

#[test]
fn formulas_stay_text_in_junit_and_in_annotations() {
    let model = with_test(&fixture("gate"), ":: every run has open && 1 < 5 % 3;");
    let xml = test(&model, &["--format", "junit"]).stdout;
    assert!(xml.contains("open &amp;&amp; 1 &lt; 5 % 3") && xml.contains("<failure"), "{xml}");
    let annotations = test(&model, &["--format", "github"]).stdout;
    let line = annotations.lines().next().unwrap();
    assert!(line.starts_with("::error file=") && line.contains("5 %25 3"), "{annotations}");
    assert!(
        run(&["check", "-", "--format", "github"], "module").stdout.starts_with("::error file=")
    );
}

//! Typed models on the command line.

use itertools::Itertools;
use serde_json::{Value, json};
use srml_testing::TYPED_MODEL;

use crate::support::{OUT_OF_RANGE, answers, conforming, each, example, plain_twin, run, solve};

#[test]
fn each_case_study_is_the_game_of_its_plain_twin() {
    for (typed, constant, twin) in [
        ("gossip", "N=3", "gossip"),
        ("replica-control", "N=3", "replica-control"),
        ("grid", "HEAD_ON=true", "grid-blocked"),
        ("grid", "HEAD_ON=false", "grid-passable"),
        ("bisimilar", "MIDDLES=1", "bisimilar-merged"),
        ("bisimilar", "MIDDLES=2", "bisimilar-split"),
    ] {
        let facts = |report: Value| (answers(&report), report["reachable_states"].clone());
        assert_eq!(
            facts(solve(example(typed), &["--const", constant])),
            facts(solve(plain_twin(twin), &[])),
            "{twin}"
        );
    }
}

#[test]
fn an_expansion_is_plain_and_has_the_same_answers() {
    for model in
        [example("grid"), example("replica-control"), example("bisimilar"), TYPED_MODEL.to_owned()]
    {
        let plain = run(&["expand", "-"], &model).stdout;
        let (expanded, original) = (solve(&plain, &[]), solve(&model, &[]));
        assert_eq!(
            (answers(&expanded), &expanded["reachable_states"]),
            (answers(&original), &original["reachable_states"])
        );
        assert_eq!(expanded["constants"], Value::Null);
        let codes = each(&expanded["diagnostics"], "code");
        assert!(
            !codes.contains(&"ambiguous-precedence") && !codes.contains(&"unassigned-variable"),
            "{codes:?}"
        );
    }
    let huge = run(
        &["expand", "-"],
        "module m controls n : 0..99999999 init :: true ~> n' := any; goal :: n = 1;",
    );
    assert!(huge.status == 1 && huge.stderr.contains("16 MiB"), "{}", huge.stderr);
}

#[test]
fn reports_and_machines_hold_values() {
    let model =
        "const K = 2; const T = [1]; module m[i in 0..0] controls n[i] : -1..K, s : {lo, hi}, b
        init :: true ~> n[i]' := K, s' := hi; goal :: G n[i] = K;";
    let report = solve(model, &["--strategies"]);
    let step = &report["results"][0]["witness"]["cycle"][0];
    assert_eq!(report["constants"], json!({ "K": 2 }));
    assert_eq!(step["state"], json!(["n[0]=2", "s=hi"]));
    assert_eq!(step["values"], json!({ "n[0]": 2, "s": "hi", "b": false }));

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, model).unwrap();
    let verify = |machine: String| run(&["verify", file.path().to_str().unwrap(), "-"], machine);
    assert_eq!(verify(report.to_string()).status, 0);
    let wrong = verify(report.to_string().replace("n[0]=2", "n[0]=3"));
    assert!(wrong.status == 2 && wrong.stderr.contains("-1..2"), "{}", wrong.stderr);
}

#[test]
fn a_model_that_goes_out_of_range_gets_a_shortest_run_and_no_verdict() {
    for command in ["solve", "check"] {
        let output = run(&[command, "-", "--format", "json"], OUT_OF_RANGE);
        let report = output.json();
        assert_eq!((output.status, &report["results"]), (1, &json!([])));
        assert_eq!(each(&report["diagnostics"], "code"), ["out-of-range"]);
        let mut states =
            report["diagnostics"][0]["run"].as_array().unwrap().iter().map(|it| &it["values"]["n"]);
        assert_eq!(states.join(" "), "0 2 4");
    }
    for command in ["solve", "graph", "expand"] {
        let output = run(&[command, "-"], OUT_OF_RANGE);
        assert_eq!((output.status, &*output.stdout), (1, ""));
        assert!(
            output.stderr.contains("`n` would be 6") && output.stderr.contains("2  4*"),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn every_command_takes_constants_and_refuses_unknown_ones() {
    for command in ["check", "solve", "graph", "expand"] {
        assert_eq!(run(&[command, "-", "--const", "TOP=6"], OUT_OF_RANGE).status, 0, "{command}");
        let output = run(&[command, "-", "--const", "TIP=6"], OUT_OF_RANGE);
        assert!(output.status == 2 && output.stderr.contains("it has TOP"), "{}", output.stderr);
    }
    for arguments in
        [["check", "TOP=1..2"], ["solve", "TOP=2..1"], ["solve", "TIP=1..2"], ["solve", "TOP"]]
    {
        assert_eq!(
            run(&[arguments[0], "-", "--const", arguments[1]], OUT_OF_RANGE).status,
            2,
            "{arguments:?}"
        );
    }
}

#[test]
fn a_sweep_keeps_its_order_and_goes_on_past_bad_rows() {
    let output = run(
        &["solve", "-", "--const", "TOP={7, -1, 5, nothing, 6}", "--format", "json"],
        OUT_OF_RANGE,
    );
    let rows = output.stdout.lines().map(|line| conforming(serde_json::from_str(line).unwrap()));
    let rows = rows.map(|it| {
        format!(
            "{} {}",
            it["constants"]["TOP"],
            answers(&it) + &each(&it["diagnostics"], "code").concat()
        )
    });
    assert_eq!(
        rows.collect_vec(),
        ["7 yes", "-1 invalid-type", "5 out-of-range", "\"nothing\" ", "6 yes"]
    );
    assert_eq!(output.status, 2);

    let model = format!("const UNUSED = 0; {}", srml_testing::families::endless()[0].1);
    let output = run(&["solve", "-", "--const", "UNUSED=1..3", "--timeout", "0.2"], model);
    assert_eq!(
        (output.status, output.stdout.matches("the time budget").count()),
        (3, 3),
        "{}",
        output.stdout
    );
}

/// The first goals are far apart on a ring, so the search for a cycle takes its shortcut through a pivot.
/// That shortcut must not count a step off the ring as one that recurs.
#[test]
fn a_goal_that_recurs_only_off_a_ring_is_not_met_on_it() {
    let model = "module m controls at : -1..199
        init :: true ~> at' := -1;
        update :: at = -1 ~> skip; :: true ~> at' := (at + 1) % 200;
        goal :: true;
        property
        :: forall(k in 0..7: G F at = 25 * k) and G F at = -1;
        :: G F at = -1 and forall(k in 0..7: G F at = 25 * k);
        :: forall(k in 0..7: G F at = 25 * k);";
    assert_eq!(answers(&solve(model, &["--query", "e"])), "no no yes");
}

//! `simulate`. `seeded` tests its core on many games, and `terminal` its dialogue.

mod seeded;
#[cfg(unix)]
mod terminal;

use std::io::Read;
use std::process::{Command, Stdio};

use itertools::Itertools;
use serde_json::{Value, json};
use srml_analysis::Analysis;
use srml_testing::families;

use crate::support::{OUT_OF_RANGE, Output, SRML, each, example, root, run, solve};

/// It has one run, which goes out of range after step 2, and a value of each kind.
const DOOMED: &str = "const TOP = 1;
module m controls n : -1..TOP, odd, side : {left, right}
  init :: true ~> skip;
  update :: true ~> n' := n + 1, odd' := !odd, side' := right;
  goal :: F odd;
module idler controls a init :: true ~> a' := true;
module environment controls saw init :: true ~> skip; update :: odd ~> saw' := true;";

/// After step 2, `climb` selects a value that no command gives.
const CLIMBER: &str = "module m controls n : 0..3
  init :: true ~> n' := 0;
  update :: n < 2 ~> n' := n + 1; :: true ~> skip;
  goal :: F n = 2;
profile climb strategy m update :: n < 3 ~> n' := n + 1;
profile rest strategy m remembers waited
  update :: !waited ~> waited' := true, n' := n; :: n < 2 ~> waited' := false, n' := n + 1;";

fn simulate(model: &str, options: &[&str]) -> Output {
    run(&[&["simulate", "-"], options].concat(), model)
}

fn as_json(model: &str, options: &[&str]) -> (i32, Value) {
    let output = simulate(model, &[options, &["--format", "json"]].concat());
    (output.status, serde_json::from_str(&output.stdout).expect(&output.stderr))
}

fn steps(json: &Value) -> &[Value] {
    json["steps"].as_array().unwrap()
}

fn values_of(json: &Value, name: &str) -> String {
    steps(json).iter().map(|it| &it["values"][name]).join(" ")
}

#[test]
fn a_seed_fixes_the_run_however_long_it_is() {
    let model = example("gossip");
    let walk = |seed, count| as_json(&model, &["--seed", seed, "--steps", count]).1;
    assert_eq!(steps(&walk("7", "300"))[..200], steps(&walk("7", "200"))[..]);
    assert_ne!(steps(&walk("7", "50")), steps(&walk("8", "50")));
    assert_eq!(
        walk("7", "0"),
        json!({ "version": 1, "file": "-", "steps": [], "seed": 7, "diagnostics": [] })
    );

    let (status, unseeded) = as_json(&model, &[]);
    assert_eq!((status, &unseeded), (0, &walk(&unseeded["seed"].to_string(), "20")));
    let text = simulate(&model, &[]);
    let seed = text.stderr.split(['`', ' ']).find(|it| it.parse::<u64>().is_ok()).unwrap();
    assert_eq!(simulate(&model, &["--seed", seed]).stdout, text.stdout);
}

#[test]
fn printed_runs_are_legal() {
    let examples = ["council", "deterrence", "grid", "mesh", "tender"].map(example);
    let large = ["gossip", "typed-gossip", "access"].map(|it| families::model(it, 64));
    for model in examples.into_iter().chain(large) {
        let (status, json) = as_json(&model, &["--seed", "1", "--steps", "150"]);
        assert_eq!((status, steps(&json).len()), (0, 150));
        let analysis = Analysis::new(model);
        let game = analysis.game().unwrap();
        let (read, mut from) = (game.decoder().reader(), None);
        for step in steps(&json) {
            let entries: Vec<String> = serde_json::from_value(step["state"].clone()).unwrap();
            let state = read(&entries, None).unwrap();
            let commands = game.commands_between(from.as_ref(), &state).expect("the step is legal");
            for (module, command) in game.modules.iter().zip(commands) {
                let index = &step["commands"][&module.name]["index"];
                assert_eq!(*index, json!(command.map(|it| it.index())));
            }
            from = Some(state);
        }
    }
}

#[test]
fn going_out_of_range_keeps_the_steps_in_the_form_of_a_report() {
    let (status, json) = as_json(DOOMED, &["--steps", "9"]);
    let mut reported = solve(DOOMED, &[])["diagnostics"].take();
    let error = reported.as_array_mut().unwrap().last_mut().unwrap();
    let run = error.as_object_mut().unwrap().remove("run").unwrap();
    assert_eq!((status, &json["steps"], &json["diagnostics"]), (1, &run, &reported));
    assert_eq!(as_json(DOOMED, &["--steps", "3"]).0, 0);
    assert_eq!(values_of(&as_json(DOOMED, &["--const", "TOP=3"]).1, "n"), "-1 0 1 2 3");

    let text = simulate(DOOMED, &["--seed", "0"]);
    assert!(text.status == 1 && text.stderr.contains("`n` would be 2"), "{}", text.stderr);
    expect_test::expect![[r#"
              m                    idler   environment
        step  n    odd     side    a       saw
           0  -1   false   left    true    false
           1  0*   true*   right*  true    true*
           2  1*   false*  right   true    true

        A star marks a value that has changed since the step before.
    "#]]
    .assert_eq(&text.stdout);
    assert_eq!(simulate(OUT_OF_RANGE, &["--steps", "500"]).status, 1);
}

#[test]
fn a_plain_model_has_the_steps_of_its_witness() {
    let model = "module m controls a init :: true ~> a' := true; update :: true ~> a' := false;
        goal :: F a;";
    let witness = solve(model, &[])["results"][0]["witness"].take();
    assert_eq!(as_json(model, &["--steps", "1"]).1["steps"], witness["prefix"]);
}

#[test]
fn a_goal_that_goes_out_of_range_in_the_last_step_is_an_error() {
    let model = "const T = [true, false]; module m controls n : 0..2
        init :: true ~> skip; update :: n < 2 ~> n' := n + 1; goal :: G F T[n];";
    let (status, json) = as_json(model, &["--steps", "3"]);
    assert_eq!((status, each(&json["diagnostics"], "code")), (1, vec!["out-of-range"]));
    assert_eq!(values_of(&json, "n"), "0 1 2");
}

#[test]
fn a_profile_is_followed_with_its_memory_up_to_an_illegal_move() {
    let (status, json) = as_json(CLIMBER, &["--profile", "rest", "--steps", "7"]);
    assert_eq!((status, values_of(&json, "n").as_str()), (0, "0 0 1 1 2 2 2"));
    let (status, json) = as_json(CLIMBER, &["--profile", "climb"]);
    assert_eq!((status, values_of(&json, "n").as_str()), (1, "0 1 2"));
    assert_eq!(each(&json["diagnostics"], "code"), ["illegal-move"]);
}

#[test]
fn wrong_usage_and_broken_models_are_refused() {
    let unknown = simulate(CLIMBER, &["--profile", "fly"]);
    assert!(unknown.status == 2 && unknown.stderr.contains("it has climb and rest"));
    assert_eq!(simulate(DOOMED, &["--const", "TOP=1..3"]).status, 2);
    assert_eq!(simulate(DOOMED, &["--steps=-1"]).status, 2);
    let broken = simulate("module m", &["--format", "json"]);
    assert_eq!((broken.status, &broken.json()["diagnostics"][0]["severity"]), (1, &json!("error")));
}

#[test]
fn the_values_of_an_any_are_never_listed() {
    let model = "module m[i in 1..64] controls a[i] : 0..4294967295, b[i] : 0..4294967295
        init :: true ~> a[i]' := any, b[i]' := any; update :: true ~> a[i]' := any;";
    let json = as_json(model, &["--steps", "50", "--seed", "3"]).1;
    assert_eq!(values_of(&json, "a[64]").split(' ').unique().count(), 50);
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    for format in ["text", "json"] {
        let mut command = Command::new(SRML);
        command.args(["simulate", "--steps", "1000000000000", "--format", format]);
        command.arg(root().join("docs/examples/gossip.srml"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
        let end = child.wait_with_output().unwrap();
        assert_eq!((end.status.code(), end.stderr), (Some(0), Vec::new()));
    }
}

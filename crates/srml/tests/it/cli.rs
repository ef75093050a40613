//! `solve`, `check` and `verify`.

use serde_json::{Value, json};
use srml_testing::families;

use crate::support::{answers, each, example, root, run, solve, verdicts};

#[test]
fn the_examples_have_the_answers_that_their_comments_claim() {
    for (name, expected) in [
        ("toggle", "yes yes yes no no"),
        ("peer-to-peer", "yes yes no"),
        ("gossip", "yes yes yes yes no"),
        ("replica-control", "yes yes yes yes no"),
        ("bisimilar", "yes"),
        ("grid", "yes no no"),
        ("penalty", "no"),
        ("deterrence", "yes yes no"),
        ("tender", "yes yes yes yes"),
        ("council", "yes yes"),
        ("fishery", "yes no no yes no no"),
        ("mesh", "yes yes no no yes"),
        ("chain-store", "yes no no yes yes no"),
        ("wages", "yes yes yes no no"),
    ] {
        assert_eq!(
            verdicts(&solve(example(name), &["--strategies", "--outcomes"])),
            expected,
            "{name}"
        );
    }
    let folder = root().join("docs/examples");
    assert_eq!(
        run(&["check", folder.to_str().unwrap()], "").stdout,
        "Checked 14 files: 0 errors, 0 warnings.\n"
    );
    assert_eq!(run(&["fmt", "--check", folder.to_str().unwrap()], "").status, 0);
}

#[test]
fn every_family_has_its_answers() {
    for family in families::all() {
        // The usual sizes of some families end at 8, which is slow in a build for tests.
        let size = if families::PAYOFFS
            .iter()
            .chain(families::MEASURES)
            .chain(families::SUBGAMES)
            .any(|it| it.name == family.name)
        {
            4
        } else {
            8
        };
        assert_eq!(verdicts(&solve((family.model)(size), &[])), family.answers, "{}", family.name);
    }
}

#[test]
fn a_witness_is_short_and_says_which_commands_ran() {
    let ran = |section, index, line| json!({ "lamp": { "section": section, "index": index, "line": line } });
    let cycle = json!([
        { "state": ["lit"], "commands": ran("init", 0, 6), "commands_on_repeat": ran("update", 1, 10) },
        { "state": [], "commands": ran("update", 0, 9) },
    ]);
    let report = solve(example("toggle"), &[]);
    assert_eq!(
        report["results"][0]["witness"],
        json!({ "winners": ["lamp"], "payoffs": { "lamp": 1 }, "prefix": [], "cycle": cycle })
    );
    assert_eq!(report["reachable_states"], "2");

    let witness = &solve(families::model("grid", 8), &[])["results"][0]["witness"];
    let length = |part: &str| witness[part].as_array().unwrap().len();
    assert!(
        length("prefix") <= 15 && length("cycle") == 2,
        "the corners are 14 steps apart: {witness}"
    );
}

#[test]
fn questions_can_be_chosen_and_expected() {
    let model = example("peer-to-peer");
    assert_eq!(each(&solve(&model, &["--query", "a"])["results"], "query"), ["a-nash"]);
    assert_eq!(
        answers(&solve(
            &model,
            &["--query", "e-nash", "--property", "false", "--property", "G ann_up"]
        )),
        "no yes"
    );
    let vacuous = solve(example("penalty"), &["--query", "a-nash", "--property", "false"]);
    assert_eq!(
        (answers(&vacuous).as_str(), &vacuous["results"][0]["vacuous"]),
        ("yes", &json!(true))
    );

    let status = |options: &[&str]| run(&[&["solve", "-"], options].concat(), &model).status;
    assert_eq!(
        [
            status(&["--query", "n", "--expect", "yes"]),
            status(&["--expect", "yes"]),
            status(&["--expect", "no"])
        ],
        [0, 4, 4]
    );
    for usage in [
        ["--query", "x"],
        ["--property", "G nobody"],
        ["--timeout", "0"],
        ["--timeout", "nan"],
        ["--memory", "0"],
    ] {
        assert_eq!(status(&usage), 2, "{usage:?}");
    }
    assert!(
        run(&["solve", "-", "--query", "e"], example("penalty"))
            .stderr
            .contains("needs a property")
    );
}

#[test]
fn a_model_with_errors_is_reported_and_not_solved() {
    let output =
        run(&["solve", "-", "--format", "json"], example("toggle").replace("G F lit", "¬ lti"));
    let report = output.json();
    assert_eq!((output.status, &report["results"]), (1, &json!([])));
    assert_eq!(
        each(&report["diagnostics"], "code"),
        ["nonstandard-spelling", "undeclared-variable"]
    );
    assert_eq!(report["diagnostics"][1]["start"], json!({ "line": 15, "column": 8 }));
}

#[test]
fn check_adds_the_warnings_from_analysis() {
    let model = example("toggle").replace(":: lit;", ":: G lit;");
    let report = run(&["check", "-", "--format", "json"], &model).json();
    assert_eq!(each(&report["diagnostics"], "code"), ["unreachable-goal"]);
    let status = |options: &[&str]| run(&[&["check", "-"], options].concat(), &model).status;
    assert_eq!(
        [status(&[]), status(&["--deny-warnings"]), status(&["--level", "unreachable-goal=error"])],
        [0, 1, 1]
    );
    assert_eq!(
        [
            status(&["--deny-warnings", "--level", "unreachable-goal=off"]),
            status(&["--level", "x=off"])
        ],
        [0, 2]
    );
}

#[test]
fn a_budget_gives_unknown_with_its_reason_in_every_phase() {
    for (phase, model) in families::endless() {
        let output = run(&["solve", "-", "--format", "json", "--timeout", "0.3"], &model);
        assert_eq!(
            (output.status, &output.json()["results"][0]["reason"]),
            (3, &json!("the time budget of 0.3 s ran out")),
            "{phase}"
        );
    }
    for (phase, model) in &families::endless()[1..] {
        assert_eq!(
            solve(model, &["--memory", "48"])["results"][0]["reason"],
            "the memory budget of 48 MB ran out",
            "{phase}"
        );
    }
}

#[test]
fn long_chains_and_deep_nesting_are_solved() {
    let with_goal = |goal: String| example("toggle").replace(":: lit;", &format!(":: {goal};"));
    for operator in [" or ", " and ", " -> ", " <-> ", " U "] {
        for operand in ["lit", "F lit"] {
            let report = solve(with_goal(vec![operand; 100_000].join(operator)), &["--query", "n"]);
            assert_eq!(
                report["results"][0]["witness"]["winners"],
                json!(["lamp"]),
                "{operand}{operator}"
            );
        }
    }
    for (open, close) in [("X ", ""), ("(lit or lit and ", ")"), ("G ", "")] {
        assert_eq!(
            answers(&solve(
                with_goal(open.repeat(256) + "lit" + &close.repeat(256)),
                &["--query", "n"]
            )),
            "yes"
        );
    }
    assert_eq!(
        solve(with_goal("(".repeat(257) + "lit"), &[])["diagnostics"][0]["code"],
        "nesting-too-deep"
    );
    assert_eq!(solve(" ".repeat((16 << 20) + 1), &[])["diagnostics"][0]["code"], "file-too-large");
}

fn verify(machine: &Value) -> crate::support::Output {
    let model = root().join("docs/examples/deterrence.srml");
    run(&["verify", model.to_str().unwrap(), "-", "--format", "json"], machine.to_string())
}

#[test]
fn verify_accepts_a_threat_and_shows_who_gains_without_it() {
    let report = solve(example("deterrence"), &["--strategies"]);
    for form in
        [&report, &report["results"][0]["witness"], &report["results"][0]["witness"]["machine"]]
    {
        assert_eq!(
            (verify(form).status, &verify(form).json()["verification"]["answer"]),
            (0, &json!("yes"))
        );
    }
    let edges = json!([{ "state": [], "to": 0 }, { "state": ["steals"], "to": 0 }]);
    let output = verify(&json!([{ "play": { "thief": [], "guard": [] }, "next": edges }]));
    let example = &output.json()["verification"]["example"];
    assert_eq!(
        (output.status, &example["player"], &example["step"]),
        (1, &json!("thief"), &json!(0))
    );
    assert_eq!(example["deviation"]["winners"], json!(["thief"]));
}

#[test]
fn a_malformed_machine_names_its_node() {
    let good = json!({ "play": { "thief": [], "guard": [] }, "next": [{ "state": [], "to": 1 }, { "state": ["steals"], "to": 1 }] });
    for (node, status, message) in [
        (json!(3), 2, "expected an object with `play` and `next`"),
        (json!({ "play": {} }), 2, "missing field `next`"),
        (json!({ "play": { "cop": [] }, "next": [] }), 2, "there is no player \"cop\""),
        (json!({ "play": { "thief": ["x"] }, "next": [] }), 2, "there is no variable \"x\""),
        (json!({ "play": { "thief": ["alarm"] }, "next": [] }), 2, "thief does not control alarm"),
        (json!({ "play": {}, "next": [{ "state": [], "to": 2 }] }), 2, "leads to node 2"),
        (
            json!({ "play": {}, "next": [{ "state": [], "to": 0 }, { "state": [], "to": 1 }] }),
            2,
            "twice",
        ),
        (json!({ "play": { "thief": [] }, "next": [] }), 1, "no move for guard"),
        (
            json!({ "play": good["play"], "next": [{ "state": [], "to": 1 }] }),
            1,
            "lacks the state {steals}",
        ),
    ] {
        let output = verify(&json!([good, node]));
        let said = output.stdout + &output.stderr;
        assert!(
            output.status == status && said.contains("node 1: ") && said.contains(message),
            "{said}"
        );
    }
}

#[test]
fn a_machine_that_is_too_large_is_refused_and_the_verdict_kept() {
    let output =
        run(&["solve", "-", "--query", "n", "--strategies"], families::model("counter", 14));
    assert!(output.status == 0 && output.stdout.starts_with("Non-emptiness: yes"));
    assert!(
        output
            .stdout
            .contains("Strategies: not shown, since the strategies need more than 10000 nodes")
    );
}

#[test]
fn an_unfinished_check_does_not_pass_as_free_of_warnings() {
    let model = &families::endless()[0].1;
    assert_eq!(run(&["check", "-", "--timeout", "0.1"], model).status, 0);
    assert_eq!(run(&["check", "-", "--timeout", "0.1", "--deny-warnings"], model).status, 3);
}

#[test]
fn a_loser_who_could_never_win_is_named_beside_the_verdict() {
    let model = example("toggle").replace(":: lit;", ":: G lit;");
    assert!(run(&["solve", "-"], &model).stdout.contains("lamp can never win"));
    assert_eq!(solve(&model, &[])["results"][0]["never_winners"], json!(["lamp"]));
    assert!(!run(&["solve", "-"], example("deterrence")).stdout.contains("on every run:"));
}

#[test]
fn an_explanation_has_a_budget_of_its_own() {
    let output =
        run(&["solve", "-", "--query", "a", "--expect", "yes"], families::slow_to_explain());
    assert_eq!(output.status, 0);
    assert!(output.stdout.contains("explanation was cut short after 0.5 s"), "{}", output.stdout);
}

#[test]
fn an_option_with_no_effect_is_pointed_out() {
    for command in [["solve", "-", "--query", "n"], ["graph", "-", "--query", "n"]] {
        let output = run(&[&command[..], &["--property", "G lit"]].concat(), example("toggle"));
        assert!(output.status == 0 && output.stderr.contains("ignored"), "{command:?}");
    }
}

#[test]
fn solve_warns_of_a_misnamed_environment() {
    let model = crate::support::plain_twin("replica-control")
        .replace("module environment", "module Environment");
    assert!(run(&["solve", "-", "--query", "n"], model).stderr.contains("[misnamed-environment]"));
}

#[test]
fn an_ordered_if_else_is_no_overlap() {
    let overlaps = |guards: &[&str]| {
        let command = |(index, guard)| format!(":: {guard} ~> e' := {};", index % 2 == 0);
        let model = format!(
            "module m controls a, b init :: true ~> a' := true; update :: true ~> a' := !a; :: true ~> b' := !b; goal :: G e;
             module environment controls e init :: true ~> e' := true; update {}",
            guards.iter().enumerate().map(command).collect::<String>()
        );
        let report = run(&["check", "-", "--format", "json"], model).json();
        each(&report["diagnostics"], "code").contains(&"overlapping-commands")
    };
    for meant in [&["a", "true"][..], &["a", "b", "true"], &["a and b", "a"], &["a", "b or !b"]] {
        assert!(!overlaps(meant), "{meant:?}");
    }
    for suspect in [&["a", "b"][..], &["true", "true"], &["a", "a and b", "true"], &["a", "a"]] {
        assert!(overlaps(suspect), "{suspect:?}");
    }
}

#[test]
fn the_log_shows_each_phase_on_standard_error_and_only_on_request() {
    let mut command = std::process::Command::new(crate::support::SRML);
    command.args(["solve", "-", "--format", "json"]).env("SRML_LOG", "info");
    let logged = crate::support::finish(command, example("penalty").as_bytes());
    let quiet = run(&["solve", "-", "--format", "json"], example("penalty"));
    assert_eq!((&logged.stdout, quiet.stderr.as_str()), (&quiet.stdout, ""));
    for phase in ["automata", "reachable", "punish", "conflict"] {
        assert!(
            logged.stderr.lines().any(|it| it.contains(phase) && it.contains("time.busy")),
            "{}",
            logged.stderr
        );
    }
}

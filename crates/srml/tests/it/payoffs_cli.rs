//! Payoffs, concepts, profiles and `force` on the command line.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::support::{OUT_OF_RANGE, Output, conforming, each, example, run, solve, verdicts};

const CONCEPTS: [&str; 5] = ["nash", "strong", "strong:2", "core", "none"];

/// Each gets 1 for staying at home, and 2 if both go out.
const OUTING: &str = "module friend[i in 0..1] controls out[i]
  init :: true ~> out[i]' := any;
  goal :: out[0] and out[1] worth 2; :: !out[i];
property :: out[0];
profile stay
profile go strategy friend[i in 0..1] init :: true ~> out[i]' := true;";

/// After two steps, the strategy selects a value that no command gives.
const ILLEGAL: &str = "module m controls n : 0..3
  init :: true ~> n' := 0;
  update :: n < 2 ~> n' := n + 1; :: true ~> skip;
  goal :: F n = 2;
profile climb strategy m update :: n < 3 ~> n' := n + 1;";

/// Its only run is too long for any budget.
const ENDLESS: &str = "const TOP = 4000000000;
module m controls n : 0..TOP
  init :: true ~> skip;
  update :: n < TOP ~> n' := n + 1;
  goal :: F n = TOP;
profile count_up";

fn solve_as_text(model: &str, options: &[&str]) -> Output {
    run(&[&["solve", "-"], options].concat(), model)
}

fn force(model: &str, by: &str, property: &str, options: &[&str]) -> Output {
    run(&[&["force", "-", "--by", by, "--property", property], options].concat(), model)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[test]
fn a_report_has_payoffs_and_profiles() {
    let report = solve(OUTING, &["--outcomes", "--concept", "nash"]);
    let both = |payoff: i64| json!({ "friend[0]": payoff, "friend[1]": payoff });
    assert_eq!(verdicts(&report), "yes yes no yes yes");
    assert_eq!(report["results"][0]["witness"]["payoffs"], both(2));
    assert_eq!(report["results"][0]["outcome_payoffs"], json!([both(2), both(1)]));
    assert_eq!(each(&report["profiles"], "name"), ["stay", "go"]);

    let report = solve(OUTING, &["--concept", "strong"]);
    assert_eq!(each(&report["results"], "concept"), ["strong"; 3]);
    let (stay, go) = (&report["profiles"][0], &report["profiles"][1]);
    assert_eq!((&stay["answer"], &stay["run"]["payoffs"]), (&json!("no"), &both(1)));
    assert_eq!(stay["deviation"]["players"], json!(["friend[0]", "friend[1]"]));
    assert_eq!(
        (&stay["deviation"]["step"], &stay["deviation"]["run"]["payoffs"]),
        (&json!(0), &both(2))
    );
    assert_eq!((&go["answer"], go.get("deviation")), (&json!("yes"), None));
}

#[test]
fn a_model_without_them_gets_no_lists_of_payoffs_or_profiles() {
    let report = solve(example("penalty"), &["--outcomes"]);
    assert_eq!((report.get("profiles"), report["results"][0].get("outcome_payoffs")), (None, None));
    let example = &report["results"][0]["explanation"]["example"];
    assert_eq!(example["players"], json!([example["player"]]));
}

#[test]
fn the_flag_overrides_the_concept_in_the_file() {
    let model = format!("concept core; {OUTING}");
    let concept = |options: &[&str]| solve(&model, options)["results"][0]["concept"].clone();
    assert_eq!(
        (concept(&[]), concept(&["--concept", "strong:2"])),
        (json!("core"), json!("strong:2"))
    );
    for (wrong, hint) in
        [("pareto", "nash, spe, strong, strong:K, core or none"), ("strong:0", "1 or more")]
    {
        let output = solve_as_text(OUTING, &["--concept", wrong]);
        assert_eq!(output.status, 2);
        assert_has(&output.stderr, &[hint]);
    }
}

#[test]
fn only_what_is_named_is_asked() {
    let asked = |options: &[&str]| {
        let report = solve(OUTING, options);
        let profiles = report.get("profiles").map(|it| each(it, "name"));
        [each(&report["results"], "query"), profiles.unwrap_or_default()].concat().join(" ")
    };
    assert_eq!(asked(&["--profile", "go"]), "go");
    assert_eq!(asked(&["--profile", "go", "--profile", "stay", "--profile", "go"]), "stay go");
    assert_eq!(asked(&["--profile", "go", "--query", "a"]), "a-nash go");
    assert_eq!(asked(&["--query", "n"]), "non-emptiness");
    for (model, known) in [(OUTING, "it has stay and go"), (&example("toggle"), "none at all")] {
        let output = solve_as_text(model, &["--profile", "leave"]);
        assert_eq!(output.status, 2);
        assert_has(&output.stderr, &["no profile named `leave`", known]);
    }
}

#[test]
fn the_exit_status_covers_profiles() {
    let expecting = |concept| {
        solve_as_text(OUTING, &["--profile", "stay", "--expect", "yes", "--concept", concept])
    };
    assert_eq!((expecting("nash").status, expecting("core").status), (0, 4));
    assert_has(&expecting("core").stderr, &["expected yes, but profile stay is no"]);

    let output =
        solve_as_text(ENDLESS, &["--profile", "count_up", "--timeout", "0.2", "--format", "json"]);
    let profile = &output.json()["profiles"][0];
    assert_eq!(
        (output.status, &profile["answer"], &profile["run"]),
        (3, &json!("unknown"), &Value::Null)
    );
    assert_has(profile["reason"].as_str().unwrap(), &["time budget"]);
}

#[test]
fn the_text_speaks_of_its_concept() {
    let text = |concept| solve_as_text(OUTING, &["--concept", concept, "--outcomes"]).stdout;
    assert_has(
        &text("nash"),
        &[
            "(A Nash equilibrium exists)",
            "friend[0] gets 2 for out[0] and out[1]",
            "friend[0]  friend[1]\n            2          2\n            1          1\n",
            "Profile stay: yes (stay is a Nash equilibrium)",
        ],
    );
    assert_has(
        &text("strong"),
        &[
            "(Holds in every strong equilibrium)",
            "(stay is not a strong equilibrium)",
            "friend[0] and friend[1] gain by deviating together at step 0.",
            "friend[0] and friend[1] get 2 instead of 1",
        ],
    );
    assert_has(
        &text("core"),
        &["(The core is not empty)", "(go is in the core)", "whatever the others do"],
    );
    assert_has(&text("none"), &["(Holds on some run)", "(Fails on some run)"]);
    for concept in CONCEPTS {
        assert!(!text(concept).contains("lose"), "{}", text(concept));
    }
}

#[test]
fn an_empty_core_is_explained_by_a_coalition() {
    for concept in ["strong", "strong:2", "core"] {
        let report = solve(example("council"), &["--concept", concept]);
        assert_eq!(verdicts(&report), "no no", "{concept}");
        let example = &report["results"][0]["explanation"]["example"];
        for player in example["players"].as_array().unwrap() {
            let payoff = |run: &str| example[run]["payoffs"][player.as_str().unwrap()].as_i64();
            assert!(payoff("deviation") > payoff("run"), "{example}");
        }
    }
    assert_has(
        &solve_as_text(&example("council"), &["--concept", "core"]).stdout,
        &[
            "(The core is empty)",
            "could make sure of a gain for each member, whatever the others do",
        ],
    );
}

#[test]
fn machines_verify_under_their_own_concept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.json");
    let verify = |model: &str, report: &Value, concept| {
        std::fs::write(&path, report.to_string()).unwrap();
        run(
            &["verify", "-", path.to_str().unwrap(), "--concept", concept, "--format", "json"],
            model,
        )
    };
    for (model, concept) in [OUTING, &example("mesh")].into_iter().cartesian_product(CONCEPTS) {
        let output = verify(model, &solve(model, &["--strategies", "--concept", concept]), concept);
        assert_eq!(
            (output.status, &output.json()["verification"]["concept"]),
            (0, &json!(concept))
        );
    }

    let only_a_run = solve(OUTING, &["--strategies", "--concept", "core"]);
    assert_has(&verify(OUTING, &only_a_run, "nash").stderr, &["try `--concept core`"]);

    let edges = [json!([]), json!(["out[0]"]), json!(["out[1]"]), json!(["out[0]", "out[1]"])];
    let stay = |out: &Value| {
        let own =
            |name: &str| Vec::from_iter(out.as_array().unwrap().iter().filter(|it| *it == name));
        let place = edges.iter().position(|it| it == out).unwrap() + 1;
        json!({ "play": { "friend[0]": own("out[0]"), "friend[1]": own("out[1]") }, "next": [{ "state": out, "to": place }] })
    };
    let first = edges.iter().zip(1..).map(|(state, to)| json!({ "state": state, "to": to }));
    let first =
        json!({ "play": { "friend[0]": [], "friend[1]": [] }, "next": first.collect_vec() });
    let machine = Value::from_iter([first].into_iter().chain(edges.iter().map(stay)));
    assert_eq!(CONCEPTS.map(|it| verify(OUTING, &machine, it).status), [0, 1, 1, 1, 0]);
    assert_eq!(
        verify(OUTING, &machine, "strong").json()["verification"]["example"]["players"],
        json!(["friend[0]", "friend[1]"])
    );
}

#[test]
fn strategies_in_words_answer_coalitions() {
    let text = |concept| {
        solve_as_text(&example("mesh"), &["--query", "n", "--strategies", "--concept", concept])
            .stdout
    };
    assert_has(&text("strong"), &["It answers deviations by players who do not win", "punishing"]);
    assert_has(&text("nash"), &["It answers deviations by one player who does not win"]);
}

#[test]
fn an_illegal_move_comes_with_its_run() {
    for command in ["check", "solve"] {
        let output = run(&[command, "-", "--format", "json"], ILLEGAL);
        let diagnostics = &output.json()["diagnostics"];
        assert_eq!((output.status, each(diagnostics, "code")), (1, vec!["illegal-move"]));
        let mut states =
            diagnostics[0]["run"].as_array().unwrap().iter().map(|it| &it["values"]["n"]);
        assert_eq!(states.join(" "), "0 1 2");
    }
    assert_has(&solve_as_text(ILLEGAL, &[]).stderr, &["[illegal-move]", "A shortest run", "2  2*"]);
    let lowered = run(&["check", "-", "--level", "illegal-move=warning"], ILLEGAL);
    assert_has(&lowered.stdout, &["warning[illegal-move]"]);
}

#[test]
fn a_sweep_has_a_column_for_each_profile() {
    let table = |options: &[&str]| {
        let options = [&["--const", "PAYS_OWN_OFFER={false,true}"], options].concat();
        let text = solve_as_text(&example("tender"), &options).stdout;
        // The last two columns are the seconds and the states.
        text.lines().map(|it| it.split_whitespace().dropping_back(2).join(" ")).collect_vec()
    };
    assert_eq!(
        table(&["--profile", "honest"])[1..],
        ["PAYS_OWN_OFFER Profile", "false yes", "true no"]
    );
    assert_eq!(table(&["--profile", "honest", "--concept", "none"])[3], "true yes");
    assert_eq!(
        table(&[])[1..3],
        [
            "PAYS_OWN_OFFER Equilibrium Total payoff E-Nash A-Nash Profile",
            "false yes 4 yes yes yes"
        ]
    );
    assert_eq!(table(&["--profile", "sly"]), [""; 0]);
}

#[test]
fn pictures_show_payoffs_and_deviations() {
    let draw =
        |options: &[&str]| run(&[&["graph", "-", "--witness"], options].concat(), OUTING).stdout;
    assert_has(&draw(&[]), &["label=\"Payoffs: everyone gets 2.\""]);
    assert_has(&draw(&["--profile", "stay", "--format", "svg"]), &[">Payoffs: everyone gets 1.<"]);
    assert_has(
        &draw(&["--profile", "stay", "--concept", "strong"]),
        &["get 2 instead of 1", "step 0, deviation", "n0 -> n1 [", "n0 -> n2 [", "n2 -> n2"],
    );
}

#[test]
fn force_reads_names_with_commas_families_and_nobody() {
    let grid = "module cell[x in 1..2, y in 1..2] controls on[x, y]
        init :: true ~> on[x, y]' := any; goal :: true;
        module environment controls tick init :: true ~> skip;";
    let judged =
        |by, property| force(grid, by, property, &["--format", "json"]).json()["force"].take();
    assert_eq!(
        judged("cell[2, 1],cell[1,2]", "on[1, 2] and on[2, 1]"),
        json!({ "by": ["cell[1,2]", "cell[2,1]"], "property": "on[1, 2] and on[2, 1]", "answer": "yes" })
    );
    for (by, property, answer) in [
        ("cell", "on[1, 1] <-> on[2, 2]", "yes"),
        ("cell[1,1]", "on[1, 1] <-> on[2, 2]", "no"),
        ("", "G !tick", "yes"),
        ("", "on[1, 1]", "no"),
    ] {
        assert_eq!(judged(by, property)["answer"], answer, "{by}: {property}");
    }
    for (by, property, cause) in [
        ("cell[3,3]", "tick", "no player named `cell[3,3]`; it has cell[1,1], "),
        ("cell[1", "tick", "no player named `cell[1`"),
        ("environment", "tick", "is the environment"),
        ("cell", "tock", "tock"),
    ] {
        let output = force(grid, by, property, &[]);
        assert_eq!(output.status, 2);
        assert_has(&output.stderr, &[cause]);
    }
}

#[test]
fn force_has_the_statuses_of_solve() {
    let status = |property, options: &[&str]| force(OUTING, "friend[0]", property, options).status;
    assert_eq!(status("payoff(friend[0]) >= 1", &["--expect", "yes"]), 0);
    assert_eq!(status("payoff(friend[0]) >= 2", &["--expect", "yes"]), 4);
    assert_eq!(force(OUT_OF_RANGE, "m", "F n = 4", &[]).status, 1);
    assert_eq!(
        force(OUT_OF_RANGE, "m", "F n = 4", &["--const", "TOP=6", "--expect", "yes"]).status,
        0
    );

    let options = ["--timeout", "0.2", "--format", "json"];
    let output = force(ENDLESS, "m", "F n = TOP", &options);
    assert_eq!((output.status, &output.json()["force"]["answer"]), (3, &json!("unknown")));
}

#[test]
fn expand_refuses_what_plain_models_cannot_say() {
    let toggle = example("toggle");
    for model in [OUTING, &format!("concept core; {toggle}"), &format!("{toggle} profile idle")] {
        let output = run(&["expand", "-"], model);
        assert_eq!((output.status, &*output.stdout), (1, ""));
        assert_has(&output.stderr, &["cannot expand", "plain SRML cannot express"]);
    }
}

#[test]
fn nobody_is_said_to_miss_a_best_payoff_that_adds_up_goals_which_exclude_each_other() {
    let model = "const GAIN = [[4, 0], [6, 2]];
        module firm[i in 0..1] controls cuts[i] : 0..1
          init :: true ~> cuts[i]' := any;
          goal :: for own in 0..1, other in 0..1: cuts[i] = own and cuts[1 - i] = other worth GAIN[own, other];";
    let text = run(&["solve", "-"], model).stdout;
    assert!(text.contains("at most 2") && !text.contains("best payoff"), "{text}");
}

#[test]
fn the_schemas_allow_the_fields_that_later_versions_may_add() {
    fn extend(value: &mut Value) {
        let Some(fields) = value.as_object_mut() else { return };
        for key in ["results", "witness", "cycle", "steps", "diagnostics", "profiles"] {
            match fields.get_mut(key) {
                Some(Value::Array(list)) => list.iter_mut().for_each(extend),
                other => other.into_iter().for_each(extend),
            }
        }
        fields.insert("added_later".into(), true.into());
    }
    for command in ["solve", "simulate"] {
        let mut output = run(&[command, "-", "--format=json"], example("mesh")).json();
        assert_eq!(output["version"], 1);
        extend(&mut output);
        conforming(output);
    }
}

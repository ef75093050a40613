//! Payoffs, concepts and profiles through the server.

use itertools::Itertools;
use serde_json::{Value, json};
use srml_testing::{Client, eventually};

use crate::support::{URI, answers, conforming, each, opened, root, run};

const INVALID: i64 = -32602;
const REFUSED: i64 = -32803;

fn lighthouse() -> String {
    std::fs::read_to_string(root().join("tests/editor-models/lighthouse.srml")).unwrap()
}

/// A server that has finished solving a model.
fn solved(model: &str) -> Client {
    let mut client = opened(model, "save");
    ask(&mut client, "srml.solve", json!({}));
    client
}

fn send(client: &mut Client, command: &str, mut argument: Value) -> u64 {
    argument["uri"] = json!(URI);
    client.send_command(command, argument)
}

#[track_caller]
fn ask(client: &mut Client, command: &str, argument: Value) -> Value {
    let id = send(client, command, argument);
    client.response(id).unwrap()
}

#[track_caller]
fn assert_fails(client: &mut Client, command: &str, argument: Value, code: i64, cause: &str) {
    let id = send(client, command, argument);
    let error = client.response(id).unwrap_err();
    assert!(error["code"] == code && error["message"].as_str().unwrap().contains(cause), "{error}");
}

fn hints(client: &mut Client) -> Vec<String> {
    let range = client.range(URI, 0..client.text(URI).len());
    let params = json!({ "textDocument": { "uri": URI }, "range": range });
    let hints = client.request("textDocument/inlayHint", params);
    each(&hints, "label").into_iter().map(String::from).collect()
}

/// Runs a command as a client with no plugin does.
fn execute(client: &mut Client, command: &Value) -> Value {
    client.command(command["command"].as_str().unwrap(), command["arguments"][0].clone())
}

fn totals(run: &Value) -> Vec<i64> {
    run["payoffs"].as_array().unwrap().iter().filter_map(|it| it["total"].as_i64()).collect()
}

fn harbours(payoffs: [i64; 3]) -> Value {
    payoffs.iter().enumerate().map(|(index, it)| (format!("harbour[{index}]"), json!(it))).collect()
}

#[test]
fn each_profile_has_a_lens_that_shows_both_runs_in_the_hints() {
    let mut client = opened(&lighthouse(), "manual");
    assert_eq!(
        client.lens_titles(URI),
        ["Solve", "Check property", "Check profile", "Check profile"]
    );
    let lens = client.ask("codeLens", URI, "")[3].clone();
    let report = conforming(execute(&mut client, &lens["command"]));
    assert_eq!(
        (answers(&report), each(&report["profiles"], "name")),
        ("".into(), vec!["trusting"])
    );

    let report = conforming(ask(&mut client, "srml.solve", json!({})));
    assert_eq!(each(&report["profiles"], "answer"), ["yes", "no"]);
    execute(&mut client, &lens["command"]);
    let titles = client.lens_titles(URI);
    assert!(titles[0].ends_with("another run is shown · concept nash"), "{titles:?}");
    assert_eq!(
        titles[2..],
        [
            "dark is a Nash equilibrium",
            "harbour[0] gains by deviating at step 0 · both runs are shown"
        ]
    );
    let hints = hints(&mut client);
    assert_eq!(
        hints[hints.len() - 4..],
        [
            "payoff 2 each → payoffs 3, 2, 2",
            "✓ all 3 hold",
            "✓ all 3 hold → ✓ holds for harbour[1] and harbour[2]",
            "true on this run"
        ]
    );
}

#[test]
fn a_profile_is_outdated_by_an_edit_and_judged_again_on_save() {
    let mut client = solved(&lighthouse());
    client.replace(URI, "worth -1", "worth 1");
    assert_eq!(client.lens_titles(URI)[2..], ["Check profile", "Check profile"]);
    client.save(URI);
    eventually("the new verdict", || {
        (client.lens_titles(URI)[3] == "trusting is a Nash equilibrium").then_some(())
    });
}

#[test]
fn a_view_of_a_profile_has_the_coalitions_deviation_after_its_run() {
    let mut client = solved(&format!("concept strong:2;\n{}", lighthouse()));
    let view = ask(&mut client, "srml.view", json!({ "profile": "dark" }));
    assert_eq!(view["question"]["headline"], "dark is not a strong:2 equilibrium");
    assert_eq!(each(&view["profiles"], "profile"), ["dark", "trusting"]);
    assert_eq!(each(&view["runs"], "kind"), ["profile", "deviation"]);
    assert_eq!((totals(&view["runs"][0]), &view["canDeviate"]), (vec![0, 0, 0], &json!(false)));
    let deviation = &view["runs"][1];
    let deviators = deviation["deviation"]["modules"].as_array().unwrap();
    assert_eq!(deviators.len(), 2);
    for deviator in deviators {
        let payoff = &deviation["payoffs"][deviator.as_u64().unwrap() as usize];
        assert_eq!([&payoff["before"], &payoff["total"], &payoff["best"]], [0, 2, 3]);
        let goals = payoff["goals"].as_array().unwrap();
        assert_eq!(goals.iter().map(|it| &it["worth"]).collect_vec(), [3, -1]);
        assert_eq!(goals[0]["truth"]["text"], "G lit");
    }

    assert_fails(
        &mut client,
        "srml.view",
        json!({ "profile": "dim" }),
        INVALID,
        "dark and trusting",
    );
    let mixed = json!({ "profile": "dark", "winners": [] });
    assert_fails(&mut client, "srml.view", mixed, INVALID, "its own run");
    assert_fails(
        &mut client,
        "srml.outcomes",
        json!({ "profile": "dark" }),
        INVALID,
        "one outcome",
    );
}

#[test]
fn each_possible_payoff_vector_has_a_run_that_the_hints_follow() {
    let mut client = solved(&lighthouse());
    let outcomes = ask(&mut client, "srml.outcomes", json!({}));
    let listed = outcomes["payoffs"].as_array().unwrap();
    let expected = [[3, 2, 2], [2, 3, 2], [2, 2, 3], [2, 2, 2], [0, 0, 0]];
    assert_eq!(listed.len(), expected.len());
    for payoffs in expected {
        assert!(listed.contains(&harbours(payoffs)), "{payoffs:?}");
        let view = ask(&mut client, "srml.view", json!({ "payoffs": harbours(payoffs) }));
        assert_eq!(totals(&view["runs"][0]), payoffs);
    }
    assert!(hints(&mut client).contains(&"payoff 0 each".into()));

    for (payoffs, code, cause) in [
        (harbours([3, 3, 3]), REFUSED, "no equilibrium has these payoffs"),
        (json!({ "harbour[0]": 2 }), INVALID, "lacks the player \"harbour[1]\""),
        (json!({ "keeper": 2 }), INVALID, "no player \"keeper\""),
    ] {
        assert_fails(&mut client, "srml.view", json!({ "payoffs": payoffs }), code, cause);
    }
}

#[test]
fn a_played_deviator_is_told_what_it_gets_and_only_where_others_answer() {
    let mut client = solved(&lighthouse());
    let play = json!({ "player": "harbour[1]", "step": 1, "moves": ["0"] });
    let choice = json!({ "payoffs": harbours([3, 2, 2]), "play": play });
    for concept in ["nash", "strong"] {
        ask(&mut client, "srml.setConcept", json!({ "concept": concept }));
        let view = ask(&mut client, "srml.view", choice.clone());
        assert_eq!(view["canDeviate"], true);
        // The light goes out by its own doing, so nobody has to punish it.
        let title = "harbour[1] deviates at step 1 and gets -1 instead of 2";
        assert_eq!(view["runs"][0]["title"], title);
    }
    for concept in ["core", "none"] {
        ask(&mut client, "srml.setConcept", json!({ "concept": concept }));
        assert_eq!(ask(&mut client, "srml.view", json!({}))["canDeviate"], false);
        assert_fails(&mut client, "srml.view", choice.clone(), REFUSED, "nobody answers");
    }
}

#[test]
fn hints_summarise_the_goals_of_a_for_and_give_each_payoff() {
    let model = "module climber controls height : 0..3
        init :: true ~> height' := 2;
        goal :: for k in 1..3: G height >= k worth k; :: F height = 0 worth -5;
        module idler controls naps init :: true ~> naps' := true; goal :: G naps;";
    let mut client = solved(model);
    let about_goals = hints(&mut client)
        .into_iter()
        .filter(|it| !it.contains(['=', '↻']) && !it.contains("step"));
    assert_eq!(
        about_goals.collect_vec(),
        ["payoff 3", "✓ 2 of 3 hold", "✗ false", "payoff 1", "✓ holds"]
    );
    assert_eq!(
        client.lens_titles(URI),
        ["Equilibrium exists · climber gets 3, idler gets 1 · concept nash"]
    );
}

#[test]
fn a_conflict_with_payoffs_has_an_example_that_gains() {
    let model = "module hider controls hides init :: true ~> hides' := any;
        goal :: !(hides <-> seeks) worth 5;
        module seeker controls seeks init :: true ~> seeks' := any;
        goal :: (hides <-> seeks) worth 5;";
    let mut client = solved(model);
    assert_eq!(
        client.lens_titles(URI),
        ["No equilibrium · one of hider and seeker would always deviate · concept nash"]
    );
    assert_eq!(hints(&mut client), ["in conflict"; 2]);
    let view = ask(&mut client, "srml.view", json!({}));
    assert_eq!(each(&view["runs"], "kind"), ["example", "deviation"]);
    let deviator = view["runs"][1]["deviation"]["module"].as_u64().unwrap() as usize;
    let payoff = &view["runs"][1]["payoffs"][deviator];
    assert_eq!([&payoff["before"], &payoff["total"]], [0, 5]);

    ask(&mut client, "srml.setConcept", json!({ "concept": "core" }));
    let view = ask(&mut client, "srml.view", json!({}));
    assert_eq!(view["question"]["headline"], "The core is not empty");
}

#[test]
fn another_concept_is_tried_by_a_code_action_and_shown_until_it_is_reset() {
    let mut client = solved(&format!("concept nash;\n{}", lighthouse()));
    let actions = client.ask("codeAction", URI, "nash");
    assert_eq!(actions[2]["title"], "Try the concept strong, without changing the file");
    let concepts = execute(&mut client, &actions[2]);
    assert_eq!([&concepts["inForce"], &concepts["written"]], ["strong", "nash"]);
    let report = ask(&mut client, "srml.solve", json!({}));
    assert_eq!(each(&report["results"], "concept"), ["strong"; 3]);
    let titles = client.lens_titles(URI);
    assert!(titles[0].starts_with("Equilibrium exists"), "{titles:?}");
    assert!(titles[0].ends_with(" · concept strong (overridden)"), "{titles:?}");
    assert!(titles[2].contains("gain by deviating together"), "{titles:?}");
    assert_eq!(hints(&mut client)[0], "overridden: strong");

    assert_fails(
        &mut client,
        "srml.setConcept",
        json!({ "concept": "strong:0" }),
        INVALID,
        "1 or more",
    );
    assert_eq!(ask(&mut client, "srml.concepts", json!({})), concepts);

    let actions = client.ask("codeAction", URI, "nash");
    assert_eq!(execute(&mut client, &actions[0])["isOverridden"], false);
    ask(&mut client, "srml.solve", json!({}));
    assert_eq!(client.lens_titles(URI)[2], "dark is a Nash equilibrium");
}

#[test]
fn nothing_of_one_concept_shows_under_another() {
    let mut client = opened(&lighthouse(), "manual");
    ask(&mut client, "srml.solve", json!({}));
    ask(&mut client, "srml.setConcept", json!({ "concept": "core" }));
    assert_eq!(
        client.lens_titles(URI),
        ["Solve · concept core (overridden)", "Check property", "Check profile", "Check profile"]
    );
    assert_eq!(hints(&mut client), [""; 0]);
    assert!(client.diagnostics_where(URI, |it| it.is_empty()).is_empty());
    assert_fails(&mut client, "srml.view", json!({ "cached": true }), -32801, "");

    ask(&mut client, "srml.setConcept", json!({ "concept": null }));
    assert_eq!(client.lens_titles(URI)[2], "dark is a Nash equilibrium");
    client.replace(URI, "type Harbour", "concept core;\ntype Harbour");
    assert_eq!(client.lens_titles(URI)[0], "Solve");
}

#[test]
fn an_overridden_concept_and_constant_outlast_each_other() {
    let mut client =
        solved(&lighthouse().replace("type Harbour = 0..2", "const N = 2;\ntype Harbour = 0..N"));
    ask(&mut client, "srml.setConcept", json!({ "concept": "core" }));
    ask(&mut client, "srml.setConstant", json!({ "name": "N", "value": 1 }));
    ask(&mut client, "srml.setConcept", json!({ "concept": "strong" }));
    let report = ask(&mut client, "srml.solve", json!({ "property": "G !lit" }));
    assert_eq!((answers(&report), &report["constants"]["N"]), ("no no".into(), &json!(1)));
    assert_eq!(
        client.await_lens(URI, "Equilibrium exists · everyone")[0],
        "Equilibrium exists · everyone gets 2 · concept strong (overridden) · with N = 1"
    );
}

#[test]
fn a_solve_under_its_own_concept_leaves_the_lenses_alone() {
    let mut client = solved(&lighthouse());
    let before = client.lens_titles(URI);
    let report = ask(&mut client, "srml.solve", json!({ "concept": "core", "profile": "dark" }));
    assert_eq!(each(&conforming(report)["profiles"], "answer"), ["no"]);
    assert_eq!(client.lens_titles(URI), before);
    assert_fails(&mut client, "srml.solve", json!({ "concept": "weak" }), INVALID, "not a concept");
    assert_fails(
        &mut client,
        "srml.view",
        json!({ "concept": "core" }),
        INVALID,
        "srml.setConcept",
    );
}

#[test]
fn an_illegal_move_shows_on_its_command_with_its_run() {
    let model = "module lamp controls burns, oil : 0..2
        init :: true ~> oil' := 2;
        update :: oil > 0 ~> burns' := true, oil' := oil - 1; :: true ~> burns' := false;
        goal :: F burns;
        profile eager strategy lamp update :: true ~> burns' := true;";
    let mut client = opened(model, "save");
    let found =
        client.diagnostics_where(URI, |it| it.iter().any(|it| it["code"] == "illegal-move"));
    assert_eq!(
        client.lens_titles(URI),
        ["No verdict: a strategy makes an illegal move", "Illegal move · show the shortest run"]
    );
    let report = conforming(ask(&mut client, "srml.solve", json!({ "profile": "eager" })));
    assert_eq!(each(&report["diagnostics"], "code"), ["illegal-move"]);
    let view = ask(&mut client, "srml.view", json!({ "profile": "eager" }));
    assert_eq!(
        (&view["fault"], &view["question"]["headline"]),
        (&found[0]["range"], &json!("Illegal move"))
    );
    assert_eq!(view["runs"][0]["states"], json!(["0,2,", "11", "10"]));
}

#[test]
fn force_answers_for_the_buffer_as_the_command_line_does() {
    let mut client = opened(&lighthouse(), "manual");
    assert_eq!(ask(&mut client, "srml.players", json!({}))[2], "harbour[2]");
    let alone = json!({ "by": ["harbour[0]"], "property": "G lit" });
    assert_eq!(ask(&mut client, "srml.force", alone.clone())["force"]["answer"], "no");
    client.replace(URI, ">= 2", ">= 1");
    let mut report = conforming(ask(&mut client, "srml.force", alone));
    assert_eq!(report["force"]["answer"], "yes");
    report["file"] = json!("-");
    let arguments = ["force", "-", "--by", "harbour[0]", "--property", "G lit", "--format", "json"];
    let mut printed = run(&arguments, client.text(URI)).json();
    printed["file"] = json!("-");
    assert_eq!(report, printed);
    assert_eq!(client.lens_titles(URI)[0], "Solve");

    for (argument, cause) in [
        (json!({ "property": "G lit" }), "`by`"),
        (json!({ "by": ["harbour[0]"], "property": 0 }), "a formula"),
        (json!({ "by": ["keeper"], "property": "G lit" }), "no player named `keeper`"),
        (json!({ "by": ["harbour[0]"], "property": "G lot" }), "lot"),
    ] {
        assert_fails(&mut client, "srml.force", argument, INVALID, cause);
    }
    client.replace(URI, "G lit", "G (");
    let report = ask(&mut client, "srml.force", json!({ "by": ["harbour"], "property": "true" }));
    assert_eq!(
        (&report["force"], &report["diagnostics"][0]["code"]),
        (&Value::Null, &json!("syntax"))
    );
}

/// Its counter takes billions of rounds to explore, so no job on it ends by itself.
const ENDLESS: &str = "module m controls n : 0..4000000000
    init :: true ~> n' := 0;
    update :: n < 4000000000 ~> n' := n + 1;
    goal :: F n = 4000000000;";

#[test]
fn force_is_unknown_when_it_is_cancelled_outdated_or_out_of_time() {
    let question = || json!({ "by": ["m"], "property": "F n = 4000000000" });
    let reason = |client: &mut Client, id| {
        let report = conforming(client.response(id).unwrap());
        assert_eq!(report["force"]["answer"], "unknown");
        report["force"]["reason"].as_str().unwrap().to_owned()
    };
    let mut client = opened(ENDLESS, "manual");
    let id = send(&mut client, "srml.force", question());
    ask(&mut client, "srml.cancel", json!({}));
    assert_eq!(reason(&mut client, id), "cancelled");

    let id = send(&mut client, "srml.force", question());
    client.replace(URI, "n' := 0", "n' := 1");
    assert!(reason(&mut client, id).contains("the model changed"));

    let settings =
        json!({ "settings": { "solve": { "trigger": "manual", "timeoutSeconds": 0.05 } } });
    client.notify("workspace/didChangeConfiguration", settings);
    let id = send(&mut client, "srml.force", question());
    assert!(reason(&mut client, id).contains("time budget"));
}

/// Ann can always win. In the example against the property, the runs part by a move of Bob's.
const PARTING: &str = "concept core;
module ann controls a init :: true ~> a' := false; update :: true ~> a' := any; goal :: X X a;
module bob controls b init :: true ~> b' := any; update :: true ~> b' := any; goal :: true;
property :: G !a and G b;
profile idle strategy bob init :: true ~> b' := true; update :: true ~> b' := true;";

#[test]
fn a_step_is_marked_as_a_deviation_only_if_a_deviator_moves_there() {
    let mut client = solved(PARTING);
    for (question, options, caption, is_marked) in [
        (json!({ "query": "e-nash", "property": 0 }), ["--query", "e"], "the runs part", false),
        (json!({ "profile": "idle" }), ["--profile", "idle"], "ann plays {a}", true),
    ] {
        let view = ask(&mut client, "srml.view", question)["runs"][1].to_string();
        let text = run(&[&["solve", "-"], &options[..]].concat(), PARTING).stdout;
        for shown in [view, text] {
            assert!(shown.contains(caption), "{shown}");
            assert_eq!(shown.contains("  deviation"), is_marked, "{shown}");
        }
    }
    let hover = client.ask("hover", URI, "property").to_string();
    assert!(hover.contains("the runs part") && !hover.contains("  deviation"), "{hover}");
}

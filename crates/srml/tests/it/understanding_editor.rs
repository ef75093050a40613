//! Strategies, reasons and state graphs, through the server.

use serde_json::{Value, json};
use srml_testing::Client;

use crate::support::{URI, client, each, example, opened, root};

const ACTION: &str = "Insert the witness's strategies as a profile";

/// A client that takes versioned edits, with a model that has been solved.
fn editing(model: &str) -> Client {
    let workspace = json!({ "applyEdit": true, "workspaceEdit": { "documentChanges": true } });
    let mut client = client(json!({ "workspace": workspace }), Value::Null);
    client.open(URI, model);
    client.command("srml.solve", json!({ "uri": URI }));
    client
}

fn insertion_at(client: &mut Client, place: &str) -> Option<Value> {
    let at = client.text(URI).find(place).unwrap();
    let params = json!({
        "textDocument": { "uri": URI },
        "range": client.range(URI, at..at),
        "context": { "diagnostics": [] },
    });
    let actions = client.request("textDocument/codeAction", params);
    actions.as_array().unwrap().iter().find(|it| it["title"] == ACTION).cloned()
}

#[track_caller]
fn refusal(client: &mut Client, command: &str, argument: Value) -> String {
    let id = client.send_command(command, argument);
    client.response(id).unwrap_err()["message"].as_str().unwrap().into()
}

#[test]
fn the_inserted_profile_is_the_one_shown_and_is_judged_at_once() {
    let mut client = editing(&example("deterrence"));
    assert_eq!(insertion_at(&mut client, "module guard"), None);
    let action = insertion_at(&mut client, "controls steals").unwrap();
    let shown = client.command("srml.strategies", json!({ "uri": URI }));
    let name = client.request("workspace/executeCommand", action)["name"].take();
    let change = client.wait(|client| {
        let request = client.log.iter().find(|it| it["method"] == "workspace/applyEdit")?;
        Some(request["params"]["edit"]["documentChanges"][0].clone())
    });
    let end = client.text(URI).len();
    assert!(change["textDocument"]["version"].is_number());
    assert_eq!(change["edits"][0]["range"], client.range(URI, end..end));
    let added = change["edits"][0]["newText"].as_str().unwrap();
    assert_eq!(json!(Vec::from_iter(added.trim().lines())), shown["lines"]);
    assert!(added.contains("punishing thief") && shown["leftOut"].is_null(), "{added}");

    client.edit(URI, end..end, added);
    let verdict = format!("{} is a Nash equilibrium", name.as_str().unwrap());
    srml_testing::eventually(&verdict, || client.lens_titles(URI).contains(&verdict).then_some(()));
}

#[test]
fn no_profile_is_inserted_into_a_text_that_has_changed() {
    let mut client = editing(&example("deterrence"));
    let action = insertion_at(&mut client, "module thief").unwrap();
    client.replace(URI, "-- Wants a theft", "-- Would like a theft");
    assert_eq!(
        refusal(&mut client, "srml.insertProfile", action["arguments"][0].clone()),
        "no profile is inserted, since the text has changed meanwhile"
    );
    client.replace(URI, "G !alarm", "G alarm");
    assert_eq!(insertion_at(&mut client, "module thief"), None);
    assert!(client.log.iter().all(|it| it["method"] != "workspace/applyEdit"));
}

#[test]
fn an_answer_with_no_witness_has_no_strategies() {
    let mut client = editing(&example("penalty"));
    assert_eq!(insertion_at(&mut client, "module kicker"), None);
    assert_eq!(
        refusal(&mut client, "srml.strategies", json!({ "uri": URI })),
        "this answer has no witness, and so no strategies"
    );
}

#[test]
fn a_loser_has_its_reason_in_the_view_the_hint_and_the_hover() {
    let mut client = editing(&example("deterrence"));
    let view = client.command("srml.view", json!({ "uri": URI }));
    let reason = view["reasons"][0].as_str().unwrap();
    assert!(
        reason.starts_with("thief cannot win by deviating") && reason.contains("guard"),
        "{reason}"
    );
    assert_eq!(view["explanation"], Value::Null);
    let hints = client.ask("inlayHint", URI, "");
    assert_eq!(each(&hints, "tooltip").iter().filter(|it| it.contains(reason)).count(), 1);
    let hover = client.ask("hover", URI, "thief controls");
    assert!(hover["contents"]["value"].as_str().unwrap().contains(reason));
}

#[test]
fn the_reasons_for_one_witness_are_not_given_for_another() {
    let mut client = editing(&example("deterrence").replace("G (steals -> X alarm)", "G !steals"));
    assert_ne!(client.command("srml.view", json!({ "uri": URI }))["reasons"], json!([]));
    let other = client.command("srml.view", json!({ "uri": URI, "winners": ["guard"] }));
    assert_eq!((&other["reasons"], &other["hasStrategies"]), (&json!([]), &json!(false)));
}

#[test]
fn a_yes_to_a_nash_says_what_it_rests_on() {
    let mut client = editing(&(example("toggle") + "  :: G F lit or F G !lit;\n"));
    let mut view = |property: usize| {
        client.command("srml.view", json!({ "uri": URI, "query": "a-nash", "property": property }))
    };
    assert!(view(2)["explanation"].as_str().unwrap().contains("holds on every run of the model"));
    let lonely = "module m controls on init :: true ~> on' := true; :: true ~> on' := false; \
                  goal :: on; property :: !!on;";
    let mut client = editing(lonely);
    let witness = client.command("srml.view", json!({ "uri": URI, "property": 0 }));
    assert!(witness["explanation"].as_str().unwrap().starts_with("Some runs of the model"));
    assert_eq!(witness["exampleQuery"], "a-nash");
    let at_formula = client.params_at(URI, lonely.find("!!").unwrap());
    let hover = client.request("textDocument/hover", at_formula).to_string();
    assert!(hover.contains("Some runs of the model") && hover.contains("instead"), "{hover}");
    let view = client.command("srml.view", json!({ "uri": URI, "query": "a-nash", "property": 0 }));
    assert!(view["explanation"].as_str().unwrap().starts_with("Some runs of the model"));
    assert_eq!(each(&view["runs"], "kind"), ["example", "deviation"]);
    assert!(view["runs"][1]["title"].as_str().unwrap().contains("instead"));
}

#[test]
fn a_large_model_is_projected_with_its_witness_marked() {
    let model = std::fs::read_to_string(root().join("tests/editor-models/crowd.srml")).unwrap();
    let mut client = opened(&model, "manual");
    assert_eq!(client.command("srml.stateGraph", json!({ "uri": URI })), Value::Null);
    let (silent, loud) = ("0".repeat(32), "1".repeat(32));
    let run = json!({ "states": [silent, loud], "loopStart": 1 });
    let graph = client
        .command("srml.stateGraph", json!({ "uri": URI, "variables": ["speaks[3]"], "run": run }));
    let steps = Vec::from_iter(graph["nodes"].as_array().unwrap().iter().map(|it| &it["steps"]));
    assert_eq!(json!(steps), json!([[], [0], [1]]));
    assert!(graph["edges"].as_array().unwrap().iter().any(|it| it["label"].is_object()));
    assert!(!graph["caption"].to_string().contains("partial"), "{}", graph["caption"]);

    for (argument, cause) in [
        (json!({ "uri": URI, "variables": ["sings"] }), "no variable named `sings`"),
        (json!({ "uri": URI, "run": { "states": [], "loopStart": 0 } }), "no run of this model"),
        (json!({ "uri": URI, "run": { "states": ["1"], "loopStart": 0 } }), "no run of this model"),
        (json!({ "uri": URI, "run": { "states": [loud], "loopStart": 0 } }), "step 0 is not"),
    ] {
        assert!(refusal(&mut client, "srml.stateGraph", argument).contains(cause), "{cause}");
    }
}

//! Tests through the server.

use serde_json::{Value, json};
use srml_testing::Client;

use crate::support::{URI, ask_everything, each, example, fixture, opened, run};

const LAX: [&str; 2] = ["open' := has_pass", "open' := true"];

fn failures(client: &mut Client) -> Vec<Value> {
    client.diagnostics(URI).into_iter().filter(|it| it["code"] == "failed-test").collect()
}

fn lenses(client: &mut Client) -> String {
    client.ask("codeLens", URI, "test entry").to_string()
}

fn answers(client: &mut Client) -> String {
    each(&client.command("srml.test", json!({ "uri": URI }))["tests"], "answer").join(" ")
}

#[test]
fn a_failure_is_shown_only_for_the_text_that_has_it() {
    let mut client = opened(&fixture("gate").replace(LAX[0], LAX[1]), "save");
    client.diagnostics_where(URI, |all| {
        all.iter().filter(|it| it["code"] == "failed-test").count() == 2
    });
    assert_eq!(answers(&mut client), "no no yes");
    assert!(lenses(&mut client).contains("3 assertions: 1 holds, 2 fail"));
    let view = client.command("srml.view", json!({ "uri": URI, "assertion": 0 }));
    assert_eq!(each(&view["runs"], "kind"), ["profile", "deviation"]);

    client.replace(URI, LAX[1], LAX[0]);
    assert!(lenses(&mut client).contains("Run the test (outdated)"));
    assert!(failures(&mut client).is_empty());
    let stale =
        client.send_command("srml.view", json!({ "uri": URI, "assertion": 0, "cached": true }));
    assert_eq!(client.response(stale).unwrap_err()["code"], -32801);
    assert_eq!(answers(&mut client), "yes yes yes");
}

#[test]
fn an_overridden_constant_outdates_the_tests() {
    let model = fixture("rent") + "test t :: stern is not spe;";
    let mut client = opened(&model, "manual");
    assert_eq!(answers(&mut client), "yes");
    client.command("srml.setConstant", json!({ "uri": URI, "name": "EVICTION", "value": "0" }));
    assert_eq!(answers(&mut client), "no");
}

#[test]
fn a_verdict_that_is_kept_as_a_test_holds() {
    let model = example("mesh");
    for line in ["const N", "forall(n in Node", "profile trusting"] {
        let mut client = opened(&model, "manual");
        client.command("srml.setConstant", json!({ "uri": URI, "name": "N", "value": "4" }));
        client.command("srml.setConcept", json!({ "uri": URI, "concept": "spe" }));
        client.command("srml.solve", json!({ "uri": URI }));
        let actions = client.ask("codeAction", URI, line);
        let keep = actions
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["title"] == "Keep this verdict as a test")
            .expect(line);
        let edits = keep["edit"]["changes"][URI]
            .as_array()
            .or(keep["edit"]["documentChanges"][0]["edits"].as_array());
        let added = edits.unwrap()[0]["newText"].as_str().unwrap();
        assert!(added.contains("given N = 4") && added.contains("spe"), "{added}");
        assert_eq!(run(&["test", "-"], format!("{model}{added}")).status, 0, "{added}");
    }
}

#[test]
fn profiles_and_players_can_be_followed_and_renamed_in_tests() {
    let mut client = opened(&fixture("gate"), "manual");
    assert_eq!(
        client.ask("definition", URI, "strict is").to_string().matches("\"line\":15").count(),
        2
    );
    assert_eq!(client.ask("references", URI, "porter follows").as_array().unwrap().len(), 3);
    assert!(client.ask("hover", URI, "every run").to_string().contains("run"));
    assert_eq!(
        client.command("srml.listTests", json!({ "uri": URI })),
        json!([{ "name": "entry", "line": 23 }])
    );
    let mut params = client.params_at(URI, fixture("gate").find("strict is").unwrap());
    params["newName"] = json!("stern");
    assert_eq!(
        client.request("textDocument/rename", params).to_string().matches("stern").count(),
        3
    );
}

#[test]
fn every_feature_works_while_a_test_is_typed() {
    let typed = "test t :: [a] for i in 0..1: given N = i, all but any 1 follow strict: no run has follows(porter); \
                 :: strict is not strong:2; :: visitor and porter cannot force open;";
    let model = format!("const N = 1;\n{}", fixture("gate"));
    let mut client = opened(&model, "manual");
    for (at, key) in typed.char_indices() {
        let end = model.len() + at;
        client.edit(URI, end..end, &key.to_string());
        let params = client.params_at(URI, end + 1);
        ask_everything(&mut client, &params);
    }
    assert_eq!(answers(&mut client), "yes yes yes no no no yes");
}

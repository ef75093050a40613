//! Typed models through the server.

use itertools::Itertools;
use serde_json::{Value, json};
use srml_testing::{Client, eventually};

use crate::support::{OUT_OF_RANGE, URI, answers, conforming, each, example, opened};

fn hints(client: &mut Client) -> Vec<String> {
    let range = client.range(URI, 0..client.text(URI).len());
    let hints = client.request(
        "textDocument/inlayHint",
        json!({ "textDocument": { "uri": URI }, "range": range }),
    );
    each(&hints, "label").into_iter().map(String::from).collect()
}

fn set(client: &mut Client, name: &str, value: Value) -> Result<Value, Value> {
    let id = client
        .send_command("srml.setConstant", json!({ "uri": URI, "name": name, "value": value }));
    client.response(id)
}

fn hover(client: &mut Client, at: &str) -> String {
    client.ask("hover", URI, at)["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn a_family_gets_one_hint_for_each_piece_of_text() {
    let model = "module m[i in 1..3] controls n[i] : 0..3
        init :: true ~> n[i]' := i;
        update :: for k in 2..3: n[i] = k ~> n[i]' := k - 1;
        goal :: n[i] < 3;
        property :: for i in 1..2: n[i] = 1; :: for i in 0..9: F n[3] = i;";
    let mut client = opened(model, "save");
    client.command("srml.solve", json!({ "uri": URI }));
    let expected = [
        "n[1] = 1 1 (1)↻, and 2 more",
        "step 0 by 3 players",
        "steps 1–2 by 2 players",
        "✓ 2 won, ✗ m[3] lost",
        "true for 1 of 2 on this run",
        "true for 3 of 10 on this run",
    ];
    assert_eq!(hints(&mut client), expected);
    assert_eq!(
        client.lens_titles(URI)[1..],
        [
            "i = 1: E-Nash: yes · A-Nash: yes",
            "i = 2: E-Nash: no · A-Nash: no",
            "E-Nash: yes for 3, no for 7 · A-Nash: yes for 3, no for 7"
        ]
    );
    let failures = client.diagnostics_where(URI, |it| {
        it.iter().filter(|it| it["code"] == "a-nash-fails").count() == 2
    });
    assert!(failures.iter().any(|it| it["message"].as_str().unwrap().contains("for i = 2,")));
}

#[test]
fn hovers_and_views_speak_of_a_family_as_it_is_written() {
    let mut client = opened(&example("replica-control"), "save");
    let goal = eventually("the analysis", || {
        Some(hover(&mut client, "goal")).filter(|it| it.contains("force") && it.contains("Class,"))
    });
    assert!(
        goal.contains("for `i = 1`: at most recurrence")
            && goal.contains("Each `replica` needs others"),
        "{goal}"
    );

    let view = client.command("srml.view", json!({ "uri": URI }));
    assert_eq!(view["modules"][0]["family"], "replica");
    assert_eq!(view["modules"][3]["types"], json!([{ "kind": "range", "low": "0", "high": "3" }]));
    let rows = std::iter::successors(Some(&view["runs"][0]["goals"][1]), |it| {
        it["operands"].as_array()?.last()
    });
    assert_eq!(
        rows.map(|it| it["text"].as_str().unwrap()).collect_vec(),
        [
            "G F (head = 2 and X writing)",
            "F (head = 2 and X writing)",
            "head = 2 and X writing",
            "X writing",
            "writing",
            "head = 0"
        ]
    );
}

#[test]
fn going_out_of_range_shows_on_the_expression_with_its_run() {
    let mut client = opened(OUT_OF_RANGE, "manual");
    let found =
        client.diagnostics_where(URI, |it| it.iter().any(|it| it["code"] == "out-of-range"));
    let start = OUT_OF_RANGE.find("n + 2").unwrap();
    assert_eq!(found[0]["range"], client.range(URI, start..start + 5));
    assert_eq!(
        client.lens_titles(URI),
        ["No verdict: the model goes out of range", "Out of range · show the shortest run"]
    );
    assert!(hover(&mut client, "+ 2").contains("2  4*"));

    let report = conforming(client.command("srml.solve", json!({ "uri": URI })));
    assert_eq!(
        (&report["results"], each(&report["diagnostics"], "code")),
        (&json!([]), vec!["out-of-range"])
    );
    let view = client.command("srml.view", json!({ "uri": URI }));
    assert_eq!(
        (&view["fault"], &view["runs"][0]["states"]),
        (&found[0]["range"], &json!(["0", "2,", "4,"]))
    );

    client.replace(URI, "n < 5", "n < 4");
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn an_overridden_constant_is_solved_for_and_shown_until_it_is_reset() {
    let mut client = opened(OUT_OF_RANGE, "save");
    client.await_lens(URI, "No verdict");
    let actions = client.ask("codeAction", URI, "TOP");
    assert_eq!(actions[0]["title"], "Try TOP = 6, without changing the file");
    let constants = client.command("srml.setConstant", actions[0]["arguments"][0].clone());
    assert_eq!(
        constants,
        json!([{ "name": "TOP", "value": "6", "written": "5", "isOverridden": true }])
    );
    assert_eq!(
        client.await_lens(URI, "Equilibrium")[0],
        "Equilibrium exists · m wins · concept nash · with TOP = 6"
    );
    assert_eq!(hints(&mut client)[0], "overridden: 6");
    let report = client.command("srml.solve", json!({ "uri": URI, "property": "F n = TOP" }));
    assert_eq!((answers(&report), &report["constants"]), ("yes no".into(), &json!({ "TOP": 6 })));

    for (name, value) in [("TOP", "6 +"), ("TOP", "nothing"), ("TIP", "6")] {
        assert_eq!(set(&mut client, name, json!(value)).unwrap_err()["code"], -32602);
    }
    assert!(client.await_lens(URI, "Equilibrium")[0].ends_with("with TOP = 6"));
    set(&mut client, "TOP", Value::Null).unwrap();
    assert_eq!(client.await_lens(URI, "No verdict")[0], "No verdict: the model goes out of range");
}

#[test]
fn a_large_model_unfolds_in_the_background_and_is_then_solved() {
    let model = example("gossip").replace("N = 3", "N = 999999999");
    let mut client = opened(&model, "save");
    assert!(hover(&mut client, "N =").contains("999999999"));
    client.replace(URI, "999999999", "60");
    assert_eq!(answers(&client.command("srml.solve", json!({ "uri": URI, "query": "n" }))), "yes");
    client.replace(URI, "gossips[2]", "gossips[61]");
    client.diagnostics_where(URI, |it| it.iter().any(|it| it["code"] == "no-such-element"));
}

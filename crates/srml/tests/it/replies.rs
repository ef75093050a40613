//! A reply is about the text that was asked about, whatever happens while it is on its way.

use serde_json::{Value, json};
use srml_testing::{Client, eventually, families};

use crate::support::{
    URI, answers, client, conforming, each, example, opened, slow_after_first_verdict, solve,
};

const CHANGED: &str = "the model changed while it was being solved";
/// Unfolding this takes far longer than sending a few messages.
const PADDING: usize = 500;

fn solves_started(client: &Client) -> usize {
    client.log.iter().filter(|it| it["method"] == "window/workDoneProgress/create").count()
}

fn with_progress(text: &str, trigger: &str) -> Client {
    let capabilities =
        json!({ "window": { "workDoneProgress": true }, "experimental": { "srmlStatus": true } });
    let mut client =
        client(capabilities, json!({ "solve": { "trigger": trigger, "timeoutSeconds": 600 } }));
    client.open(URI, text);
    client
}

fn await_status(client: &mut Client, accept: impl Fn(&Value) -> bool) -> Value {
    client.wait(|it| {
        let latest = it.log.iter().rfind(|it| it["method"] == "srml/status")?;
        Some(latest["params"].clone()).filter(&accept)
    })
}

/// The first answer of a report, be it to a question or about forcing.
fn first_answer(report: &Value) -> &Value {
    report.get("force").unwrap_or(&report["results"][0])
}

#[test]
fn a_formula_is_unknown_once_a_name_that_only_it_reads_has_changed() {
    let model = format!("const FLAG = true;\ndefine wanted = FLAG;\n{}", families::endless()[0].1);
    let changes: [fn(&mut Client); 2] = [
        |client| client.replace(URI, "wanted = FLAG", "wanted = !FLAG"),
        |client| {
            client.command(
                "srml.setConstant",
                json!({ "uri": URI, "name": "FLAG", "value": "false" }),
            );
        },
    ];
    for command in ["srml.force", "srml.solve"] {
        for change in changes {
            let mut client = with_progress(&model, "manual");
            let argument = json!({ "uri": URI, "by": [], "property": "G F (wanted and push)" });
            let request = client.send_command(command, argument);
            client.wait(|it| (solves_started(it) == 1).then_some(()));
            change(&mut client);
            let report = conforming(client.response(request).unwrap());
            assert_eq!(first_answer(&report)["reason"], CHANGED, "{command}");
            assert_eq!(report["constants"]["FLAG"], true);
        }
    }
}

#[test]
fn an_edit_while_the_model_unfolds_never_gives_an_answer_about_the_later_text() {
    let model = families::slow_to_unfold(PADDING);
    for (command, argument) in [
        ("srml.solve", json!({ "uri": URI })),
        ("srml.solve", json!({ "uri": URI, "concept": "core" })),
        ("srml.force", json!({ "uri": URI, "by": ["lamp"], "property": "wanted" })),
    ] {
        let mut client = opened(&model, "change");
        let request = client.send_command(command, argument);
        client.replace(URI, "property\n", "property\n  :: G lit;\n");
        let report = conforming(client.response(request).unwrap());
        assert_eq!(first_answer(&report)["reason"], CHANGED, "{command}");
        assert!(command == "srml.force" || answers(&report) == "unknown unknown unknown");
    }
    for command in ["view", "outcomes", "strategies", "players", "simulate", "stateGraph"] {
        let mut client = opened(&model, "change");
        let request = client.send_command(&format!("srml.{command}"), json!({ "uri": URI }));
        client.replace(URI, "module lamp", "module bulb");
        assert_eq!(client.response(request).unwrap_err()["code"], -32801, "{command}");
    }
}

#[test]
fn a_comment_typed_meanwhile_keeps_the_answer() {
    for formula in [None, Some("G wanted")] {
        let mut client = opened(&families::slow_to_unfold(PADDING), "manual");
        let request = client.send_command("srml.solve", json!({ "uri": URI, "property": formula }));
        client.edit(URI, 0..0, "-- a note\n");
        let options = formula.map_or(vec![], |it| vec!["--property", it, "--query=e", "--query=a"]);
        let report = client.response(request).unwrap();
        assert_eq!(report["results"], solve(client.text(URI), &options)["results"]);
    }
}

#[test]
fn a_cancel_while_the_model_unfolds_stops_the_request_and_the_solve_on_opening() {
    let mut client = with_progress(&families::slow_to_unfold(PADDING), "save");
    let request = client.send_command("srml.solve", json!({ "uri": URI }));
    client.command("srml.cancel", json!({ "uri": URI }));
    let report = conforming(client.response(request).unwrap());
    assert_eq!(each(&report["results"], "reason"), ["cancelled"; 3]);
    client.command("srml.players", json!({ "uri": URI }));
    let cached = client.send_command("srml.solve", json!({ "uri": URI, "cached": true }));
    assert_eq!(client.response(cached).unwrap_err()["code"], -32801);
    assert_eq!(answers(&client.command("srml.solve", json!({ "uri": URI }))), "yes yes yes");
}

#[test]
fn unfolding_for_a_formula_holds_up_no_other_document() {
    let other = "file:///models/other.srml";
    let mut client = opened(&families::slow_to_unfold(PADDING), "manual");
    client.open(other, &example("toggle"));
    client.command("srml.players", json!({ "uri": URI }));
    // Only unfolding finds this error, so the refusal comes at its very end.
    let request = client.send_command("srml.solve", json!({ "uri": URI, "property": "1 / 0 = 1" }));
    client.ask("documentSymbol", other, "");
    assert!(!client.has_response(request));
    assert_eq!(client.response(request).unwrap_err()["code"], -32602);
}

#[test]
fn cancelling_one_request_leaves_the_solve_of_a_lens_running() {
    let mut client = with_progress(&slow_after_first_verdict(), "manual");
    let report = client.command("srml.solve", json!({ "uri": URI, "query": "non-emptiness" }));
    assert_eq!(answers(&report), "yes");
    for argument in [json!({ "uri": URI }), json!({ "uri": URI, "strategies": true })] {
        let request = client.send_command("srml.solve", argument);
        client.lens_titles(URI);
        client.notify("$/cancelRequest", json!({ "id": request }));
        assert_eq!(client.response(request).unwrap_err()["code"], -32800);
        assert!(client.lens_titles(URI)[1].contains("solving…"));
    }
}

#[test]
fn a_refused_value_disturbs_no_solve() {
    let model = format!(
        "const SIDE = 60;\ndefine padded = forall(i in 0..SIDE, j in 0..SIDE: i + j >= 0);\n{}",
        slow_after_first_verdict().replace("goal :: true", "goal :: padded")
    );
    let mut client = with_progress(&model, "save");
    await_status(&mut client, |it| it["answer"] == "yes");
    let refused = client
        .send_command("srml.setConstant", json!({ "uri": URI, "name": "SIDE", "value": "true" }));
    assert_eq!(client.response(refused).unwrap_err()["code"], -32602);
    assert!(client.lens_titles(URI)[1].contains("solving…"));
}

#[test]
fn work_shows_as_going_on_until_it_ends_and_then_gives_its_reason() {
    let mut client = with_progress(&slow_after_first_verdict(), "save");
    let status = await_status(&mut client, |it| it["answer"] == "yes");
    assert_eq!((&status["state"], &status["reason"]), (&json!("solving"), &Value::Null));
    assert!(client.lens_titles(URI)[0].contains(" more…"));
    client.command("srml.cancel", json!({ "uri": URI }));
    assert_eq!(await_status(&mut client, |it| it["state"] == "solved")["reason"], "cancelled");
    let titles = client.lens_titles(URI);
    assert!(titles[0].contains(" unknown: cancelled"), "{titles:?}");
    assert!(titles[1].ends_with("A-Nash: unknown · cancelled"), "{titles:?}");
}

#[test]
fn a_client_gets_hints_only_if_they_can_be_taken_back() {
    for can_refresh in [false, true] {
        let capabilities = json!({
            "textDocument": { "inlayHint": {} },
            "workspace": { "inlayHint": { "refreshSupport": can_refresh } },
        });
        let mut client = client(capabilities, Value::Null);
        client.open(URI, &families::slow_to_unfold(1));
        client.command("srml.setConstant", json!({ "uri": URI, "name": "PADDING", "value": "2" }));
        client.command("srml.solve", json!({ "uri": URI }));
        assert_eq!(client.ask("inlayHint", URI, "") != json!([]), can_refresh);
    }
}

#[test]
fn the_class_of_a_payoff_test_goes_with_the_goals_behind_it() {
    let model = "module m controls a, b
        init :: true ~> a' := any, b' := any; update :: true ~> a' := any, b' := any;
        goal :: G a worth 1; :: G b worth 1;
        property :: payoff(m) >= 2;";
    let mut client = opened(model, "manual");
    let hover = |client: &mut Client| client.ask("hover", URI, ">= 2")["contents"].to_string();
    eventually("the class", || hover(&mut client).contains("safety;").then_some(()));
    client.replace(URI, "G b", "G F b");
    assert!(!hover(&mut client).contains("safety;"));
    eventually("the new class", || hover(&mut client).contains("recurrence;").then_some(()));
}

#[test]
fn an_override_follows_its_constant_through_a_renaming() {
    let mut client =
        opened("const LOW = 1;\nconst TOP = 3;\nmodule m controls n : LOW..TOP;", "manual");
    for (name, value) in [("LOW", "2"), ("TOP", "LOW + 5")] {
        client.command("srml.setConstant", json!({ "uri": URI, "name": name, "value": value }));
    }
    let mut values_after = |edits: &[(&str, &str)]| {
        for (old, new) in edits {
            client.replace(URI, old, new);
            client.diagnostics(URI);
        }
        each(&client.command("srml.constants", json!({ "uri": URI })), "value").join(" ")
    };
    assert_eq!(values_after(&[("const LOW", "const LEAST"), ("LOW..", "LEAST..")]), "2 7");
    assert_eq!(
        values_after(&[("TOP =", " ="), ("const  =", "const M ="), ("M =", "MOST =")]),
        "2 7"
    );
    // Another constant in the same place is no renaming.
    assert_eq!(values_after(&[("MOST = 3", "OTHER = 4")]), "2 4");
}

#[test]
fn formatting_a_broken_text_says_why_nothing_happens() {
    let mut client = opened("module m controls a\n  goal :: G (a;\n", "manual");
    assert_eq!(client.ask("formatting", URI, ""), json!([]));
    let told =
        client.wait(|it| it.log.iter().find(|it| it["method"] == "window/showMessage").cloned());
    assert_eq!(
        told["params"]["message"],
        "The model is not formatted, since line 2 has a syntax error."
    );
}

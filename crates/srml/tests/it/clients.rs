//! Clients other than the project's own: odd, strict or sparing in what they can show.

use serde_json::{Value, json};
use srml_testing::{Client, families};

use crate::support::{SRML, URI, client, each, example, opened};

fn logged(client: &Client, method: &str) -> Vec<Value> {
    client.log.iter().filter(|it| it["method"] == method).cloned().collect()
}

fn symbols(client: &mut Client) -> usize {
    client.request("workspace/symbol", json!({ "query": "lamp" })).as_array().unwrap().len()
}

#[test]
fn no_odd_parameter_fails_initialize() {
    let folding =
        json!({ "foldingRange": { "foldingRangeKind": { "valueSet": ["novel"] } }, "hover": 3 });
    for params in [
        json!({ "capabilities": {}, "rootUri": "" }),
        json!({ "capabilities": { "textDocument": folding, "general": { "positionEncodings": "utf-8" } } }),
        json!({ "capabilities": null, "processId": "me", "trace": "loud", "workspaceFolders": [{ "uri": 1 }] }),
        json!({}),
    ] {
        let mut client = Client::start(SRML, params);
        client.open(URI, &example("toggle"));
        client.await_lens(URI, "Equilibrium exists");
    }
}

#[test]
fn workspace_folders_are_followed_however_they_are_given() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("closed.srml"), example("toggle")).unwrap();
    let listed =
        json!([{ "uri": format!("file://{}", folder.path().display()), "name": "models" }]);
    assert_eq!(
        symbols(&mut Client::start(SRML, json!({ "capabilities": {}, "rootUri": folder.path() }))),
        1
    );
    let mut client = Client::start(SRML, json!({ "capabilities": {}, "workspaceFolders": listed }));
    assert_eq!(client.capabilities["workspace"]["workspaceFolders"]["changeNotifications"], true);
    assert_eq!(symbols(&mut client), 1);
    for (event, count) in [
        (json!({ "added": [], "removed": listed }), 0),
        (json!({ "added": listed, "removed": [] }), 1),
    ] {
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        assert_eq!(symbols(&mut client), count);
    }
}

#[test]
fn messages_follow_json_rpc() {
    let refreshes = json!({ "refreshSupport": true });
    let mut client = client(
        json!({ "workspace": { "codeLens": refreshes, "inlayHint": refreshes } }),
        Value::Null,
    );
    let id = client.send("$/novelty", json!({}));
    assert_eq!(client.response(id).unwrap_err()["code"], -32601);
    client.open(URI, &example("toggle"));
    for method in ["workspace/codeLens/refresh", "workspace/inlayHint/refresh"] {
        assert_eq!(client.wait(|it| logged(it, method).pop()).get("params"), None);
    }
    assert_eq!(client.command("srml.solve", json!(URI))["results"][0]["answer"], "yes");
}

#[test]
fn a_client_without_action_literals_gets_a_command() {
    let mut client = client(json!({ "workspace": { "applyEdit": true } }), Value::Null);
    client.open(URI, &example("toggle").replace("G F lit", "G F lti"));
    let command = client.ask("codeAction", URI, "lti")[0].take();
    assert!(command["command"].is_string() && command.get("edit").is_none());
    client.request("workspace/executeCommand", command.clone());
    let request = client.wait(|it| logged(it, "workspace/applyEdit").pop());
    assert_eq!(request["params"]["edit"]["changes"][URI][0]["newText"], "lit");

    client.edit(URI, 0..0, "\n");
    let late = client.send("workspace/executeCommand", command);
    assert_eq!(client.response(late).unwrap_err()["code"], -32801);
}

#[test]
fn a_hover_comes_in_the_format_that_the_client_prefers() {
    let text =
        example("toggle").replace("module lamp", "-- A test-and-set lock (v2).\nmodule lamp");
    for (formats, kind) in
        [(json!(["plaintext", "markdown"]), "plaintext"), (json!(["markdown"]), "markdown")]
    {
        let mut client = client(
            json!({ "textDocument": { "hover": { "contentFormat": formats } } }),
            Value::Null,
        );
        client.open(URI, &text);
        client.await_lens(URI, "Equilibrium exists");
        let contents = client.ask("hover", URI, "module lamp")["contents"].take();
        let value = contents["value"].as_str().unwrap();
        assert!(contents["kind"] == kind && value.contains("A test-and-set lock (v2)."), "{value}");
        assert_eq!(["**", "```", "---"].map(|it| value.contains(it)), [kind == "markdown"; 3]);
    }
}

#[test]
fn a_client_without_lenses_gets_the_verdict_as_a_diagnostic() {
    // What Helix declares, less the parts that this server never reads.
    let helix = json!({
        "general": { "positionEncodings": ["utf-8", "utf-32", "utf-16"] },
        "window": { "workDoneProgress": true },
        "workspace": { "applyEdit": true, "configuration": true, "workspaceFolders": true, "inlayHint": { "refreshSupport": false } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "versionSupport": true },
            "inlayHint": { "dynamicRegistration": false },
        },
    });
    let mut client = client(helix, Value::Null);
    client.open(URI, &example("penalty"));
    let says = |start: &'static str| {
        move |all: &[Value]| all.iter().any(|it| it["message"].as_str().unwrap().starts_with(start))
    };
    client.diagnostics_where(URI, says("No equilibrium"));
    client.replace(URI, "!(shoots_left <->", "(shoots_left <->");
    assert!(client.diagnostics(URI).is_empty());
    client.save(URI);
    client.diagnostics_where(URI, says("Equilibrium exists"));
    client.lens_titles(URI);
    client.diagnostics_where(URI, <[Value]>::is_empty);
}

#[test]
fn a_bad_setting_is_reported_once() {
    let mut client = opened(&example("toggle"), "manual");
    for bad in ["memoryMb", "memoryMb", "memoryMb", "timeoutSeconds"] {
        let settings = json!({ "srml": { "solve": { bad: "lots" } } });
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    }
    client.wait(|it| {
        logged(it, "window/showMessage")
            .pop()
            .filter(|it| it.to_string().contains("timeoutSeconds"))
    });
    assert_eq!(logged(&client, "window/showMessage").len(), 2);
}

#[test]
fn an_old_revision_is_neither_solved_nor_judged() {
    let old = "git:/models/game.srml?HEAD";
    let mut client = client(json!({ "window": { "workDoneProgress": true } }), Value::Null);
    client.open(old, &example("toggle").replace("G F lit", "[] F lit"));
    assert!(client.lens_titles(old).is_empty() && client.ask("hover", old, "lit'").is_object());
    client.open(URI, "");
    client.diagnostics(URI);
    assert!(
        !client.has_diagnostics(old)
            && logged(&client, "window/workDoneProgress/create").is_empty()
    );
}

#[test]
fn the_top_lens_stands_below_a_header_comment() {
    let mut client = opened(&example("toggle"), "manual");
    let module = client.position(URI, client.text(URI).find("module lamp").unwrap());
    assert_eq!(client.ask("codeLens", URI, "")[0]["range"]["start"], module);
}

#[test]
fn completions_can_be_filtered_and_nest_no_placeholders() {
    let mut client = client(
        json!({ "textDocument": { "completion": { "completionItem": { "snippetSupport": true } } } }),
        Value::Null,
    );
    client.open(URI, "mod");
    let items = client.ask("completion", URI, "d")["items"].take();
    assert_eq!(each(&items, "filterText"), each(&items, "label"));
    let snippet = items[0]["textEdit"]["newText"].as_str().unwrap();
    assert!(snippet.split("${").skip(1).all(|rest| rest.contains('}')), "{snippet}");
}

#[test]
fn a_view_has_the_strongest_heading_and_a_reason_for_every_no() {
    let mut client = opened(&example("toggle"), "save");
    let view = client.command("srml.view", json!({ "uri": URI, "property": 0 }));
    assert_eq!(view["question"]["headline"], "Holds in every equilibrium");
    let view = client.command("srml.view", json!({ "uri": URI, "property": 1 }));
    assert!(view["explanation"].as_str().unwrap().contains("false on this run"));
}

#[test]
fn the_editor_says_when_an_explanation_was_cut_short() {
    let mut client =
        client(json!({}), json!({ "solve": { "explanationSeconds": 0.1, "timeoutSeconds": 600 } }));
    client.open(URI, &families::slow_to_explain());
    let view = client.command("srml.view", json!({ "uri": URI, "query": "a-nash", "property": 0 }));
    assert_eq!(
        view["explanation"],
        "Some runs of the model violate the property, but no Nash equilibrium has such a run. \
         No further explanation is shown: the search for an explanation was cut short after 0.1 s."
    );
}

#[test]
fn a_client_that_hides_its_lenses_can_ask_for_verdicts_as_diagnostics() {
    let has_verdict = |all: &[Value]| all.iter().any(|it| it["code"] == "verdict");
    let capabilities = json!({ "textDocument": { "publishDiagnostics": {}, "codeLens": {} } });
    let mut client = client(capabilities, Value::Null);
    client.open(URI, &example("toggle"));
    client.await_lens(URI, "Equilibrium exists");
    assert!(!has_verdict(&client.diagnostics(URI)));
    let settings = json!({ "srml": { "verdictsAsDiagnostics": true } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    client.diagnostics_where(URI, has_verdict);
    client.replace(URI, ":: X lit;", ":: X !lit;");
    client.diagnostics_where(URI, |all| !has_verdict(all));
}

//! Answers in the editor: shown when they are current, and only then.

use serde_json::{Value, json};
use srml_testing::{Client, families};

use crate::support::{URI, answers, client, conforming, each, example, opened, solve};

const OPPOSED: &str = "!(shoots_left <-> dives_left)";
const ALIGNED: &str = "(shoots_left <-> dives_left)";

fn hints(client: &mut Client) -> Value {
    client.ask("inlayHint", URI, "")
}

fn solves_started(client: &Client) -> usize {
    client.log.iter().filter(|it| it["method"] == "window/workDoneProgress/create").count()
}

#[test]
fn a_lens_runs_in_a_client_with_no_plugin() {
    let mut client = opened(&example("peer-to-peer"), "manual");
    assert_eq!(client.lens_titles(URI), ["Solve", "Check property"]);
    let lenses = client.ask("codeLens", URI, "");
    let offered = client.capabilities["executeCommandProvider"]["commands"].clone();
    let run = |client: &mut Client, lens: usize| {
        assert!(offered.as_array().unwrap().contains(&lenses[lens]["command"]["command"]));
        conforming(client.request("workspace/executeCommand", lenses[lens]["command"].clone()))
    };
    assert_eq!(run(&mut client, 0)["results"], solve(example("peer-to-peer"), &[])["results"]);
    assert_eq!(
        client.lens_titles(URI),
        ["Equilibrium exists · everyone wins · concept nash", "E-Nash: yes · A-Nash: no"]
    );
    assert_eq!(each(&hints(&mut client), "label").iter().filter(|it| **it == "✓ won").count(), 2);
    assert!(
        client.ask("hover", URI, "module ann")["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("loop starts")
    );
    client.diagnostics_where(URI, |it| it.len() == 1 && it[0]["code"] == "a-nash-fails");

    assert_eq!(answers(&run(&mut client, 1)), "yes no");
    assert!(client.lens_titles(URI)[1].ends_with("its run is shown"));
    assert!(each(&hints(&mut client), "label").contains(&"false on this run"));
}

#[test]
fn solve_takes_a_query_a_property_and_options() {
    let mut client = opened(&example("deterrence"), "manual");
    assert_eq!(
        answers(
            &client.command("srml.solve", json!({ "uri": URI, "query": "a-nash", "property": 0 }))
        ),
        "no"
    );
    assert_eq!(
        answers(
            &client
                .command("srml.solve", json!({ "uri": URI, "property": "G (steals -> X alarm)" }))
        ),
        "yes yes"
    );
    let full =
        client.command("srml.solve", json!({ "uri": URI, "strategies": true, "outcomes": true }));
    assert_eq!(
        full["results"],
        solve(example("deterrence"), &["--strategies", "--outcomes"])["results"]
    );
    for bad in [json!({ "uri": URI, "property": 1 }), json!({ "uri": URI, "query": "?" }), json!(3)]
    {
        let id = client.send_command("srml.solve", bad);
        assert_eq!(client.response(id).unwrap_err()["code"], -32602);
    }
}

#[test]
fn an_old_answer_is_never_shown_as_current() {
    let mut client = opened(&example("peer-to-peer"), "save");
    client.diagnostics_where(URI, |it| !it.is_empty());
    for (old, new, title) in [
        ("!ann_up and ben_up", "ann_up and ben_up", "Solve (outdated: Equilibrium exists)"),
        ("controls", "controls ,", "Fix the errors to solve (outdated: Equilibrium exists)"),
    ] {
        client.await_lens(URI, "Equilibrium exists");
        client.replace(URI, old, new);
        assert_eq!(client.lens_titles(URI), [title, "Check property"]);
        assert_eq!(hints(&mut client), json!([]));
        assert!(
            !client.ask("hover", URI, "module ann")["contents"]["value"]
                .as_str()
                .unwrap()
                .contains("quilibrium")
        );
        assert!(client.diagnostics(URI).iter().all(|it| it["code"] != "a-nash-fails"));
        client.replace(URI, new, old);
    }
}

#[test]
fn a_save_solves_again_unless_only_comments_changed() {
    let mut client = client(json!({ "window": { "workDoneProgress": true } }), Value::Null);
    client.open(URI, &example("penalty"));
    assert_eq!(
        client.await_lens(URI, "No equilibrium · one of"),
        ["No equilibrium · one of kicker and keeper would always deviate · concept nash"]
    );
    client.replace(URI, OPPOSED, ALIGNED);
    client.save(URI);
    client.await_lens(URI, "Equilibrium exists");

    let before = hints(&mut client);
    client.replace(URI, "module kicker", "-- one more line\nmodule   kicker");
    client.save(URI);
    assert!(client.lens_titles(URI)[0].starts_with("Equilibrium exists"));
    let after = hints(&mut client);
    assert_eq!(each(&after, "label"), each(&before, "label"));
    assert_eq!(
        after[0]["position"]["line"].as_u64(),
        before[0]["position"]["line"].as_u64().map(|it| it + 1)
    );
    client.wait(|it| {
        (it.log.iter().filter(|it| it["params"]["value"]["kind"] == "end").count() == 2)
            .then_some(())
    });
    assert_eq!(solves_started(&client), 2);
}

#[test]
fn the_trigger_change_needs_no_save() {
    let mut client = opened(&example("penalty"), "change");
    client.await_lens(URI, "No equilibrium");
    client.replace(URI, OPPOSED, ALIGNED);
    client.await_lens(URI, "Equilibrium exists");
}

#[test]
fn a_slow_solve_blocks_nothing_and_an_edit_drops_it() {
    let mut client = opened(&families::endless()[0].1, "save");
    assert_eq!(client.lens_titles(URI), ["Solving…", "E-Nash: solving… · A-Nash: solving…"]);
    let waiting = [(); 20].map(|()| client.send_command("srml.solve", json!({ "uri": URI })));
    assert!(client.ask("hover", URI, "push'").is_object());

    client.edit(URI, 0..client.text(URI).len(), &example("penalty"));
    for id in waiting {
        let report = conforming(client.response(id).unwrap());
        assert_eq!(answers(&report), "unknown unknown unknown");
        assert_eq!(report["results"][0]["reason"], "the model changed while it was being solved");
    }
    assert_eq!(client.lens_titles(URI), ["Solve"]);
}

#[test]
fn a_budget_ends_in_unknown_and_no_status_sticks() {
    let capabilities =
        json!({ "window": { "workDoneProgress": true }, "experimental": { "srmlStatus": true } });
    let mut client = client(capabilities, json!({ "solve": { "timeoutSeconds": 0.2 } }));
    client.open(URI, &families::endless()[0].1);
    client.await_lens(URI, "Unknown: the time budget of 0.2 s ran out");
    client.wait(|it| it.log.iter().any(|it| it["params"]["value"]["kind"] == "end").then_some(()));
    client.wait(|it| it.log.iter().any(|it| it["params"]["state"] == "solved").then_some(()));
    client.save(URI);
    assert!(client.lens_titles(URI)[0].starts_with("Unknown"));
    assert_eq!(solves_started(&client), 1);
}

#[test]
fn no_hint_lies_past_the_end_of_its_line() {
    let mut client = opened(
        &example("toggle").replace("~> lit' := false;", "~> lit' :=          false;"),
        "save",
    );
    client.await_lens(URI, "Equilibrium exists");
    client.replace(URI, "          ", " ");
    client.replace(URI, "          ", " ");
    let hints = hints(&mut client);
    assert_eq!(
        each(&hints, "label"),
        [
            "= (1 0)↻",
            "step 0",
            "step 1 ↻",
            "step 2 ↻",
            "✓ won",
            "true on this run",
            "false on this run"
        ]
    );
    for hint in hints.as_array().unwrap() {
        let line = client
            .text(URI)
            .lines()
            .nth(hint["position"]["line"].as_u64().unwrap() as usize)
            .unwrap();
        assert_eq!(hint["position"]["character"], line.len());
    }
}

#[test]
fn a_run_of_a_thousand_steps_stays_readable() {
    let mut client = opened(&families::model("counter", 10), "manual");
    client.command("srml.solve", json!({ "uri": URI }));
    assert!(each(&hints(&mut client), "label").iter().all(|label| label.chars().count() < 50));
    let hover =
        client.ask("hover", URI, "module")["contents"]["value"].as_str().unwrap().to_owned();
    assert!(
        hover.lines().count() < 250
            && hover.contains("are left out.")
            && hover.contains("loop starts"),
        "{hover}"
    );
}

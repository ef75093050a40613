//! The simulator, through the server.

use serde_json::{Value, json};
use srml_testing::Client;

use crate::support::{OUT_OF_RANGE, URI, client, each, example, fixture, opened};

/// The view, or the message of the error.
fn attempt(client: &mut Client, mut argument: Value) -> Result<Value, Value> {
    argument["uri"] = json!(URI);
    let id = client.send_command("srml.simulate", argument);
    client.response(id).map_err(|mut error| error["message"].take())
}

#[track_caller]
fn simulate(client: &mut Client, argument: Value) -> Value {
    attempt(client, argument).unwrap()
}

#[track_caller]
fn range_of(client: &Client, text: &str) -> Value {
    let at = client.text(URI).find(text).unwrap();
    client.range(URI, at..at + text.len())
}

fn theft() -> Value {
    json!([["steals=true", "alarm=false"], ["steals=false", "alarm=false"]])
}

#[test]
fn a_simulation_starts_with_no_solve_and_offers_each_move() {
    let mut client = opened(&example("deterrence"), "manual");
    let start = simulate(&mut client, json!({}));
    assert_eq!(start["headline"], "Before the first step");
    assert_eq!(each(&start["seats"], "name"), ["thief", "guard"]);
    assert_eq!(each(&start["seats"][0]["offers"], "label"), ["{steals}", "{!steals}"]);
    assert_eq!(start["enabled"].as_array().unwrap().len(), 4);

    let picks = json!([{ "player": "thief", "values": start["seats"][0]["offers"][0]["values"] }]);
    let picked = simulate(&mut client, json!({ "picks": picks }));
    assert_eq!(picked["picked"], json!([range_of(&client, ":: true ~> steals' := true;")]));
    assert_eq!(picked["seats"][0]["offers"][0]["isPicked"], true);
    for seed in 0..8 {
        let moved = simulate(&mut client, json!({ "picks": picks, "advance": 1, "seed": seed }));
        assert_eq!((&moved["steps"][0][0], &moved["picked"]), (&json!("steals=true"), &json!([])));
    }
    assert_eq!(client.lens_titles(URI)[0], "Solve");
}

#[test]
fn values_and_settled_goals_stand_in_the_text() {
    let mut client = opened(&example("deterrence"), "manual");
    let view = simulate(&mut client, json!({ "steps": theft() }));
    assert_eq!(each(&view["labels"], "text"), ["= false", "✓ met", "= false", "✗ lost", "open"]);
    assert_eq!(view["labels"][0]["position"], range_of(&client, "controls steals")["end"]);
    assert_eq!(each(&view["seats"], "status"), ["met", "lost"]);
    assert_eq!(view["standings"], "goals: 1 met, 1 lost");
    let earlier = simulate(&mut client, json!({ "steps": [theft()[0]] }));
    assert_eq!(each(&earlier["seats"], "status"), ["open", "open"]);
}

#[test]
fn a_large_any_takes_a_typed_value() {
    let mut client = opened(&fixture("guess"), "manual");
    let view = simulate(&mut client, json!({ "advance": 1 }));
    let offers = &view["seats"][0]["offers"];
    assert_eq!(each(offers, "label"), ["{guess = any}"]);
    assert_eq!(offers[0]["free"], json!([{ "name": "guess", "type": "0..999", "value": null }]));
    let mut pick = |values: Value| {
        let picks = json!([{ "player": "guesser", "values": values }]);
        attempt(&mut client, json!({ "steps": view["steps"], "picks": picks }))
    };
    assert_eq!(
        pick(json!(["guess=731"])).unwrap()["seats"][0]["offers"][0]["label"],
        "{guess = 731}"
    );
    assert_eq!(
        pick(json!(["guess=1000"])).unwrap_err(),
        "`guess` cannot be `1000`, since it takes a whole number from 0 to 999"
    );
    assert_eq!(
        pick(json!(["guess="])).unwrap_err(),
        "`guess` needs a value, and takes a whole number from 0 to 999"
    );
    assert_eq!(
        pick(json!([])).unwrap_err(),
        "`guess` could take several values, and none is given"
    );
}

#[test]
fn unpicked_players_follow_a_profile_or_a_seed() {
    let mut client = opened(&fixture("lighthouse"), "manual");
    let picks = json!([{ "player": "harbour[1]", "values": ["pays[1]=true"] }]);
    let view = simulate(&mut client, json!({ "profile": "dark", "advance": 1, "picks": picks }));
    assert_eq!(view["steps"], json!([["pays[0]=false", "pays[1]=true", "pays[2]=false"]]));
    assert_eq!(view["labels"][0]["text"], "pays = [false, true, false]");
    assert_eq!(view["seats"][1]["standing"], "1 met, 1 lost");
    let mut random = |seed: u64| simulate(&mut client, json!({ "advance": 20, "seed": seed }));
    assert_eq!(random(1), random(1));
    assert_ne!(random(1)["steps"], random(2)["steps"]);
}

#[test]
fn what_is_sent_back_replays_to_the_same_run() {
    for name in ["reservoir", "auction", "replica-control", "guess", "crowd"] {
        let mut client = opened(&fixture(name), "manual");
        let view = simulate(&mut client, json!({ "advance": 30, "seed": 7 }));
        assert_eq!(view["headline"], "After step 29", "{name}");
        assert_eq!(simulate(&mut client, json!({ "steps": view["steps"] })), view, "{name}");
        assert_eq!(simulate(&mut client, json!({ "states": view["run"]["states"] })), view);
    }
}

#[test]
fn a_simulation_goes_on_from_a_witness_of_the_same_text() {
    let mut client = opened(&fixture("reservoir"), "save");
    let witness = client.command("srml.view", json!({ "uri": URI }));
    let states = json!(witness["runs"][0]["states"].as_array().unwrap()[..3]);
    let start = json!({ "states": states, "version": witness["documentVersion"] });
    assert_eq!(simulate(&mut client, start.clone())["run"]["states"], states);
    client.replace(URI, "level >= 3", "level >= 2");
    assert_eq!(attempt(&mut client, start).unwrap_err(), "the text has changed meanwhile");
}

#[test]
fn an_edit_replays_the_moves_as_far_as_they_stay_legal() {
    let mut client = opened(&example("deterrence"), "manual");
    let steps = json!({ "steps": theft() });
    client.replace(URI, "controls steals", "controls spare, steals");
    let view = simulate(&mut client, steps.clone());
    assert_eq!((&view["headline"], &view["stopped"]), (&json!("After step 1"), &Value::Null));

    client.replace(URI, "  :: true ~> steals' := false;\n  goal", "  goal");
    let view = simulate(&mut client, json!({ "steps": theft(), "advance": 3 }));
    assert_eq!(view["headline"], "After step 0");
    assert_eq!(
        view["stopped"],
        "The replay stopped before step 1: `thief` has no move that gives `steals = false`. \
         That step is left out."
    );

    client.replace(URI, "controls spare", "controls ,");
    assert_eq!(attempt(&mut client, steps.clone()).unwrap_err(), "the model has errors");

    // Nothing says how a renamed variable was chosen, so no move is guessed.
    client.open(URI, &example("deterrence").replace("alarm", "siren"));
    let stopped = simulate(&mut client, steps)["stopped"].take();
    assert!(stopped.as_str().unwrap().contains("step 0: `siren` could take several"), "{stopped}");
}

#[test]
fn going_out_of_range_stops_a_simulation() {
    let mut client = opened(OUT_OF_RANGE, "manual");
    let view = simulate(&mut client, json!({ "steps": [["n=0"], ["n=2"], ["n=4"]], "advance": 5 }));
    assert_eq!(view["headline"], "After step 2");
    assert!(view["error"].as_str().unwrap().starts_with("`n` would be 6, which is outside `0..5`"));
    assert_eq!(view["fault"], range_of(&client, "n + 2"));
    assert_eq!((&view["seats"][0]["offers"], &view["enabled"]), (&json!([]), &json!([])));
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    let mut client = opened(&example("deterrence"), "manual");
    for (argument, cause) in [
        (json!({ "profile": "grim" }), "there is no profile \"grim\""),
        (json!({ "picks": [{ "player": "x", "values": [] }] }), "there is no player \"x\""),
        (json!({ "picks": [{ "player": "thief", "values": ["?"] }] }), "`?` is not of the form"),
        (json!({ "states": ["1"] }), "no state of this model"),
        (json!({ "states": ["7,0,"] }), "no state of this model"),
        (json!({ "states": [], "steps": [] }), "and not both"),
        (json!({ "advance": u64::MAX, "steps": theft() }), "at most 10000 steps"),
    ] {
        let message = attempt(&mut client, argument).unwrap_err();
        assert!(message.as_str().unwrap().contains(cause), "{message}");
    }
}

#[test]
fn the_lens_shows_a_run_in_a_client_with_no_plugin() {
    let mut client = client(json!({}), json!({ "solve": { "trigger": "manual" } }));
    client.open(URI, &example("deterrence"));
    let lens = client.ask("codeLens", URI, "").as_array().unwrap().last().unwrap().clone();
    assert_eq!(lens["command"]["title"], "Simulate");
    assert_eq!(lens["range"]["start"], range_of(&client, "init\n")["start"]);
    let view = client.request("workspace/executeCommand", lens["command"].clone());
    let message = client.wait(|client| {
        let shown = client.log.iter().find(|it| it["method"] == "window/showMessage")?;
        shown["params"]["message"].as_str().map(String::from)
    });
    assert!(message.starts_with("A simulated run"), "{message}");
    assert!(message.ends_with(view["run"]["table"][8].as_str().unwrap()), "{message}");
}

//! The commands behind the run viewer.

use serde_json::{Value, json};
use srml_testing::{Client, families};

use crate::support::{URI, conforming, each, example, opened};

#[test]
fn a_view_explains_the_run_and_points_into_the_text() {
    let mut client = opened(&example("toggle"), "manual");
    let view = client.command("srml.view", json!({ "uri": URI, "query": "e-nash", "property": 0 }));
    let run = &view["runs"][0];
    assert_eq!((&run["states"], &run["commands"]), (&json!(["1", "0"]), &json!([[0], [0], [1]])));
    let leaf = json!({ "text": "lit", "values": "10", "operands": [] });
    assert_eq!(
        run["property"]["operands"],
        json!([{ "text": "F lit", "values": "11", "operands": [leaf] }])
    );
    let command = ":: !lit ~> lit' := true;";
    let at = client.text(URI).find(command).unwrap();
    assert_eq!(view["modules"][0]["update"][1], client.range(URI, at..at + command.len()));
    assert_eq!(
        client.command("srml.stateGraph", json!({ "uri": URI }))["nodes"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn a_view_shows_the_conflict_or_the_counterexample() {
    let view = opened(&example("penalty"), "save").command("srml.view", json!({ "uri": URI }));
    assert_eq!(
        (&view["conflict"], each(&view["runs"], "kind")),
        (&json!(["kicker", "keeper"]), vec!["example", "deviation"])
    );
    let view = opened(&example("peer-to-peer"), "save")
        .command("srml.view", json!({ "uri": URI, "property": 0 }));
    assert!(
        view["question"]["query"] == "a-nash"
            && view["runs"][0]["property"]["values"].as_str().unwrap().starts_with('0')
    );
}

#[test]
fn each_outcome_has_a_run() {
    let mut client =
        opened(&example("deterrence").replace("G (steals -> X alarm)", "G !steals"), "save");
    let outcomes = client.command("srml.outcomes", json!({ "uri": URI }));
    assert_eq!(
        outcomes,
        json!({ "winners": [["thief"], ["guard"], []], "payoffs": [], "truncated": false })
    );
    let view = client.command("srml.view", json!({ "uri": URI, "winners": ["guard"] }));
    assert_eq!(view["runs"][0]["title"], "An equilibrium in which guard wins");
    assert_eq!(
        client.lens_titles(URI)[0],
        "Equilibrium exists · thief wins · another run is shown · concept nash"
    );
    let hints = client.ask("inlayHint", URI, "");
    let results =
        Vec::from_iter(each(&hints, "label").into_iter().filter(|it| it.starts_with(['✓', '✗'])));
    assert_eq!(results, ["✗ lost", "✓ won"]);
    let impossible =
        client.send_command("srml.view", json!({ "uri": URI, "winners": ["guard", "thief"] }));
    assert_eq!(
        client.response(impossible).unwrap_err()["message"],
        "no equilibrium has these winners"
    );
}

#[test]
fn a_deviation_is_punished_step_by_step() {
    let mut client = opened(&example("deterrence"), "save");
    let mut play = |player: &str, moves: Value| {
        let id = client.send_command(
            "srml.view",
            json!({ "uri": URI, "play": { "player": player, "step": 2, "moves": moves } }),
        );
        client.response(id)
    };
    let before = play("thief", json!([])).unwrap();
    assert_eq!(each(&before["play"]["options"], "label"), ["{steals}", "{!steals}"]);
    assert_eq!(before["play"]["options"][1]["isPrescribed"], true);
    let after = play("thief", json!(["1", "0"])).unwrap();
    assert_eq!(after["runs"][0]["title"], "thief deviates at step 2, is punished, and still loses");
    assert_eq!(
        (&after["runs"][0]["states"][3], &after["play"]["nextStep"]),
        (&json!("01"), &json!(4))
    );
    assert_eq!(
        play("thief", json!(["11"])).unwrap_err()["message"],
        "that move is not enabled at step 2"
    );
    let misspelt = play("thief", json!(["t"])).unwrap_err();
    assert_eq!(misspelt["message"], "srml.view: values are written as `0` and `1`, not 't'");
    assert!(play("guard", json!([])).is_err() && play("nobody", json!([])).is_err());
}

#[test]
fn a_deviation_can_be_played_where_the_machine_is_too_large() {
    let idler = "module idler controls busy init :: true ~> busy' := false; \
                 update :: true ~> busy' := false; :: true ~> busy' := true; goal :: F (busy and X !push and X X push and G push);";
    let model = families::model("counter", 12).replace("push and pull ~>", "true ~>") + idler;
    let mut client = opened(&model.replace("bit0 and bit1 and bit2 and bit3 and bit4 and bit5 and bit6 and bit7 and bit8 and bit9 and bit10 and bit11", "push"), "manual");
    let report =
        client.command("srml.solve", json!({ "uri": URI, "query": "n", "strategies": true }));
    assert!(report["results"][0]["witness"]["machine_refused"].is_string());
    let view = client.command(
        "srml.view",
        json!({ "uri": URI, "play": { "player": "idler", "step": 5, "moves": ["1"] } }),
    );
    assert_eq!(view["runs"][0]["deviation"], json!({ "module": 3, "modules": [3], "step": 5 }));
    assert_eq!(client.command("srml.stateGraph", json!({ "uri": URI })), Value::Null);
}

/// The painter loses on every run, and nothing that the critic does matters to it.
const STUDIO: &str = "module painter controls shade : 0..500, signed
  init :: true ~> skip; :: true ~> shade' := any;
  update :: true ~> shade' := any; :: true ~> signed' := true, shade' := 1;
  goal :: F (signed and !signed);
module critic controls nods
  init :: true ~> skip;
  update :: true ~> nods' := !nods; :: true ~> skip;
  goal :: G F nods and G F !nods;";

fn played(client: &mut Client, player: &str, step: usize, moves: Value) -> Result<Value, Value> {
    let play = json!({ "player": player, "step": step, "moves": moves });
    let id = client.send_command("srml.view", json!({ "uri": URI, "play": play }));
    client.response(id).map_err(|error| error["message"].clone())
}

/// The first variable's place in its type, in each state of a view's run.
fn first_values(view: &Value) -> Vec<&str> {
    let states = view["runs"][0]["states"].as_array().unwrap().iter().flat_map(Value::as_str);
    states.map(|it| it.split_once(',').map_or(&it[..1], |it| it.0)).collect()
}

#[test]
fn any_move_can_be_played_by_naming_its_values() {
    let mut client = opened(STUDIO, "save");
    let play = &played(&mut client, "painter", 1, json!([])).unwrap()["play"];
    assert_eq!(play["hasMoreOptions"], true);
    assert_eq!(
        each(&play["offers"], "label"),
        ["{shade = 0, !signed}", "{shade = any}", "{shade = 1, signed}"]
    );
    let (agreed, open) = (&play["offers"][0], &play["offers"][1]);
    assert_eq!((&agreed["isPicked"], &open["isPicked"]), (&json!(true), &json!(false)));
    assert_eq!(open["free"], json!([{ "name": "shade", "type": "0..500", "value": null }]));

    let moves = json!([agreed["values"], ["signed=false", "shade=444"], "7,0,"]);
    let view = played(&mut client, "painter", 1, moves).unwrap();
    assert_eq!(first_values(&view)[..4], ["0", "0", "444", "7"]);
    for (values, message) in [
        (
            json!(["signed=false", "shade=501"]),
            "`shade` cannot be `501`, since it takes a whole number from 0 to 500",
        ),
        (json!(["signed=false"]), "`shade` could take several values, and none is given"),
        (json!(["signed=true", "shade=2"]), "that move is not enabled at step 1"),
        (json!(7), "srml.view: a move must be a string or a list of strings"),
    ] {
        assert_eq!(played(&mut client, "painter", 1, json!([values])).unwrap_err(), message);
    }
}

#[test]
fn a_deviator_keeps_the_value_that_it_gave_an_any() {
    let mut client = opened(STUDIO, "save");
    // At step 0 it runs the second command of `init`, which is nothing like the second of `update`.
    for step in [0, 2] {
        let view = played(&mut client, "painter", step, json!(["44,0,"])).unwrap();
        let values = first_values(&view);
        assert!(
            values.len() > step + 1 && values[step..].iter().all(|&it| it == "44"),
            "{values:?}"
        );
    }
}

#[test]
fn a_deviator_is_called_punished_only_if_the_answer_costs_it_something() {
    // The critic stops nodding, but that is nothing to the painter.
    let view = played(&mut opened(STUDIO, "save"), "painter", 1, json!(["44,0,"])).unwrap();
    assert_eq!(view["runs"][0]["title"], "painter deviates at step 1 and still loses");
    assert_eq!(view["play"]["isPunished"], false);

    let view = played(&mut opened(&example("tender"), "save"), "builder[2]", 0, json!(["0"]));
    let title = view.unwrap()["runs"][0]["title"].to_string();
    assert!(title.contains("deviates at step 0 and gets"), "{title}");

    let view = played(&mut opened(&example("deterrence"), "save"), "thief", 1, json!(["1"]));
    assert_eq!(view.unwrap()["play"]["isPunished"], true);
}

#[test]
fn the_deviators_are_the_losers_of_the_equilibrium_and_not_of_the_play() {
    let view = played(&mut opened(STUDIO, "save"), "painter", 1, json!(["44,0,"])).unwrap();
    assert!(view["runs"][0]["goals"][1]["values"].as_str().unwrap().starts_with('0'));
    assert_eq!(view["deviators"], json!(["painter"]));
}

#[test]
fn the_report_of_a_view_has_the_picked_equilibrium_and_the_play() {
    let mut client =
        opened(&example("deterrence").replace("G (steals -> X alarm)", "G !steals"), "save");
    let solved = client.command("srml.solve", json!({ "uri": URI }));
    assert_eq!(solved["results"][0]["witness"]["winners"], json!(["thief"]));
    let mut report = |mut choice: Value| {
        (choice["uri"], choice["report"]) = (json!(URI), json!(true));
        client.command("srml.view", choice)["report"].take()
    };
    assert_eq!(report(json!({})), solved);

    let picked = conforming(report(json!({ "winners": ["guard"] })));
    assert_eq!(picked["results"][0]["witness"]["winners"], json!(["guard"]));
    assert_eq!(picked["results"][1], solved["results"][1]);

    let play = json!({ "player": "thief", "step": 0, "moves": ["1"] });
    let with_play = report(json!({ "winners": ["guard"], "play": play }));
    let play = &with_play["play"];
    assert_eq!(with_play["results"], picked["results"]);
    assert_eq!((&play["player"], &play["step"]), (&json!("thief"), &json!(0)));
    assert_eq!(play["run"]["winners"], json!([]));
}

#[test]
fn a_property_is_found_again_after_an_edit_or_said_to_be_gone() {
    let long = |end: &str| format!("G ({}{end})", "alarm or steals or ".repeat(6));
    let (first, second) = (long("!alarm"), long("!steals"));
    let model = |properties: &[&str]| {
        example("deterrence").replace("G !alarm", &properties.join(";\n  :: "))
    };
    let view = opened(&model(&[&first, &second]), "save")
        .command("srml.view", json!({ "uri": URI, "property": 1 }));
    assert_eq!(view["properties"], json!([first, second]));
    assert_eq!(
        (&view["question"]["formula"], &view["question"]["line"]),
        (&json!(second), &json!(28))
    );

    let mut client = opened(&model(&[&second]), "save");
    let mut follow = |number: usize| {
        let choice = json!({ "uri": URI, "property": number, "among": view["properties"] });
        let id = client.send_command("srml.view", choice);
        client.response(id)
    };
    assert_eq!(follow(1).unwrap()["question"]["property"], 0);
    let message = format!("the property `{first}` is no longer in the model");
    assert_eq!(follow(0).unwrap_err()["message"], message);
}

//! Subgame perfection and its explanations, on the command line and through the server.

use serde_json::{Value, json};

use crate::support::{URI, each, example, fixture, opened, run, solve, verdicts};

const SPE: [&str; 2] = ["--concept", "spe"];

fn text(model: &str, options: &[&str]) -> String {
    run(&[&["solve", "-"], options].concat(), model).stdout
}

/// The value of a variable where a run ends.
fn at_the_end<'a>(run: &'a Value, variable: &str) -> &'a Value {
    &run["cycle"][0]["values"][variable]
}

#[test]
fn a_threat_counts_only_if_it_costs_the_punisher_nothing() {
    let rent = fixture("rent");
    assert_eq!(verdicts(&solve(&rent, &[])), "yes yes no yes");
    assert_eq!(verdicts(&solve(&rent, &SPE)), "yes no no no");
    assert_eq!(
        verdicts(&solve(&rent, &["--concept", "spe", "--const", "EVICTION=0"])),
        "yes yes no yes"
    );
    let offer = "`--concept spe` asks whether their threat is credible.";
    assert!(text(&rent, &[]).contains(offer) && !text(&rent, &SPE).contains(offer));
}

#[test]
fn the_report_has_the_threat_and_both_runs_of_a_profile() {
    let report = solve(fixture("rent"), &SPE);
    let threat = &report["results"][1]["explanation"]["empty_threat"];
    assert_eq!(
        [&threat["deviation"]["player"], &threat["refusal"]["player"]],
        ["tenant", "landlord"]
    );
    assert_eq!(at_the_end(&threat["refusal"]["run"], "answer"), "evicts");
    let deviation = &report["profiles"][0]["deviation"];
    assert_eq!([&deviation["players"], &deviation["step"]], [&json!(["landlord"]), &json!(1)]);
    assert_eq!(
        ["instead_of", "run"].map(|it| at_the_end(&deviation[it], "answer")),
        ["evicts", "waits"]
    );
}

#[test]
fn the_punisher_is_blamed_and_not_those_who_would_reward_it() {
    let shown = text(&example("chain-store"), &[]);
    assert!(shown.contains("chain would rather not carry it out"), "{shown}");
    let history = "After rival[1] plays open at step 1, chain gains by playing tolerate(t = 1)";
    assert!(shown.contains(history), "{shown}");
}

#[test]
fn a_history_is_told_by_the_moves_that_leave_the_profile_even_if_they_change_nothing() {
    let model = fixture("rent").replace("!late", "pays").replace("controls late", "controls pays");
    let model = model.replace("late' := false", "pays' := true").replace("late' := true", "skip");
    let shown = text(&model.replace("late", "!pays").replace("[delay]", ""), &SPE);
    assert!(shown.contains("After tenant plays {!pays} at step 0, landlord gains"), "{shown}");
}

#[test]
fn a_history_has_no_more_deviations_than_it_needs() {
    let model = "concept spe;
        module member[i in 1..4] controls pays[i] init :: true ~> pays[i]' := any;
        module club controls sues init :: true ~> skip; update :: true ~> sues' := any; goal :: G !sues;
        profile strict
          strategy member[i in 1..4] init :: true ~> pays[i]' := true;
          strategy club update :: true ~> sues' := exists(i in 1..4: !pays[i]);";
    let shown = text(model, &["--profile", "strict"]);
    assert!(shown.contains("After member[4] plays {!pays[4]} at step 0, club gains"), "{shown}");
}

#[test]
fn a_subgame_without_an_equilibrium_is_named_although_all_can_win() {
    let model = fixture("penalties");
    assert_eq!(verdicts(&solve(&model, &["--concept", "nash"])), "yes");
    let answer = &solve(&model, &[])["results"][0];
    assert_eq!(
        [&answer["answer"], &answer["explanation"]["subgame"][0]["state"][0]],
        ["no", "fouls"]
    );
    assert!(text(&model, &[]).contains("Mixed strategies"));
}

#[test]
fn a_gain_that_needs_infinitely_many_changes_is_found() {
    let model = "concept spe;
        module saver controls spends
          init :: true ~> skip;
          update :: !spends ~> spends' := any;
          goal :: G !spends;
        profile impatient strategy saver update :: true ~> spends' := true;";
    assert_eq!(verdicts(&solve(model, &[])), "yes no");
}

#[test]
fn one_action_asks_whether_a_threat_is_credible_and_any_player_can_then_be_played() {
    let mut client = opened(&fixture("rent"), "save");
    client.command("srml.solve", json!({ "uri": URI }));
    assert_eq!(client.command("srml.view", json!({ "uri": URI }))["credibleConcept"], "spe");
    let action = client.ask("codeAction", URI, "[on_time]")[0].clone();
    assert_eq!(action["title"], "Ask whether the threat is credible, without changing the file");
    client.command(action["command"].as_str().unwrap(), action["arguments"][0].clone());
    let report = client.command("srml.solve", json!({ "uri": URI }));
    assert_eq!(each(&report["results"], "concept"), ["spe"; 3]);
    let titles = client.lens_titles(URI);
    assert!(titles[1].ends_with("it holds only with an empty threat"), "{titles:?}");
    assert_eq!(titles[2], "landlord gains by deviating at step 1, off the profile's run");

    let view = client.command("srml.view", json!({ "uri": URI }));
    assert_eq!(
        [&view["credibleConcept"], &view["deviators"]],
        [&Value::Null, &json!(["tenant", "landlord"])]
    );
    let play = json!({ "player": "tenant", "step": 0, "moves": [["late=false"]] });
    let played = client.command("srml.view", json!({ "uri": URI, "play": play }));
    assert_eq!(played["runs"][0]["payoffs"][0]["total"], 0);
    let threat =
        client.command("srml.view", json!({ "uri": URI, "query": "e-nash", "property": 0 }));
    assert_eq!(each(&threat["runs"], "kind"), ["example", "deviation", "deviation"]);
}

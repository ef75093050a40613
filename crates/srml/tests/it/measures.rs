//! How measures and labels are shown, on the command line and through the server.

use serde_json::{Value, json};
use srml_testing::Client;

use crate::support::{URI, each, opened, run, solve};

/// The one equilibrium has `debt` fall from 2 to 1 at step 1, and stay there.
const DEBTOR: &str = "const FLOOR = 1;
module debtor controls debt : FLOOR..2
  init
  :: true ~> debt' := 2;
  update
  :: [wait] true ~> skip;
  :: [repay] for k in 1..1: debt > FLOOR ~> debt' := debt - k;
  goal
  :: minimize debt;
  :: [prompt] debt' < debt worth 5;
property
  :: [falls] G debt' <= debt;
  :: payoff(debtor) < 0;
profile lazy
";

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in {text}"));
}

fn solved() -> Client {
    let mut client = opened(DEBTOR, "save");
    client.command("srml.solve", json!({ "uri": URI }));
    client
}

#[test]
fn the_text_has_labels_and_measures_and_no_winner() {
    let text = run(&["solve", "-"], DEBTOR).stdout;
    assert_has(
        &text,
        &[
            "debtor gets 4 (-1 from `minimize debt`; 5 for prompt)",
            "1  repay(k = 1)  1*",
            "Property falls: G debt' <= debt",
            "debtor plays repay(k = 1) at step 1, and gets 4 instead of -2",
        ],
    );
    assert!(!text.contains("win") && !text.contains("lose"), "{text}");
}

#[test]
fn the_report_has_a_label_only_where_the_text_has_one() {
    let report = solve(DEBTOR, &[]);
    let labels = report["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.get("label").and_then(Value::as_str));
    assert_eq!(Vec::from_iter(labels), [None, Some("falls"), Some("falls"), None, None]);
    let witness = &report["results"][0]["witness"];
    assert_eq!((&witness["winners"], &witness["payoffs"]), (&json!([]), &json!({ "debtor": 4 })));
    assert_eq!(witness["prefix"][0]["commands"]["debtor"].get("label"), None);
    assert_eq!(
        witness["cycle"][0]["commands"]["debtor"],
        json!({ "section": "update", "index": 1, "line": 7, "label": "repay(k = 1)" })
    );
    let simulate = ["simulate", "-", "--profile=lazy", "--steps=2", "--format=json"];
    let steps = &run(&simulate, DEBTOR).json()["steps"];
    assert_eq!(steps[1]["commands"]["debtor"]["label"], "wait");
}

#[test]
fn edges_have_labels() {
    for options in [&["graph", "-", "--states"][..], &["graph", "-", "--witness"]] {
        assert_has(&run(options, DEBTOR).stdout, &["debtor: repay(k = 1)", "debtor: wait"]);
    }
}

#[test]
fn a_labelled_property_has_its_own_columns_in_a_sweep() {
    let sweep = run(&["solve", "-", "--const=FLOOR=1..2"], DEBTOR).stdout;
    let rows = Vec::from_iter(sweep.lines().skip(1).map(|line| {
        Vec::from_iter(line.split("  ").map(str::trim).filter(|it| !it.is_empty()).skip(2).take(5))
    }));
    assert!(
        sweep.trim_start().starts_with("falls  ") && sweep.contains("payoff(debtor) < 0  lazy\n"),
        "{sweep}"
    );
    assert_eq!(
        rows,
        [
            ["Total payoff", "E-Nash", "A-Nash", "E-Nash", "A-Nash"],
            ["4", "yes", "yes", "no", "no"],
            ["-2", "yes", "yes", "yes", "yes"],
        ]
    );
}

#[test]
fn lenses_hints_and_hovers_speak_of_a_payoff_and_not_of_winning() {
    let mut client = solved();
    assert_eq!(client.lens_titles(URI)[1], "falls: E-Nash: yes · A-Nash: yes");
    let range = client.range(URI, 0..DEBTOR.len());
    let params = json!({ "textDocument": { "uri": URI }, "range": range });
    let hints = client.request("textDocument/inlayHint", params);
    assert_has(&each(&hints, "label").join("|"), &["payoff 4|adds -1|✓ holds"]);
    let tooltips = each(&hints, "tooltip").join("\n");
    assert_has(&tooltips, &["debtor, repay(k = 1): step 1", "debtor: minimize debt adds -1"]);
    assert!(!tooltips.contains("win"), "{tooltips}");
    for (at, expected) in [
        ("minimize", "wants `debt` to end as low as possible"),
        ("minimize", "**Measure** of `debtor`"),
        ("debtor controls", "- `[prompt] debt' < debt`, worth 5"),
        ("wait", "`wait`: a label. It names this command"),
        ("falls", "The property `falls`"),
        ("<= debt", "`debt' <= debt` from this step to the next"),
        ("' <= debt", "at the next step"),
    ] {
        assert_has(
            client.ask("hover", URI, at)["contents"]["value"].as_str().unwrap(),
            &[expected],
        );
    }
}

#[test]
fn a_view_and_a_simulation_have_the_values_of_a_measure() {
    let mut client = solved();
    let view = client.command("srml.view", json!({ "uri": URI, "query": "e-nash", "property": 0 }));
    let payoff = &view["runs"][0]["payoffs"][0];
    assert_eq!(
        payoff["measure"],
        json!({ "direction": "minimize", "name": "debt", "values": [2, 1], "adds": -1 })
    );
    assert_eq!((&payoff["best"], each(&payoff["goals"], "label")), (&Value::Null, vec!["prompt"]));
    assert_eq!(view["question"]["label"], "falls");
    assert_eq!(view["modules"][0]["updateLabels"], json!(["wait", "repay(k = 1)"]));

    let walk = client.command("srml.simulate", json!({ "uri": URI, "steps": [["debt=2"]] }));
    assert_eq!(walk["standings"], "goals: open · measures: 2");
    assert_eq!(walk["seats"][0]["standing"], "measure 2, open");
    assert_eq!(each(&walk["seats"][0]["offers"], "commandLabel"), ["wait", "repay(k = 1)"]);
    assert!(each(&walk["labels"], "text").contains(&"now 2"), "{walk}");
}

#[test]
fn navigation_reaches_into_measures_primes_and_labels() {
    let mut client = opened(DEBTOR, "manual");
    let mut params = client.params_at(URI, DEBTOR.find("debt' <=").unwrap());
    params["newName"] = json!("owed");
    let edits = client.request("textDocument/rename", params);
    let uses = DEBTOR.matches("debt").count() - DEBTOR.matches("debtor").count();
    assert_eq!(edits.to_string().matches("owed").count(), uses);
    let symbols = client.ask("documentSymbol", URI, "").to_string();
    assert_has(&symbols, &[r#""name":"measure""#, r#""name":"prompt""#, r#""name":"falls""#]);
}

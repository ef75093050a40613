//! The reasons that `solve` gives for a verdict, and for a loser's putting up with a witness.

use serde_json::json;

use crate::support::{run, solve};

/// The guard can spoil a theft. The onlooker has moves too, but none that matter.
const SHOP: &str = "\
module thief controls steals
  init
  :: true ~> skip;
  update
  :: true ~> steals' := any;
  goal
  :: F steals and G !alarm;

module onlooker controls looks
  init
  :: true ~> skip;
  update
  :: true ~> looks' := any;

module guard controls alarm
  init
  :: true ~> skip;
  update
  :: true ~> alarm' := any;
  goal
  :: G (!steals and !alarm);
";

fn text(model: &str, options: &[&str]) -> String {
    run(&[&["solve", "-"], options].concat(), model).stdout
}

#[test]
fn a_verdict_says_whether_every_run_or_only_equilibrium_makes_it_so() {
    let model = SHOP.replace(" and G !alarm", "");
    for concept in ["nash", "strong", "core"] {
        for (query, property, ground, sentence) in [
            ("a", "!steals", "every-run", "The property holds on every run of the model"),
            ("e", "steals", "every-run", "The property fails on every run of the model"),
            ("a", "F steals", "equilibrium", "Some runs of the model violate the property"),
            ("e", "G !steals", "equilibrium", "Some runs of the model satisfy the property"),
        ] {
            let options = ["--concept", concept, "--query", query, "--property", property];
            let shown = text(&model, &options);
            assert_eq!(shown.matches(sentence).count(), 1, "{shown}");
            let shows_move = shown.contains("instead") && shown.contains("thief plays {steals} at");
            assert_eq!(shows_move, ground == "equilibrium", "{shown}");
            assert_eq!(solve(&model, &options)["results"][0]["ground"], ground);
        }
    }
}

#[test]
fn a_vacuous_yes_says_whether_some_run_violates_the_property() {
    let model = SHOP
        .replace("F steals and G !alarm", "X (steals <-> alarm)")
        .replace("G (!steals and !alarm)", "X !(steals <-> alarm)");
    let shown = text(&model, &["--property", "F looks", "--property", "!looks"]);
    assert!(shown.contains("violate the property, but the model has no equilibrium"), "{shown}");
    assert!(shown.contains("The property holds on every run of the model"), "{shown}");
}

#[test]
fn a_loser_is_told_who_holds_it_back_and_nobody_else() {
    let calm =
        |concept| ["--concept", concept, "--query", "e", "--property", "G !(steals or alarm)"];
    for (concept, kind, words) in [
        ("nash", "punished", "cannot win by deviating"),
        ("strong", "punished", "cannot win by deviating alone"),
        ("core", "opposed", "cannot make sure of winning"),
    ] {
        assert_eq!(
            solve(SHOP, &calm(concept))["results"][0]["restraints"],
            json!([{ "player": "thief", "kind": kind, "by": ["guard"] }])
        );
        let shown = text(SHOP, &calm(concept));
        assert!(shown.contains(&format!("thief {words}: guard can make it lose.")), "{shown}");
    }
    assert!(!text(SHOP, &calm("none")).contains("cannot"));
}

#[test]
fn with_payoffs_a_loser_may_have_the_most_that_any_run_pays() {
    let model = SHOP.replace("F steals and G !alarm;", "G !steals worth 2;\n  :: F steals;");
    assert!(text(&model, &[]).contains("thief gets 2, and no run of the model gives it more."));
}

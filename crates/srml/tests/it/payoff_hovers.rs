//! Hovers that show what the engine has found about payoffs and profiles.

use srml_testing::{Client, eventually};

use crate::support::{URI, opened};

const STALL: &str = "module seller controls open
  init :: true ~> open' := any;
  update :: open ~> open' := any;
  goal :: open worth 2; :: X buys worth 3;
module buyer controls buys
  init :: true ~> buys' := any;
  update :: true ~> buys' := any;
  goal :: X buys;
profile lazy
profile keen
  strategy seller init :: true ~> open' := true;
  strategy buyer update :: true ~> buys' := true;
";

/// The hover at a place, once it says something.
fn hover_with(client: &mut Client, at: &str, wanted: &str) -> String {
    eventually(wanted, || {
        let shown = client.ask("hover", URI, at)["contents"]["value"].as_str()?.to_owned();
        shown.contains(wanted).then_some(shown)
    })
}

#[test]
fn a_player_has_its_guarantee_and_a_profile_its_verdict() {
    let mut client = opened(STALL, "save");
    let seller = hover_with(&mut client, "seller init", "can guarantee");
    assert!(seller.contains("`seller` can guarantee a payoff of 2,"), "{seller}");
    let keen = hover_with(&mut client, "keen", "**keen is a Nash equilibrium**");
    assert!(keen.contains("seller gets 5"), "{keen}");
    let lazy = hover_with(&mut client, "lazy", "**lazy is not a Nash equilibrium**");
    assert_eq!(lazy.matches("```text").count(), 2, "{lazy}");
}

#[test]
fn an_illegal_move_has_its_run() {
    let reopening =
        format!("{STALL}profile late strategy seller update :: !open ~> open' := true;");
    let shown = hover_with(&mut opened(&reopening, "save"), "!open", "**Illegal move**");
    assert!(shown.contains("```text"), "{shown}");
}

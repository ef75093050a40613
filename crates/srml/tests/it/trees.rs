//! `srml graph` on games that end.

use expect_test::expect;
use serde_json::json;

use crate::support::{URI, example, opened, run};

const ENTRY: &str = "concept spe;
module entrant controls enters
  init :: [stay_out] true ~> enters' := false; :: [enter] true ~> enters' := true;
  update :: true ~> skip;
  goal :: maximize if !enters then 1 else if fights then 0 else 2;
module store controls fights, done
  init :: true ~> skip;
  update
  :: [accommodate] enters and !done ~> done' := true;
  :: [fight] enters and !done ~> done' := true, fights' := true;
  goal :: maximize if !enters then 5 else if fights then 0 else 2;";

fn graph(model: &str, options: &[&str]) -> String {
    run(&[&["graph", "-"], options].concat(), model).stdout
}

#[test]
fn a_game_of_turns_has_its_movers_its_moves_its_payoffs_and_a_bold_path() {
    expect![[r#"
        digraph srml {
          node [shape=box, style=rounded, fontname=monospace];
          edge [fontname=monospace, fontsize=10];
          ordering=out;
          edge [arrowhead=none];
          label="Each end has the payoffs of entrant and store.\nBold lines mark a subgame-perfect equilibrium.";
          n0 [label="entrant", color=blue];
          n1 [label="(1, 5)", shape=plaintext];
          n2 [label="store", color=blue];
          n3 [label="(2, 2)", shape=plaintext, color=blue];
          n4 [label="(0, 0)", shape=plaintext];
          n0 -> n1 [label="stay_out"];
          n0 -> n2 [label="enter", color=blue, penwidth=2];
          n2 -> n3 [label="accommodate", color=blue, penwidth=2];
          n2 -> n4 [label="fight"];
        }
    "#]].assert_eq(&graph(ENTRY, &[]));
}

#[test]
fn moves_without_labels_are_told_apart_in_the_tree_and_among_the_states() {
    let unlabelled = ["[stay_out]", "[enter]", "[accommodate]", "[fight]"]
        .iter()
        .fold(ENTRY.to_owned(), |text, label| text.replace(label, ""));
    let tree = graph(&unlabelled, &[]);
    assert!(
        ["!enters", "enters", "!fights", "fights"]
            .iter()
            .all(|it| tree.contains(&format!("\"{it}\"")))
    );
    let states = graph(&unlabelled, &["--states"]);
    assert!(states.contains("entrant: !enters") && !states.contains("all stay"), "{states}");
}

#[test]
fn players_who_move_at_once_have_information_sets() {
    let dot = graph(&example("council"), &[]);
    let sets = dot.lines().filter(|it| it.contains("constraint=false"));
    assert_eq!(Vec::from_iter(sets.map(|it| it.split("->").count())), [3, 9]);
    assert_eq!(dot.matches("shape=plaintext").count(), 27);
}

#[test]
fn a_game_with_endless_choices_is_no_tree() {
    assert!(graph(&example("deterrence"), &[]).contains("label=\"init\""));
}

#[test]
fn a_tree_that_is_too_large_keeps_the_whole_marked_path() {
    let model = "module a controls x : 0..49 init :: true ~> x' := any; update :: true ~> skip; goal :: x = 37;
        module b controls y : 0..49 init :: true ~> y' := any; update :: true ~> skip; goal :: y = 48;";
    let output = run(&["graph", "-", "--format", "svg"], model);
    assert!(["x = 37", "y = 48", "everyone", "…"].iter().all(|it| output.stdout.contains(it)));
    assert!(output.stderr.contains("too large"));
}

#[test]
fn the_viewer_gets_a_tree_only_if_it_asks_for_one() {
    let mut client = opened(ENTRY, "manual");
    for tree in [false, true] {
        assert_eq!(
            client.command("srml.stateGraph", json!({ "uri": URI, "tree": tree }))["isTree"],
            tree
        );
    }
}

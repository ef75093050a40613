//! What an `unknown` says about where the budget ran out, and about what to try.

use serde_json::json;
use srml_testing::families;

use crate::support::{URI, client, run, solve};

/// The goal on line 8 has an automaton that no budget suffices for.
const WAITING: &str = "const N = 40;
module idle controls waits[i in 1..N], ends[i in 1..N]
  init
  :: true ~> skip;
  update
  :: true ~> skip;
  goal
  :: G exists(i in 1..N: waits[i] U ends[i]);
";

#[test]
fn the_text_and_the_report_name_the_phase_the_line_and_the_remedies() {
    let output = run(&["solve", "-", "--timeout", "2"], WAITING);
    let place = "The engine stopped while encoding the goals of idle (line 8)";
    assert!(output.status == 3 && output.stdout.contains(place), "{}", output.stdout);
    let stalled = &solve(WAITING, &["--timeout", "2"])["stalled"];
    assert_eq!([&stalled["phase"], &stalled["line"]], [&json!("automata"), &json!(8)]);
    let remedies = ["a smaller value of N, with `--const N=…`", "more time, with `--timeout`"];
    assert_eq!(stalled["remedies"], json!(remedies));
}

#[test]
fn a_solve_that_ends_has_not_stalled() {
    assert!(solve(families::model("gossip", 4), &[]).get("stalled").is_none());
}

#[test]
fn the_lens_names_the_line_and_a_setting() {
    let mut client = client(json!({}), json!({ "solve": { "timeoutSeconds": 2 } }));
    client.open(URI, WAITING);
    let title = client.await_lens(URI, "Unknown").remove(0);
    assert!(title.contains("(line 8)") && title.contains("srml.solve.timeoutSeconds"), "{title}");
}

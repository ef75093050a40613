//! How a coalition forces a property, and how the others defeat it.

use crate::support::{example, run};

const CASES: [(&str, &str, &str, bool); 8] = [
    ("deterrence", "guard", "G (steals <-> X alarm)", true),
    ("deterrence", "guard", "G F alarm and G F !alarm and G (steals -> F alarm)", true),
    ("deterrence", "guard", "G F steals <-> G F alarm", true),
    ("deterrence", "guard", "G F (steals <-> alarm)", false),
    ("deterrence", "thief", "F (steals and X !alarm)", false),
    ("gossip", "replica", "G F gossips[1] and G F !gossips[1]", true),
    ("fishery", "boat[0]", "payoff(boat[0]) >= payoff(boat[1])", true),
    ("fishery", "boat[0]", "payoff(boat[0]) > payoff(boat[1])", false),
];

#[test]
fn the_printed_strategies_win_and_a_defeat_is_a_run() {
    for (name, by, property, can_force) in CASES {
        let model = example(name);
        let force = |format| {
            run(
                &[
                    "force",
                    "-",
                    "--by",
                    by,
                    "--property",
                    property,
                    "--strategies",
                    "--format",
                    format,
                ],
                &model,
            )
        };
        let (report, profile) = (force("json").json(), force("srml").stdout);
        assert_eq!(report["force"]["answer"] == "yes", can_force, "{property}");
        assert_eq!(
            [report["force"]["run"].is_null(), !profile.is_empty()],
            [can_force; 2],
            "{property}"
        );
        if can_force {
            let text = format!(
                "{model}{profile}\ntest wins :: given {by} follow forcing: every run has {property};"
            );
            let output = run(&["test", "-", "--only", "wins"], &text);
            assert_eq!(output.status, 0, "{text}\n{}", output.stdout);
        }
    }
}

#[test]
fn the_coalition_tries_before_it_is_defeated() {
    let arguments =
        ["force", "-", "--by", "thief", "--property", "F (steals and X !alarm)", "--strategies"];
    let text = run(&arguments, example("deterrence")).stdout;
    assert!(text.starts_with("Force: no") && text.contains("1  true    true*"), "{text}");
}

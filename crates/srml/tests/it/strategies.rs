//! The profiles that `solve --format srml` prints, pasted back into their models.

use std::collections::BTreeSet;

use serde_json::Value;
use srml_testing::{Seeded, families};

use crate::support::{example, run, solve};

const CONCEPTS: [&str; 5] = ["nash", "strong", "strong:2", "core", "none"];

fn printed(model: &str, options: &[&str]) -> String {
    let output =
        run(&[&["solve", "-", "--strategies", "--format", "srml"], options].concat(), model);
    assert_eq!(output.status, 0, "{}\n{model}", output.stderr);
    output.stdout
}

/// The first states of an infinite run. Two short lassos that agree on them are the same run.
fn unrolled(run: &Value) -> Vec<&Value> {
    let steps = |part: &str| run[part].as_array().unwrap().iter();
    steps("prefix").chain(steps("cycle").cycle()).take(200).map(|it| &it["state"]).collect()
}

/// Checks that the printed profile is an equilibrium with the first witness's run, and returns it.
/// It is empty if there is no witness.
fn pasted_back(model: &str, options: &[&str]) -> String {
    let profile = printed(model, options);
    let whole = format!("{model}{profile}");
    let name = profile.lines().find_map(|it| it.strip_prefix("profile "));
    let mut options = [options, &["--explanation-timeout", "0.001"]].concat();
    if options.contains(&"--query") {
        options.extend(name.into_iter().flat_map(|it| ["--profile", it]));
    }
    let report = solve(&whole, &options);
    let results = report["results"].as_array().unwrap();
    assert!(!results.is_empty(), "{whole}\n{}", report["diagnostics"]);
    let witness = results.iter().map(|it| &it["witness"]).find(|it| !it.is_null());
    assert_eq!(witness.is_none(), profile.is_empty(), "{whole}");
    if let Some(witness) = witness {
        let judged = report["profiles"].as_array().unwrap().last().unwrap();
        assert_eq!(judged["answer"], "yes", "{options:?}\n{whole}");
        assert_eq!(unrolled(&judged["run"]), unrolled(witness), "{options:?}\n{whole}");
    }
    profile
}

/// Each player has a flag, a number and a symbol, and commands whose guards read the others' too.
struct Generator {
    seeded: Seeded,
    players: usize,
}

impl Generator {
    fn test(&mut self) -> String {
        let (player, value) = (self.seeded.rng.usize(..self.players), self.seeded.rng.i32(-1..2));
        self.seeded.pick(&[
            format!("up[{player}]"),
            format!("!up[{player}]"),
            format!("n[{player}] = {value}"),
            format!("n[{player}] >= 0"),
            format!("hue[{player}] = red"),
            format!("hue[{player}] != green"),
        ])
    }

    fn command(&mut self, own: usize) -> String {
        let (test, other) = (self.test(), self.test());
        let guard =
            self.seeded.pick(&["true".to_owned(), test.clone(), format!("({test} or {other})")]);
        let action = self.seeded.pick(&[
            format!("~> up[{own}]' := any"),
            format!("~> up[{own}]' := !up[{own}], hue[{own}]' := green"),
            format!("~> hue[{own}]' := any"),
            format!("~> n[{own}]' := -1, up[{own}]' := {other}"),
            format!("and n[{own}] < 1 ~> n[{own}]' := n[{own}] + 1"),
            format!("and n[{own}] > -1 ~> n[{own}]' := n[{own}] - 1, up[{own}]' := true"),
            "~> skip".to_owned(),
        ]);
        format!(":: {guard} {action};\n")
    }

    fn goal(&mut self) -> String {
        let (first, second) = (self.test(), self.test());
        self.seeded.pick(&[
            format!("G F {first} and G F !({second})"),
            format!("F ({first} and X {second})"),
            format!("F G {first}"),
            format!("G ({first} -> X {second})"),
            format!("F {first} and G {second}"),
            format!("G F {first} <-> G F {second}"),
        ])
    }

    /// `is_vast` adds a player with too many moves for the reachable states to be listed.
    fn model(&mut self, has_payoffs: bool, is_vast: bool) -> String {
        let mut text = "type Hue = {red, green, blue};\n".to_owned();
        for own in 0..self.players {
            text +=
                &format!("module p{own} controls up[{own}], n[{own}] : -1..1, hue[{own}] : Hue\n");
            text += &format!("init\n:: true ~> up[{own}]' := any;\nupdate\n");
            text.extend((0..3).map(|_| self.command(own)));
            text += &format!("goal\n:: {};\n", self.goal());
            if has_payoffs {
                text += &format!(":: {} worth {};\n", self.goal(), self.seeded.pick(&[2, -1]));
            }
        }
        if is_vast {
            text += "module crowd controls size : 0..99999\ninit\n:: true ~> size' := any;\n";
            text += "update\n:: true ~> skip;\n";
        }
        text + &format!("property\n:: {};\n", self.goal())
    }
}

fn check_seeded_games(has_payoffs: bool) {
    let count = std::env::var("SRML_SEEDS").map_or(120, |it| it.parse().unwrap());
    let mut seen = BTreeSet::new();
    for seed in 0..count {
        let players = if seed % 4 == 3 { 3 } else { 2 };
        let model =
            Generator { seeded: Seeded::new(seed), players }.model(has_payoffs, seed % 3 == 0);
        let mut concept = CONCEPTS[(seed % 7 % 5) as usize];
        // The joint moves of three deviators can be too many for a machine.
        if players == 3 && concept.starts_with("strong") {
            concept = "nash";
        }
        let profile = pasted_back(&model, &["--concept", concept, "--query", "e", "--query", "a"]);
        seen.extend((!profile.is_empty()).then_some(concept));
        seen.extend(["remembers", "punishing"].into_iter().filter(|it| profile.contains(it)));
    }
    assert_eq!(seen.len(), CONCEPTS.len() + 2, "{seen:?}");
}

#[test]
fn profiles_of_seeded_games_are_equilibria_with_the_same_run() {
    check_seeded_games(false);
}

#[test]
fn so_are_those_of_seeded_games_with_payoffs() {
    check_seeded_games(true);
}

/// These games are smaller, since such a profile has a move for every history.
#[test]
fn subgame_perfect_profiles_are_subgame_perfect_when_pasted_back() {
    let models = (0..60).map(|seed| srml_testing::print(&Seeded::new(seed).game()));
    let models = models.chain(["chain-store", "tender", "fishery", "deterrence"].map(example));
    let profiles = Vec::from_iter(models.map(|it| pasted_back(&it, &["--concept", "spe"])));
    assert!(profiles.iter().filter(|it| !it.is_empty()).count() > 40);
    assert!(profiles.iter().any(|it| it.contains("remembers")));
}

#[test]
fn the_examples_give_short_profiles_that_leave_the_file_formatted() {
    for name in ["deterrence", "bisimilar", "gossip", "mesh", "peer-to-peer", "tender", "toggle"] {
        let model = example(name);
        let profile = pasted_back(&model, &[]);
        assert!((3..60).contains(&profile.lines().count()), "{profile}");
        assert_eq!(run(&["fmt", "-"], model.clone() + &profile).stdout, model + &profile);
    }
}

/// The watcher has to count steps, and the model uses the names that a profile would take.
const COUNTING: &str = "\
module on_path controls mode
  init
  :: true ~> mode' := false;
  update
  :: true ~> mode' := any;
  goal
  :: F (mode and X X X !i);

module watcher controls i
  init
  :: true ~> i' := false;
  update
  :: true ~> i' := any;
  goal
  :: G !mode and X (!i and X (!i and X i));
";

#[test]
fn new_names_clash_with_none_in_the_file_however_it_ends() {
    let options = ["--property", "G !mode", "--query", "e"];
    for ending in ["", "-- no line break follows", "\n\n"] {
        let mut model = COUNTING.trim_end().to_owned() + ending;
        for name in ["profile witness\n", "profile witness_2\n"] {
            let profile = pasted_back(&model, &options);
            assert!(profile.contains(name) && profile.contains("remembers"), "{profile}");
            model += &profile;
        }
    }
    let profile = pasted_back(&COUNTING.replace('\n', "\r\n"), &options);
    assert_eq!(profile.matches('\n').count(), profile.matches("\r\n").count());
}

#[test]
fn a_counter_needs_no_memory_and_no_command_for_each_value() {
    let model = "\
module climber[k in {left, right}] controls height[k] : 0..200
  init
  :: true ~> skip;
  update
  :: true ~> skip;
  :: height[k] < 200 ~> height[k]' := height[k] + 1;
  goal
  :: F height[k] = 150;
type Side = {left, right};
";
    let profile = pasted_back(model, &[]);
    assert!(profile.contains(" + 1;") && !profile.contains("remembers"), "{profile}");
    assert!(profile.lines().count() < 20, "{profile}");
}

#[test]
fn without_a_profile_nothing_is_printed_and_the_reason_is_given() {
    let attempt = |model: String, options: &[&str], status, reason: &str| {
        let output = run(&[&["solve", "-", "--format", "srml"], options].concat(), model);
        assert_eq!((output.status, &*output.stdout), (status, ""));
        assert!(output.stderr.contains(reason), "{}", output.stderr);
    };
    attempt(example("penalty"), &[], 0, "No equilibrium; there is no witness");
    attempt(example("penalty"), &["--expect", "yes"], 4, "No equilibrium; there is no witness");
    attempt(families::model("counter", 14), &[], 3, "need more than 10000 nodes");
    attempt(format!("const N = 1;\n{COUNTING}"), &["--const", "N=1..2"], 2, "one profile");
}

#[test]
fn the_text_shows_the_same_profile() {
    let model = example("deterrence");
    let (text, profile) =
        (run(&["solve", "-", "--strategies"], &model).stdout, printed(&model, &[]));
    assert!(profile.contains("-- on the path") && profile.contains("punishing "), "{profile}");
    assert!(profile.lines().all(|line| text.contains(line)), "{text}");
}

#[test]
fn a_profile_names_the_constants_that_it_was_made_with() {
    let profile = printed(&example("gossip"), &["--const", "N=if true\nthen 2 else 3"]);
    assert!(profile.contains("`--const \"N=if true then 2 else 3\"`"), "{profile}");
}

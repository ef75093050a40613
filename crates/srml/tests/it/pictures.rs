//! `graph`.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use itertools::Itertools;
use srml_engine::{Engine, Event, Job};
use srml_report::picture::{CommandLabels, Graph, Limits};
use srml_testing::{Seeded, SeededTyped, families};

use crate::support::{example, run};

#[test]
fn graphs_say_what_they_leave_out() {
    let dot = run(&["graph", "-"], example("toggle"));
    assert_eq!((dot.stdout.matches(" -> ").count(), dot.stderr.as_str()), (4, ""));
    let svg = run(&["graph", "-", "--witness", "--format", "svg"], example("toggle")).stdout;
    assert!(
        svg.starts_with("<svg") && svg.contains(">step 0, loop starts<") && !svg.contains("d=\"\"")
    );

    let large =
        run(&["graph", "-", "--format", "svg", "--query", "n"], families::model("gossip", 64));
    assert!(
        large.stdout.contains("Only a part of the 18446744073709551616 reachable states")
            && large.stderr.contains("--project")
    );
    assert!(
        large.stdout.matches(" rx=").count() <= 1 + 8 + 16 && large.stdout.contains("url(#marked)")
    );
    assert!(
        run(&["graph", "-", "--witness", "--format", "svg"], families::model("counter", 7))
            .stdout
            .contains("of 128 steps are left out")
    );
    let none = run(&["graph", "-", "--witness"], example("penalty"));
    assert_eq!(
        (none.stdout.as_str(), none.stderr.as_str()),
        ("", "No equilibrium; there is no witness to draw.\n")
    );
}

#[test]
fn a_drawn_witness_is_about_the_given_property() {
    let dot =
        run(&["graph", "-", "--witness", "--property", "G alarm"], example("deterrence")).stdout;
    assert!(dot.contains("alarm") && !dot.contains("all false"), "{dot}");
}

#[test]
fn any_seeded_game_can_be_drawn() {
    for seed in 0..40 {
        let model = srml_testing::print(&Seeded::new(seed).game());
        let svg = run(&["graph", "-", "--format", "svg"], model).stdout;
        assert!(
            svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("d=\"\""),
            "seed {seed}"
        );
    }
}

/// The edges that a picture shows, read back from where its lines end.
fn drawn_edges(svg: &str) -> BTreeSet<(String, String)> {
    let number = |line: &str, name: &str| -> f64 {
        line.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let mut boxes: Vec<([f64; 4], String)> = Vec::new();
    for (frame, text) in svg.lines().tuple_windows().filter(|(it, _)| it.starts_with("<rect x")) {
        let place = ["x", "y", "width", "height"].map(|it| number(frame, it));
        boxes.push((place, text.split(['>', '<']).nth(2).unwrap().into()));
    }
    let label_at = |point: &str| {
        let (x, y) = point
            .split_once(',')
            .map(|(x, y)| (x.parse::<f64>().unwrap(), y.parse::<f64>().unwrap()))
            .unwrap();
        let touches = |[left, top, width, height]: [f64; 4]| {
            (left - 3.0..left + width + 3.0).contains(&x)
                && (top - 3.0..top + height + 3.0).contains(&y)
        };
        boxes.iter().filter(|it| touches(it.0)).map(|it| it.1.clone()).exactly_one().expect(point)
    };
    let mut edges = BTreeSet::new();
    for line in svg.lines().filter(|it| it.starts_with("<path d=\"M")) {
        let mut points = line.split('"').nth(1).unwrap()[1..].split(' ');
        let (from, to) = (
            label_at(points.next().unwrap()),
            label_at(&points.next_back().unwrap().replace('L', "")),
        );
        edges.extend(line.contains("marker-start").then(|| (to.clone(), from.clone())));
        edges.insert((from, to));
    }
    edges
}

#[test]
fn a_picture_shows_exactly_the_games_moves() {
    let mut compared = 0;
    for game in (0..40).map(|seed| Seeded::new(seed).game()).filter(|it| it.variables.len() <= 3) {
        let label = |state: &Option<srml_model::State>| match state
            .as_ref()
            .map(|it| game.decoder().entries(it).join(" "))
        {
            None => "init".to_owned(),
            Some(names) if names.is_empty() => "(all false)".to_owned(),
            Some(names) => names,
        };
        let (mut pending, mut moves) = (vec![None], BTreeSet::new());
        while let Some(from) = pending.pop() {
            pending.extend(
                game.successors(from.as_ref())
                    .map(Some)
                    .filter(|to| moves.insert((label(&from), label(to)))),
            );
        }
        let svg =
            run(&["graph", "-", "--states", "--format", "svg"], srml_testing::print(&game)).stdout;
        assert_eq!(drawn_edges(&svg), moves, "{svg}");
        compared += 1;
    }
    assert!(compared > 10);
}

#[test]
fn a_picture_is_the_same_each_time_and_no_texts_overlap() {
    for seed in 0..40 {
        let game = Seeded::new(seed).game();
        let draw = || {
            serde_json::json!(
                Graph::states(&game, &CommandLabels::default(), Limits::SVG, None).draw()
            )
        };
        let drawing = draw();
        assert_eq!(drawing, draw(), "seed {seed}");
        let labels = drawing["edges"].as_array().unwrap().iter().map(|it| &it["label"]);
        let texts = labels.filter(|it| !it.is_null()).chain(drawing["nodes"].as_array().unwrap());
        let span = |text: &serde_json::Value, at: &str, size: &str| {
            let (centre, half) = (text[at].as_f64().unwrap(), text[size].as_f64().unwrap() / 2.0);
            assert!(
                centre >= half && centre + half <= drawing[size].as_f64().unwrap(),
                "seed {seed}"
            );
            (centre - half, centre + half)
        };
        let boxes = texts.map(|it| [span(it, "x", "width"), span(it, "y", "height")]).collect_vec();
        for (one, other) in boxes.iter().tuple_combinations() {
            let is_apart = one.iter().zip(other).any(|(a, b)| a.1 <= b.0 || b.1 <= a.0);
            assert!(is_apart, "seed {seed}");
        }
    }
}

/// The door opens only if both push.
const DOOR: &str = "module ann controls a init :: true ~> skip; update :: true ~> a' := any;
  goal :: G F open;
module bob controls b init :: true ~> skip; update :: true ~> b' := any;
  goal :: F G open;
module environment controls open init :: true ~> skip; update :: true ~> open' := a and b;
profile lazy";

#[test]
fn edges_have_their_moves_and_the_witness_is_marked() {
    let draw = |options: &[&str]| run(&[&["graph", "-"], options].concat(), DOOR).stdout;
    expect_test::expect![[r#"
        digraph srml {
          node [shape=box, style=rounded, fontname=monospace];
          edge [fontname=monospace, fontsize=10];
          label="Projected onto open.\nBold lines mark a Nash equilibrium.";
          n0 [label="init", shape=plaintext];
          n1 [label="(all false)", color=blue];
          n2 [label="open", color=blue, penwidth=2];
          n0 -> n1 [color=blue, penwidth=2];
          n1 -> n1;
          n1 -> n2 [label="ann: a\nbob: b", color=blue, penwidth=2];
          n2 -> n1;
          n2 -> n2 [label="ann: a\nbob: b", color=blue, penwidth=2];
        }
    "#]]
    .assert_eq(&draw(&["--project", "open", "--query", "n"]));
    let lazy = draw(&["--profile", "lazy"]);
    let marked = lazy
        .lines()
        .filter(|it| it.contains("->") && it.contains("blue"))
        .map(str::trim)
        .join("\n");
    expect_test::expect![[r#"
        n0 -> n1 [color=blue, penwidth=2];
        n1 -> n1 [label="ann: !a\nbob: !b", color=blue, penwidth=2];"#]]
    .assert_eq(&marked);
    assert!(lazy.contains(r#"n4 -> n1 [label="ann: !a\nbob: !b"];"#), "{lazy}");
    assert!(draw(&["--witness", "--project", "b"]).contains(r#"label="step 1, loop starts\nb""#));
}

#[test]
fn a_projection_of_a_large_model_is_whole_and_takes_families() {
    let model = example("gossip");
    let draw = |size, names| run(&["graph", "-", "--const", size, "--project", names], &model);
    let two = draw("N=32", "gossips[1], gossips[2]");
    // Each pair of values leads to each, except that two who gossip must both stop.
    assert_eq!(
        (two.stdout.matches(" -> ").count(), two.stderr.as_str()),
        (14, ""),
        "{}",
        two.stdout
    );
    let all = draw("N=32", "gossips");
    assert!(all.stdout.contains("Only a part of") && all.status == 0);
    let wrong = draw("N=3", "gossip");
    assert!(
        wrong.status == 2 && wrong.stderr.contains("no variable named `gossip`; it has gossips")
    );
    assert_eq!(draw("N=3", "").status, 2);
}

#[test]
fn a_projection_that_is_not_whole_says_so() {
    let model = "module m controls n : 0..999999, a init :: true ~> n' := any, a' := any;";
    let partial = run(&["graph", "-", "--project", "n", "--format", "svg"], model);
    assert!(partial.stdout.contains("partial") && partial.stderr.contains("partial"));
    let analysis = srml_analysis::Analysis::new(model.into());
    let game = analysis.game().unwrap();
    let viewpoint = Limits::SVG.onto(srml_report::variables_named(game, &["a".into()]).unwrap());
    assert!(!game.project(&viewpoint).is_whole);
}

#[test]
fn the_engine_projects_as_listing_the_states_does() {
    let mut compared = 0;
    for seed in 0..60 {
        let games = [
            SeededTyped::new(seed, 4).game(),
            Seeded::new(seed).payoff_game(),
            Seeded::new(seed).game_of_constants(),
        ];
        for game in games.map(Arc::new) {
            let chosen = game.variables.indices().filter(|it| (seed + 1) >> it.index() & 1 == 1);
            let viewpoint = Limits::DOT.onto(chosen.collect());
            let (job, never) = (Job::Project(viewpoint.clone()), AtomicBool::new(false));
            let outcome =
                Engine::new(game.clone(), 256).run(job, Duration::from_secs(600), &never, |it| {
                    if let Event::Projected(projection) = it {
                        assert_eq!(projection, game.project(&viewpoint), "seed {seed}");
                        compared += usize::from(projection.is_whole);
                    }
                });
            assert!(outcome.err().is_none_or(|it| it.range_error().is_some()), "seed {seed}");
        }
    }
    assert!(compared > 80, "{compared}");
}

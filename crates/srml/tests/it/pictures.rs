//! `graph`.

use std::collections::BTreeSet;

use itertools::Itertools;
use srml_testing::families;

use crate::support::{example, run};

#[test]
fn graphs_say_what_they_leave_out() {
    let dot = run(&["graph", "-"], example("toggle"));
    assert_eq!((dot.stdout.matches(" -> ").count(), dot.stderr.as_str()), (4, ""));
    let svg = run(&["graph", "-", "--witness", "--format", "svg"], example("toggle")).stdout;
    assert!(
        svg.starts_with("<svg") && svg.contains(">step 0, loop starts<") && !svg.contains("d=\"\"")
    );

    let large = run(&["graph", "-", "--format", "svg"], families::model("gossip", 64));
    assert!(
        large.stdout.contains("Only 32 of 18446744073709551616 reachable states")
            && large.stderr.contains("left out")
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
        let model = srml_testing::print(&srml_testing::Seeded::new(seed).game());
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
    let mut frame = None;
    for line in svg.lines() {
        if line.starts_with("<rect x") {
            frame = Some(["x", "y", "width", "height"].map(|it| number(line, it)));
        } else if line.starts_with("<text") {
            // The word `init` has no frame round it.
            let around = [number(line, "x") - 25.0, number(line, "y") - 18.0, 50.0, 29.0];
            boxes.push((
                frame.take().unwrap_or(around),
                line.split(['>', '<']).nth(2).unwrap().into(),
            ));
        }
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
        let (from, to) = (label_at(points.next().unwrap()), label_at(points.next_back().unwrap()));
        edges.extend(line.contains("marker-start").then(|| (to.clone(), from.clone())));
        edges.insert((from, to));
    }
    edges
}

#[test]
fn a_picture_shows_exactly_the_games_moves() {
    let mut compared = 0;
    for game in (0..40)
        .map(|seed| srml_testing::Seeded::new(seed).game())
        .filter(|it| it.variables.len() <= 3)
    {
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
        let svg = run(&["graph", "-", "--format", "svg"], srml_testing::print(&game)).stdout;
        assert_eq!(drawn_edges(&svg), moves, "{svg}");
        compared += 1;
    }
    assert!(compared > 10);
}

//! An answer, with its witness and its strategies, depends only on the game and the question.

use srml_engine::{Lanes, Tuning};
use srml_model::{Answer, PropertyId, Question};
use srml_testing::Seeded;

use crate::{SMALL, all_games, engine, solve, tuned_games};

#[test]
fn an_answer_does_not_depend_on_which_lane_wins() {
    for (seed, game, tuning) in all_games() {
        // These thresholds count nodes, so with other variable orders they act at other moments.
        let sizes = if tuning == SMALL { Tuning::default() } else { SMALL };
        let Tuning { wide_ring, ring_ratio, cluster_nodes, slim_nodes, rival_quarters, .. } = sizes;
        let sifting = Tuning {
            lanes: Lanes::Sifting,
            first_sifted_table: SMALL.first_sifted_table,
            ..tuning
        };
        let resized =
            Tuning { wide_ring, ring_ratio, cluster_nodes, slim_nodes, rival_quarters, ..tuning };
        let answers = |tuning| solve(&mut engine(&game, tuning), Question::all(&game)).answers;
        let plain = answers(Tuning { lanes: Lanes::Plain, ..tuning });
        assert_eq!(answers(if seed % 3 == 0 { resized } else { sifting }), plain, "seed {seed}");
    }
}

#[test]
fn a_question_asked_alone_gets_the_same_answer() {
    for (seed, game, tuning) in all_games() {
        let all = solve(&mut engine(&game, tuning), Question::all(&game)).answers;
        let one = &all[1 + seed as usize % 2];
        let alone = solve(&mut engine(&game, tuning), vec![one.question.clone()]).answers;
        assert_eq!(alone[0], *one, "seed {seed}");
    }
}

#[test]
fn an_answer_does_not_depend_on_the_other_properties() {
    for (seed, game, tuning) in tuned_games() {
        let mut crowded = game.clone();
        crowded
            .properties
            .insert(PropertyId::new(0), Seeded::new(seed).ltl(game.variables.len(), 3));
        let [own, among_others] =
            [&game, &crowded].map(|it| solve(&mut engine(it, tuning), Question::all(it)).answers);
        for (own, other) in own.iter().zip([0, 3, 4].map(|it| among_others[it].clone())) {
            assert_eq!(*own, Answer { question: own.question.clone(), ..other }, "seed {seed}");
        }
    }
}

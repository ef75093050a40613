//! Subgame-perfect equilibria against their definition, and the laws that they obey.

use std::collections::BTreeSet;

use itertools::Itertools;
use srml_engine::{Event, Job, SolveJob, Tuning};
use srml_model::{Answer, Game, Ground, Profile, ProfileId, Question, Verdict, Verification};
use srml_testing::Seeded;

use crate::naive_payoffs::NaivePayoffs;
use crate::naive_subgames::{Tree, first_deviators};
use crate::payoffs::{
    answers, check_deviation, games_with_profiles, machine_of_profile, payoff_vectors, under,
};
use crate::{engine, events, solve, tuned_seeds, verify};

/// The games of [`Seeded::ending_game`] have `init` and three rounds.
const STEPS: usize = 4;

/// The small thresholds rule out backward induction, so that these games meet both methods.
fn ending_games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    tuned_seeds(2).step_by(2).map(|(seed, tuning)| (seed, Seeded::new(seed).ending_game(), tuning))
}

/// Most of these never end.
fn games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    games_with_profiles().step_by(4).map(|(seed, game, tuning)| (seed, under(&game, "spe"), tuning))
}

fn without_profiles(game: Game) -> Game {
    Game { profiles: Default::default(), ..game }
}

#[test]
fn in_a_game_that_ends_the_payoffs_are_those_of_a_listing_of_all_profiles() {
    let (mut subgames, mut threats) = (0, 0);
    for (seed, game, tuning) in ending_games() {
        let game = under(&game, "spe");
        let tree = Tree::new(&game, &[], STEPS);
        let equilibria = tree.equilibria();
        for answer in answers(&game, tuning) {
            let requirement = answer.question.requirement().unwrap().formula(&game);
            let runs = equilibria.iter().filter(|it| it.run.satisfies(&requirement)).collect_vec();
            let expected = runs.iter().map(|it| it.payoffs.raw.clone()).collect();
            assert_eq!(payoff_vectors(&game, &answer), expected, "seed {seed}");
            if let Some(witness) = &answer.witness {
                let is_listed = runs
                    .iter()
                    .any(|it| (0..STEPS).all(|step| it.run.at(step) == witness.run.at(step)));
                assert!(is_listed, "seed {seed}");
            }
            let has_no_run = answer.ground == Some(Ground::EveryRun);
            assert_eq!(
                answer.subgame.is_some(),
                equilibria.is_empty() && !has_no_run,
                "seed {seed}"
            );
            if let Some(history) = &answer.subgame {
                assert!(
                    Tree::new(&game, &history.states, STEPS).equilibria().is_empty(),
                    "seed {seed}"
                );
                subgames += usize::from(!history.states.is_empty());
            }
            threats += usize::from(answer.empty_threat.is_some());
        }
    }
    assert!(subgames >= 5 && threats >= 5, "{subgames} {threats}");
}

#[test]
fn backward_induction_finds_the_nash_equilibria_of_the_naive_solver() {
    for (seed, game, _) in ending_games().step_by(2) {
        let (naive, players) = (NaivePayoffs::new(&game), game.players().collect_vec());
        for answer in answers(&game, Tuning::default()) {
            let requirement = answer.question.requirement().unwrap().formula(&game);
            assert_eq!(
                payoff_vectors(&game, &answer),
                naive.outcomes(&requirement, &players),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn no_player_gains_after_any_history_of_the_strategies_behind_a_witness() {
    let mut checked = 0;
    for (seed, game, tuning) in games().chain(ending_games().step_by(3)) {
        let game = without_profiles(under(&game, "spe"));
        let mut engine = engine(&game, tuning);
        let found = solve(&mut engine, Question::all(&game)).answers;
        for Answer { witness, machine, .. } in
            found.into_iter().filter(|it| it.witness.is_some()).take(2)
        {
            let machine = machine.unwrap().unwrap();
            assert_eq!(first_deviators(&game, &machine), None, "seed {seed}");
            assert_eq!(
                verify(&mut engine, machine),
                Verification::Equilibrium(witness.unwrap()),
                "seed {seed}"
            );
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn a_profile_or_machine_is_rejected_after_a_shortest_history_at_which_a_player_gains() {
    let (id, mut lengths) = (ProfileId::new(0), BTreeSet::new());
    // With no strategies, every player leaves its variables as they are.
    let with_profile = |(seed, game, tuning): (u64, Game, Tuning)| {
        let strategies = game.modules.iter().map(|_| None).collect();
        let profiles = vec![Profile { name: "idle".into(), memory: Vec::new(), strategies }].into();
        (seed, Game { profiles, ..under(&game, "spe") }, tuning)
    };
    for (seed, game, tuning) in games().chain(ending_games().step_by(2).map(with_profile)) {
        if NaivePayoffs::new(&game).steps_to_illegal_move(&game.profiles[id]).is_some() {
            continue;
        }
        let (machine, mut engine) = (machine_of_profile(&game), engine(&game, tuning));
        let expected = first_deviators(&game, &machine);
        let job = Job::Solve(SolveJob::new(vec![Question::Profile(id)]));
        let Some(Event::Answer(answer)) = events(&mut engine, job).pop() else {
            panic!("seed {seed}")
        };
        assert_eq!(answer.verdict == Verdict::Yes, expected.is_none(), "seed {seed}");
        let of_machine = match verify(&mut engine, machine) {
            Verification::Equilibrium(_) => None,
            Verification::Unstable(deviation) => Some(*deviation),
            malformed @ Verification::Malformed { .. } => panic!("seed {seed}: {malformed:?}"),
        };
        for found in [answer.deviation, of_machine] {
            assert_eq!(
                found.as_ref().and_then(|it| it.history),
                expected.as_ref().map(|it| it.0),
                "seed {seed}"
            );
            let (Some(found), Some((length, deviators))) = (found, &expected) else { continue };
            assert!(
                deviators.contains(&found.players[0]) && found.step >= *length,
                "seed {seed}: {deviators:?} {found:?}"
            );
            check_deviation(&game, &found);
        }
        lengths.insert(expected.map(|it| it.0.min(2)));
    }
    assert_eq!(lengths.len(), 4, "{lengths:?}");
}

#[test]
fn each_is_a_nash_equilibrium_and_an_empty_threat_explains_any_difference() {
    let mut refusals = 0;
    for (seed, game, tuning) in games().chain(ending_games()) {
        let game = without_profiles(game);
        let [perfect, nash] = ["spe", "nash"].map(|it| answers(&under(&game, it), tuning));
        for (answer, nash) in perfect.iter().zip(&nash) {
            assert!(
                payoff_vectors(&game, answer).is_subset(&payoff_vectors(&game, nash)),
                "seed {seed}"
            );
            let needs_threat =
                perfect[0].witness.is_some() && answer.witness.is_none() && nash.witness.is_some();
            assert_eq!(answer.empty_threat.is_some(), needs_threat, "seed {seed}");
            let Some(threat) = &answer.empty_threat else { continue };
            let (equilibrium, deviator) = (&threat.deviation.run, threat.deviation.players[0]);
            assert!(payoff_vectors(&game, nash).contains(&equilibrium.payoffs.raw), "seed {seed}");
            check_deviation(&under(&game, "spe"), &threat.deviation);
            let Some(refusal) = &threat.refusal else { continue };
            check_deviation(&under(&game, "spe"), refusal);
            assert!(refusal.run.payoffs[deviator] <= equilibrium.payoffs[deviator], "seed {seed}");
            assert!(
                refusal.players != [deviator] && refusal.step > threat.deviation.step,
                "seed {seed}"
            );
            refusals += 1;
        }
    }
    assert!(refusals >= 10, "{refusals}");
}

#[test]
fn a_game_of_turns_always_has_one() {
    for (seed, tuning) in tuned_seeds(2).step_by(5) {
        let game = under(&Seeded::new(seed).game_of_turns(), "spe");
        let answer =
            solve(&mut engine(&game, tuning), vec![Question::NonEmptiness]).answers.remove(0);
        assert_eq!(answer.verdict, Verdict::Yes, "seed {seed}");
        assert_eq!(first_deviators(&game, &answer.machine.unwrap().unwrap()), None, "seed {seed}");
    }
}

#[test]
fn in_a_one_shot_game_every_nash_equilibrium_is_subgame_perfect() {
    let mut narrowed = 0;
    for (seed, game, tuning) in games() {
        let mut game = without_profiles(game);
        game.modules.iter_mut().for_each(|it| it.update.raw.clear());
        let [perfect, nash, all] =
            ["spe", "nash", "none"].map(|it| answers(&under(&game, it), tuning));
        for (perfect, nash) in perfect.iter().zip(&nash) {
            assert_eq!(payoff_vectors(&game, perfect), payoff_vectors(&game, nash), "seed {seed}");
        }
        narrowed +=
            usize::from(payoff_vectors(&game, &perfect[0]) != payoff_vectors(&game, &all[0]));
    }
    assert!(narrowed > 20, "{narrowed}");
}

#[test]
fn no_player_gains_by_playing_against_the_strategies_from_any_step() {
    let mut deviations = 0;
    for (seed, game, tuning) in games() {
        let game = without_profiles(game);
        let (mut engine, mut seeded) = (engine(&game, tuning), Seeded::new(seed));
        let answer = solve(&mut engine, vec![Question::NonEmptiness]).answers.remove(0);
        let Some(equilibrium) = answer.witness else { continue };
        for player in game.players() {
            let (step, mut moves) = (seeded.rng.usize(..3), Vec::new());
            let mut most = equilibrium.payoffs[player];
            for _ in 0..3 {
                let job = Job::Play {
                    equilibrium: equilibrium.clone(),
                    player,
                    step,
                    moves: moves.clone(),
                };
                let Some(Event::Played(play)) = events(&mut engine, job).pop() else {
                    panic!("seed {seed}")
                };
                // After its moves the player goes on with its strategy, so each move is one more deviation.
                assert!(play.trace.payoffs[player] <= most, "seed {seed}");
                most = play.trace.payoffs[player];
                deviations += usize::from(play.deviated_at.is_some());
                moves.push(seeded.pick(&play.options).values);
            }
        }
    }
    assert!(deviations > 100, "{deviations}");
}

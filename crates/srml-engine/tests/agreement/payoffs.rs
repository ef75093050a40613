//! Payoffs, concepts and profiles against their naive solver, and the laws between the concepts.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use srml_engine::{Event, Job, Lanes, SolveJob, Tuning};
use srml_model::{
    Answer, Concept, Deviation, Finding, Game, Ltl, Machine, MachineNode, ModuleId, Payoff,
    ProfileId, Question, Refusal, Requirement, State, Stop, Verdict, Verification,
};
use srml_testing::Seeded;

use crate::naive_payoffs::NaivePayoffs;
use crate::{engine, events, run, solve, tuned_seeds, verify};

const CONCEPTS: [&str; 5] = ["nash", "strong", "strong:2", "core", "none"];

/// The concepts take turns. Some of the profiles ask for illegal moves.
pub(crate) fn games_with_profiles() -> impl Iterator<Item = (u64, Game, Tuning)> {
    let game = |seed, tuning, make: fn(&mut Seeded) -> Game| {
        let lanes = [Lanes::Plain, Lanes::Sifting, Lanes::Both][seed as usize % 3];
        let game = under(&make(&mut Seeded::new(seed)), CONCEPTS[seed as usize % 5]);
        (seed, game, Tuning { lanes, ..tuning })
    };
    let with_measures = tuned_seeds(1)
        .step_by(3)
        .map(move |(seed, tuning)| game(seed, tuning, Seeded::measure_game));
    with_measures
        .chain(tuned_seeds(1).map(move |(seed, tuning)| game(seed, tuning, Seeded::payoff_game)))
}

fn games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    games_with_profiles()
        .map(|(seed, game, tuning)| (seed, Game { profiles: Default::default(), ..game }, tuning))
}

pub(crate) fn under(game: &Game, concept: &str) -> Game {
    Game { concept: concept.parse().unwrap(), ..game.clone() }
}

pub(crate) fn answers(game: &Game, tuning: Tuning) -> Vec<Answer> {
    solve(&mut engine(game, tuning), Question::all(game)).answers
}

/// Without payoffs, the winners tell them.
pub(crate) fn payoff_vectors(game: &Game, answer: &Answer) -> BTreeSet<Vec<Payoff>> {
    let outcomes = answer.outcomes.as_ref().unwrap();
    let of_winners = |winners: &Vec<ModuleId>| {
        game.modules.indices().map(|it| winners.contains(&it).into()).collect()
    };
    match game.has_payoffs() {
        true => outcomes.payoffs.iter().map(|it| it.raw.clone()).collect(),
        false => outcomes.winners.iter().map(of_winners).collect(),
    }
}

pub(crate) fn check_deviation(
    game: &Game,
    Deviation { run, players, step, deviation, .. }: &Deviation,
) {
    let [run, deviation] = [run, deviation].map(|it| game.replay(it.run.clone()).unwrap());
    assert!((1..=game.concept.largest_coalition()).contains(&players.len()));
    assert!(players.iter().all(|&it| deviation.payoffs[it] > run.payoffs[it]));
    assert!((0..*step).all(|it| run.run.at(it) == deviation.run.at(it)));
    let departs = |&it: &ModuleId| {
        game.modules[it].values(run.run.at(*step))
            != game.modules[it].values(deviation.run.at(*step))
    };
    let departing = game.players().filter(departs).collect_vec();
    assert!(!departing.is_empty());
    assert!(game.concept == Concept::Core || departing.iter().all(|it| players.contains(it)));
}

#[test]
fn verdicts_payoffs_and_conflicts_agree() {
    let mut seen = BTreeSet::new();
    for (seed, game, tuning) in games() {
        let (naive, players) = (NaivePayoffs::new(&game), game.players().collect_vec());
        for answer in answers(&game, tuning) {
            let requirement = answer.question.requirement().unwrap().formula(&game);
            let expected = naive.outcomes(&requirement, &players);
            let is_universal = matches!(answer.question, Question::ANash(_));
            assert_eq!(
                answer.verdict == Verdict::Yes,
                expected.is_empty() == is_universal,
                "seed {seed}"
            );
            assert_eq!(payoff_vectors(&game, &answer), expected, "seed {seed}");
            if let Some(witness) = &answer.witness {
                assert!(
                    expected.contains(&witness.payoffs.raw) && witness.run.satisfies(&requirement),
                    "seed {seed}"
                );
                let is_better = |other: &Vec<Payoff>| match game.has_payoffs() {
                    true => other.iter().sum::<Payoff>() > witness.payoffs.iter().sum(),
                    false => {
                        *other != witness.payoffs.raw
                            && other.iter().zip(&witness.payoffs).all(|(it, own)| it >= own)
                    }
                };
                assert!(
                    game.concept == Concept::None || !expected.iter().any(is_better),
                    "seed {seed}"
                );
                continue;
            }
            let conflict = answer.conflict.unwrap();
            assert!(naive.outcomes(&requirement, &conflict.players).is_empty(), "seed {seed}");
            for fewer in
                conflict.players.iter().copied().combinations(conflict.players.len().max(1) - 1)
            {
                assert!(
                    conflict.players.is_empty() || !naive.outcomes(&requirement, &fewer).is_empty(),
                    "seed {seed}"
                );
            }
            assert_eq!(conflict.example.is_none(), conflict.players.is_empty());
            if let Some(example) = &conflict.example {
                assert!(example.run.run.satisfies(&requirement), "seed {seed}");
                assert!(
                    example.players.iter().all(|it| conflict.players.contains(it)),
                    "seed {seed}"
                );
                check_deviation(&game, example);
                seen.insert((game.concept.to_string(), example.players.len() > 1));
            }
        }
    }
    assert_eq!(
        seen.len(),
        7,
        "each concept must have lone deviators, and coalitions if it allows them: {seen:?}"
    );
}

#[test]
fn stronger_concepts_have_fewer_equilibria() {
    let mut differences = [0; 3];
    for (seed, game, tuning) in games().step_by(2) {
        let each = |concept| {
            answers(&under(&game, concept), tuning)
                .iter()
                .map(|it| payoff_vectors(&game, it))
                .collect_vec()
        };
        let [strong, pairs, nash, core, none] =
            ["strong", "strong:2", "nash", "core", "none"].map(each);
        assert_eq!(each("strong:1"), nash, "seed {seed}");
        for (fewer, more) in
            [(&strong, &pairs), (&pairs, &nash), (&strong, &core), (&nash, &none), (&core, &none)]
        {
            assert!(
                fewer.iter().zip(more).all(|(fewer, more)| fewer.is_subset(more)),
                "seed {seed}"
            );
        }
        for (count, other) in differences.iter_mut().zip([nash, core, none]) {
            *count += usize::from(strong != other);
        }
    }
    assert!(differences.iter().all(|&it| it >= 3), "{differences:?}");
}

fn doubled(formula: &mut Ltl) {
    match formula {
        Ltl::Now(_) | Ltl::Step(_) => {}
        Ltl::Payoffs(_) => panic!("arithmetic on payoffs cannot be doubled"),
        Ltl::Not(it) | Ltl::Next(it) | Ltl::Eventually(it) | Ltl::Always(it) => doubled(it),
        Ltl::Chain(_, all) | Ltl::Until(all) => all.iter_mut().for_each(doubled),
        Ltl::Payoff(test) => {
            let test = Arc::make_mut(test);
            test.earnings.worths.iter_mut().for_each(|it| *it *= 2);
            test.bound *= 2;
        }
    }
}

#[test]
fn doubling_all_worths_and_bounds_changes_no_answer() {
    let has_only_worths = |game: &Game| {
        game.measures().next().is_none() && !game.properties.iter().any(Ltl::has_payoff_arithmetic)
    };
    for (seed, game, tuning) in games().filter(|it| has_only_worths(&it.1)) {
        let mut richer = game.clone();
        richer.goals.iter_mut().for_each(|it| it.worth *= 2);
        richer.properties.iter_mut().for_each(doubled);
        for (before, after) in answers(&game, tuning).iter().zip(answers(&richer, tuning)) {
            let twice = payoff_vectors(&game, before)
                .into_iter()
                .map(|it| it.iter().map(|it| 2 * it).collect());
            assert_eq!(
                (&before.verdict, twice.collect()),
                (&after.verdict, payoff_vectors(&richer, &after)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn an_answer_depends_neither_on_the_lane_nor_on_other_questions() {
    for (seed, game, tuning) in games() {
        let plain = answers(&game, Tuning { lanes: Lanes::Plain, ..tuning });
        let sifting = Tuning {
            lanes: Lanes::Sifting,
            first_sifted_table: 1 << 8,
            cluster_nodes: 20,
            ..tuning
        };
        assert_eq!(answers(&game, sifting), plain, "seed {seed}");
        let one = &plain[1 + seed as usize % 4];
        assert_eq!(
            solve(&mut engine(&game, tuning), vec![one.question.clone()]).answers[0],
            *one,
            "seed {seed}"
        );
    }
}

#[test]
fn strategies_pass_verification_and_no_play_against_them_gains() {
    let (mut joint_punishments, mut punished) = (0, 0);
    for (seed, game, tuning) in games() {
        let (mut engine, mut seeded) = (engine(&game, tuning), Seeded::new(seed));
        let answers = solve(&mut engine, Question::all(&game)).answers;
        for Answer { witness, machine, .. } in
            answers.iter().filter(|it| it.witness.is_some()).cloned()
        {
            let machine = machine.unwrap().unwrap();
            let absent = machine
                .nodes
                .iter()
                .map(|node| game.players().filter(|&it| node.play[it].is_none()).count());
            joint_punishments += usize::from(absent.max() > Some(1));
            assert_eq!(
                verify(&mut engine, machine),
                Verification::Equilibrium(witness.unwrap()),
                "seed {seed}"
            );
        }
        for payoffs in payoff_vectors(&game, &answers[0]) {
            let job = Job::RunPaying {
                requirement: Requirement::Nothing,
                payoffs: payoffs.clone().into(),
            };
            let Some(Event::Run(equilibrium)) = events(&mut engine, job).pop() else { panic!() };
            assert_eq!(equilibrium.payoffs.raw, payoffs, "seed {seed}");
            for player in game.losers(&equilibrium) {
                let (step, mut moves) = (seeded.rng.usize(..3), Vec::new());
                for _ in 0..3 {
                    let job = Job::Play {
                        equilibrium: equilibrium.clone(),
                        player,
                        step,
                        moves: moves.clone(),
                    };
                    let (mut events, outcome) = run(&mut engine, job);
                    let Some(Event::Played(play)) = events.pop() else {
                        assert_eq!(outcome, Err(Refusal::NoPunishments(game.concept).into()));
                        assert!(!game.concept.has_punishments());
                        break;
                    };
                    assert!(
                        play.trace.payoffs[player] <= equilibrium.payoffs[player],
                        "seed {seed}"
                    );
                    punished += usize::from(play.deviated_at.is_some());
                    moves.push(seeded.pick(&play.options).values);
                }
            }
        }
    }
    assert!(joint_punishments >= 10 && punished > 100, "{joint_punishments}, {punished}");
}

#[test]
fn verify_rejects_what_only_a_weaker_concept_accepts() {
    let mut rejected = BTreeSet::new();
    for (seed, game, tuning) in games().filter(|it| it.1.concept != Concept::None) {
        let (naive, players) = (NaivePayoffs::new(&game), game.players().collect_vec());
        // Machines under `strong` have edges for every coalition, and those under `none` only a
        // run.
        let (maker, checker) = match game.concept {
            Concept::Core => ("none", "core"),
            _ => ("strong", "nash"),
        };
        for Answer { question, witness, machine, .. } in answers(&under(&game, maker), tuning) {
            let (Some(witness), Some(Ok(machine))) = (witness, machine) else { continue };
            let checked = under(&game, checker);
            let is_stable = checker == "nash"
                || naive
                    .outcomes(&question.requirement().unwrap().formula(&game), &players)
                    .contains(&witness.payoffs.raw);
            match verify(&mut engine(&checked, tuning), machine) {
                Verification::Unstable(deviation) => {
                    assert!(!is_stable, "seed {seed}");
                    check_deviation(&checked, &deviation);
                    rejected.insert(deviation.players.len().min(2));
                }
                other => assert_eq!(
                    (other, is_stable),
                    (Verification::Equilibrium(witness), true),
                    "seed {seed}"
                ),
            }
        }
    }
    assert_eq!(rejected.len(), 2);
}

/// The game's one profile as a machine, with an edge for every joint move.
pub(crate) fn machine_of_profile(game: &Game) -> Machine {
    let profile = &game.profiles[ProfileId::new(0)];
    let mut numbered = indexmap::IndexSet::from([(None::<State>, vec![0; profile.memory.len()])]);
    let mut nodes = Vec::new();
    while let Some((from, mut memory)) = numbered.get_index(nodes.len()).cloned() {
        let mut play = srml_model::IndexVec::from_vec(vec![None; game.modules.len()]);
        for player in game.players() {
            play[player] =
                Some(game.follow_after_any_history(profile, player, from.as_ref(), &mut memory));
        }
        let edge =
            |state: State| (state.clone(), numbered.insert_full((Some(state), memory.clone())).0);
        nodes.push(MachineNode { play, next: game.successors(from.as_ref()).map(edge).collect() });
    }
    Machine { nodes }
}

#[test]
fn verify_rejects_a_machine_just_if_a_coalition_gains_under_each_concept() {
    let mut seen = BTreeSet::new();
    for (seed, game, tuning) in games_with_profiles() {
        let (naive, profile) = (NaivePayoffs::new(&game), &game.profiles[ProfileId::new(0)]);
        if naive.steps_to_illegal_move(profile).is_some() {
            continue;
        }
        match verify(&mut engine(&game, tuning), machine_of_profile(&game)) {
            Verification::Equilibrium(run) => {
                assert!(naive.deviators(profile, &run.payoffs).is_empty(), "seed {seed}");
                seen.insert((game.concept.to_string(), true));
            }
            Verification::Unstable(found) => {
                assert!(
                    naive.deviators(profile, &found.run.payoffs).contains(&found.players),
                    "seed {seed}"
                );
                check_deviation(&game, &found);
                seen.insert((game.concept.to_string(), false));
            }
            malformed => panic!("seed {seed}: {malformed:?}"),
        }
    }
    for name in CONCEPTS.map(str::to_owned) {
        assert!(seen.contains(&(name.clone(), true)), "{name}: {seen:?}");
        assert_eq!(seen.contains(&(name.clone(), false)), name != "none", "{name}: {seen:?}");
    }
}

#[test]
fn profiles_and_illegal_moves_agree() {
    let (id, mut seen) = (ProfileId::new(0), BTreeSet::new());
    for (seed, game, tuning) in games_with_profiles() {
        let (naive, profile) = (NaivePayoffs::new(&game), &game.profiles[id]);
        let job = Job::Solve(SolveJob::new(vec![Question::Profile(id)]));
        let answer = match run(&mut engine(&game, tuning), job) {
            (mut events, Ok(())) => {
                let Some(Event::Answer(answer)) = events.pop() else { panic!("seed {seed}") };
                answer
            }
            (_, Err(Stop::OutOfRange(error))) => {
                assert_eq!(
                    Some(error.states.len()),
                    naive.steps_to_illegal_move(profile),
                    "seed {seed}"
                );
                seen.insert(format!("illegal after {}", error.states.len().min(2)));
                continue;
            }
            (_, other) => panic!("seed {seed}: {other:?}"),
        };
        assert_eq!(naive.steps_to_illegal_move(profile), None, "seed {seed}");
        let payoffs = answer.witness.unwrap().payoffs;
        assert!(game.players().all(|player| naive.can_bring_about(
            profile,
            &[],
            naive.pays(player, |it| it == payoffs[player])
        )));
        let deviators = naive.deviators(profile, &payoffs);
        assert_eq!(answer.verdict == Verdict::Yes, deviators.is_empty(), "seed {seed}");
        assert_eq!(answer.deviation.is_none(), deviators.is_empty(), "seed {seed}");
        seen.insert(format!(
            "{} deviate",
            answer.deviation.as_ref().map_or(0, |it| it.players.len().min(2))
        ));
        if let Some(deviation) = &answer.deviation {
            let is_inside =
                |other: &&Vec<ModuleId>| other.iter().all(|it| deviation.players.contains(it));
            assert_eq!(
                deviators.iter().filter(is_inside).collect_vec(),
                [&deviation.players],
                "seed {seed}"
            );
            check_deviation(&game, deviation);
        }
    }
    assert_eq!(seen.len(), 6, "{seen:?}");
}

#[test]
fn what_players_can_force_and_guarantee_agrees() {
    let mut forced = [0, 0];
    for (seed, game, tuning) in games() {
        let (naive, mut engine) = (NaivePayoffs::new(&game), engine(&game, tuning));
        for (players, property) in
            game.players().powerset().cartesian_product(game.properties.indices())
        {
            let expected = naive.forces(&players, game.properties[property].clone());
            let last = events(
                &mut engine,
                Job::Solve(SolveJob::new(vec![Question::Force { players, property }])),
            )
            .pop();
            assert!(
                matches!(last, Some(Event::Answer(it)) if it.verdict == expected.into()),
                "seed {seed}"
            );
            forced[usize::from(expected)] += 1;
        }
        let found = events(&mut engine, Job::Analyse { describe: true });
        for player in game.players().filter(|_| game.has_payoffs()) {
            let is_sure =
                |&least: &Payoff| naive.forces(&[player], naive.pays(player, |it| it >= least));
            let expected = Finding::Guarantee(
                player,
                naive.totals(player).into_iter().rfind(is_sure).unwrap(),
            );
            assert!(
                found.iter().any(|it| matches!(it, Event::Finding(it) if *it == expected)),
                "seed {seed}"
            );
        }
    }
    assert!(forced.iter().all(|&it| it > 100), "{forced:?}");
}

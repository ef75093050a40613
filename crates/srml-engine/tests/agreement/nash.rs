//! Nash equilibria without payoffs, and their strategies, against the naive solver.

use std::collections::BTreeSet;
use std::sync::Arc;

use srml_automata::{Determinism, Translator};
use srml_bdd::{Manager, Size};
use srml_engine::{Event, Job};
use srml_model::{
    Answer, IndexVec, Ltl, Machine, MachineFault, MachineNode, ModuleId, Question, Requirement,
    State, Verdict, Verification,
};
use srml_testing::Seeded;

use crate::naive::{Naive, Role};
use crate::{check_deviation, engine, events, games, solve, tuned_games, verify};

#[test]
fn verdicts_outcomes_and_conflicts_agree() {
    let (mut without_equilibrium, mut with_losers) = (0, 0);
    for (seed, game, mut engine) in games() {
        let naive = Naive::new(&game);
        let results = solve(&mut engine, Question::all(&game));
        assert_eq!(
            results.reachable_states,
            Some((naive.reachable().len() - 1).to_string()),
            "seed {seed}"
        );
        let exists = results.answers[0].verdict == Verdict::Yes;
        without_equilibrium += usize::from(!exists);
        for Answer {
            question, verdict, vacuous, witness, conflict, outcomes, never_winners, ..
        } in &results.answers
        {
            let (requirement, is_universal) = (
                question.requirement().unwrap().formula(&game),
                matches!(question, Question::ANash(_)),
            );
            let expected = naive.outcomes(&requirement);
            assert_eq!(
                *verdict == Verdict::Yes,
                expected.is_empty() == is_universal,
                "seed {seed}"
            );
            assert_eq!(*vacuous, is_universal && !exists, "seed {seed}");
            assert_eq!(
                BTreeSet::from_iter(outcomes.clone().unwrap().winners),
                expected,
                "seed {seed}"
            );
            if let Some(witness) = witness {
                let covers =
                    |other: &&Vec<ModuleId>| witness.winners.iter().all(|it| other.contains(it));
                assert_eq!(
                    Vec::from_iter(expected.iter().filter(covers)),
                    [&witness.winners],
                    "seed {seed}"
                );
                let mut hopeless = game.losers(witness);
                hopeless.retain(|&it| !naive.has_run(&game.winning(it), |_| Role::Free));
                assert_eq!(*never_winners, hopeless, "seed {seed}");
                with_losers += usize::from(!game.losers(witness).is_empty());
                continue;
            }
            let conflict = conflict.as_ref().unwrap();
            assert!(!naive.can_all_be_content(&requirement, &conflict.players), "seed {seed}");
            for dropped in 0..conflict.players.len() {
                let mut fewer = conflict.players.clone();
                fewer.remove(dropped);
                assert!(naive.can_all_be_content(&requirement, &fewer), "seed {seed}: not minimal");
            }
            assert_eq!(conflict.example.is_none(), conflict.players.is_empty());
            if let Some(example) = &conflict.example {
                assert!(
                    example.run.run.satisfies(&requirement)
                        && conflict.players.contains(&example.players[0])
                );
                check_deviation(&game, example);
            }
        }
    }
    assert!(without_equilibrium >= 3 && with_losers > 100, "{without_equilibrium}, {with_losers}");
}

/// Such goals and properties are followed by guessing for as long as nobody has to be punished.
#[test]
fn verdicts_agree_where_automata_are_not_deterministic() {
    let manager = Manager::new(
        Size { nodes: 1 << 22, collections: usize::MAX, ..Size::SMALL },
        Arc::default(),
    );
    let mut nondeterministic = 0;
    for (seed, mut game, tuning) in tuned_games().filter(|(seed, ..)| seed % 5 == 0) {
        let formula = Seeded::new(seed).far_sighted_ltl(game.variables.len());
        let monitor = Translator::new(&&manager)
            .monitor(&formula, Determinism::WithinSteps(tuning.translation_steps));
        nondeterministic += usize::from(!monitor.is_deterministic());
        match game.players().next().filter(|_| seed % 2 == 0) {
            Some(player) => game.goals[game.modules[player].goals[0]].formula = formula,
            None => game.properties = vec![formula].into(),
        }
        let naive = Naive::new(&game);
        let mut engine = engine(&game, tuning);
        for Answer { question, witness, .. } in solve(&mut engine, Question::all(&game)).answers {
            let expected = naive.outcomes(&question.requirement().unwrap().formula(&game));
            assert_eq!(witness.is_none(), expected.is_empty(), "seed {seed}");
            assert!(witness.is_none_or(|it| expected.contains(&it.winners)), "seed {seed}");
        }
    }
    assert!(nondeterministic >= 10, "{nondeterministic}");
}

#[test]
fn every_outcome_has_a_run_on_which_deviations_are_punished() {
    let mut punished = 0;
    for (seed, game, mut engine) in games() {
        let (mut seeded, requirement) = (Seeded::new(seed), Requirement::Nothing);
        let Some(Event::Outcomes(outcomes)) = events(&mut engine, Job::Outcomes(requirement)).pop()
        else {
            panic!()
        };
        for winners in outcomes.winners {
            let job = Job::RunWith { requirement, winners: winners.clone() };
            let Some(Event::Run(equilibrium)) = events(&mut engine, job).pop() else { panic!() };
            assert_eq!(equilibrium.winners, winners);
            for player in game.losers(&equilibrium) {
                let (step, mut moves) = (seeded.rng.usize(..4), Vec::new());
                for _ in 0..4 {
                    let job = Job::Play {
                        equilibrium: equilibrium.clone(),
                        player,
                        step,
                        moves: moves.clone(),
                    };
                    let Some(Event::Played(play)) = events(&mut engine, job).pop() else {
                        panic!()
                    };
                    assert!(!play.trace.winners.contains(&player), "seed {seed}");
                    let played = |at| game.modules[player].values(play.trace.run.at(at)).to_vec();
                    assert_eq!(Vec::from_iter((step..play.next_step).map(played)), moves);
                    punished += usize::from(play.deviated_at.is_some());
                    moves.push(seeded.pick(&play.options).values);
                }
            }
        }
    }
    assert!(punished > 100);
}

#[test]
fn verify_accepts_synthesised_machines_and_names_a_broken_node() {
    for (seed, game, mut engine) in games() {
        for answer in solve(&mut engine, Question::all(&game)).answers {
            let Some(witness) = answer.witness else { continue };
            let mut machine = answer.machine.unwrap().unwrap();
            assert_eq!(
                verify(&mut engine, machine.clone()),
                Verification::Equilibrium(witness),
                "seed {seed}"
            );
            let last = machine.nodes.len() - 1;
            machine.nodes[last].next.pop();
            let Verification::Malformed { node, fault } = verify(&mut engine, machine) else {
                panic!("seed {seed}")
            };
            assert!(
                node == last && matches!(fault, MachineFault::NoEdge { .. }),
                "seed {seed}: node {node}, {fault:?}"
            );
        }
    }
}

#[test]
fn verify_judges_arbitrary_machines_in_line_with_the_naive_solver() {
    let (mut accepted, mut rejected) = (0, 0);
    for (seed, game, mut engine) in games() {
        let (naive, mut seeded) = (Naive::new(&game), Seeded::new(seed));
        let states = naive.reachable();
        let node = |from: &Option<_>| {
            let mut play: IndexVec<ModuleId, _> = vec![None; game.modules.len()].into();
            for player in game.players() {
                let moves = Vec::from_iter(game.moves(player, from.as_ref()));
                play[player] = Some(seeded.pick(&moves).values);
            }
            let edge = |to: State| (to.clone(), states.get_index_of(&Some(to)).unwrap());
            MachineNode { play, next: game.successors(from.as_ref()).map(edge).collect() }
        };
        let machine = Machine { nodes: states.iter().map(node).collect() };
        match verify(&mut engine, machine) {
            Verification::Equilibrium(run) => {
                assert!(naive.outcomes(&Ltl::TRUE).contains(&run.winners), "seed {seed}");
                accepted += 1;
            }
            Verification::Unstable(deviation) => {
                check_deviation(&game, &deviation);
                rejected += 1;
            }
            Verification::Malformed { node, fault } => {
                panic!("seed {seed}: node {node}, {fault:?}")
            }
        }
    }
    assert!(accepted > 20 && rejected > 20, "{accepted}, {rejected}");
}

//! The engine against a naive solver, on seeded games.

mod naive;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use naive::{Naive, Role};
use srml_automata::{Determinism, Translator};
use srml_bdd::{Manager, Size};
use srml_engine::{Engine, Event, Job};
use srml_model::{
    Answer, Deviation, Finding, Game, Machine, MachineNode, Power, Question, Results, Subject,
    Triviality, Verdict, Verification,
};
use srml_testing::Seeded;

/// `SRML_SEEDS` asks for a longer search.
fn games() -> impl Iterator<Item = (u64, Game, Engine)> {
    let count = std::env::var("SRML_SEEDS").map_or(250, |it| it.parse().unwrap());
    (0..count).map(|seed| {
        let game = Seeded::new(seed).game();
        (seed, game.clone(), Engine::new(Arc::new(game), 1 << 14))
    })
}

fn events(engine: &mut Engine, job: Job) -> Vec<Event> {
    let mut events = Vec::new();
    engine
        .run(job, Duration::from_secs(600), &AtomicBool::new(false), |it| events.push(it))
        .unwrap();
    events
}

fn solve(engine: &mut Engine, questions: Vec<Question>) -> Results {
    let mut results = Results::default();
    let job =
        Job::Solve { questions, strategies: true, outcomes: true, explanation_time: Duration::MAX };
    events(engine, job).into_iter().for_each(|event| event.record_in(&mut results));
    results
}

fn verify(engine: &mut Engine, machine: Machine) -> Verification {
    let Some(Event::Verified(verification)) = events(engine, Job::Verify(machine)).pop() else {
        panic!()
    };
    verification
}

fn check_deviation(game: &Game, Deviation { run, player, step, deviation }: &Deviation) {
    let goal = &game.modules[*player].goal;
    assert!(!run.run.satisfies(goal) && deviation.run.satisfies(goal));
    assert!((0..*step).all(|it| run.run.at(it) == deviation.run.at(it)));
    for other in game.players() {
        let values = |run: &srml_model::Run| game.modules[other].values(run.at(*step)).to_vec();
        assert_eq!(values(&run.run) == values(&deviation.run), other != *player);
    }
}

#[test]
fn verdicts_outcomes_and_conflicts_agree() {
    let (mut without_equilibrium, mut with_losers) = (0, 0);
    for (seed, game, mut engine) in games() {
        let naive = Naive::new(&game);
        let results = solve(&mut engine, Question::all(1));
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
            let (claim, is_universal) =
                (question.claim(&game), matches!(question, Question::ANash(_)));
            let expected = naive.outcomes(&claim);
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
                    |other: &&Vec<usize>| witness.winners.iter().all(|it| other.contains(it));
                assert_eq!(
                    Vec::from_iter(expected.iter().filter(covers)),
                    [&witness.winners],
                    "seed {seed}"
                );
                let mut hopeless = game.losers(witness);
                hopeless.retain(|&it| !naive.has_run(&game.modules[it].goal, |_| Role::Free));
                assert_eq!(*never_winners, hopeless, "seed {seed}");
                with_losers += usize::from(!game.losers(witness).is_empty());
                continue;
            }
            let conflict = conflict.as_ref().unwrap();
            assert!(!naive.can_all_be_content(&claim, &conflict.players), "seed {seed}");
            for dropped in 0..conflict.players.len() {
                let mut fewer = conflict.players.clone();
                fewer.remove(dropped);
                assert!(naive.can_all_be_content(&claim, &fewer), "seed {seed}: not minimal");
            }
            assert_eq!(conflict.example.is_none(), conflict.players.is_empty());
            if let Some(example) = &conflict.example {
                assert!(
                    example.run.run.satisfies(&claim) && conflict.players.contains(&example.player)
                );
                check_deviation(&game, example);
            }
        }
    }
    assert!(without_equilibrium >= 3 && with_losers > 100, "{without_equilibrium}, {with_losers}");
}

/// Such goals and properties stay Büchi automata for as long as nobody has to be punished.
#[test]
fn verdicts_agree_where_automata_are_not_deterministic() {
    let manager = Manager::new(
        Size { nodes: 1 << 22, collections: usize::MAX, ..Size::SMALL },
        Arc::default(),
    );
    let mut nondeterministic = 0;
    for (seed, mut game, _) in games().filter(|(seed, ..)| seed % 5 == 0) {
        let formula = Seeded::new(seed).far_sighted_ltl(game.variables.len());
        let monitor = Translator::new(&manager).monitor(&formula, Determinism::WhereCheap);
        nondeterministic += usize::from(!monitor.is_deterministic());
        match game.players().next().filter(|_| seed % 2 == 0) {
            Some(player) => game.modules[player].goal = formula,
            None => game.properties = vec![formula],
        }
        let naive = Naive::new(&game);
        let mut engine = Engine::new(Arc::new(game.clone()), 1 << 14);
        for Answer { question, witness, .. } in solve(&mut engine, Question::all(1)).answers {
            let expected = naive.outcomes(&question.claim(&game));
            assert_eq!(witness.is_none(), expected.is_empty(), "seed {seed}");
            assert!(witness.is_none_or(|it| expected.contains(&it.winners)), "seed {seed}");
        }
    }
    assert!(nondeterministic >= 10, "{nondeterministic}");
}

#[test]
fn a_question_asked_alone_gets_the_same_answer() {
    for (seed, game, mut engine) in games() {
        let all = solve(&mut engine, Question::all(1));
        let alone = solve(&mut Engine::new(Arc::new(game), 1 << 14), vec![Question::ANash(0)]);
        let summary = |it: &Answer| (it.verdict.clone(), it.vacuous, it.outcomes.clone());
        assert_eq!(summary(&alone.answers[0]), summary(&all.answers[2]), "seed {seed}");
    }
}

#[test]
fn every_outcome_has_a_run_on_which_deviations_are_punished() {
    let mut punished = 0;
    for (seed, game, mut engine) in games() {
        let (mut seeded, question) = (Seeded::new(seed), Question::NonEmptiness);
        let Some(Event::Outcomes(outcomes)) = events(&mut engine, Job::Outcomes(question)).pop()
        else {
            panic!()
        };
        for winners in outcomes.winners {
            let job = Job::RunWith { question, winners: winners.clone() };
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
    for (seed, _, mut engine) in games() {
        for answer in solve(&mut engine, Question::all(1)).answers {
            let Some(witness) = answer.witness else { continue };
            let mut machine = answer.machine.unwrap().unwrap();
            assert_eq!(
                verify(&mut engine, machine.clone()),
                Verification::Equilibrium(witness),
                "seed {seed}"
            );
            let last = machine.nodes.len() - 1;
            machine.nodes[last].next.pop();
            let Verification::Malformed(message) = verify(&mut engine, machine) else {
                panic!("seed {seed}")
            };
            assert!(
                message.starts_with(&format!("node {last}: `next` lacks")),
                "seed {seed}: {message}"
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
            let mut play = vec![None; game.modules.len()];
            game.players()
                .for_each(|it| play[it] = Some(seeded.pick(&game.moves(it, from.as_ref())).values));
            let edge =
                |to: srml_model::State| (to.clone(), states.get_index_of(&Some(to)).unwrap());
            MachineNode { play, next: game.successors(from.as_ref()).map(edge).collect() }
        };
        let machine = Machine { nodes: states.iter().map(node).collect() };
        match verify(&mut engine, machine) {
            Verification::Equilibrium(run) => {
                assert!(
                    naive.outcomes(&srml_model::Ltl::TRUE).contains(&run.winners),
                    "seed {seed}"
                );
                accepted += 1;
            }
            Verification::Unstable(deviation) => {
                check_deviation(&game, &deviation);
                rejected += 1;
            }
            Verification::Malformed(message) => panic!("seed {seed}: {message}"),
        }
    }
    assert!(accepted > 20 && rejected > 20, "{accepted}, {rejected}");
}

#[test]
fn findings_agree() {
    for (seed, game, mut engine) in games() {
        let naive = Naive::new(&game);
        let findings = events(&mut engine, Job::Analyse { describe: true }).into_iter();
        let findings = Vec::from_iter(
            findings.filter_map(|it| if let Event::Finding(it) = it { Some(it) } else { None }),
        );
        let states = Vec::from_iter(naive.reachable().into_iter().flatten());
        for player in game.players() {
            let goal = &game.modules[player].goal;
            let possible = naive.has_run(goal, |_| Role::Free);
            let power = match (possible, naive.duel(player, true).0) {
                (false, _) => Power::Never,
                (true, true) => Power::Alone,
                (true, false) => Power::NeedsOthers,
            };
            assert!(findings.contains(&Finding::Power(player, power)), "seed {seed}");
            let says = |kinds: [Triviality; 2]| {
                kinds
                    .iter()
                    .any(|&it| findings.contains(&Finding::Trivial(Subject::Goal(player), it)))
            };
            assert_eq!(
                says([Triviality::NoRun, Triviality::Unsatisfiable]),
                !possible,
                "seed {seed}"
            );
            let avoidable = naive.has_run(&goal.clone().negated(), |_| Role::Free);
            assert_eq!(says([Triviality::EveryRun, Triviality::Valid]), !avoidable, "seed {seed}");
            for (command, it) in game.modules[player].update.iter().enumerate() {
                let finding = Finding::NeverEnabled { module: player, init: false, command };
                assert_eq!(
                    findings.contains(&finding),
                    !states.iter().any(|state| it.guard.holds(state)),
                    "seed {seed}"
                );
            }
        }
    }
}

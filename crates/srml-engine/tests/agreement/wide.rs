//! Games with far more moves than could be listed.

use std::sync::Arc;

use srml_engine::{Event, Job, Tuning};
use srml_model::{
    Assigned, Command, Comparison, Domain, Game, Goal, GoalId, Ltl, Machine, MachineFault,
    MachineNode, Module, ModuleId, Prop, Question, Refusal, Relation, State, Term, VarId, VarRange,
    Variable, Verdict, Verification,
};

use crate::{check_deviation, engine, events, run, solve, verify};

const WORD: Domain = Domain::Range { low: 0, high: u32::MAX as i64 };

fn number(player: usize) -> Term {
    Term::Var(VarId::new(player), WORD)
}

fn always(left: Term, relation: Relation, right: Term) -> Ltl {
    Ltl::Always(Box::new(Ltl::Now(Prop::Compare(Arc::new(Comparison { left, relation, right })))))
}

/// Two players who each pick any 32-bit number at every step.
fn pickers(goals: [Ltl; 2]) -> Game {
    let module = |index: usize| {
        let assignments = vec![(VarId::new(index), Assigned::Any)];
        let commands = vec![Command { guard: Prop::Const(true), assignments }];
        Module {
            measure: None,
            name: format!("p{index}"),
            variables: VarRange::new(index..index + 1),
            init: commands.clone().into(),
            update: commands.into(),
            goals: vec![GoalId::new(index)],
        }
    };
    Game {
        variables: ["x", "y"]
            .map(|it| Variable { name: it.into(), domain: WORD })
            .into_iter()
            .collect(),
        symbols: Vec::new(),
        modules: (0..2).map(module).collect(),
        environment: None,
        goals: goals.into_iter().map(Goal::plain).collect(),
        ..Game::default()
    }
}

#[test]
fn the_one_profitable_move_among_billions_is_found() {
    let shifted = Term::Sum([number(1), Term::Number(3_000_000_000)].into());
    let guesses = always(number(0), Relation::Equal, Term::Remainder(Arc::new(shifted), 1 << 32));
    let Ltl::Always(at_first) = guesses else { unreachable!() };
    let game = pickers([(*at_first).clone(), at_first.negated()]);
    let results = solve(&mut engine(&game, Tuning::default()), vec![Question::NonEmptiness]);
    assert_eq!(results.reachable_states, Some((1u128 << 64).to_string()));
    assert_eq!(results.answers[0].verdict, Verdict::No);
    check_deviation(&game, results.answers[0].conflict.as_ref().unwrap().example.as_ref().unwrap());
}

#[test]
fn machines_plays_and_expansions_list_no_more_than_they_can_hold() {
    let less = always(number(0), Relation::Less, number(1));
    let game = pickers([less.clone(), less.negated()]);
    let mut engine = engine(&game, Tuning::default());
    let answer = solve(&mut engine, vec![Question::NonEmptiness]).answers.remove(0);
    assert!(answer.machine.unwrap().is_err());

    let (equilibrium, player) = (answer.witness.unwrap(), ModuleId::new(0));
    let job = Job::Play { equilibrium, player, step: 0, moves: vec![vec![4_000_000_000]] };
    let Some(Event::Played(play)) = events(&mut engine, job).pop() else { panic!() };
    assert_eq!(play.trace.run.at(0)[0], 4_000_000_000);
    assert_eq!((play.options.len(), play.has_more_options), (64, true));

    let play = vec![Some(vec![0]); 2].into();
    let nodes = vec![MachineNode { play, next: vec![(State(vec![0, 0]), 0)] }];
    let fault = MachineFault::NoEdge { state: State(vec![1, 0]), deviators: vec![player] };
    assert_eq!(verify(&mut engine, Machine { nodes }), Verification::Malformed { node: 0, fault });

    assert_eq!(run(&mut engine, Job::Expand).1, Err(Refusal::ExpansionTooLarge.into()));
}

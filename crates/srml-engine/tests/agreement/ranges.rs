//! Range errors against a breadth-first search on explicit states.

use std::collections::BTreeSet;

use srml_engine::{Event, Job};
use srml_model::{FaultKind, Game, Ltl, State, Stop};

use crate::{engine, run, seeded_typed_games};

fn has_fault(game: &Game, state: &State) -> bool {
    fn in_formula(formula: &Ltl, state: &State) -> bool {
        matches!(formula, Ltl::Now(prop) if prop.evaluate(state).is_err())
            || formula.operands().iter().any(|it| in_formula(it, state))
    }
    let in_reaction = |environment| {
        game.successors(Some(state)).any(|mut seen| {
            game.set(&mut seen, environment, game.modules[environment].values(state));
            game.fault_in_commands(environment, Some(&seen)).is_some()
        })
    };
    game.players().any(|it| game.fault_in_commands(it, Some(state)).is_some())
        || game.formulas().any(|it| in_formula(it, state))
        || game.environment.is_some_and(in_reaction)
}

/// The number of states of a shortest run that ends in a fault.
pub(crate) fn steps_to_fault(game: &Game) -> Option<usize> {
    if game.modules.indices().any(|it| game.fault_in_commands(it, None).is_some()) {
        return Some(0);
    }
    let mut reached = BTreeSet::from_iter(game.successors(None));
    for steps in 1.. {
        if reached.iter().any(|state| has_fault(game, state)) {
            return Some(steps);
        }
        let next = BTreeSet::from_iter(reached.iter().flat_map(|it| game.successors(Some(it))));
        if next.is_subset(&reached) {
            break;
        }
        reached.extend(next);
    }
    None
}

#[test]
fn a_fault_is_found_by_a_shortest_run_and_ends_every_job() {
    let mut kinds = BTreeSet::new();
    for (seed, game, tuning) in seeded_typed_games(8) {
        let mut engine = engine(&game, tuning);
        let error = match run(&mut engine, Job::CheckRanges).1 {
            Ok(()) => None,
            Err(Stop::OutOfRange(error)) => Some(error),
            Err(other) => panic!("seed {seed}: {other}"),
        };
        assert_eq!(error.as_ref().map(|it| it.states.len()), steps_to_fault(&game), "seed {seed}");
        let Some(error) = error else { continue };
        let is_index = matches!(error.fault.kind, FaultKind::Index { .. });
        kinds.insert((error.states.len().min(2), is_index, error.seen_by_environment.is_some()));
        for job in [Job::Analyse { describe: false }, Job::Expand] {
            let (events, outcome) = run(&mut engine, job);
            assert_eq!(outcome, Err(Stop::OutOfRange(error.clone())), "seed {seed}");
            assert!(events.iter().all(|it| matches!(it, Event::Progress(_))), "seed {seed}");
        }
    }
    assert_eq!(kinds.len(), 9, "{kinds:?}");
}

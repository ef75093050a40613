//! The grounds of verdicts, and what holds losers back, against the naive solver.

use std::collections::HashSet;
use std::mem::discriminant;

use itertools::Itertools;
use srml_engine::Tuning;
use srml_model::{Concept, Game, Ground, ModuleId, Question, Restraint, Trace};
use srml_testing::Seeded;

use crate::naive_payoffs::NaivePayoffs;
use crate::{engine, solve, tuned_games, tuned_seeds, typed_games};

/// Plain games, typed ones and ones with payoffs, under the concepts in turn.
fn games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    let paying = tuned_seeds(2).map(|(seed, it)| (seed, Seeded::new(seed).payoff_game(), it));
    let all = tuned_games().chain(typed_games()).chain(paying).step_by(3);
    let concepts = ["nash", "core", "strong", "nash", "none", "core", "strong:2"];
    all.zip(concepts.into_iter().cycle()).map(|((seed, game, tuning), concept)| {
        let concept = concept.parse().unwrap();
        (seed, Game { concept, profiles: Default::default(), ..game }, tuning)
    })
}

fn is_true(
    (game, naive): (&Game, &NaivePayoffs),
    witness: &Trace,
    loser: ModuleId,
    restraint: Option<&Restraint>,
) -> bool {
    let gains = naive.pays(loser, |it| it > witness.payoffs[loser]);
    let all_but = |some: &[ModuleId]| game.players().filter(|it| !some.contains(it)).collect_vec();
    let oppose = |some: &[ModuleId]| !naive.forces(&all_but(some), gains.clone());
    let punish =
        |some: &[ModuleId]| naive.punishes(some, (&witness.run, loser), gains.clone().negated());
    let is_minimal = |some: &[ModuleId], suffice: &dyn Fn(&[ModuleId]) -> bool| {
        let mut fewer = some.iter().copied().combinations(some.len() - 1);
        some.is_sorted() && !some.contains(&loser) && suffice(some) && fewer.all(|it| !suffice(&it))
    };
    match restraint {
        Some(Restraint::NoBetterRun) => oppose(&[]),
        _ if oppose(&[]) => false,
        None => game.concept == Concept::None,
        Some(Restraint::OpposedBy(some)) => {
            game.concept == Concept::Core && is_minimal(some, &oppose)
        }
        _ if !game.concept.has_punishments() => false,
        Some(Restraint::NoUsefulDeviation) => punish(&[]),
        Some(Restraint::PunishedBy(some)) => is_minimal(some, &punish),
    }
}

#[test]
fn grounds_and_restraints_are_true_and_name_nobody_needlessly() {
    let (mut kinds, mut grounds, mut bystanders) = (HashSet::new(), HashSet::new(), 0);
    for (seed, game, tuning) in games() {
        let (naive, players) = (NaivePayoffs::new(&game), game.players().collect_vec());
        for answer in solve(&mut engine(&game, tuning), Question::all(&game)).answers {
            let Some(witness) = &answer.witness else {
                let has_run =
                    naive.forces(&players, answer.question.requirement().unwrap().formula(&game));
                let ground = if has_run { Ground::Equilibrium } else { Ground::EveryRun };
                assert_eq!(
                    answer.ground,
                    answer.question.property().map(|_| ground),
                    "seed {seed}"
                );
                grounds.insert((has_run, answer.question.name()));
                continue;
            };
            assert_eq!(answer.ground, None, "seed {seed}");
            assert!(witness.winners.iter().all(|&it| answer.restraint(it).is_none()));
            for loser in game.losers(witness) {
                let found = answer.restraint(loser);
                assert!(is_true((&game, &naive), witness, loser, found), "seed {seed}: {found:?}");
                kinds.extend(found.map(|it| (discriminant(it), game.has_payoffs())));
                if let Some(Restraint::PunishedBy(some)) = found {
                    bystanders += players.len() - 1 - some.len();
                }
            }
        }
    }
    assert!(kinds.len() == 8 && grounds.len() >= 4 && bystanders > 10, "{kinds:?} {bystanders}");
}

//! Finding equilibria without payoffs, and the sets of winners that they can have.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Outcomes, Requirement, Run, Trace};

use crate::concepts::nash::escape::cannot_gain;
use crate::concepts::nash::punishment::{Nash, Punishments};
use crate::concepts::nash::roles::{Role, product, product_for_all};
use crate::concepts::replay::{replayed, shortened};
use crate::concepts::search::MOST_OUTCOMES;
use crate::emptiness::cases::{feasible_cases, has_run};
use crate::emptiness::hull::hull;
use crate::emptiness::lasso::{lasso, quick_run, run_from, run_won_by, some_run};
use crate::games::punishment::{Punishers, can_always_wait};

/// Punishing one at a time costs an image for each punisher, so it is tried only with this many or fewer.
const FEW_PUNISHERS: usize = 5;

/// Whether any run of the model meets the question's requirement, in equilibrium or not.
pub(crate) fn has_candidate(nash: Nash, requirement: Requirement) -> bool {
    requirement.property().is_none() || has_run(&product(nash, requirement, []))
}

/// A run that meets the question's requirement.
pub(crate) fn candidate(nash: Nash, requirement: Requirement) -> Option<Trace> {
    let (game, run) = (nash.symbolic.game, some_run(&product(nash, requirement, []))?);
    assert!(run.satisfies(&requirement.formula(game)), "a run that was found is no witness");
    Some(replayed(game, run))
}

/// A witness that all players win. Nobody has a reason to deviate from it, so finding it needs no
/// punishment, and it serves under every concept, with payoffs too.
pub(crate) fn everyone_wins(nash: Nash, requirement: Requirement) -> Option<Trace> {
    let forced = requirement.property().and_then(|it| nash.symbolic.monitors.forced_by_all[it]);
    if forced == Some(matches!(requirement, Requirement::Fails(_))) {
        return None;
    }
    let players = Vec::from_iter(nash.symbolic.game.players());
    let run = run_won_by(nash.symbolic, &product_for_all(nash, requirement, Role::Wins), &players)?;
    Some(checked(nash, run, requirement, &players))
}

/// A witness that only one player loses, for a guess at who that is. It needs only that player's
/// punishment. The caller must know that not everyone can win: then the player does lose, and the
/// set of winners is maximal.
pub(crate) fn all_but_one_win(nash: Nash, requirement: Requirement) -> Option<Trace> {
    let loser = likely_loser(nash, requirement)?;
    let winners: Vec<ModuleId> = nash.symbolic.game.players().filter(|&it| it != loser).collect();
    let roles = winners.iter().map(|&it| (it, Role::Wins)).chain([(loser, Role::Secure)]);
    let symbolic = nash.symbolic;
    if (2..=FEW_PUNISHERS).contains(&winners.len())
        && !symbolic.is_small(symbolic.tuning.many_states)
        && winners.iter().all(|&it| can_always_wait(symbolic, it))
    {
        // A step that is secure with these punishments is secure with the full ones.
        let punishments = &Punishments::new(symbolic.game, Punishers::OneAtATime);
        let nash = Nash { symbolic, punishments };
        if let Some(run) = quick_run(symbolic, &product(nash, requirement, roles.clone()), &winners)
        {
            tracing::trace!(name: "one_at_a_time", "one punisher at a time is enough");
            return Some(checked(nash, run, requirement, &winners));
        }
    }
    let run = run_won_by(symbolic, &product(nash, requirement, roles), &winners)?;
    Some(checked(nash, run, requirement, &winners))
}

/// A player whose goal shares a variable with the property. One who controls a variable of the
/// property is preferred.
fn likely_loser(nash: Nash, requirement: Requirement) -> Option<ModuleId> {
    let game = nash.symbolic.game;
    let required = requirement.formula(game).variables();
    game.players()
        .filter(|&it| !game.winning(it).variables().is_disjoint(&required))
        .max_by_key(|&it| game.modules[it].variables.iter().any(|var| required.contains(&var)))
}

/// A witness with a maximal set of winners.
pub(crate) fn best_equilibrium(nash: Nash, requirement: Requirement) -> Option<Trace> {
    let product = product_for_all(nash, requirement, Role::WinsOrSecure);
    let hull = hull(&product);
    let winners = winner_sets(nash, feasible_cases(&product, &hull)).next()?;
    let run = lasso(&product, product.first_points(&exactly(nash, &winners)), &hull);
    Some(checked(nash, run.expect("these winners are feasible"), requirement, &winners))
}

pub(crate) fn equilibrium_with(
    nash: Nash,
    requirement: Requirement,
    winners: &[ModuleId],
) -> Option<Trace> {
    let product = product_for_all(nash, requirement, Role::WinsOrLosesSecurely);
    let run = run_from(&product, product.first_points(&exactly(nash, winners)))?;
    Some(checked(nash, run, requirement, winners))
}

pub(crate) fn outcomes(nash: Nash, requirement: Requirement) -> Outcomes {
    let _span = tracing::info_span!("outcomes").entered();
    let product = product_for_all(nash, requirement, Role::WinsOrLosesSecurely);
    let mut sets = winner_sets(nash, feasible_cases(&product, &hull(&product)));
    let mut winners: Vec<_> = sets.by_ref().take(MOST_OUTCOMES).collect();
    winners.sort_by_key(|set| std::cmp::Reverse(set.len()));
    Outcomes { winners, payoffs: Vec::new(), truncated: sets.next().is_some() }
}

/// The values of the `wins` bits under which these players win and no others do.
fn exactly(nash: Nash, winners: &[ModuleId]) -> Bdd {
    let bit = |player: ModuleId| (nash.symbolic.layout.wins_bit(player), winners.contains(&player));
    nash.symbolic.manager.cube(nash.symbolic.game.players().map(bit))
}

/// The sets of winners that some values of the `wins` bits describe. No set comes before a superset
/// of it, so the first is maximal.
fn winner_sets(nash: Nash, values: Bdd) -> impl Iterator<Item = Vec<ModuleId>> {
    let players: Vec<ModuleId> = nash.symbolic.game.players().collect();
    let mut pending = vec![(values, 0, Vec::new())];
    std::iter::from_fn(move || {
        loop {
            let (values, decided, winners) = pending.pop()?;
            match players.get(decided) {
                _ if values.is_false() => {}
                None => return Some(winners),
                Some(&player) => {
                    let bit = nash.symbolic.layout.wins_bit(player);
                    let given = |wins| values.restrict(&nash.symbolic.manager.literal(bit, wins));
                    let with_player = [&winners[..], &[player]].concat();
                    pending.push((given(false), decided + 1, winners));
                    pending.push((given(true), decided + 1, with_player));
                }
            }
        }
    })
}

/// Checks a witness, and shortens it if a loop over its first few states does as well.
fn checked(nash: Nash, run: Run, requirement: Requirement, winners: &[ModuleId]) -> Trace {
    let required = requirement.formula(nash.symbolic.game);
    let is_witness = |trace: &Trace| {
        trace.winners == winners
            && trace.run.satisfies(&required)
            && nash.symbolic.game.losers(trace).into_iter().all(|it| cannot_gain(nash, trace, it))
    };
    let trace = replayed(nash.symbolic.game, run);
    assert!(is_witness(&trace), "a run that was found is no witness");
    shortened(nash.symbolic.game, trace, is_witness)
}

//! Judging a written profile. The others' strategies are given, so no game has to be solved: a
//! coalition gains just if some run in which only its members leave the profile pays each of them
//! more.

use indexmap::IndexSet;
use srml_bdd::Manager;
use srml_model::{Deviation, Game, ModuleId, ProfileId, Run, State, Trace};

use crate::concepts::gain::{gainful_run, losers_among};
use crate::concepts::replay::{checked_deviation, replayed};
use crate::encoding::symbolic::SymbolicGame;

/// The game that is encoded for one profile. It has that profile alone, whose memory follows its
/// own variables, and no properties.
pub(crate) fn with_memory(game: &Game, profile: ProfileId) -> Game {
    let profile = game.profiles[profile].clone();
    let variables = game.variables.iter().chain(&profile.memory).cloned().collect();
    Game {
        variables,
        properties: Default::default(),
        profiles: vec![profile].into(),
        ..game.clone()
    }
}

/// A state of the game, from one of a game [`with_memory`].
pub(crate) fn without_memory(game: &Game, state: &State) -> State {
    State(state[..game.variables.len()].to_vec())
}

/// The run on which every player follows the profile. No strategy may have a fault.
pub(crate) fn run_of(game: &Game, manager: &Manager, profile: ProfileId) -> Trace {
    replayed(game, run_with(game, manager, profile, &[], &game.before_init()))
}

/// Likewise, but the deviators start as in `first`, and then always make their first move.
pub(crate) fn run_with(
    game: &Game,
    manager: &Manager,
    profile: ProfileId,
    deviators: &[ModuleId],
    first: &State,
) -> Run {
    let profile = &game.profiles[profile];
    let (mut visited, mut memory) =
        (IndexSet::<(State, Vec<_>)>::new(), vec![0; profile.memory.len()]);
    loop {
        manager.stop_if_asked();
        let (from, mut chosen) = (visited.last().map(|it| &it.0), first.clone());
        for player in game.players() {
            let values = match deviators.contains(&player) {
                true => from.and_then(|_| game.moves(player, from).next()).map(|it| it.values),
                false => Some(
                    game.follow(profile, player, from, &mut memory)
                        .expect("the strategies have been checked"),
                ),
            };
            values.iter().for_each(|it| game.set(&mut chosen, player, it));
        }
        if let (loop_start, false) = visited.insert_full((game.step(from, chosen), memory.clone()))
        {
            return Run { states: visited.into_iter().map(|it| it.0).collect(), loop_start }
                .rolled_up();
        }
    }
}

/// A coalition of the possible deviators and a run on which it gains, in the encoding of a game
/// [`with_memory`].
pub(crate) fn gainful_departure(
    symbolic: &SymbolicGame,
    trace: &Trace,
    deviators: &[ModuleId],
) -> Option<(Vec<ModuleId>, Run)> {
    let thresholds = losers_among(symbolic, deviators, &trace.payoffs);
    gainful_run(symbolic, &thresholds, symbolic.manager.constant(true), None)
}

/// Replays the result of [`gainful_departure`].
///
/// # Panics
/// If the other players do not keep to the profile, or the deviators do not gain.
pub(crate) fn checked_departure(
    game: &Game,
    profile: ProfileId,
    trace: &Trace,
    (players, mut run): (Vec<ModuleId>, Run),
) -> Deviation {
    run.states.iter_mut().for_each(|it| *it = without_memory(game, it));
    let profile = &game.profiles[profile];
    let mut memory = vec![0; profile.memory.len()];
    for step in 0..=run.states.len() {
        for other in game.players().filter(|it| !players.contains(it)) {
            let values = game.follow(profile, other, run.before(step), &mut memory);
            assert!(
                values.is_ok_and(|it| it == game.modules[other].values(run.at(step))),
                "a player who does not deviate leaves the profile"
            );
        }
    }
    checked_deviation(game, &trace.run, players, 0, run)
}

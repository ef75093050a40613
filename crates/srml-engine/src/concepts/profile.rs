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
    replayed(game, run_after(game, manager, profile, &[], &[]))
}

/// The run that starts with a history. After that the deviators always make their first move, and the
/// other players follow the profile.
pub(crate) fn run_after(
    game: &Game,
    manager: &Manager,
    profile: ProfileId,
    history: &[State],
    deviators: &[ModuleId],
) -> Run {
    let profile = &game.profiles[profile];
    let (mut states, mut memory) = (Vec::<State>::new(), vec![0; profile.memory.len()]);
    let mut visited = IndexSet::new();
    loop {
        manager.stop_if_asked();
        let (from, mut chosen) = (states.last(), game.before_init());
        for player in game.players() {
            let first = || game.moves(player, from).next().map(|it| it.values);
            let values = deviators.contains(&player).then(first).flatten();
            let values = values.unwrap_or_else(|| {
                game.follow_after_any_history(profile, player, from, &mut memory)
            });
            game.set(&mut chosen, player, &values);
        }
        let state = history.get(states.len()).cloned().unwrap_or_else(|| game.step(from, chosen));
        // A cycle can start with the history's last state at the earliest.
        let skipped = history.len().saturating_sub(1);
        if states.len() >= skipped
            && let (index, false) = visited.insert_full((state.clone(), memory.clone()))
        {
            return Run { states, loop_start: skipped + index }.rolled_up();
        }
        states.push(state);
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

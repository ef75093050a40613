//! A play: one player of an equilibrium picks its own moves, and the others keep to their strategies.

use indexmap::IndexSet;
use srml_model::{CommandId, Game, ModuleId, Move, Ordinal, Play, Refusal, Run, State, Trace};

use crate::concepts::replay::replayed;
use crate::concepts::strategies::{Response, Strategies, StrategyState};

/// A play is followed for at most this many steps in search of its loop.
pub(crate) const LONGEST_PLAY: usize = 100_000;
/// A play lists at most this many of the moves that could come next.
const MOST_OPTIONS: usize = 64;

impl Strategies<'_> {
    /// The player follows the run before `first_step`, and then makes the given moves.
    pub(crate) fn play(
        &self,
        player: ModuleId,
        first_step: usize,
        moves: &[Vec<Ordinal>],
    ) -> Result<Play, Refusal> {
        let game = self.symbolic.game;
        if matches!(self.response, Response::Nothing) {
            return Err(Refusal::NoPunishments(game.concept));
        }
        if !self.watched.contains(&player) {
            return Err(Refusal::NotALoser);
        }
        let next_step = first_step.saturating_add(moves.len());
        let (mut current, mut states) = (StrategyState::OnRun(0), Vec::new());
        let (mut deviated_at, mut last_command, mut options) = (None, None, Vec::new());
        let mut unscripted = IndexSet::new();
        for step in 0..LONGEST_PLAY {
            self.symbolic.manager.stop_if_asked();
            let from = self.before(&current);
            if step == next_step {
                options = game.moves(player, from).take(MOST_OPTIONS + 1).collect();
            }
            if step >= next_step
                && let (index, false) = unscripted.insert_full((current.clone(), last_command))
            {
                let trace = replayed(game, Run { states, loop_start: next_step + index });
                let has_more_options = options.len() > MOST_OPTIONS;
                options.truncate(MOST_OPTIONS);
                return Ok(Play {
                    is_punished: deviated_at.is_some() && self.is_punished(player, &trace),
                    trace,
                    deviated_at,
                    next_step,
                    options,
                    has_more_options,
                });
            }
            let advice = self.advise(&current);
            let playing = |values: &[Ordinal]| game.move_to(player, from, values);
            let choice = match step.checked_sub(first_step).and_then(|it| moves.get(it)) {
                Some(values) => Some(playing(values).ok_or(Refusal::MoveNotEnabled(step))?),
                None if current.deviators().is_empty() => {
                    playing(game.modules[player].values(&advice.chosen))
                }
                None => None,
            };
            let choice = choice.unwrap_or_else(|| repeated(game, player, from, last_command));
            let (state, next) = self.respond(&current, &advice, &[(player, &choice.values)]);
            if !matches!(next, StrategyState::OnRun(_)) {
                deviated_at.get_or_insert(step);
            }
            if !next.deviators().is_empty() {
                // An `init` command cannot be repeated, and its number means another in `update`.
                last_command = choice.command.filter(|_| step > 0);
            }
            states.push(state);
            current = next;
        }
        Err(Refusal::PlayTooLong(LONGEST_PLAY))
    }

    /// Whether the player would get more than on `played` if the others ignored its deviation, and
    /// went on with their moves on the equilibrium's run.
    fn is_punished(&self, player: ModuleId, played: &Trace) -> bool {
        let game = self.symbolic.game;
        let agreed = replayed(game, self.run().clone());
        let mut seen: IndexSet<(State, usize, usize)> = IndexSet::new();
        for step in 0..LONGEST_PLAY {
            self.symbolic.manager.stop_if_asked();
            let from = seen.last().map(|it| &it.0);
            let mut chosen = game.before_init();
            for mover in game.players() {
                let model = if mover == player { played } else { &agreed };
                game.set(&mut chosen, mover, &imitated(game, mover, from, model, step).values);
            }
            let state = game.step(from, chosen);
            let place = (state, played.run.position(step), agreed.run.position(step));
            if let (loop_start, false) = seen.insert_full(place) {
                let states = seen.into_iter().map(|it| it.0).collect();
                let ignored = replayed(game, Run { states, loop_start });
                return ignored.payoffs[player] > played.payoffs[player];
            }
        }
        false
    }
}

/// The move of the last command once more, in which an `any` keeps the value that it was given.
fn repeated(game: &Game, player: ModuleId, from: Option<&State>, last: Option<CommandId>) -> Move {
    let before = from.cloned().unwrap_or_else(|| game.before_init());
    game.move_like(player, from, last, game.modules[player].values(&before))
}

/// The player's move at a step of a run, or the nearest to it that is legal after `from`.
fn imitated(game: &Game, player: ModuleId, from: Option<&State>, run: &Trace, step: usize) -> Move {
    let values = game.modules[player].values(run.run.at(step));
    let round = step.checked_sub(1).map_or(0, |it| run.run.position(it) + 1);
    let like_it = || game.move_like(player, from, run.commands[round][player], values);
    game.move_to(player, from, values).unwrap_or_else(like_it)
}

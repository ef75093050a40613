//! Replaying a script's moves, and going on from there. It needs only the game, so a long walk can
//! be made on another thread.

use std::collections::HashMap;

use srml_model::{
    Choices, CommandId, Game, GoalId, Halt, IndexVec, ModuleId, Ordinal, Pick, PropertyId,
    RangeError, Simulation, Standing, State,
};

use super::view::{PickChoice, Script};
use crate::answers::entries::{self, Misfit, Reader};

/// Every request carries all steps, so a longer simulation would be slow to work with.
const MOST_STEPS: usize = 10_000;

type Picks = HashMap<ModuleId, Vec<Ordinal>>;

#[derive(Debug, thiserror::Error)]
pub enum ScriptError {
    #[error("give `steps` or `states`, and not both")]
    TwoStarts,
    #[error("one of the `states` is no state of this model")]
    ForeignState,
    #[error("an editor's simulation has at most {MOST_STEPS} steps; `srml simulate` takes more")]
    TooLong,
    #[error("there is no player {0:?}")]
    NoSuchPlayer(String),
    #[error("there is no profile {0:?}")]
    NoSuchProfile(String),
    #[error(transparent)]
    Pick(#[from] Misfit),
}

/// The steps that were taken, and what can follow.
pub struct Walk {
    pub(super) states: Vec<State>,
    pub(super) commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    /// Why the replay ended early.
    pub(super) stopped: Option<String>,
    pub(super) fault: Option<Box<RangeError>>,
    /// By player. It is empty if the last state has a fault.
    pub(super) choices: HashMap<ModuleId, Choices>,
    pub(super) picks: Picks,
    pub(super) goals: IndexVec<GoalId, Standing>,
    pub(super) properties: IndexVec<PropertyId, Standing>,
}

/// Why a step of the script was not taken.
enum Obstacle {
    Misfit(Misfit),
    Fault(Box<RangeError>),
}

impl Walk {
    /// Players without a pick follow the `profile`, or else move at random by the `seed`.
    pub fn new(
        game: &Game,
        script: &Script,
        profile: Option<&str>,
        seed: u64,
    ) -> Result<Walk, ScriptError> {
        let find = |name: &str| {
            let found = game.profiles.position(|it| it.name == name);
            found.ok_or_else(|| ScriptError::NoSuchProfile(name.into()))
        };
        let mut simulation = Simulation::new(game, profile.map(find).transpose()?);
        let (reader, steps) = (Reader::new(game), steps_of(game, script)?);
        let advance = script.advance.unwrap_or(0);
        if steps.len().saturating_add(advance) > MOST_STEPS {
            return Err(ScriptError::TooLong);
        }
        let replayed = steps.iter().try_for_each(|it| replay(&mut simulation, &reader, it));
        let (mut picks, mut stopped, mut fault) = (Picks::new(), None, None);
        match replayed {
            Ok(()) => {
                picks = read_picks(&simulation, &reader, script.picks.as_deref().unwrap_or(&[]))?;
                fault = (0..advance)
                    .find_map(|_| take_step(&mut simulation, &std::mem::take(&mut picks), seed));
            }
            Err(obstacle) => {
                stopped = Some(stop_notice(simulation.step_count(), steps.len(), &obstacle));
                if let Obstacle::Fault(error) = obstacle {
                    fault = Some(error);
                }
            }
        }
        let dead_end = simulation.fault();
        let movers = game.players().filter(|_| dead_end.is_none());
        Ok(Walk {
            choices: movers.filter_map(|it| Some((it, simulation.choices(it).ok()?))).collect(),
            states: simulation.states().to_vec(),
            commands: simulation.commands().to_vec(),
            stopped,
            fault: dead_end.or(fault),
            picks,
            goals: simulation.goal_standings(),
            properties: game.properties.iter().map(|it| simulation.standing(it)).collect(),
        })
    }
}

fn steps_of(game: &Game, script: &Script) -> Result<Vec<Vec<String>>, ScriptError> {
    let of_state = |state: &State| {
        entries::fits(game, state)
            .then(|| entries::of_step(game, state))
            .ok_or(ScriptError::ForeignState)
    };
    match (&script.steps, &script.states) {
        (Some(_), Some(_)) => Err(ScriptError::TwoStarts),
        (None, Some(states)) => states.iter().map(of_state).collect(),
        (steps, None) => Ok(steps.clone().unwrap_or_default()),
    }
}

fn replay(simulation: &mut Simulation, reader: &Reader, step: &[String]) -> Result<(), Obstacle> {
    let (game, given) = (simulation.game(), reader.read(step).map_err(Obstacle::Misfit)?);
    let mut moves = Picks::new();
    for player in game.players() {
        let choices = simulation.choices(player).map_err(Obstacle::Fault)?;
        moves.insert(player, given.move_of(game, player, &choices).map_err(Obstacle::Misfit)?);
    }
    take_step(simulation, &moves, 0).map_or(Ok(()), |error| Err(Obstacle::Fault(error)))
}

/// Gives the fault that prevents the step, if any. The picks have been found among the players' moves.
fn take_step(simulation: &mut Simulation, picks: &Picks, seed: u64) -> Option<Box<RangeError>> {
    let pick = |player| picks.get(&player).map_or(Pick::Follow, |it| Pick::Values(it));
    match simulation.advance(seed, pick) {
        Err(Halt::Fault(error)) => Some(error),
        Ok(()) | Err(Halt::NoSuchMove(_)) => None,
    }
}

fn read_picks(
    simulation: &Simulation,
    reader: &Reader,
    chosen: &[PickChoice],
) -> Result<Picks, ScriptError> {
    let (game, mut picks) = (simulation.game(), Picks::new());
    for PickChoice { player: name, values } in chosen {
        let player =
            game.player_named(name).ok_or_else(|| ScriptError::NoSuchPlayer(name.clone()))?;
        // A player whose commands go out of range has no move, and the walk reports that.
        if let Ok(choices) = simulation.choices(player) {
            picks.insert(player, reader.read(values)?.move_of(game, player, &choices)?);
        }
    }
    Ok(picks)
}

fn stop_notice(taken: usize, sent: usize, obstacle: &Obstacle) -> String {
    let why = match obstacle {
        Obstacle::Misfit(misfit) => misfit.to_string(),
        Obstacle::Fault(_) => "the model goes out of range".to_owned(),
    };
    let dropped = match sent - taken {
        1 => "That step is".to_owned(),
        _ => format!("Steps {taken} to {} are", sent - 1),
    };
    format!("The replay stopped before step {taken}: {why}. {dropped} left out.")
}

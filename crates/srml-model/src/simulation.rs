//! Stepping through a game on explicit values, with no engine.
//!
//! A [`Simulation`] is fixed by the moves made so far, so a server can build one afresh for each
//! request. `choices` has what a player may do next, and `standing` what the steps mean for a goal.

mod choices;
mod standing;

use fastrand::Rng;
use oxc_index::IndexVec;

pub use self::choices::{Choices, Offer};
pub use self::standing::Standing;
use crate::expression::{Fault, Term};
use crate::formula::Ltl;
use crate::game::Game;
use crate::ids::{CommandId, GoalId, ModuleId, ProfileId};
use crate::range::RangeError;
use crate::semantics::Move;
use crate::state::State;
use crate::value::Ordinal;

/// The first steps of a run.
#[derive(Clone)]
pub struct Simulation<'a> {
    game: &'a Game,
    profile: Option<ProfileId>,
    states: Vec<State>,
    commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    /// What the profile's strategies remember. They watch the run even while nobody follows them.
    memory: Vec<Ordinal>,
    /// The parts of goals, measures and properties that could go out of range, each with its player.
    fallible: Vec<(Option<ModuleId>, Term)>,
}

/// How one player's move is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick<'a> {
    /// The move that gives the player's variables these values.
    Values(&'a [Ordinal]),
    /// Each enabled command is as likely as another, and so is each value of an `any`.
    Random,
    /// The move of the player's strategy. Without a profile it is a random one.
    Follow,
}

/// Why a step was not taken. Its number is [`Simulation::step_count`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// This player has no move that gives the values picked.
    NoSuchMove(ModuleId),
    /// Something goes out of range, or a strategy asks for an illegal move.
    Fault(Box<RangeError>),
}

impl<'a> Simulation<'a> {
    /// The moment before `init`.
    pub fn new(game: &'a Game, profile: Option<ProfileId>) -> Self {
        let owners = game.players().map(Some).chain([None]);
        let fallible = owners
            .flat_map(|owner| game.fallible_parts(owner).map(move |it| (owner, it)))
            .collect();
        let memory = vec![0; profile.map_or(0, |it| game.profiles[it].memory.len())];
        Self { game, profile, states: Vec::new(), commands: Vec::new(), memory, fallible }
    }

    pub fn game(&self) -> &'a Game {
        self.game
    }

    pub fn profile(&self) -> Option<ProfileId> {
        self.profile
    }

    /// How many steps have been taken, which is also the number of the next one.
    pub fn step_count(&self) -> usize {
        self.states.len()
    }

    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// For each state, the command that each module ran to get there.
    pub fn commands(&self) -> &[IndexVec<ModuleId, Option<CommandId>>] {
        &self.commands
    }

    /// `None` before `init`.
    pub fn current(&self) -> Option<&State> {
        self.states.last()
    }

    /// A value for each variable of the profile's memory.
    pub fn memory(&self) -> &[Ordinal] {
        &self.memory
    }

    /// What the player may do next.
    pub fn choices(&self, player: ModuleId) -> Result<Choices, Box<RangeError>> {
        Choices::new(self.game, player, self.current())
            .map_err(|fault| self.error(fault, Some(player)))
    }

    /// The player's values after the move that its strategy selects next, if there is a profile.
    pub fn advice(&self, player: ModuleId) -> Option<Result<Vec<Ordinal>, Box<RangeError>>> {
        let profile = &self.game.profiles[self.profile?];
        let values = self.game.follow(profile, player, self.current(), &mut self.memory.clone());
        Some(values.map_err(|fault| self.strategy_error(fault, player)))
    }

    /// What goes out of range in the current state, so that no step can follow it.
    pub fn fault(&self) -> Option<Box<RangeError>> {
        let in_commands = || self.game.players().find_map(|it| self.choices(it).err());
        self.fault_in_formulas().or_else(in_commands)
    }

    /// A goal, measure or property that goes out of range in the current state.
    pub fn fault_in_formulas(&self) -> Option<Box<RangeError>> {
        let state = self.current()?;
        self.fallible
            .iter()
            .find_map(|(owner, part)| Some(self.error(part.evaluate(state).err()?, *owner)))
    }

    /// Whether the steps so far settle a formula, however the run goes on.
    pub fn standing(&self, formula: &Ltl) -> Standing {
        Standing::after(&self.states, formula)
    }

    pub fn goal_standings(&self) -> IndexVec<GoalId, Standing> {
        self.game.goals.iter().map(|it| self.standing(&it.formula)).collect()
    }

    /// Takes one step, or changes nothing. Random moves depend only on the seed, the step's number
    /// and the current state, so one seed serves a whole run.
    pub fn advance<'p>(
        &mut self,
        seed: u64,
        mut pick: impl FnMut(ModuleId) -> Pick<'p>,
    ) -> Result<(), Halt> {
        if let Some(error) = self.fault_in_formulas() {
            return Err(Halt::Fault(error));
        }
        let (game, from) = (self.game, self.current());
        let mut random = dice(seed, self.step_count());
        let (mut next, mut memory) = (game.before_init(), self.memory.clone());
        let mut commands = IndexVec::from_vec(vec![None; game.modules.len()]);
        let watched = self.profile.map(|it| (&game.profiles[it], game.with_memory(from, &memory)));
        for player in game.players() {
            let choices = self.choices(player).map_err(Halt::Fault)?;
            let advice = watched.as_ref().map(|(profile, seen)| {
                game.follow_among(
                    profile,
                    player,
                    seen,
                    from.is_some(),
                    choices.effects(),
                    &mut memory,
                )
            });
            let chosen = match (pick(player), advice) {
                (Pick::Values(values), _) => choices.move_to(values),
                (Pick::Follow, Some(Ok(values))) => choices.move_to(&values),
                (Pick::Follow, Some(Err(fault))) => {
                    return Err(Halt::Fault(self.strategy_error(fault, player)));
                }
                (Pick::Random | Pick::Follow, _) => Some(choices.random_move(&mut random)),
            };
            let Move { command, values } = chosen.ok_or(Halt::NoSuchMove(player))?;
            game.set(&mut next, player, &values);
            commands[player] = command;
        }
        if let Some(environment) = game.environment {
            let Move { command, values } =
                self.reaction(environment, &next).map_err(Halt::Fault)?;
            game.set(&mut next, environment, &values);
            commands[environment] = command;
        }
        self.states.push(next);
        self.commands.push(commands);
        self.memory = memory;
        Ok(())
    }

    /// Goes on with the players' moves in these states, as far as they stay legal. The environment's
    /// values in them are ignored, since it has no choice.
    pub fn replay(&mut self, states: &[State]) -> Result<(), Halt> {
        let game = self.game;
        states.iter().try_for_each(|state| {
            let part = |it: ModuleId| state.get(game.modules[it].variables.indices());
            self.advance(0, |player| Pick::Values(part(player).unwrap_or_default()))
        })
    }

    /// Keeps only the first steps.
    pub fn go_back_to(&mut self, step_count: usize) {
        self.states.truncate(step_count);
        self.commands.truncate(step_count);
        let Some(profile) = self.profile.map(|it| &self.game.profiles[it]) else { return };
        self.memory.fill(0);
        for step in 0..self.states.len() {
            let from = step.checked_sub(1).map(|it| &self.states[it]);
            for player in self.game.players() {
                // A fault here belongs to a strategy that was not followed, or the step would not exist.
                _ = self.game.follow(profile, player, from, &mut self.memory);
            }
        }
    }

    /// The environment reads the players' new values in `chosen`, and its own old ones.
    fn reaction(&self, environment: ModuleId, chosen: &State) -> Result<Move, Box<RangeError>> {
        let seen = self.current().map(|old| self.game.seen_by(environment, old, chosen));
        match self.game.try_effects(environment, seen.as_ref()) {
            Ok(mut effects) => Ok(effects.swap_remove(0).into_first_move()),
            Err(fault) => {
                let error = *self.error(fault, Some(environment));
                Err(Box::new(RangeError { seen_by_environment: seen, ..error }))
            }
        }
    }

    fn strategy_error(&self, fault: Fault, player: ModuleId) -> Box<RangeError> {
        Box::new(RangeError { profile: self.profile, ..*self.error(fault, Some(player)) })
    }

    fn error(&self, fault: Fault, module: Option<ModuleId>) -> Box<RangeError> {
        Box::new(RangeError {
            fault,
            module,
            states: self.states.clone(),
            commands: self.commands.clone(),
            seen_by_environment: None,
            profile: None,
        })
    }
}

/// Nearby seeds give related numbers, so both the seed and its sum with the step are scrambled.
fn dice(seed: u64, step: usize) -> Rng {
    Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(step as u64)).fork()
}

//! What one player may do in one state.

use fastrand::Rng;

use crate::expression::Fault;
use crate::game::Game;
use crate::ids::{CommandId, ModuleId, VarId, VarRange};
use crate::semantics::{Effect, Move, distinct_moves, move_giving};
use crate::state::State;
use crate::value::Ordinal;

/// A player's moves. They are kept by command, since an `any` can make billions.
pub struct Choices {
    variables: VarRange,
    /// There is at least one.
    effects: Vec<Effect>,
}

/// What an enabled command does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    /// `None` if no command is enabled, so that the player keeps its values.
    pub command: Option<CommandId>,
    /// The player's variables afterwards, with 0 for each that is free.
    pub values: Vec<Ordinal>,
    /// The variables that are assigned `any`. Each may be given any value of its type.
    pub free: Vec<VarId>,
}

impl Choices {
    /// A `from` of `None` is the moment before `init`.
    pub fn new(game: &Game, player: ModuleId, from: Option<&State>) -> Result<Self, Fault> {
        let effects = game.try_effects(player, from)?;
        Ok(Choices { variables: game.modules[player].variables, effects })
    }

    pub(super) fn effects(&self) -> &[Effect] {
        &self.effects
    }

    /// In file order. They are `init` commands before step 0, and `update` commands after.
    pub fn enabled(&self) -> Vec<CommandId> {
        self.effects.iter().filter_map(|it| it.command).collect()
    }

    /// One for each enabled command, or just one that keeps all values.
    pub fn offers(&self) -> Vec<Offer> {
        let offer = |effect: &Effect| Offer {
            command: effect.command,
            values: effect.values.clone(),
            free: effect
                .free
                .iter()
                .map(|&(position, _)| self.variables.start + position)
                .collect(),
        };
        self.effects.iter().map(offer).collect()
    }

    /// The distinct moves in command order, unless there are more than `most`.
    pub fn moves(&self, most: usize) -> Option<Vec<Move>> {
        let distinct = distinct_moves(self.effects.iter().cloned());
        Some(Vec::from_iter(distinct.take(most.saturating_add(1)))).filter(|it| it.len() <= most)
    }

    /// The move that gives the player's variables these values, if there is one.
    pub fn move_to(&self, values: &[Ordinal]) -> Option<Move> {
        move_giving(&self.effects, values)
    }

    pub(super) fn random_move(mut self, random: &mut Rng) -> Move {
        let index = random.u32(..self.effects.len() as u32) as usize;
        let Effect { command, mut values, free } = self.effects.swap_remove(index);
        for (position, last) in free {
            values[position] = random.u32(..=last);
        }
        // A move is always put down to the first command that makes it.
        let earlier = self.effects[..index].iter().find(|it| it.allows(&values));
        Move { command: earlier.map_or(command, |it| it.command), values }
    }
}

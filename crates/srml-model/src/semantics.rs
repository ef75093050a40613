//! One round of a game, on explicit states. A `from` of `None` is the moment before `init`.

use std::collections::HashSet;

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::game::{Command, Game};
use crate::ids::{CommandId, ModuleId};
use crate::state::State;

/// One choice of a module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move {
    /// The first command with this effect; `None` if no command is enabled.
    pub command: Option<CommandId>,
    /// The module's variables afterwards.
    pub values: Vec<bool>,
}

impl Game {
    /// A player's distinct moves, in command order. There is always at least one.
    pub fn moves(&self, player: ModuleId, from: Option<&State>) -> Vec<Move> {
        let mut seen = HashSet::new();
        let module = &self.modules[player];
        let (commands, state) = match from {
            Some(state) => (&module.update, state),
            None => (&module.init, &self.before_init()),
        };
        self.effects(player, commands, state).filter(|it| seen.insert(it.values.clone())).collect()
    }

    /// The state after a round in which the players' variables take their values from `chosen`.
    pub fn step(&self, from: Option<&State>, mut chosen: State) -> State {
        if let Some(environment) = self.environment {
            let reaction = self.reaction(environment, from, &chosen);
            self.set(&mut chosen, environment, &reaction.values);
        }
        chosen
    }

    /// The state after a round in which `player` plays `values` and the others play as in `chosen`.
    pub fn deviate(
        &self,
        from: Option<&State>,
        chosen: &State,
        player: ModuleId,
        values: &[bool],
    ) -> State {
        let mut chosen = chosen.clone();
        self.set(&mut chosen, player, values);
        self.step(from, chosen)
    }

    /// The command that each module runs to get from `from` to `to`, if that is a legal round.
    pub(crate) fn commands_between(
        &self,
        from: Option<&State>,
        to: &State,
    ) -> Option<IndexVec<ModuleId, Option<CommandId>>> {
        let command_of = |module: ModuleId| {
            let moves = if Some(module) == self.environment {
                vec![self.reaction(module, from, to)]
            } else {
                self.moves(module, from)
            };
            let values = self.modules[module].values(to);
            moves.into_iter().find(|it| it.values == values).map(|it| it.command)
        };
        self.modules.indices().map(command_of).collect()
    }

    /// Every state that one round can lead to. There may be exponentially many, so they come lazily.
    pub fn successors<'a>(&'a self, from: Option<&'a State>) -> impl Iterator<Item = State> + 'a {
        let choices: Vec<_> = self.players().map(|it| (it, self.moves(it, from))).collect();
        let mut picks = Some(vec![0; choices.len()]);
        std::iter::from_fn(move || {
            let current = picks.as_mut()?;
            let mut chosen = self.before_init();
            for ((player, moves), &pick) in choices.iter().zip(current.iter()) {
                self.set(&mut chosen, *player, &moves[pick].values);
            }
            match (0..choices.len()).rfind(|&it| current[it] + 1 < choices[it].1.len()) {
                Some(digit) => {
                    current[digit] += 1;
                    current[digit + 1..].fill(0);
                }
                None => picks = None,
            }
            Some(self.step(from, chosen))
        })
    }

    /// Overwrites one module's part of a state.
    pub fn set(&self, state: &mut State, module: ModuleId, values: &[bool]) {
        state[self.modules[module].variables.indices()].copy_from_slice(values);
    }

    /// The environment reads the players' new values and its own old ones.
    fn reaction(&self, environment: ModuleId, from: Option<&State>, chosen: &State) -> Move {
        let module = &self.modules[environment];
        let (commands, seen) = match from {
            None => (&module.init, self.before_init()),
            Some(old) => {
                let mut seen = chosen.clone();
                self.set(&mut seen, environment, module.values(old));
                (&module.update, seen)
            }
        };
        let first = self.effects(environment, commands, &seen).next();
        first.expect("a module without an enabled command keeps its values")
    }

    fn effects(
        &self,
        module: ModuleId,
        commands: &IndexVec<CommandId, Command>,
        state: &State,
    ) -> impl Iterator<Item = Move> {
        let module = &self.modules[module];
        let mut enabled =
            commands.iter_enumerated().filter(|(_, it)| it.guard.holds(state)).peekable();
        let kept = || module.values(state).to_vec();
        let idle = enabled.peek().is_none().then(|| Move { command: None, values: kept() });
        let effect = move |(index, command): (CommandId, &Command)| {
            let mut values = kept();
            for (var, value) in &command.assignments {
                values[module.variables.position(*var)] = value.holds(state);
            }
            Move { command: Some(index), values }
        };
        enabled.map(effect).chain(idle)
    }
}

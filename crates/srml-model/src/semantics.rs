//! One round of a game, on explicit values. A `from` of `None` is the moment before `init`.
//!
//! These functions are for states in which nothing goes out of range, which the engine checks before
//! anything else. In other states their results mean nothing, but they do not fail.

use std::collections::HashSet;

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::expression::{Fault, FaultKind};
use crate::game::{Assigned, Command, Game};
use crate::ids::{CommandId, ModuleId, VarId};
use crate::state::State;
use crate::value::{Domain, Ordinal};

/// One choice of a module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move {
    /// The first command with this effect; `None` if no command is enabled.
    pub command: Option<CommandId>,
    /// The module's variables afterwards.
    pub values: Vec<Ordinal>,
}

/// What one command does in one state.
#[derive(Clone)]
pub(crate) struct Effect {
    pub(crate) command: Option<CommandId>,
    /// The module's variables afterwards, with 0 for each that is free.
    pub(crate) values: Vec<Ordinal>,
    /// The position and last ordinal of each variable that is assigned `any`.
    pub(crate) free: Vec<(usize, Ordinal)>,
}

impl Effect {
    pub(crate) fn allows(&self, values: &[Ordinal]) -> bool {
        let fits = |(position, (&own, &given)): (usize, (&Ordinal, &Ordinal))| {
            own == given || self.free.iter().any(|it| it.0 == position && given <= it.1)
        };
        values.len() == self.values.len() && self.values.iter().zip(values).enumerate().all(fits)
    }

    /// The values afterwards if they can agree with the selected ones, which are given by position.
    /// A free variable that is not selected keeps its `old` value.
    pub(crate) fn agreeing(
        &self,
        old: &[Ordinal],
        selected: &[(usize, Ordinal)],
    ) -> Option<Vec<Ordinal>> {
        let mut values = self.values.clone();
        for &(position, _) in &self.free {
            let chosen = selected.iter().find(|it| it.0 == position);
            values[position] = chosen.map_or(old[position], |it| it.1);
        }
        selected.iter().all(|&(position, value)| values[position] == value).then_some(values)
    }

    pub(crate) fn into_first_move(self) -> Move {
        Move { command: self.command, values: self.values }
    }

    /// The last free variable changes fastest.
    fn moves(self) -> impl Iterator<Item = Move> {
        let Effect { command, values, free } = self;
        let following = move |values: &Vec<Ordinal>| {
            let digit = free.iter().rposition(|&(position, last)| values[position] < last)?;
            let mut values = values.clone();
            values[free[digit].0] += 1;
            free[digit + 1..].iter().for_each(|&(position, _)| values[position] = 0);
            Some(values)
        };
        std::iter::successors(Some(values), following).map(move |values| Move { command, values })
    }
}

/// The moves of some effects, each put down to the first command that makes it.
pub(crate) fn distinct_moves(
    effects: impl IntoIterator<Item = Effect>,
) -> impl Iterator<Item = Move> {
    let mut seen = HashSet::new();
    effects.into_iter().flat_map(Effect::moves).filter(move |it| seen.insert(it.values.clone()))
}

/// The move of the first effect that can give these values.
pub(crate) fn move_giving(effects: &[Effect], values: &[Ordinal]) -> Option<Move> {
    let effect = effects.iter().find(|it| it.allows(values))?;
    Some(Move { command: effect.command, values: values.to_vec() })
}

impl Game {
    /// A player's distinct moves, in command order. There is at least one, and `any` can make billions.
    pub fn moves(
        &self,
        player: ModuleId,
        from: Option<&State>,
    ) -> impl Iterator<Item = Move> + use<> {
        distinct_moves(self.effects(player, from))
    }

    /// The player's move that gives these values, if it has one. No moves are listed to find it.
    pub fn move_to(
        &self,
        player: ModuleId,
        from: Option<&State>,
        values: &[Ordinal],
    ) -> Option<Move> {
        move_giving(&self.effects(player, from), values)
    }

    /// The move of a command, in which each `any` takes its value from `values`. If that command is
    /// not enabled, one that gives `values` stands in for it, or else the first that is enabled.
    pub fn move_like(
        &self,
        player: ModuleId,
        from: Option<&State>,
        command: Option<CommandId>,
        values: &[Ordinal],
    ) -> Move {
        let mut effects = self.effects(player, from);
        let own = effects.iter().position(|it| it.command == command);
        let index = own.or_else(|| effects.iter().position(|it| it.allows(values)));
        let mut effect = effects.swap_remove(index.unwrap_or(0));
        for &(position, _) in &effect.free {
            effect.values[position] = values[position];
        }
        effect.into_first_move()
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
        values: &[Ordinal],
    ) -> State {
        let mut chosen = chosen.clone();
        self.set(&mut chosen, player, values);
        self.step(from, chosen)
    }

    /// The command that each module runs to get from `from` to `to`, if that is a legal round.
    pub fn commands_between(
        &self,
        from: Option<&State>,
        to: &State,
    ) -> Option<IndexVec<ModuleId, Option<CommandId>>> {
        let command_of = |module: ModuleId| {
            let values = self.modules[module].values(to);
            match Some(module) == self.environment {
                true => Some(self.reaction(module, from, to))
                    .filter(|it| it.values == values)
                    .map(|it| it.command),
                false => self.move_to(module, from, values).map(|it| it.command),
            }
        };
        self.modules.indices().map(command_of).collect()
    }

    /// Every state that one round can lead to. There may be exponentially many, so they come lazily.
    pub fn successors<'a>(&'a self, from: Option<&'a State>) -> impl Iterator<Item = State> + 'a {
        let players: Vec<ModuleId> = self.players().collect();
        // Like the wheels of an odometer: for each player so far, the moves that it has yet to try.
        let mut wheels = Vec::from_iter(players.first().map(|&first| self.moves(first, from)));
        let mut chosen = self.before_init();
        std::iter::from_fn(move || {
            loop {
                let Some(pick) = wheels.last_mut()?.next() else {
                    wheels.pop();
                    continue;
                };
                self.set(&mut chosen, players[wheels.len() - 1], &pick.values);
                match players.get(wheels.len()) {
                    Some(&player) => wheels.push(self.moves(player, from)),
                    None => return Some(self.step(from, chosen.clone())),
                }
            }
        })
    }

    /// The players who have more than one move, in file order.
    pub fn choosers<'a>(&'a self, from: Option<&'a State>) -> impl Iterator<Item = ModuleId> + 'a {
        self.players().filter(move |&player| self.moves(player, from).nth(1).is_some())
    }

    /// Whether the game has ended in this state: nobody has a choice, and nothing changes any more.
    pub fn has_ended(&self, state: &State) -> bool {
        self.choosers(Some(state)).next().is_none()
            && self.successors(Some(state)).all(|it| it == *state)
    }

    /// Overwrites one module's part of a state.
    pub fn set(&self, state: &mut State, module: ModuleId, values: &[Ordinal]) {
        state[self.modules[module].variables.indices()].copy_from_slice(values);
    }

    /// The environment reads the players' new values and its own old ones.
    pub(crate) fn seen_by(&self, environment: ModuleId, old: &State, chosen: &State) -> State {
        let mut seen = chosen.clone();
        self.set(&mut seen, environment, self.modules[environment].values(old));
        seen
    }

    fn reaction(&self, environment: ModuleId, from: Option<&State>, chosen: &State) -> Effect {
        let seen = from.map(|old| self.seen_by(environment, old, chosen));
        self.effects(environment, seen.as_ref()).swap_remove(0)
    }

    pub(crate) fn effects(&self, module: ModuleId, seen: Option<&State>) -> Vec<Effect> {
        self.try_effects(module, seen)
            .unwrap_or_else(|_| vec![self.idle(module, seen.unwrap_or(&self.before_init()))])
    }

    /// The effects of the commands that can run: a player's enabled ones, or the environment's first.
    pub(crate) fn try_effects(
        &self,
        module: ModuleId,
        seen: Option<&State>,
    ) -> Result<Vec<Effect>, Fault> {
        let (commands, state) = match seen {
            Some(state) => (&self.modules[module].update, state),
            None => (&self.modules[module].init, &self.before_init()),
        };
        let mut effects = Vec::new();
        for (id, command) in commands.iter_enumerated() {
            if command.guard.evaluate(state)? {
                effects.push(self.effect(module, id, command, state)?);
                if Some(module) == self.environment {
                    break;
                }
            }
        }
        effects.extend(effects.is_empty().then(|| self.idle(module, state)));
        Ok(effects)
    }

    fn idle(&self, module: ModuleId, state: &State) -> Effect {
        Effect {
            command: None,
            values: self.modules[module].values(state).to_vec(),
            free: Vec::new(),
        }
    }

    fn effect(
        &self,
        module: ModuleId,
        id: CommandId,
        command: &Command,
        state: &State,
    ) -> Result<Effect, Fault> {
        let mut effect = Effect { command: Some(id), ..self.idle(module, state) };
        for &(variable, ref assigned) in &command.assignments {
            let position = self.modules[module].variables.position(variable);
            let domain = &self.variables[variable].domain;
            let value = assigned.evaluate(variable, domain, state)?;
            effect.free.extend(value.is_none().then(|| (position, domain.last())));
            effect.values[position] = value.unwrap_or(0);
        }
        Ok(effect)
    }
}

impl Assigned {
    /// The ordinal that a variable of this type gets, or `None` for a free choice.
    pub(crate) fn evaluate(
        &self,
        variable: VarId,
        domain: &Domain,
        state: &State,
    ) -> Result<Option<Ordinal>, Fault> {
        match self {
            Assigned::Truth(prop) => Ok(Some(prop.evaluate(state)?.into())),
            Assigned::Term(term, site) => {
                let value = term.evaluate(state)?;
                let fault = Fault { site: *site, kind: FaultKind::Value { variable, value } };
                domain.ordinal(value).map(Some).ok_or(fault)
            }
            Assigned::Any => Ok(None),
        }
    }
}

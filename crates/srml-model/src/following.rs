//! Following a written profile, on explicit values.

use std::borrow::Cow;

use crate::expression::{Fault, FaultKind};
use crate::game::{CommandKind, Game, Module, Profile};
use crate::ids::{ModuleId, ProfileId, VarId};
use crate::range::RangeError;
use crate::run::History;
use crate::semantics::Effect;
use crate::state::{State, Variable};
use crate::value::Ordinal;

impl Game {
    /// A variable of the game, or one that a strategy of the profile remembers.
    pub fn variable_in<'a>(&'a self, profile: &'a Profile, var: VarId) -> &'a Variable {
        self.variables
            .get(var)
            .unwrap_or_else(|| &profile.memory[var.index() - self.variables.len()])
    }

    /// The player's values after the move that its strategy selects. `memory` has a value for each of
    /// the profile's variables, all 0 before `init`, and this strategy's part of it is updated.
    pub fn follow(
        &self,
        profile: &Profile,
        player: ModuleId,
        from: Option<&State>,
        memory: &mut [Ordinal],
    ) -> Result<Vec<Ordinal>, Fault> {
        let (seen, effects) = (self.with_memory(from, memory), self.effects(player, from));
        self.follow_among(profile, player, &seen, from.is_some(), &effects, memory)
    }

    /// As [`Game::follow`], after a history in which the player may have left its strategy. If the
    /// strategy's command cannot be carried out there, it selects nothing, and its memory stays.
    pub fn follow_after_any_history(
        &self,
        profile: &Profile,
        player: ModuleId,
        from: Option<&State>,
        memory: &mut [Ordinal],
    ) -> Vec<Ordinal> {
        let before = memory.to_vec();
        self.follow(profile, player, from, memory).unwrap_or_else(|_| {
            memory.copy_from_slice(&before);
            self.selected_move(player, from, &[]).expect("every move agrees with no selection")
        })
    }

    /// What strategies read: a state, and after it the memory.
    pub(crate) fn with_memory(&self, from: Option<&State>, memory: &[Ordinal]) -> State {
        let mut seen = from.cloned().unwrap_or_else(|| self.before_init());
        seen.0.extend(memory);
        seen
    }

    /// As [`Game::follow`], for a caller that has the player's effects already.
    pub(crate) fn follow_among(
        &self,
        profile: &Profile,
        player: ModuleId,
        seen: &State,
        has_started: bool,
        effects: &[Effect],
        memory: &mut [Ordinal],
    ) -> Result<Vec<Ordinal>, Fault> {
        let module = &self.modules[player];
        let kind = if has_started { CommandKind::Update } else { CommandKind::Init };
        let (mut selected, mut site) = (Vec::new(), None);
        for rule in profile.strategies[player].iter().flat_map(|it| it.rules(kind)) {
            if !rule.command.guard.evaluate(seen)? {
                continue;
            }
            for &(var, ref assigned) in &rule.command.assignments {
                let domain = &self.variable_in(profile, var).domain;
                let value = assigned.evaluate(var, domain, seen)?.unwrap_or(seen.ordinal(var));
                match var.index().checked_sub(self.variables.len()) {
                    Some(position) => memory[position] = value,
                    None => selected.push((var, value)),
                }
            }
            site = Some(rule.site);
            break;
        }
        first_agreeing(module, effects, seen, &selected).ok_or_else(|| Fault {
            site: site.expect("every move agrees with no selection"),
            kind: FaultKind::IllegalMove { selected },
        })
    }

    /// The player's values after its first move that gives some of its variables these values.
    pub fn selected_move(
        &self,
        player: ModuleId,
        from: Option<&State>,
        selected: &[(VarId, Ordinal)],
    ) -> Option<Vec<Ordinal>> {
        let old = from.map_or_else(|| Cow::Owned(self.before_init()), Cow::Borrowed);
        first_agreeing(&self.modules[player], &self.effects(player, from), &old, selected)
    }

    /// Replays a run on which a player follows its strategy, and finds the strategy's fault at its
    /// end. `None` if the run is not of that kind, or the strategy has no fault there.
    pub fn strategy_error(
        &self,
        id: ProfileId,
        player: ModuleId,
        states: Vec<State>,
    ) -> Option<RangeError> {
        let profile = &self.profiles[id];
        let (mut memory, mut from) = (vec![0; profile.memory.len()], None);
        for state in &states {
            let values = self.follow(profile, player, from, &mut memory).ok()?;
            from = Some(Some(state).filter(|it| self.modules[player].values(it) == values)?);
        }
        let fault = self.follow(profile, player, from, &mut memory).err()?;
        let History { states, commands } = self.replay_history(states).ok()?;
        Some(RangeError {
            fault,
            module: Some(player),
            commands,
            states,
            seen_by_environment: None,
            profile: Some(id),
        })
    }
}

fn first_agreeing(
    module: &Module,
    effects: &[Effect],
    old: &State,
    selected: &[(VarId, Ordinal)],
) -> Option<Vec<Ordinal>> {
    let by_position =
        Vec::from_iter(selected.iter().map(|&(var, it)| (module.variables.position(var), it)));
    effects.iter().find_map(|it| it.agreeing(module.values(old), &by_position))
}

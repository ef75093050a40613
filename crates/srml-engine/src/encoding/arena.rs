//! A game's rounds as relations. A module's move is the next value of its variables, so moves need
//! no bits of their own.

use itertools::Itertools;
use srml_automata::encode;
use srml_bdd::Bdd;
use srml_model::{Command, CommandId, Game, IndexVec, Module, ModuleId, Prop, VarId};

use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, cluster, growth};
use crate::tuning::Tuning;

pub(crate) struct Arena {
    /// The legal moves of each player, by module.
    pub(crate) moves: IndexVec<ModuleId, Bdd>,
    /// The legal joint moves of all players.
    pub(crate) choice: Vec<Part>,
    /// What follows from a joint move: the environment's reaction, and that the game has started.
    pub(crate) reaction: Vec<Part>,
    /// A whole round: the conjunction of `choice` and `reaction`.
    pub(crate) round: Vec<Part>,
    /// The levels of the next values that `reaction` fixes.
    pub(crate) reaction_levels: Vec<u32>,
    /// The levels of the game's current state.
    pub(crate) bits: Vec<u32>,
    /// The moment before `init`.
    pub(crate) start: Bdd,
}

impl Arena {
    pub(crate) fn new(game: &Game, layout: &Layout, tuning: &Tuning) -> Arena {
        let mut moves: IndexVec<ModuleId, Bdd> =
            oxc_index::index_vec![layout.manager.constant(true); game.modules.len()];
        game.players()
            .for_each(|player| moves[player] = player_moves(layout, &game.modules[player]));
        let top = |&player: &ModuleId| {
            game.modules[player].variables.iter().map(|it| layout.variables[it]).min()
        };
        let choice = cluster(
            game.players().sorted_by_key(top).map(|it| Part::new(moves[it].clone())),
            tuning,
        );

        let mut reaction = vec![layout.is_set(next(layout.started))];
        reaction.extend(
            game.environment.into_iter().flat_map(|it| environment_parts(game, layout, it)),
        );
        let reaction = cluster(reaction.into_iter().map(Part::new), tuning);
        let round = cluster(choice.iter().chain(&reaction).cloned(), tuning);

        let bits = [&[layout.started], &layout.variables.raw[..]].concat();
        let start = layout.cube(&layout.origin(), &bits);
        let environment = game.environment.into_iter().map(|it| game.modules[it].variables);
        let reaction_levels = environment
            .flat_map(|it| layout.next_levels(it))
            .chain([next(layout.started)])
            .collect();
        Arena { moves, choice, reaction, reaction_levels, round, bits, start }
    }

    /// The states that at most this many rounds reach, including the moment before `init`.
    pub(crate) fn reached_within(&self, layout: &Layout, rounds: usize) -> Bdd {
        let relation = Relation::new(layout, &self.round, &self.bits);
        let anywhere = layout.manager.constant(true);
        let sets = growth(self.start.clone(), &anywhere, |it| relation.successors(layout, it));
        sets.take(rounds).last().unwrap_or_else(|| self.start.clone())
    }
}

fn player_moves(layout: &Layout, module: &Module) -> Bdd {
    let manager = &layout.manager;
    let section = |commands: &IndexVec<CommandId, Command>| {
        let guards = commands.iter().map(|command| layout.now(&command.guard)).collect_vec();
        let run = |(command, guard): (&Command, &Bdd)| {
            guard & effect(layout, module, &command.assignments)
        };
        let idle = effect(layout, module, &[]).minus(&manager.any(guards.iter().cloned()));
        manager.any(commands.iter().zip(&guards).map(run)) | idle
    };
    layout.is_set(layout.started).ite(&section(&module.update), &section(&module.init))
}

fn effect(layout: &Layout, module: &Module, assignments: &[(VarId, Prop)]) -> Bdd {
    let mut values =
        module.variables.iter().map(|var| layout.is_set(layout.variables[var])).collect_vec();
    for (var, value) in assignments {
        values[module.variables.position(*var)] = layout.now(value);
    }
    layout.manager.all(next_values(layout, module, values))
}

/// For each of a module's variables, the condition that its next value is the given one. The
/// conditions come in the order of their levels.
fn next_values(layout: &Layout, module: &Module, values: Vec<Bdd>) -> impl Iterator<Item = Bdd> {
    let levels = module.variables.iter().map(|var| layout.variables[var]);
    let top_first = levels.zip(values).sorted_by_key(|(level, _)| *level);
    top_first.map(|(level, value)| layout.is_set(next(level)).iff(&value))
}

/// The environment has no choice, so each of its variables gets a part of its own.
fn environment_parts(game: &Game, layout: &Layout, environment: ModuleId) -> Vec<Bdd> {
    let (manager, module) = (&layout.manager, &game.modules[environment]);
    let mut cases = vec![Vec::new(); module.variables.len()];
    let mut none_earlier = manager.constant(true);
    for command in &module.update {
        let guard = as_environment_sees(layout, module, &command.guard);
        let runs = &none_earlier & &guard;
        none_earlier = none_earlier.minus(&guard);
        for (var, value) in &command.assignments {
            cases[module.variables.position(*var)].push((runs.clone(), value));
        }
    }
    let first_state = game.step(None, game.before_init());
    let value_of = |(var, cases): (VarId, Vec<(Bdd, &Prop)>)| {
        let set =
            cases.iter().map(|(runs, value)| runs & as_environment_sees(layout, module, value));
        let assigned = manager.any(cases.iter().map(|(runs, _)| runs.clone()));
        let updated = manager.any(set) | layout.is_set(layout.variables[var]).minus(&assigned);
        layout.is_set(layout.started).ite(&updated, &manager.constant(first_state.value(var)))
    };
    let values = module.variables.iter().zip(cases).map(value_of).collect();
    next_values(layout, module, values).collect()
}

/// A formula over the environment's old values and the players' new ones.
pub(crate) fn as_environment_sees(layout: &Layout, environment: &Module, prop: &Prop) -> Bdd {
    encode(&layout.manager, prop, &|var| {
        layout.is_set(layout.level_seen_by_environment(environment.variables, var))
    })
}

/// The steps in which two commands of the environment would give different values.
pub(crate) fn effects_differ(
    layout: &Layout,
    environment: &Module,
    first: &Command,
    second: &Command,
) -> Bdd {
    let assigned = first.assignments.iter().chain(&second.assignments).map(|it| it.0).unique();
    let value =
        |command: &Command, var: VarId| match command.assignments.iter().find(|it| it.0 == var) {
            Some((_, value)) => as_environment_sees(layout, environment, value),
            None => layout.is_set(layout.variables[var]),
        };
    layout.manager.any(assigned.map(|var| !value(first, var).iff(&value(second, var))))
}

/// A round that may lead to any state, whatever the commands say.
pub(crate) fn unconstrained_round(layout: &Layout) -> Part {
    Part::new(layout.is_set(next(layout.started)))
}

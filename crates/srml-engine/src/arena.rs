//! A game's rounds. A module's move is the next value of its variables.

use itertools::Itertools;
use srml_automata::encode;
use srml_bdd::Bdd;
use srml_model::{Command, Game, Module, Prop, Var};

use crate::layout::{Layout, next};
use crate::relation::{Part, Relation, cluster, growth};

pub(crate) struct Arena {
    /// The legal moves of each player, by module.
    pub(crate) moves: Vec<Bdd>,
    /// The legal joint moves of all players.
    pub(crate) choice: Vec<Part>,
    /// What follows from a joint move: the environment's reaction, and that the game has started.
    pub(crate) reaction: Vec<Part>,
    /// Both together.
    pub(crate) round: Vec<Part>,
    pub(crate) bits: Vec<u32>,
    /// The moment before `init`.
    pub(crate) start: Bdd,
}

impl Arena {
    pub(crate) fn new(game: &Game, layout: &Layout) -> Arena {
        let mut moves = vec![layout.manager.constant(true); game.modules.len()];
        game.players()
            .for_each(|player| moves[player] = player_moves(layout, &game.modules[player]));
        let top = |&player: &usize| {
            game.modules[player].variables.clone().map(|it| layout.variables[it]).min()
        };
        let choice =
            cluster(game.players().sorted_by_key(top).map(|it| Part::new(moves[it].clone())));

        let mut reaction = vec![layout.is_set(next(layout.started))];
        reaction.extend(
            game.environment.into_iter().flat_map(|it| environment_parts(game, layout, it)),
        );
        let reaction = cluster(reaction.into_iter().map(Part::new));
        let round = cluster(choice.iter().chain(&reaction).cloned());

        let bits = [&[layout.started], &layout.variables[..]].concat();
        let start = layout.cube(&layout.origin(), &bits);
        Arena { moves, choice, reaction, round, bits, start }
    }

    pub(crate) fn reached_within(&self, layout: &Layout, rounds: usize) -> Bdd {
        let relation = Relation::new(layout, &self.round, &self.bits);
        let anywhere = layout.manager.constant(true);
        let sets = growth(self.start.clone(), &anywhere, |it| relation.successors(layout, it));
        sets.take(rounds).last().unwrap_or_else(|| self.start.clone())
    }
}

fn player_moves(layout: &Layout, module: &Module) -> Bdd {
    let manager = &layout.manager;
    let section = |commands: &[Command]| {
        let guards = commands.iter().map(|command| layout.now(&command.guard)).collect_vec();
        let run = |(command, guard): (&Command, &Bdd)| {
            guard & effect(layout, module, &command.assignments)
        };
        let idle = effect(layout, module, &[]).minus(&manager.any(guards.iter().cloned()));
        manager.any(commands.iter().zip(&guards).map(run)) | idle
    };
    layout.is_set(layout.started).ite(&section(&module.update), &section(&module.init))
}

fn effect(layout: &Layout, module: &Module, assignments: &[(Var, Prop)]) -> Bdd {
    let mut values =
        module.variables.clone().map(|var| layout.is_set(layout.variables[var])).collect_vec();
    for (var, value) in assignments {
        values[var - module.variables.start] = layout.now(value);
    }
    layout.manager.all(next_values(layout, module, values))
}

/// For each of a module's variables, top first, that it takes the given value.
fn next_values(layout: &Layout, module: &Module, values: Vec<Bdd>) -> impl Iterator<Item = Bdd> {
    let levels = module.variables.clone().map(|var| layout.variables[var]);
    let top_first = levels.zip(values).sorted_by_key(|(level, _)| *level);
    top_first.map(|(level, value)| layout.is_set(next(level)).iff(&value))
}

/// The environment has no choice, so each of its variables gets a part of its own.
fn environment_parts(game: &Game, layout: &Layout, environment: usize) -> Vec<Bdd> {
    let (manager, module) = (&layout.manager, &game.modules[environment]);
    let mut cases = vec![Vec::new(); module.variables.len()];
    let mut none_earlier = manager.constant(true);
    for command in &module.update {
        let guard = as_environment_sees(layout, module, &command.guard);
        let runs = &none_earlier & &guard;
        none_earlier = none_earlier.minus(&guard);
        for (var, value) in &command.assignments {
            cases[var - module.variables.start].push((runs.clone(), value));
        }
    }
    let first_state = game.step(None, game.all_false());
    let value_of = |(var, cases): (Var, Vec<(Bdd, &Prop)>)| {
        let set =
            cases.iter().map(|(runs, value)| runs & as_environment_sees(layout, module, value));
        let assigned = manager.any(cases.iter().map(|(runs, _)| runs.clone()));
        let updated = manager.any(set) | layout.is_set(layout.variables[var]).minus(&assigned);
        layout.is_set(layout.started).ite(&updated, &manager.constant(first_state[var]))
    };
    let values = module.variables.clone().zip(cases).map(value_of).collect();
    next_values(layout, module, values).collect()
}

/// A formula over the environment's old values and the players' new ones.
pub(crate) fn as_environment_sees(layout: &Layout, environment: &Module, prop: &Prop) -> Bdd {
    encode(&layout.manager, prop, &|var| {
        let level = layout.variables[var];
        layout.is_set(if environment.variables.contains(&var) { level } else { next(level) })
    })
}

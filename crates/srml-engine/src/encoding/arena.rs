//! A game's rounds as relations. A module's move is the next value of its variables, so moves need
//! no bits of their own.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Command, CommandId, Game, IndexVec, Module, ModuleId};

use crate::circuit::word::Arithmetic;
use crate::encoding::commands::condensed;
use crate::encoding::effects::{becomes, effect, written};
use crate::encoding::following::{Following, PossibleDeviators};
use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, cluster, growth, top_first};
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
    /// Under a profile, the frozen bits that say who leaves it.
    pub(crate) frozen: Vec<u32>,
    /// For each player, the points at which it follows a strategy that has a fault there.
    pub(crate) strategy_faults: Vec<(ModuleId, Bdd)>,
}

impl Arena {
    pub(crate) fn new(
        game: &Game,
        layout: &Layout,
        deviators: &PossibleDeviators,
        tuning: &Tuning,
    ) -> Arena {
        let mut moves: IndexVec<ModuleId, Bdd> =
            oxc_index::index_vec![layout.manager.constant(true); game.modules.len()];
        game.players()
            .for_each(|player| moves[player] = player_moves(game, layout, &game.modules[player]));
        let mut strategy_faults = Vec::new();
        for (profile, player) in game.profiles.iter().cartesian_product(game.players()) {
            let following =
                Following::new(game, layout, player, profile.strategies[player].as_ref());
            let leaves = match deviators.players.contains(&player) {
                true => layout.is_member(player),
                false => layout.manager.constant(false),
            };
            moves[player] = leaves.ite(&(&moves[player] & following.rests), &following.steps);
            strategy_faults.push((player, following.faults.minus(&leaves)));
        }
        let top = |&player: &ModuleId| layout.next_levels(game.modules[player].variables).min();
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

        let bits = [vec![layout.started], layout.variables.raw.concat()].concat();
        let start = layout.cube(&layout.origin(), &bits)
            & layout.coalitions(&deviators.players, deviators.fewest..=deviators.most);
        let frozen = deviators.players.iter().map(|&it| layout.players[it].member).collect();
        let environment = game.environment.into_iter().map(|it| game.modules[it].variables);
        let reaction_levels = environment
            .flat_map(|it| layout.next_levels(it))
            .chain([next(layout.started)])
            .collect();
        Arena {
            moves,
            choice,
            reaction,
            reaction_levels,
            round,
            bits,
            start,
            frozen,
            strategy_faults,
        }
    }

    pub(crate) fn relation(&self, layout: &Layout) -> Relation {
        Relation::new(layout, &self.round, &self.bits)
    }

    /// The states that at most one, two, three and more rounds reach, including the moment before
    /// `init`.
    pub(crate) fn exploration<'a>(
        &self,
        layout: &'a Layout,
    ) -> impl Iterator<Item = Bdd> + use<'a> {
        let relation = self.relation(layout);
        let anywhere = layout.manager.constant(true);
        growth(self.start.clone(), &anywhere, move |it| relation.successors(layout, it))
    }
}

fn player_moves(game: &Game, layout: &Layout, module: &Module) -> Bdd {
    let manager = &layout.manager;
    let section = |commands: &IndexVec<CommandId, Command>| {
        let commands = condensed(&commands.raw);
        let guards = commands.iter().map(|command| layout.now(&command.guard)).collect_vec();
        let run = |(command, guard): (&Command, &Bdd)| {
            guard & effect(game, layout, module.variables, &command.assignments)
        };
        let idle =
            effect(game, layout, module.variables, &[]).minus(&manager.any(guards.iter().cloned()));
        manager.any(commands.iter().map(|it| &**it).zip(&guards).map(run)) | idle
    };
    layout.is_set(layout.started).ite(&section(&module.update), &section(&module.init))
}

/// The environment has no choice, so each digit of its variables gets a part of its own.
fn environment_parts(game: &Game, layout: &Layout, environment: ModuleId) -> Vec<Bdd> {
    let (manager, module) = (&layout.manager, &game.modules[environment]);
    let mut cases = vec![Vec::new(); module.variables.len()];
    let mut none_earlier = manager.constant(true);
    for command in &module.update {
        let guard = layout.seen_by_environment().holds(&command.guard);
        let runs = &none_earlier & &guard;
        none_earlier = none_earlier.minus(&guard);
        for (var, digits) in
            written(game, layout, layout.seen_by_environment(), &command.assignments)
        {
            cases[module.variables.position(var)].extend(digits.map(|it| (runs.clone(), it)));
        }
    }
    let first_codes = layout.codes(&game.step(None, game.before_init()));
    let mut conditions = Vec::new();
    for (var, cases) in module.variables.iter().zip(cases) {
        let assigned = manager.any(cases.iter().map(|(runs, _)| runs.clone()));
        let old = layout.digits(var);
        let first = manager.digits_of(first_codes[var].into(), old.len());
        let digit = |at: usize| {
            let set = manager.any(cases.iter().map(|(runs, digits)| runs & &digits[at]));
            layout.is_set(layout.started).ite(&(set | old[at].minus(&assigned)), &first[at])
        };
        conditions.extend(becomes(layout, var, &(0..old.len()).map(digit).collect_vec()));
    }
    top_first(conditions).collect()
}

/// A round that may lead to any code, whatever the commands and the types say.
pub(crate) fn unconstrained_round(layout: &Layout) -> Part {
    Part::new(layout.is_set(next(layout.started)))
}

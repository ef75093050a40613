//! A game's rounds as relations. A module's move is the next value of its variables, so moves need
//! no bits of their own.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Command, CommandId, CommandKind, Game, IndexVec, ModuleId, Phase};

use crate::circuit::word::Arithmetic;
use crate::encoding::commands::condensed;
use crate::encoding::effects::{effect, written};
use crate::encoding::following::{Following, PossibleDeviators};
use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, cluster, growth};
use crate::progress::Progress;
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
    /// Each bit that `reaction` fixes, and the points and joint moves after which it is true.
    pub(crate) reaction_values: Vec<(u32, Bdd)>,
    /// The levels of the next values of those bits.
    pub(crate) reaction_levels: Vec<u32>,
    /// The levels of the game's current state.
    pub(crate) bits: Vec<u32>,
    /// The moment before `init`.
    pub(crate) start: Bdd,
    /// Under a profile, the frozen bits that say who leaves it.
    pub(crate) frozen: Vec<u32>,
    /// If the players are free to leave a profile at any step, the move that it prescribes to each.
    pub(crate) prescribed: IndexVec<ModuleId, Bdd>,
    /// For each player, the points at which it follows a strategy that has a fault there.
    pub(crate) strategy_faults: Vec<(ModuleId, Bdd)>,
}

impl Arena {
    pub(crate) fn new(
        game: &Game,
        layout: &Layout,
        deviators: &PossibleDeviators,
        tuning: &Tuning,
        progress: &Progress,
    ) -> Arena {
        let mut moves: IndexVec<ModuleId, Bdd> =
            oxc_index::index_vec![layout.manager.constant(true); game.modules.len()];
        game.players()
            .for_each(|player| moves[player] = player_moves(game, layout, player, progress));
        let (mut strategy_faults, mut prescribed) = (Vec::new(), moves.clone());
        let mut reaction_values = vec![(layout.started, layout.manager.constant(true))];
        for (profile, player) in game.profiles.iter().cartesian_product(game.players()) {
            let _phase = progress.during(Phase::EncodingModule(player));
            let following =
                Following::new(game, layout, player, profile.strategies[player].as_ref());
            if deviators.are_free_at_every_step {
                let (advice, memory) = following.after_any_history(game, layout, player);
                prescribed[player] = advice;
                reaction_values.extend(memory);
                continue;
            }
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

        reaction_values.extend(
            game.environment
                .into_iter()
                .flat_map(|it| environment_values(game, layout, it, progress)),
        );
        reaction_values.sort_by_key(|it| it.0);
        let becomes =
            |(level, value): &(u32, Bdd)| Part::new(layout.is_set(next(*level)).iff(value));
        let reaction = cluster(reaction_values.iter().map(becomes), tuning);
        let round = cluster(choice.iter().chain(&reaction).cloned(), tuning);

        let bits = [vec![layout.started], layout.variables.raw.concat()].concat();
        let start = layout.cube(&layout.origin(), &bits)
            & layout.coalitions(&deviators.players, deviators.fewest..=deviators.most);
        let frozen = deviators.players.iter().map(|&it| layout.players[it].member).collect();
        let reaction_levels = reaction_values.iter().map(|it| next(it.0)).collect();
        Arena {
            moves,
            choice,
            reaction,
            reaction_values,
            reaction_levels,
            round,
            bits,
            start,
            frozen,
            prescribed,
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

fn player_moves(game: &Game, layout: &Layout, player: ModuleId, progress: &Progress) -> Bdd {
    let (manager, module) = (&layout.manager, &game.modules[player]);
    let _phase = progress.during(Phase::EncodingModule(player));
    let section = |kind: CommandKind| {
        let written = &module.commands(kind).raw;
        // A command that stands for several has no place of its own.
        let encoding = |command: &Command| {
            let id = CommandId::new(written.element_offset(command)?);
            Some(progress.during(Phase::EncodingCommand(player, kind, id)))
        };
        let commands = condensed(written);
        let guard = |command: &Command| {
            let _phase = encoding(command);
            layout.now(&command.guard)
        };
        let guards = commands.iter().map(|it| guard(it)).collect_vec();
        let run = |(command, guard): (&Command, &Bdd)| {
            let _phase = encoding(command);
            guard & effect(game, layout, module.variables, &command.assignments)
        };
        let idle =
            effect(game, layout, module.variables, &[]).minus(&manager.any(guards.iter().cloned()));
        manager.any(commands.iter().map(|it| &**it).zip(&guards).map(run)) | idle
    };
    layout.is_set(layout.started).ite(&section(CommandKind::Update), &section(CommandKind::Init))
}

/// The environment has no choice, so the next value of each of its digits is a function.
fn environment_values(
    game: &Game,
    layout: &Layout,
    environment: ModuleId,
    progress: &Progress,
) -> Vec<(u32, Bdd)> {
    let _phase = progress.during(Phase::EncodingModule(environment));
    let (manager, module) = (&layout.manager, &game.modules[environment]);
    let mut cases = vec![Vec::new(); module.variables.len()];
    let mut none_earlier = manager.constant(true);
    for (id, command) in module.update.iter_enumerated() {
        let _phase = progress.during(Phase::EncodingCommand(environment, CommandKind::Update, id));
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
    let mut values = Vec::new();
    for (var, cases) in module.variables.iter().zip(cases) {
        let assigned = manager.any(cases.iter().map(|(runs, _)| runs.clone()));
        let old = layout.digits(var);
        let first = manager.digits_of(first_codes[var].into(), old.len());
        let digit = |at: usize| {
            let set = manager.any(cases.iter().map(|(runs, digits)| runs & &digits[at]));
            layout.is_set(layout.started).ite(&(set | old[at].minus(&assigned)), &first[at])
        };
        values.extend(layout.variables[var].iter().copied().zip((0..old.len()).map(digit)));
    }
    values
}

/// A round that may lead to any code, whatever the commands and the types say.
pub(crate) fn unconstrained_round(layout: &Layout) -> Part {
    Part::new(layout.is_set(next(layout.started)))
}

//! A written strategy as a relation. This mirrors `Game::follow`, which confirms each result on
//! explicit values.

use std::ops::RangeInclusive;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Assigned, Command, CommandKind, Game, ModuleId, Prop, Strategy, VarRange};

use crate::encoding::effects::{becomes, effect};
use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::top_first;

/// Who may leave a profile: a coalition of some of these players. Frozen bits choose it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct PossibleDeviators {
    pub(crate) players: Vec<ModuleId>,
    pub(crate) fewest: usize,
    pub(crate) most: usize,
    /// Whether instead every player may make any move at any step, so that every history is reached.
    /// The strategies then only keep their memory up to date.
    pub(crate) are_free_at_every_step: bool,
}

impl PossibleDeviators {
    pub(crate) fn coalition(players: Vec<ModuleId>, sizes: RangeInclusive<usize>) -> Self {
        let (fewest, most) = sizes.into_inner();
        PossibleDeviators { players, fewest, most, are_free_at_every_step: false }
    }

    pub(crate) fn everyone_at_every_step() -> Self {
        PossibleDeviators { are_free_at_every_step: true, ..PossibleDeviators::default() }
    }
}

pub(super) struct Following {
    /// The one move and the one change of memory that the strategy gives at each point.
    pub(super) steps: Bdd,
    /// The points at which it goes out of range or asks for an illegal move.
    pub(super) faults: Bdd,
    /// The steps that leave its memory as it is.
    pub(super) rests: Bdd,
    memory: VarRange,
}

impl Following {
    pub(super) fn new(
        game: &Game,
        layout: &Layout,
        player: ModuleId,
        strategy: Option<&Strategy>,
    ) -> Self {
        let memory = strategy.map_or(VarRange::new(0..0), |it| it.memory);
        let (circuit, manager) = (&layout.circuit, &layout.manager);
        let (mut steps, mut faults) = (manager.constant(false), manager.constant(false));
        for kind in [CommandKind::Init, CommandKind::Update] {
            let mut is_read = manager.literal(layout.started, kind == CommandKind::Update);
            let rules = strategy.iter().flat_map(|it| it.rules(kind)).map(|it| &it.command);
            for rule in rules.chain([&selects_nothing()]) {
                let guard = circuit.prop(&rule.guard);
                let runs = &is_read & &guard.value;
                faults |= manager.any(guard.fault) & &is_read;
                is_read = is_read.minus(&guard.value);
                if runs.is_false() {
                    continue;
                }
                let readings = rule
                    .assignments
                    .iter()
                    .filter_map(|(var, it)| circuit.assigned(it, &game.variables[*var].domain));
                let (moves, is_illegal) = selected_moves(game, layout, player, kind, rule);
                faults |= (manager.any(readings.filter_map(|it| it.fault)) | is_illegal) & &runs;
                steps |= runs & moves & effect(game, layout, memory, &rule.assignments);
            }
        }
        Following { steps, faults, rests: effect(game, layout, memory, &[]), memory }
    }

    /// The prescribed move at each point, and the next value of each bit of the memory. Where the
    /// strategy has a fault, it selects nothing and its memory stays.
    pub(super) fn after_any_history(
        &self,
        game: &Game,
        layout: &Layout,
        player: ModuleId,
    ) -> (Bdd, Vec<(u32, Bdd)>) {
        let [first, later] = [CommandKind::Init, CommandKind::Update]
            .map(|kind| selected_moves(game, layout, player, kind, &selects_nothing()).0);
        let unselected = layout.is_set(layout.started).ite(&later, &first);
        let steps = self.faults.ite(&(unselected & &self.rests), &self.steps);
        let [own, memory] = [game.modules[player].variables, self.memory]
            .map(|it| layout.manager.variable_set(layout.next_levels(it)));
        let remembered = steps.exists(&own);
        let value = |level| (level, remembered.and_exists(&layout.is_set(next(level)), &memory));
        (steps.exists(&memory), layout.levels(self.memory).map(value).collect())
    }
}

fn selects_nothing() -> Command {
    Command { guard: Prop::Const(true), assignments: Vec::new() }
}

/// At each point, the move of the player's first enabled command that agrees with a strategy's
/// command. Also the points at which there is none.
fn selected_moves(
    game: &Game,
    layout: &Layout,
    player: ModuleId,
    kind: CommandKind,
    rule: &Command,
) -> (Bdd, Bdd) {
    let (module, manager) = (&game.modules[player], &layout.manager);
    let selected = rule.assignments.iter().filter(|it| module.variables.contains(it.0));
    let mut digits = Vec::new();
    for (var, assigned) in selected.clone() {
        let reading = layout.circuit.assigned(assigned, &game.variables[*var].domain);
        digits.extend(becomes(layout, *var, &reading.expect("a strategy has no `any`").value));
    }
    let (agrees, own) = (
        manager.all(top_first(digits)),
        manager.variable_set(layout.next_levels(module.variables)),
    );
    let commands = module
        .commands(kind)
        .iter()
        .map(|it| (layout.now(&it.guard), &it.assignments[..]))
        .collect_vec();
    let idle = (!manager.any(commands.iter().map(|it| it.0.clone())), &[][..]);
    let (mut moves, mut is_open) = (manager.constant(false), manager.constant(true));
    for (guard, assignments) in commands.into_iter().chain([idle]) {
        // An `any` that nothing selects keeps the variable's value.
        let counts = |(var, it): &&(_, Assigned)| {
            *it != Assigned::Any || selected.clone().any(|it| it.0 == *var)
        };
        let assignments = assignments.iter().filter(counts).cloned().collect_vec();
        let fitting =
            &is_open & guard & effect(game, layout, module.variables, &assignments) & &agrees;
        is_open = is_open.minus(&fitting.exists(&own));
        moves |= fitting;
    }
    (moves, is_open)
}

//! What is worth telling a modeller about commands, goals and properties.

use std::collections::{HashSet, VecDeque};

use itertools::Itertools;
use srml_automata::describe;
use srml_bdd::{Bdd, Manager};
use srml_model::{
    Command, CommandId, CommandKind, Finding, Game, IndexVec, Ltl, ModuleId, Power, PropertyId,
    Subject, Triviality,
};

use crate::emptiness::cases::has_run;
use crate::emptiness::constraint::Constraint;
use crate::emptiness::product::Product;
use crate::encoding::effects::effects_differ;
use crate::encoding::monitors::{MonitorId, Statement};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::coalition::{guarantee, wins_alone};

/// The distinct temporal subformulas of all goals and properties, outermost first.
pub(crate) fn subformulas(game: &Game) -> impl Iterator<Item = &Ltl> {
    let mut pending: VecDeque<_> = game.formulas().collect();
    let mut seen = HashSet::new();
    std::iter::from_fn(move || {
        loop {
            let formula = pending.pop_front()?;
            if formula.is_temporal() && seen.insert(formula) {
                pending.extend(formula.operands());
                return Some(formula);
            }
        }
    })
}

pub(crate) fn command_findings(symbolic: &SymbolicGame) -> Vec<Finding> {
    let (game, arena) = (symbolic.game, symbolic.arena());
    let states = symbolic.reachable().minus(&arena.start);
    let mut findings = Vec::new();
    for (module, definition) in game.modules.iter_enumerated() {
        let never = |kind| {
            move |index| Finding::NeverEnabled { module, kind, command: CommandId::new(index) }
        };
        let is_off = |command: &Command| !command.guard.holds(&game.before_init());
        findings.extend(definition.init.iter().positions(is_off).map(never(CommandKind::Init)));
        if Some(module) == game.environment {
            findings.extend(environment_findings(symbolic, module, &states));
        } else {
            let is_off =
                |command: &Command| !symbolic.layout.now(&command.guard).intersects(&states);
            findings
                .extend(definition.update.iter().positions(is_off).map(never(CommandKind::Update)));
        }
    }
    findings
}

fn environment_findings(symbolic: &SymbolicGame, module: ModuleId, states: &Bdd) -> Vec<Finding> {
    let (layout, environment) = (&symbolic.layout, &symbolic.game.modules[module]);
    let views = layout.views();
    let sees = |prop: &_| layout.seen_by_environment().holds(prop) & &views;
    let situations =
        symbolic.arena().choice.iter().fold(states.clone(), |all, part| all & &part.bdd);
    let mut findings = Vec::new();
    let is_catch_all = |command: &Command| sees(&command.guard) == views;
    // An overlap is taken to be deliberate if the section ends in a command that is always enabled,
    // or if the earlier guard is a special case of the later one. Neither excuses a later command
    // that never runs, unless it is the catch-all itself.
    let is_ordered_on_purpose = |earlier: &Command, later: &Command, ever_runs: bool| {
        if is_catch_all(later) {
            return !is_catch_all(earlier);
        }
        let is_special_case = sees(&earlier.guard).is_subset(&sees(&later.guard));
        ever_runs && (is_special_case || environment.update.last().is_some_and(is_catch_all))
    };
    // Only the first enabled command runs, so each takes the steps that earlier ones leave.
    let mut runs_in: IndexVec<CommandId, Bdd> = IndexVec::new();
    let mut taken = symbolic.manager.constant(false);
    for (ignored, command) in environment.update.iter_enumerated() {
        let enabled = sees(&command.guard) & &situations;
        if enabled.is_false() {
            findings.push(Finding::NeverEnabled {
                module,
                kind: CommandKind::Update,
                command: ignored,
            });
        } else if enabled.intersects(&taken) {
            let ever_runs = !enabled.is_subset(&taken);
            findings.extend(runs_in.iter_enumerated().find_map(|(runs, there): (_, &Bdd)| {
                let (earlier, both) = (&environment.update[runs], (there & &enabled).non_empty()?);
                if is_ordered_on_purpose(earlier, command, ever_runs) {
                    return None;
                }
                let clash =
                    (both & effects_differ(symbolic.game, layout, earlier, command)).non_empty()?;
                let example = layout.state_seen_by_environment(&clash);
                Some(Finding::Overlap { runs, ignored, example })
            }));
        }
        runs_in.push(enabled.minus(&taken));
        taken |= enabled;
    }
    findings
}

pub(crate) fn property_findings(symbolic: &SymbolicGame, property: PropertyId) -> Vec<Finding> {
    match symbolic.monitors.properties[property] {
        Statement::Holds(monitor) => triviality(symbolic, Subject::Property(property), monitor),
        // Payoffs are only worked out for the runs of the model, so these are not looked at.
        Statement::Pays(_) | Statement::Compares(_) | Statement::Not(_) | Statement::Chain(..) => {
            Vec::new()
        }
    }
}

pub(crate) fn goal_findings(symbolic: &SymbolicGame, player: ModuleId) -> Vec<Finding> {
    let goals = symbolic.game.modules[player].goals.iter().zip(&symbolic.monitors.goals[player]);
    goals
        .flat_map(|(&goal, &monitor)| triviality(symbolic, Subject::Goal(player, goal), monitor))
        .collect()
}

/// Reports a formula that cannot hold or cannot fail, and whether the commands are to blame.
fn triviality(symbolic: &SymbolicGame, subject: Subject, monitor: MonitorId) -> Vec<Finding> {
    let cases = [
        ([Constraint::holds(symbolic, monitor)], Triviality::NoRun, Triviality::Unsatisfiable),
        ([Constraint::fails(symbolic, monitor)], Triviality::EveryRun, Triviality::Valid),
    ];
    let impossible = cases
        .into_iter()
        .find(|(constraints, ..)| !has_run(&Product::new(symbolic, constraints.clone())));
    Vec::from_iter(impossible.map(|(constraints, here, anywhere)| {
        let depends_on_model = has_run(&Product::ignoring_commands(symbolic, constraints));
        Finding::Trivial(subject, if depends_on_model { here } else { anywhere })
    }))
}

/// Whether a player wins any run of the model.
pub(crate) fn can_win(symbolic: &SymbolicGame, player: ModuleId) -> bool {
    has_run(&Product::new(symbolic, [Constraint::holds(symbolic, MonitorId::of_winning(player))]))
}

pub(crate) fn power_finding(symbolic: &SymbolicGame, player: ModuleId) -> Finding {
    if symbolic.game.has_payoffs() {
        return Finding::Guarantee(player, guarantee(symbolic, player));
    }
    let power = if !can_win(symbolic, player) {
        Power::Never
    } else if wins_alone(symbolic, player) {
        Power::Alone
    } else {
        Power::NeedsOthers
    };
    Finding::Power(player, power)
}

pub(crate) fn formula_finding(game: &Game, manager: &Manager, formula: &Ltl) -> Finding {
    Finding::Formula(formula.display(&game.variables), describe(manager, formula))
}

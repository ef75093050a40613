//! The monitors of a game's goals and properties. They hold no BDDs, so they outlive any table.

use std::ops::{Deref, Range};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use srml_automata::{Determinism, LatchKind, Monitor, Translator};
use srml_bdd::Manager;
use srml_model::{
    Connective, Game, IndexVec, Ltl, ModuleId, Payoff, PayoffComparison, PayoffTest, Phase,
    PropertyId,
};

use crate::encoding::fixed_steps::{RunningSum, at_fixed_step};
use crate::encoding::sampling::goals_are_few_cases;
use crate::progress::Progress;
use crate::tuning::Tuning;

oxc_index::define_index_type! {
    /// The monitors of the modules' winning come first, and then those of the properties. Last come
    /// those that only payoffs need: of single goals, and of parts of properties.
    pub(crate) struct MonitorId = u32;
}

impl MonitorId {
    /// Without payoffs, this is the monitor of the module's goal.
    pub(crate) fn of_winning(module: ModuleId) -> MonitorId {
        MonitorId::new(module.index())
    }
}

/// Which monitors must not guess. A game cannot be played on guesses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Deterministic {
    WhereCheap,
    Goals,
    Everything,
}

/// A property, split at the connectives above its comparisons of payoffs. Those need no monitor.
pub(crate) enum Statement {
    Holds(MonitorId),
    Pays(Arc<PayoffTest>),
    Compares(Arc<PayoffComparison>),
    Not(Box<Statement>),
    Chain(Connective, Vec<Statement>),
}

pub(crate) struct Monitors {
    pub(crate) each: IndexVec<MonitorId, Monitor>,
    /// The first module that has each monitor's formula as a goal.
    pub(crate) owners: IndexVec<MonitorId, Option<ModuleId>>,
    /// The monitor of each of a module's goals.
    pub(crate) goals: IndexVec<ModuleId, Vec<MonitorId>>,
    /// Monitors with worths, which add up to what each module gets from its goals. These are the
    /// goals' own, except that many goals at fixed steps give way to the digits of their running sum.
    pub(crate) paying: IndexVec<ModuleId, Vec<(MonitorId, Payoff)>>,
    pub(crate) properties: IndexVec<PropertyId, Statement>,
    /// Latches with lower names are the same in all monitors. The others belong to one property.
    pub(crate) shared_names: usize,
    /// The truth value of a property wherever a player wins, if their connectives show it.
    pub(crate) forced: FxHashMap<(MonitorId, MonitorId), bool>,
    /// Likewise, wherever all players win.
    pub(crate) forced_by_all: IndexVec<PropertyId, Option<bool>>,
    /// Whether the bits of a player's many goals go above all that they read.
    pub(super) goals_go_on_top: bool,
}

impl Monitors {
    /// The translation needs `manager`, but the result holds nothing of it.
    pub(crate) fn new(
        game: &Game,
        wanted: Deterministic,
        manager: &dyn Deref<Target = Manager>,
        tuning: &Tuning,
        progress: &Progress,
    ) -> Self {
        let _span = tracing::info_span!("automata").entered();
        let may_guess = Determinism::WithinSteps(tuning.translation_steps);
        let (of_goals, of_properties) = match wanted {
            Deterministic::WhereCheap => (may_guess, may_guess),
            Deterministic::Goals => (Determinism::Required, may_guess),
            Deterministic::Everything => (Determinism::Required, Determinism::Required),
        };
        let mut translator = Translator::new(manager);
        let mut each: IndexVec<MonitorId, Monitor> = game
            .modules
            .indices()
            .map(|module| {
                let _phase = progress.during(match game.modules[module].goals[..] {
                    [only] => Phase::TranslatingGoal(only),
                    _ => Phase::CombiningGoals(module),
                });
                translator.monitor(&game.winning(module), of_goals)
            })
            .collect();
        let mut extra = Extra { first: each.len() + game.properties.len(), made: Vec::new() };
        let mut known = FxHashMap::default();
        let (mut goals, mut paying) = (IndexVec::new(), IndexVec::new());
        for module in game.modules.indices() {
            let is_alone = game.goals_of(module).count() == 1 && !game.has_measure(module);
            let _phase = progress.during(Phase::CombiningGoals(module));
            let monitors =
                Vec::from_iter(game.goals_of(module).enumerate().map(|(place, goal)| {
                    let id = game.modules[module].goals.get(place);
                    let _phase = id.map(|&it| progress.during(Phase::TranslatingGoal(it)));
                    let make =
                        || extra.add(translator.monitor(&goal.formula, of_goals), Some(module));
                    match is_alone && goal.worth > 0 {
                        true => MonitorId::of_winning(module),
                        false => *known.entry(&goal.formula).or_insert_with(make),
                    }
                }));
            let each = monitors.iter().zip(game.goals_of(module));
            let Some(RunningSum { rewards, unit, costs }) = RunningSum::of(game, module, tuning)
            else {
                paying.push(Vec::from_iter(each.map(|(&id, goal)| (id, goal.worth))));
                goals.push(monitors);
                continue;
            };
            let others = each.filter(|(_, goal)| at_fixed_step(&goal.formula).is_none());
            let mut parts = Vec::from_iter(others.map(|(&id, goal)| (id, goal.worth)));
            for (place, digit) in translator.running_sum(&rewards).into_iter().enumerate() {
                parts.push((extra.add(digit, Some(module)), unit << place));
            }
            if costs != 0 {
                parts.push((
                    extra.add(translator.monitor(&Ltl::TRUE, of_goals), Some(module)),
                    costs,
                ));
            }
            paying.push(parts);
            goals.push(monitors);
        }
        // A property shares with the goals but not with other properties, which must have no
        // influence on its witness.
        let (mut forced, mut properties) = (FxHashMap::default(), IndexVec::new());
        let (mut forced_by_all, is_one_shot) = (IndexVec::new(), is_one_shot(game, tuning));
        for (number, property) in game.properties.iter_enumerated() {
            let _phase = progress.during(Phase::TranslatingProperty(number));
            let mut translator = translator.clone();
            // In a one-shot game a payoff depends on the first state, so one atom compares it.
            let is_split = is_split(property) && (!is_one_shot || property.has_payoff_arithmetic());
            let whole = if is_split { &Ltl::TRUE } else { property };
            let id = each.push(translator.monitor(whole, of_properties));
            for goal in game.players().map(MonitorId::of_winning) {
                let value = translator.forced_value(&[&each[goal]], &each[id]);
                forced.extend(value.map(|it| ((goal, id), it)));
            }
            properties.push(match is_split {
                true => split(property, &mut |it| {
                    extra.add(translator.monitor(it, of_properties), None)
                }),
                false => Statement::Holds(id),
            });
            let goals = Vec::from_iter(game.players().map(|it| &each[MonitorId::of_winning(it)]));
            forced_by_all.push(translator.forced_value(&goals, &each[id]).filter(|_| !is_split));
        }
        let mut owners: IndexVec<MonitorId, _> = each
            .indices()
            .map(|it| (it < game.modules.len()).then(|| ModuleId::new(it.index())))
            .collect();
        for (monitor, owner) in extra.made {
            each.push(monitor);
            owners.push(owner);
        }
        Monitors {
            each,
            owners,
            goals,
            paying,
            properties,
            shared_names: translator.latch_count(),
            forced,
            forced_by_all,
            goals_go_on_top: goals_are_few_cases(game),
        }
    }

    /// Whether no monitor guesses that must not.
    pub(crate) fn are(&self, wanted: Deterministic) -> bool {
        let may_guess = |owner: &Option<ModuleId>| match wanted {
            Deterministic::WhereCheap => true,
            Deterministic::Goals => owner.is_none(),
            Deterministic::Everything => false,
        };
        self.each
            .iter()
            .zip(&self.owners)
            .all(|(it, owner)| may_guess(owner) || it.is_deterministic())
    }

    /// The monitors of the whole properties.
    pub(super) fn of_properties(&self) -> Range<MonitorId> {
        MonitorId::new(self.goals.len())..MonitorId::new(self.goals.len() + self.properties.len())
    }

    pub(super) fn has_running_sum(&self, player: ModuleId) -> bool {
        let mut latches = self.of_player(player).flat_map(|it| &it.latches);
        latches.any(|it| matches!(it.kind, LatchKind::SumDigit(_)))
    }

    /// Whether the player can only win or lose, so that the monitor of its winning says it all.
    pub(crate) fn has_one_goal(&self, player: ModuleId) -> bool {
        self.goals[player].first() == Some(&MonitorId::of_winning(player))
    }

    /// The monitors that show a player's payoff. Their latches, one monitor after another, are the
    /// *player's latches*.
    pub(crate) fn of_player(&self, player: ModuleId) -> impl Iterator<Item = &Monitor> {
        self.paying[player].iter().map(|&(id, _)| &self.each[id])
    }
}

/// The monitors that only payoffs need, with their owners.
struct Extra {
    first: usize,
    made: Vec<(Monitor, Option<ModuleId>)>,
}

impl Extra {
    fn add(&mut self, monitor: Monitor, owner: Option<ModuleId>) -> MonitorId {
        self.made.push((monitor, owner));
        MonitorId::new(self.first + self.made.len() - 1)
    }
}

/// Whether the first state fixes every payoff, and the engine makes use of that. Every goal then
/// speaks of that state alone, and no measure reads a variable that an `update` command assigns.
pub(crate) fn is_one_shot(game: &Game, tuning: &Tuning) -> bool {
    let measured: FxHashSet<_> = game.measures().flat_map(|(_, it)| it.term.variables()).collect();
    let mut assigned = game.modules.iter().flat_map(|it| &it.update).flat_map(|it| &it.assignments);
    tuning.spots_one_shot
        && game.goals.iter().all(|it| !it.formula.is_temporal())
        && (measured.is_empty() || !assigned.any(|(var, _)| measured.contains(var)))
}

/// Whether a comparison of a payoff stands under no temporal operator.
fn is_split(formula: &Ltl) -> bool {
    match formula {
        Ltl::Payoff(_) | Ltl::Payoffs(_) => true,
        Ltl::Not(_) | Ltl::Chain(..) => formula.operands().iter().any(is_split),
        Ltl::Now(_)
        | Ltl::Step(_)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_) => false,
    }
}

fn split(formula: &Ltl, monitor: &mut dyn FnMut(&Ltl) -> MonitorId) -> Statement {
    match formula {
        Ltl::Payoff(test) => Statement::Pays(test.clone()),
        Ltl::Payoffs(comparison) => Statement::Compares(comparison.clone()),
        Ltl::Not(inner) if is_split(inner) => Statement::Not(Box::new(split(inner, monitor))),
        Ltl::Chain(connective, operands) if is_split(formula) => {
            Statement::Chain(*connective, operands.iter().map(|it| split(it, monitor)).collect())
        }
        Ltl::Now(_)
        | Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_) => Statement::Holds(monitor(formula)),
    }
}

//! One game in one BDD manager, with the parts that all questions share. The costly parts are built
//! when they are first used.

use std::cell::OnceCell;

use srml_automata::{Acceptance, Determinism, Monitor, Translator};
use srml_bdd::{Bdd, Manager};
use srml_model::{Game, IndexVec, ModuleId, Question};
use tracing::info_span;

use crate::encoding::arena::Arena;
use crate::encoding::layout::{Layout, MonitorId};
use crate::encoding::order::VariableOrder;
use crate::encoding::tracker::Tracker;
use crate::tuning::Tuning;

/// What a [`SymbolicGame`] is built from. It outlives the BDD tables, so that the same game can be
/// built again in a larger one.
#[derive(Clone)]
pub(crate) struct Specification<'a> {
    pub(crate) game: &'a Game,
    /// The questions with a property that will be asked. Each needs a monitor.
    pub(crate) questions: Vec<Question>,
    /// Whether the goals' automata must be deterministic, as games need them to be.
    pub(crate) goals: Determinism,
    pub(crate) tuning: Tuning,
}

pub(crate) struct SymbolicGame<'a> {
    pub(crate) game: &'a Game,
    pub(crate) manager: Manager,
    pub(crate) layout: Layout,
    pub(crate) tuning: Tuning,
    /// Tells the user which slow phase is starting.
    pub(crate) progress: &'a dyn Fn(String),
    questions: Vec<Question>,
    monitors: IndexVec<MonitorId, Monitor>,
    trackers: IndexVec<MonitorId, OnceCell<Tracker>>,
    arena: OnceCell<Arena>,
    reachable: OnceCell<Bdd>,
}

impl<'a> SymbolicGame<'a> {
    pub(crate) fn new(
        specification: Specification<'a>,
        order: &VariableOrder,
        manager: Manager,
        progress: &'a dyn Fn(String),
    ) -> Self {
        let Specification { game, questions, goals, tuning } = specification;
        let _span = info_span!("automata").entered();
        progress("building automata".into());
        let mut translator = Translator::new(&manager);
        let mut monitors: IndexVec<MonitorId, Monitor> =
            game.modules.indices().map(|it| translator.monitor(game.goal_of(it), goals)).collect();
        for question in &questions {
            monitors.push(translator.monitor(&question.requirement(game), Determinism::WhereCheap));
        }
        SymbolicGame {
            game,
            layout: Layout::new(game, order, &manager, &monitors),
            manager,
            tuning,
            progress,
            questions,
            trackers: monitors.iter().map(|_| OnceCell::new()).collect(),
            monitors,
            arena: OnceCell::new(),
            reachable: OnceCell::new(),
        }
    }

    pub(crate) fn goals_are_deterministic(&self) -> bool {
        self.game.players().all(|player| self.goal_monitor(player).is_deterministic())
    }

    /// The monitor for what a witness must satisfy, or `None` if the question has no property.
    pub(crate) fn requirement(&self, question: Question) -> Option<MonitorId> {
        question.property()?;
        let index = self.questions.iter().position(|&it| it == question);
        Some(MonitorId::new(
            self.game.modules.len() + index.expect("the specification lists the question"),
        ))
    }

    pub(crate) fn monitor(&self, id: MonitorId) -> &Monitor {
        &self.monitors[id]
    }

    pub(crate) fn tracker(&self, id: MonitorId) -> &Tracker {
        self.trackers[id]
            .get_or_init(|| Tracker::new(&self.layout, id, self.monitor(id), &self.tuning))
    }

    pub(crate) fn goal_monitor(&self, player: ModuleId) -> &Monitor {
        self.monitor(MonitorId::of_goal(player))
    }

    pub(crate) fn goal_tracker(&self, player: ModuleId) -> &Tracker {
        self.tracker(MonitorId::of_goal(player))
    }

    /// The condition on the recurring sets of points under which a player's goal holds.
    pub(crate) fn goal_condition(&self, player: ModuleId) -> Acceptance<Bdd> {
        self.goal_tracker(player).sets(&self.goal_monitor(player).acceptance(true))
    }

    pub(crate) fn arena(&self) -> &Arena {
        self.arena.get_or_init(|| {
            let _span = info_span!("arena").entered();
            Arena::new(self.game, &self.layout, &self.tuning)
        })
    }

    /// The reachable states, including the moment before `init`.
    pub(crate) fn reachable(&self) -> &Bdd {
        self.reachable.get_or_init(|| self.explore(|_| false).expect("nothing ends the search"))
    }

    /// Whether the reachable states pass a test, which every superset of a set that passes it must
    /// pass too. The search ends soon after the states found so far do.
    pub(crate) fn reaches(&self, test: impl Fn(&Bdd) -> bool) -> bool {
        self.explore(&test).is_none_or(|all| test(self.reachable.get_or_init(|| all)))
    }

    /// The reachable states, unless those of the first rounds are `enough`. That is asked each time
    /// the number of rounds has doubled.
    fn explore(&self, enough: impl Fn(&Bdd) -> bool) -> Option<Bdd> {
        (self.progress)("exploring states".into());
        let arena = self.arena();
        let _span = info_span!("reachable_states").entered();
        (1usize..)
            .zip(arena.exploration(&self.layout))
            .try_fold(arena.start.clone(), |_, (rounds, set)| {
                (!rounds.is_power_of_two() || !enough(&set)).then_some(set)
            })
    }

    /// The number of reachable states, in decimal.
    pub(crate) fn reachable_count(&self) -> String {
        self.reachable().minus(&self.arena().start).count(self.arena().bits.len() as u32)
    }
}

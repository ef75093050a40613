//! One game in one BDD manager, with the parts that all questions share. The costly parts are built
//! when they are first used.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};
use srml_model::{Game, IndexVec, ModuleId, Phase, VarId};
use tracing::info_span;

use crate::encoding::arena::Arena;
use crate::encoding::ending::Ending;
use crate::encoding::following::PossibleDeviators;
use crate::encoding::joint_graph::JointGraph;
use crate::encoding::layout::{Layout, Point};
use crate::encoding::monitors::{MonitorId, Monitors};
use crate::encoding::order::VariableOrder;
use crate::encoding::payoff_monitor::PayoffMonitor;
use crate::encoding::persistence::{KnownPersistence, Persistence};
use crate::encoding::scale::Scale;
use crate::encoding::steps::RecentSteps;
use crate::encoding::symbolic_monitor::SymbolicMonitor;
use crate::progress::Progress;
use crate::tuning::Tuning;

/// What a [`SymbolicGame`] is built from. It outlives the BDD tables, so that the same game can be
/// built again in a larger one.
#[derive(Clone)]
pub(crate) struct EncodingInput<'a> {
    /// If it has a profile, the players follow that, and its memory is among the variables.
    pub(crate) game: &'a Game,
    pub(crate) extra_bits: ExtraBits,
    pub(crate) tuning: Tuning,
    pub(crate) progress: Progress,
}

/// What an encoding has bits for, besides the variables of the game, and which states it keeps to.
#[derive(Clone)]
pub(crate) struct ExtraBits {
    pub(crate) monitors: Arc<Monitors>,
    pub(crate) packs: Arc<[Vec<VarId>]>,
    pub(crate) deviators: PossibleDeviators,
    /// Whether each player has frozen bits for its payoff and for belonging to a coalition.
    pub(crate) has_scores: bool,
    pub(crate) states: States,
}

/// Which states count as reachable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum States {
    #[default]
    Reachable,
    /// All states do if the diagram of the reachable ones is large. That serves only for questions with no
    /// witness, and in games in which no state at all has a fault.
    AllIfCheaper,
}

impl PartialEq for ExtraBits {
    fn eq(&self, other: &ExtraBits) -> bool {
        Arc::ptr_eq(&self.monitors, &other.monitors)
            && self.packs == other.packs
            && self.deviators == other.deviators
            && self.has_scores == other.has_scores
            && self.states == other.states
    }
}

/// The updates of some latches, and the set that runs must stay in.
type Exploration = (Vec<Bdd>, Bdd);

pub(crate) struct SymbolicGame<'a> {
    pub(crate) game: &'a Game,
    pub(crate) manager: Manager,
    pub(crate) layout: Layout,
    pub(crate) tuning: Tuning,
    pub(crate) progress: Progress,
    pub(crate) monitors: Arc<Monitors>,
    general_monitors: IndexVec<MonitorId, OnceCell<SymbolicMonitor>>,
    simplified_monitors: IndexVec<MonitorId, OnceCell<SymbolicMonitor>>,
    known_persistence: KnownPersistence,
    payoff_monitors: IndexVec<ModuleId, OnceCell<PayoffMonitor>>,
    deviators: PossibleDeviators,
    states: States,
    pub(crate) recent_steps: RecentSteps,
    /// The results of `jointly_reached`.
    pub(super) jointly_reached: RefCell<FxHashMap<Exploration, Option<Bdd>>>,
    pub(super) joint_graph: OnceCell<JointGraph>,
    pub(super) ending: OnceCell<Option<Ending>>,
    arena: OnceCell<Arena>,
    reachable: OnceCell<Bdd>,
}

impl<'a> SymbolicGame<'a> {
    pub(crate) fn new(input: EncodingInput<'a>, order: &VariableOrder, manager: Manager) -> Self {
        let EncodingInput { game, extra_bits, tuning, progress } = input;
        let ExtraBits { monitors, packs, deviators, has_scores, states } = extra_bits;
        let scored = game.modules.indices().filter(|_| has_scores);
        let scales = scored.map(|it| Scale::new(game, &monitors, it, &tuning));
        SymbolicGame {
            game,
            layout: Layout::new(game, order, &manager, &monitors, &packs, scales.collect()),
            manager,
            tuning,
            progress,
            general_monitors: monitors.each.iter().map(|_| OnceCell::new()).collect(),
            simplified_monitors: monitors.each.iter().map(|_| OnceCell::new()).collect(),
            known_persistence: KnownPersistence::default(),
            payoff_monitors: game.modules.iter().map(|_| OnceCell::new()).collect(),
            deviators,
            states,
            monitors,
            recent_steps: RecentSteps::default(),
            jointly_reached: RefCell::default(),
            joint_graph: OnceCell::new(),
            ending: OnceCell::new(),
            arena: OnceCell::new(),
            reachable: OnceCell::new(),
        }
    }

    /// A monitor that is right on the runs of the game. That of a player with several goals is
    /// simplified for them, because the latches of many goals are costly.
    pub(crate) fn monitor(&self, id: MonitorId) -> &SymbolicMonitor {
        if self.monitors.owners[id].is_none_or(|it| self.monitors.has_one_goal(it)) {
            return self.general_monitor(id);
        }
        self.simplified_monitors[id].get_or_init(|| {
            SymbolicMonitor::new(&self.layout, self.monitors.clone(), id)
                .without_needless_latches(self.persistence())
        })
    }

    /// A monitor that is right on every sequence of states.
    pub(crate) fn general_monitor(&self, id: MonitorId) -> &SymbolicMonitor {
        self.general_monitors[id]
            .get_or_init(|| SymbolicMonitor::new(&self.layout, self.monitors.clone(), id))
    }

    fn persistence(&self) -> Persistence<'_> {
        let (arena, reachable) = (self.arena(), self.reachable());
        Persistence { layout: &self.layout, arena, reachable, known: &self.known_persistence }
    }

    /// The game must have been encoded with scores.
    pub(crate) fn payoff_monitor(&self, player: ModuleId) -> &PayoffMonitor {
        self.payoff_monitors[player].get_or_init(|| {
            let _phase = self.progress.during(Phase::CombiningGoals(player));
            let goals = self.monitors.paying[player].iter().map(|&(id, _)| (id, self.monitor(id)));
            let measure = self.game.modules[player].measure.as_ref();
            PayoffMonitor::new(self.persistence(), &self.tuning, player, &goals.collect(), measure)
        })
    }

    /// The monitors that show a player's payoff.
    pub(crate) fn monitors_of(&self, player: ModuleId) -> impl Iterator<Item = &SymbolicMonitor> {
        self.monitors.paying[player].iter().map(|&(id, _)| self.monitor(id))
    }

    /// Gives a player's latches these values.
    pub(crate) fn set_latches(&self, point: &mut Point, player: ModuleId, values: &[bool]) {
        for (level, &value) in self.monitors_of(player).flat_map(|it| &it.levels).zip(values) {
            level.iter().for_each(|&level| point[level as usize] = value);
        }
    }

    pub(crate) fn arena(&self) -> &Arena {
        self.arena.get_or_init(|| {
            let _span = info_span!("arena").entered();
            Arena::new(self.game, &self.layout, &self.deviators, &self.tuning, &self.progress)
        })
    }

    /// The reachable states, including the moment before `init`.
    pub(crate) fn reachable(&self) -> &Bdd {
        self.reachable.get_or_init(|| {
            self.explore(|_| false).unwrap_or_else(|| {
                tracing::debug!(name: "all_states", "all states stand for the reachable ones");
                self.layout.states()
            })
        })
    }

    /// Whether a search that has found these states may give up, and take all states.
    pub(crate) fn is_not_worth_exploring(&self, found: &Bdd) -> bool {
        self.states == States::AllIfCheaper && found.size() > self.tuning.explored_nodes
    }

    /// Whether the reachable states pass a test, which every superset of a set that passes it must
    /// pass too. The search ends soon after the states found so far do.
    pub(crate) fn reaches(&self, test: impl Fn(&Bdd) -> bool) -> bool {
        assert!(self.states == States::Reachable, "this search must not give up");
        self.explore(&test).is_none_or(|all| test(self.reachable.get_or_init(|| all)))
    }

    /// The reachable states, unless those of the first rounds are `enough`. That is asked each time
    /// the number of rounds has doubled. There are none either if they are not worth exploring.
    fn explore(&self, enough: impl Fn(&Bdd) -> bool) -> Option<Bdd> {
        let (arena, _phase) = (self.arena(), self.progress.during(Phase::Exploring));
        let _span = info_span!("reachable_states").entered();
        (1usize..).zip(arena.exploration(&self.layout)).try_fold(
            arena.start.clone(),
            |_, (rounds, set)| {
                let ends =
                    self.is_not_worth_exploring(&set) || rounds.is_power_of_two() && enough(&set);
                (!ends).then_some(set)
            },
        )
    }

    /// The number of reachable states, in decimal.
    pub(crate) fn reachable_count(&self) -> String {
        self.reachable().minus(&self.arena().start).count(self.arena().bits.len() as u32)
    }
}

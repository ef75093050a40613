//! Runs the *steps* of a job. A step is a computation on an encoded game that returns a plain value,
//! so it may run in any lane, and may be repeated in a larger table.

use std::cell::LazyCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;
use srml_bdd::Interrupt;
use srml_model::{Game, Ltl, Phase, Question, Stop, VarId};

use crate::concepts::equilibria::Solver;
use crate::concepts::methods::Methods;
use crate::encoding::following::PossibleDeviators;
use crate::encoding::monitors::{Deterministic, Monitors};
use crate::encoding::symbolic::{ExtraBits, States};
use crate::progress::Progress;
use crate::runtime::memory::TableBudget;
use crate::runtime::race::Race;
use crate::runtime::tables::Tables;
use crate::tuning::Tuning;

/// What a runner is made from. Runners that differ only in their budget give the same results.
#[derive(Clone)]
pub(crate) struct RunnerSetup {
    pub(crate) game: Arc<Game>,
    pub(crate) tuning: Tuning,
    pub(crate) budget: TableBudget,
    pub(crate) stop: Arc<AtomicBool>,
    pub(crate) progress: Progress,
    pub(crate) packs: Arc<[Vec<VarId>]>,
    pub(crate) deviators: PossibleDeviators,
    pub(crate) states: States,
    /// Whether the runner only tries the tasks that wait behind a slow one; see `schedule`.
    pub(crate) is_overtaking: bool,
}

pub(crate) struct Runner {
    pub(crate) setup: RunnerSetup,
    has_scores: bool,
    race: Race,
    /// For the work that needs no encoded game.
    tables: Tables,
    monitors: FxHashMap<Deterministic, Arc<Monitors>>,
}

impl Runner {
    pub(crate) fn new(setup: RunnerSetup) -> Self {
        let RunnerSetup { game, tuning, budget, stop, progress, .. } = &setup;
        Runner {
            has_scores: Methods::of(game, tuning).needs_scores()
                || !game.profiles.is_empty()
                || game.properties.iter().any(Ltl::compares_payoffs),
            tables: Tables::new(game, budget.nodes, stop.clone()),
            race: Race::new(game.clone(), *tuning, budget.clone(), stop.clone(), progress.clone()),
            monitors: FxHashMap::default(),
            setup,
        }
    }

    /// A runner with the same budgets, for a game whose players follow its one profile.
    pub(crate) fn following(&self, game: Game, deviators: PossibleDeviators) -> Runner {
        let (game, packs) = (Arc::new(game), Arc::default());
        Runner::new(RunnerSetup {
            game,
            packs,
            deviators,
            states: States::Reachable,
            ..self.setup.clone()
        })
    }

    /// Tells the user which work is starting, and for which question.
    pub(crate) fn announce(&self, question: Option<&Question>, phase: Phase) {
        self.setup.progress.start(question, phase);
    }

    /// A step that needs deterministic monitors for the goals.
    pub(crate) fn deterministic_step<T: Send + 'static>(
        &mut self,
        compute: impl Fn(&Solver) -> T + Send + Sync + 'static,
    ) -> Result<T, Stop> {
        self.step_with(Deterministic::Goals, compute)
    }

    /// A step whose monitors may guess. Deterministic ones from an earlier step are not reused, since
    /// other monitors could give another witness.
    pub(crate) fn step<T: Send + 'static>(
        &mut self,
        compute: impl Fn(&Solver) -> T + Send + Sync + 'static,
    ) -> Result<T, Stop> {
        self.step_with(Deterministic::WhereCheap, compute)
    }

    pub(crate) fn step_with<T: Send + 'static>(
        &mut self,
        wanted: Deterministic,
        compute: impl Fn(&Solver) -> T + Send + Sync + 'static,
    ) -> Result<T, Stop> {
        let mut monitors = self.monitors(Deterministic::WhereCheap)?;
        if !monitors.are(wanted) {
            monitors = self.monitors(wanted)?;
        }
        let (packs, deviators) = (self.setup.packs.clone(), self.setup.deviators.clone());
        let extra_bits = ExtraBits {
            monitors,
            packs,
            deviators,
            has_scores: self.has_scores,
            states: self.setup.states,
        };
        self.race.run(extra_bits, compute)
    }

    fn monitors(&mut self, wanted: Deterministic) -> Result<Arc<Monitors>, Stop> {
        if !self.monitors.contains_key(&wanted) {
            let (tuning, progress) = (self.setup.tuning, self.setup.progress.clone());
            let monitors = self.with_room(|game, tables| {
                progress.retry();
                Monitors::new(
                    game,
                    wanted,
                    &LazyCell::new(|| tables.new_manager()),
                    &tuning,
                    &progress,
                )
            })?;
            self.monitors.insert(wanted, Arc::new(monitors));
        }
        Ok(self.monitors[&wanted].clone())
    }

    /// Work that makes its own table is repeated with a larger one whenever that fills up.
    pub(crate) fn with_room<T>(
        &mut self,
        mut compute: impl FnMut(&Game, &Tables) -> T,
    ) -> Result<T, Stop> {
        let outcome = self.tables.with_room(|it| Ok(compute(&self.setup.game, it)));
        outcome.map_err(|interrupt| match interrupt {
            Interrupt::Stopped => Stop::Cancelled,
            Interrupt::OutOfNodes => self.setup.budget.exhaustion.clone(),
        })
    }
}

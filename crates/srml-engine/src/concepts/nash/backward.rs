//! Nash equilibria of a game that ends, by backward induction. It gives all their runs at once, so the
//! shared search has nothing to learn.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Deviation, ModuleId, Phase, Requirement, Run, Trace};

use crate::concepts::induction::{Induction, Threats};
use crate::concepts::nash::punishment::Nash;
use crate::concepts::search::Stability;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::lasso::some_run;
use crate::emptiness::product::Product;
use crate::encoding::ending::Ending;
use crate::games::stage::{Stage, stages};

/// The inductions that have been done, by the players who may deviate in them.
#[derive(Default)]
pub(crate) struct Inductions {
    stages: OnceCell<Vec<Rc<Stage>>>,
    known: RefCell<FxHashMap<Vec<ModuleId>, Rc<Induction>>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Backward<'a> {
    pub(crate) nash: Nash<'a>,
    pub(crate) inductions: &'a Inductions,
}

impl Backward<'_> {
    fn ending(&self) -> &Ending {
        self.nash.symbolic.ending().expect("the game ends")
    }

    fn induction(&self, deviators: &[ModuleId]) -> Rc<Induction> {
        let (symbolic, ending) = (self.nash.symbolic, self.ending());
        let solve = |deviators: &Vec<ModuleId>| {
            let _phase = symbolic.progress.during(Phase::Induction);
            let stages = self.inductions.stages.get_or_init(|| stages(symbolic, ending));
            let solved = Induction::new(symbolic, ending, stages, deviators, Threats::Any);
            Rc::new(solved.ok().expect("any threat can be made in any subgame"))
        };
        let deviators = deviators.iter().copied().sorted().collect();
        self.inductions.known.borrow_mut().entry(deviators).or_insert_with_key(solve).clone()
    }

    /// A run that meets a requirement, and that none of these players can gain by leaving.
    pub(crate) fn some_stable_run(
        &self,
        requirement: Requirement,
        deviators: &[ModuleId],
    ) -> Option<Run> {
        let symbolic = self.nash.symbolic;
        let find = |runs: RunConstraints| {
            some_run(&Product::new(symbolic, runs.answering(symbolic, requirement)))
        };
        let floors = &self.induction(&symbolic.game.players().collect_vec()).floors;
        find(floors.runs_without_temptation(symbolic, deviators))
            .or_else(|| find(self.stable_runs(deviators)?))
    }
}

impl Stability for Backward<'_> {
    fn stable_runs(&self, deviators: &[ModuleId]) -> Option<RunConstraints> {
        Some(self.induction(deviators).scores.runs(self.nash.symbolic, self.ending()))
    }

    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        let floors = &self.induction(deviators).floors;
        floors.gainful_moves(self.nash.symbolic, trace, deviators).next().is_none()
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        let floors = &self.induction(&self.nash.symbolic.game.players().collect_vec()).floors;
        let tempted = floors.gainful_moves(self.nash.symbolic, trace, deviators).map(|it| it.1);
        self.nash.deviation(trace, &[tempted.min()?])
    }
}

//! The core (Gutierrez and others, "Cooperative concurrent games", 2023).
//!
//! A coalition *blocks* some payoffs if it can make each of its members get more, whatever the
//! others do. That does not depend on the run, so a run is in the core just if its payoffs are not
//! blocked. A coalition that blocks some payoffs also blocks all that give its members no more.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{Deviation, ModuleId, Payoffs, Phase, Trace};

use crate::concepts::gain::{Thresholds, blocked_scores, gainful_run, losers_among};
use crate::concepts::replay::checked_deviation;
use crate::concepts::search::{LearnedConstraint, SearchScope, Stability};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::coalition::where_all_gain;
use crate::games::condition::players_of;

/// The results of `where_all_gain`, shared by all questions.
#[derive(Default)]
pub(crate) struct SolvedCoalitionGames(RefCell<FxHashMap<Thresholds, Bdd>>);

#[derive(Clone, Copy)]
pub(crate) struct Core<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    /// The most players in a coalition.
    pub(crate) most: usize,
    pub(crate) solved: &'a SolvedCoalitionGames,
}

impl Core<'_> {
    /// A coalition with no smaller one inside it that blocks these payoffs.
    pub(crate) fn blocking_coalition(
        &self,
        payoffs: &Payoffs,
        deviators: &[ModuleId],
    ) -> Option<Vec<ModuleId>> {
        let thresholds = losers_among(self.symbolic, deviators, payoffs);
        let blockers = self.blockers(&thresholds).non_empty()?;
        Some(self.symbolic.layout.least_coalition(&blockers, &players_of(&thresholds)))
    }

    /// The coalitions of a permitted size in which all members can beat their thresholds.
    fn blockers(&self, thresholds: &Thresholds) -> Bdd {
        let manager = &self.symbolic.manager;
        let latches = thresholds.iter().flat_map(|it| &self.symbolic.payoff_monitor(it.0).latches);
        let bits = self.symbolic.arena().bits.iter().chain(latches);
        let start = manager.cube(bits.map(|&it| (it, false)));
        match thresholds.is_empty() {
            true => manager.constant(false),
            false => self.winning_region(thresholds).restrict(&start),
        }
    }

    fn winning_region(&self, thresholds: &Thresholds) -> Bdd {
        let solve = || {
            let _phase = self.symbolic.progress.during(Phase::Coalitions);
            where_all_gain(self.symbolic, thresholds, self.most)
        };
        self.solved.0.borrow_mut().entry(thresholds.clone()).or_insert_with(solve).clone()
    }
}

impl Stability for Core<'_> {
    fn excluded_scores(&self, payoffs: &Payoffs, scope: &SearchScope) -> Option<Bdd> {
        let losers = losers_among(self.symbolic, scope.deviators, payoffs);
        if self.blockers(&losers).is_false() {
            return None;
        }
        let (layout, thresholds) = (&self.symbolic.layout, scope.covered(self.symbolic, payoffs));
        let pays_more = |player, threshold| self.symbolic.pays_more(player, threshold);
        Some(blocked_scores(layout, self.blockers(&thresholds), &thresholds, pays_more))
    }

    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        self.blockers(&losers_among(self.symbolic, deviators, &trace.payoffs)).is_false()
    }

    fn learn(&self, trace: &Trace, scope: &SearchScope) -> LearnedConstraint {
        LearnedConstraint::Scores(
            self.excluded_scores(&trace.payoffs, scope).expect("the payoffs are blocked"),
        )
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        let members = self.blocking_coalition(&trace.payoffs, deviators)?;
        let thresholds = losers_among(self.symbolic, deviators, &trace.payoffs);
        let coalition = self.symbolic.layout.coalition(&players_of(&thresholds), &members);
        let (_, run) = gainful_run(
            self.symbolic,
            &thresholds,
            self.winning_region(&thresholds) & coalition,
            None,
        )
        .expect("the coalition gains whatever the others do");
        Some(checked_deviation(self.symbolic.game, &trace.run, members, 0, run))
    }
}

//! Finds the equilibrium with the greatest total payoff, without listing payoff vectors.
//!
//! A run is *stable* if it belongs to an equilibrium of the concept in force. One fixpoint gives the
//! scores, and so the payoffs, of all runs that meet the requirement. The search takes the best score
//! and a run that has it, and asks the concept whether that run is stable. If it is not, the concept
//! returns a *learned constraint*, which every stable run satisfies and this run does not. The search
//! goes on among the runs that satisfy it. There are only finitely many such constraints, so it ends.
//! A concept that knows all its constraints beforehand hands them over at the start.

use std::cell::{OnceCell, RefCell};
use std::cmp::Reverse;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{Deviation, ModuleId, Outcomes, Payoff, Payoffs, Requirement, Trace};

use crate::concepts::gain::{Thresholds, losers_among, possible_losers};
use crate::concepts::replay::{replayed, shortened};
use crate::concepts::scoring::Scoring;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::hull::hull;
use crate::emptiness::lasso::run_towards;
use crate::emptiness::product::Product;
use crate::encoding::symbolic::SymbolicGame;

/// A longer list of outcomes is cut short.
pub(crate) const MOST_OUTCOMES: usize = 256;

/// What a concept needs to know about the search that asks it.
pub(crate) struct SearchScope<'a> {
    /// Only these players may deviate.
    pub(crate) deviators: &'a [ModuleId],
    /// The scores that have not been ruled out.
    pub(crate) open: &'a Bdd,
    /// Whether a constraint should also cover the players who win the run at hand, and may lose others.
    /// That costs more, so it is asked only once the narrow constraints have proved not to be enough.
    is_broad: bool,
}

impl SearchScope<'_> {
    /// The players whom a learned constraint about these payoffs is to cover.
    pub(crate) fn covered(&self, symbolic: &SymbolicGame, payoffs: &Payoffs) -> Thresholds {
        match self.is_broad {
            true => possible_losers(symbolic, self.deviators, payoffs),
            false => losers_among(symbolic, self.deviators, payoffs),
        }
    }
}

pub(crate) enum LearnedConstraint {
    /// No stable run has one of these scores.
    Scores(Bdd),
    /// Every step of a stable run satisfies these relations, which read its score.
    Steps(Vec<Bdd>),
}

/// Which runs a concept counts as equilibria.
pub(crate) trait Stability {
    /// The constraints that just the stable runs meet, if the concept can find them before any run is tried.
    fn stable_runs(&self, _deviators: &[ModuleId]) -> Option<RunConstraints> {
        None
    }

    /// The open scores, except for those that can be ruled out before any run is tried.
    fn plausible_scores(&self, _deviators: &[ModuleId], open: Bdd) -> Bdd {
        open
    }

    /// If these payoffs alone show that a run is not stable, this gives a set of scores that no stable run
    /// has. The set includes the scores with these payoffs.
    fn excluded_scores(&self, _: &Payoffs, _: &SearchScope) -> Option<Bdd> {
        None
    }

    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool;

    /// A constraint that rules out this run, which must not be stable. A concept that has `stable_runs`
    /// is never asked.
    fn learn(&self, _: &Trace, _: &SearchScope) -> LearnedConstraint {
        panic!("a run meets the constraints for stable runs, and is not stable")
    }

    /// How some of the possible deviators gain by leaving a run, if it is not stable.
    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation>;
}

/// How far a search has come.
#[derive(Clone)]
struct SearchState {
    /// The relations that have been learned so far. Every step of a stable run satisfies them.
    steps: IndexSet<Bdd>,
    /// How many constraints have been learned.
    learned: usize,
    /// The constraints that the learned steps put on every run, whatever the requirement.
    constraints: RunConstraints,
    /// The hull of the runs that satisfy those constraints and meet the requirement.
    hull: Bdd,
    /// The scores of those runs, except for the scores that have been ruled out.
    open: Bdd,
}

/// The states from which searches start. The learned constraints affect which run is found, and a
/// witness must not depend on what else was asked. So the search for non-emptiness always runs first,
/// and every other search starts with its constraints and no others.
#[derive(Default)]
pub(crate) struct SearchCache {
    initial: RefCell<FxHashMap<Requirement, SearchState>>,
    /// Where the search for non-emptiness stands at its first stable run.
    after_non_emptiness: OnceCell<SearchState>,
}

/// The game and the concept that a search is about.
#[derive(Clone, Copy)]
pub(crate) struct SearchContext<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) scoring: &'a dyn Scoring,
    /// `None` if every run is stable.
    pub(crate) stability: Option<&'a dyn Stability>,
    pub(crate) cache: &'a SearchCache,
}

impl<'a> SearchContext<'a> {
    /// The scores of the runs that meet a question's requirement, stable or not.
    pub(crate) fn candidates(self, requirement: Requirement) -> Bdd {
        self.initial(requirement).open
    }

    /// A search in which any player may deviate.
    pub(crate) fn among_all(self, requirement: Requirement) -> Search<'a> {
        let deviators = self.symbolic.game.players().collect_vec();
        let learned = self.cache.after_non_emptiness.get_or_init(|| {
            let mut search = self.among(Requirement::Nothing, &deviators);
            search.next_stable();
            search.state
        });
        let (mut state, product) =
            (learned.clone(), self.product(&learned.constraints, requirement));
        if requirement != Requirement::Nothing && !state.open.is_false() {
            let (hull, open) = self.solved(&product);
            (state.hull, state.open) = (hull, open & &learned.open);
        }
        Search { context: self, requirement, deviators, state, product }
    }

    /// Counts a run as stable if none of the possible deviators can deviate, alone or with each other.
    pub(crate) fn among(self, requirement: Requirement, deviators: &[ModuleId]) -> Search<'a> {
        let deviators = deviators.iter().copied().sorted().collect_vec();
        let mut state = match self.stability.and_then(|it| it.stable_runs(&deviators)) {
            Some(constraints) => self.starting_with(constraints, requirement),
            None => self.initial(requirement),
        };
        if let Some(concept) = self.stability {
            state.open = concept.plausible_scores(&deviators, state.open);
        }
        let product = self.product(&state.constraints, requirement);
        Search { context: self, requirement, deviators, state, product }
    }

    /// Where a search stands before its first learned constraint.
    fn initial(self, requirement: Requirement) -> SearchState {
        if let Some(known) = self.cache.initial.borrow().get(&requirement) {
            return known.clone();
        }
        // A run that meets a requirement has one of the scores of all runs, which narrows the search.
        let constraints = self
            .scoring
            .constraints(requirement.property().map(|_| self.candidates(Requirement::Nothing)));
        let start = self.starting_with(constraints, requirement);
        self.cache.initial.borrow_mut().entry(requirement).or_insert(start).clone()
    }

    fn starting_with(self, constraints: RunConstraints, requirement: Requirement) -> SearchState {
        let (hull, open) = self.solved(&self.product(&constraints, requirement));
        SearchState { steps: IndexSet::new(), learned: 0, constraints, hull, open }
    }

    fn product(self, constraints: &RunConstraints, requirement: Requirement) -> Product<'a> {
        Product::new(self.symbolic, constraints.clone().answering(self.symbolic, requirement))
    }

    /// The hull of a product, and the scores of its runs.
    fn solved(self, product: &Product) -> (Bdd, Bdd) {
        let hull = hull(product);
        let scores = self.scoring.feasible(product, &hull);
        (hull, scores)
    }
}

pub(crate) struct Search<'a> {
    context: SearchContext<'a>,
    requirement: Requirement,
    deviators: Vec<ModuleId>,
    state: SearchState,
    product: Product<'a>,
}

impl Search<'_> {
    pub(crate) fn paying(mut self, payoffs: &Payoffs) -> Self {
        self.state.open &= self.scores_of(payoffs);
        self
    }

    pub(crate) fn won_by(mut self, winners: &[ModuleId]) -> Self {
        let SymbolicGame { game, manager, .. } = self.context.symbolic;
        let as_asked = |player: ModuleId| {
            let wins = match game.has_measure(player) {
                true => manager.constant(false),
                false => self.context.scoring.pays_exactly(player, game.best_payoff(player)),
            };
            if winners.contains(&player) { wins } else { !wins }
        };
        self.state.open &= manager.all(game.players().map(as_asked));
        self
    }

    /// A stable run with the greatest total payoff.
    pub(crate) fn best(mut self) -> Option<Trace> {
        let (game, trace) = (self.context.symbolic.game, self.next_stable()?);
        let required = self.requirement.formula(game);
        Some(shortened(game, trace, |it| it.run.satisfies(&required) && self.is_stable(it)))
    }

    pub(crate) fn finds_none(mut self) -> bool {
        self.next_stable().is_none()
    }

    pub(crate) fn outcomes(mut self) -> Outcomes {
        let _span = tracing::info_span!("outcomes").entered();
        let (game, mut payoffs) = (self.context.symbolic.game, Vec::new());
        while payoffs.len() <= MOST_OUTCOMES
            && let Some(trace) = self.next_stable()
        {
            self.state.open = self.state.open.minus(&self.scores_of(&trace.payoffs));
            payoffs.push(trace.payoffs);
        }
        let truncated = payoffs.len() > MOST_OUTCOMES;
        payoffs.truncate(MOST_OUTCOMES);
        payoffs.sort_by_key(|it| Reverse((it.iter().sum::<Payoff>(), it.raw.clone())));
        let winners = payoffs
            .iter()
            .map(|it| game.winners(it))
            .unique()
            .sorted_by_key(|it| Reverse(it.len()))
            .collect();
        payoffs.retain(|_| game.has_payoffs());
        Outcomes { winners, payoffs, truncated }
    }

    fn next_stable(&mut self) -> Option<Trace> {
        let SymbolicGame { game, tuning, .. } = self.context.symbolic;
        while !self.state.open.is_false() {
            let (score, payoffs) = self.context.scoring.best(&self.state.open);
            let is_broad = self.state.learned >= tuning.narrow_constraints;
            let scope =
                SearchScope { deviators: &self.deviators, open: &self.state.open, is_broad };
            let constraint =
                match self.context.stability.and_then(|it| it.excluded_scores(&payoffs, &scope)) {
                    Some(scores) => LearnedConstraint::Scores(scores),
                    None => {
                        let run = run_towards(
                            &self.product,
                            self.context.scoring.first_points(&self.product, &score),
                            &self.state.hull,
                        );
                        let trace = replayed(game, run.expect("some run has this score"));
                        let is_candidate = trace.payoffs == payoffs
                            && trace.run.satisfies(&self.requirement.formula(game));
                        assert!(is_candidate, "a run that was found is not what was asked for");
                        match self.context.stability.filter(|_| !self.is_stable(&trace)) {
                            Some(concept) => concept.learn(&trace, &scope),
                            None => return Some(trace),
                        }
                    }
                };
            self.learn(constraint, &score);
        }
        None
    }

    fn learn(&mut self, constraint: LearnedConstraint, score: &Bdd) {
        self.state.learned += 1;
        tracing::debug!(name: "constraint", count = self.state.learned, "a candidate is not stable");
        match constraint {
            LearnedConstraint::Scores(scores) => {
                assert!(score.is_subset(&scores), "a learned constraint misses its own score");
                self.state.open = self.state.open.minus(&scores);
            }
            LearnedConstraint::Steps(learned) => {
                let SearchState { steps, constraints, open, .. } = &mut self.state;
                let known = steps.len();
                steps.extend(learned);
                assert!(
                    steps.len() > known,
                    "a run broke a learned constraint that it was built to keep"
                );
                constraints.steps = steps.iter().cloned().collect();
                constraints.within = vec![self.context.symbolic.narrowing(open.clone())];
                self.product = self.context.product(constraints, self.requirement);
                let (hull, feasible) = self.context.solved(&self.product);
                (self.state.hull, self.state.open) = (hull, feasible & &self.state.open);
            }
        }
    }

    fn is_stable(&self, trace: &Trace) -> bool {
        self.context.stability.is_none_or(|it| it.is_stable(trace, &self.deviators))
    }

    fn scores_of(&self, payoffs: &Payoffs) -> Bdd {
        let SymbolicGame { game, manager, .. } = self.context.symbolic;
        manager.all(game.players().map(|it| self.context.scoring.pays_exactly(it, payoffs[it])))
    }
}

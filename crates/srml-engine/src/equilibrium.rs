//! Finding equilibria, and the sets of winners that they can have.

use srml_bdd::Bdd;
use srml_model::{Outcomes, Question, Run, Trace};

use crate::product::{Demand, Product};
use crate::profile::Profile;
use crate::solver::Solver;

/// A longer list of outcomes is cut short.
const MOST_OUTCOMES: usize = 256;
const SHORT_RUN: usize = 8;

impl Solver<'_> {
    /// The runs that could be a witness, under one demand on each of some players.
    pub(crate) fn product(
        &self,
        question: Question,
        players: impl IntoIterator<Item = usize>,
        demand: Demand,
    ) -> Product<'_> {
        let claim = self.claim(question).map(|claim| (claim, Demand::Holds));
        let demands = players.into_iter().map(|player| (player, demand)).chain(claim);
        Product::new(self, &demands.collect::<Vec<_>>())
    }

    /// Whether any run of the model satisfies the claim, in equilibrium or not.
    pub(crate) fn has_candidate(&self, question: Question) -> bool {
        question.property().is_none() || self.product(question, [], Demand::Holds).has_run()
    }

    /// A witness that needs no punishment.
    pub(crate) fn everyone_wins(&self, question: Question) -> Option<Trace> {
        let product = self.product(question, self.game.players(), Demand::Holds);
        let run =
            product.lasso(product.first_points(&self.manager.constant(true)), &product.hull())?;
        Some(self.checked(run, question, &self.game.players().collect::<Vec<_>>()))
    }

    /// For a question on which not everyone can win: a witness that one likely player alone loses.
    /// Its winners are maximal, and only that player's punishment is needed.
    pub(crate) fn all_but_one_win(&self, question: Question) -> Option<Trace> {
        let loser = self.likely_loser(question)?;
        let winners: Vec<usize> = self.game.players().filter(|&it| it != loser).collect();
        let holding = winners.iter().copied().chain(self.claim(question));
        let demands = holding.map(|it| (it, Demand::Holds)).chain([(loser, Demand::Content)]);
        let mut product = Product::new(self, &demands.collect::<Vec<_>>());
        let loses = self.manager.literal(self.layout.monitors[loser].wins, false);
        product.bounds &= &loses;
        let run = product.lasso(product.first_points(&loses), &product.hull())?;
        Some(self.checked(run, question, &winners))
    }

    /// A player whose goal shares a variable with the property; best, one who controls a part of it.
    fn likely_loser(&self, question: Question) -> Option<usize> {
        let (modules, claimed) = (&self.game.modules, question.claim(self.game).variables());
        self.game
            .players()
            .filter(|&it| !modules[it].goal.variables().is_disjoint(&claimed))
            .max_by_key(|&it| modules[it].variables.clone().any(|var| claimed.contains(&var)))
    }

    /// A witness with a maximal set of winners.
    pub(crate) fn best_equilibrium(&self, question: Question) -> Option<Trace> {
        let product = self.product(question, self.game.players(), Demand::Content);
        let hull = product.hull();
        let winners = self.winner_sets(product.feasible_winners(&hull, false)).next()?;
        let run = product.lasso(product.first_points(&self.exactly(&winners)), &hull);
        Some(self.checked(run.expect("these winners are feasible"), question, &winners))
    }

    pub(crate) fn equilibrium_with(&self, question: Question, winners: &[usize]) -> Option<Trace> {
        let product = self.product(question, self.game.players(), Demand::ContentExactly);
        let run = product.lasso(product.first_points(&self.exactly(winners)), &product.hull())?;
        Some(self.checked(run, question, winners))
    }

    pub(crate) fn outcomes(&self, question: Question) -> Outcomes {
        let product = self.product(question, self.game.players(), Demand::ContentExactly);
        let mut sets = self.winner_sets(product.feasible_winners(&product.hull(), false));
        let mut winners: Vec<_> = sets.by_ref().take(MOST_OUTCOMES).collect();
        winners.sort_by_key(|set| std::cmp::Reverse(set.len()));
        Outcomes { winners, truncated: sets.next().is_some() }
    }

    fn exactly(&self, winners: &[usize]) -> Bdd {
        let bit = |player: usize| (self.layout.monitors[player].wins, winners.contains(&player));
        self.manager.cube(self.game.players().map(bit))
    }

    /// The sets that some values of the winner bits describe. No set comes before a superset of it.
    fn winner_sets(&self, values: Bdd) -> impl Iterator<Item = Vec<usize>> {
        let players: Vec<usize> = self.game.players().collect();
        let mut pending = vec![(values, 0, Vec::new())];
        std::iter::from_fn(move || {
            loop {
                let (values, decided, winners) = pending.pop()?;
                match players.get(decided) {
                    _ if values.is_false() => {}
                    None => return Some(winners),
                    Some(&player) => {
                        let bit = self.layout.monitors[player].wins;
                        let given = |wins| values.restrict(&self.manager.literal(bit, wins));
                        let with_player = [&winners[..], &[player]].concat();
                        pending.push((given(false), decided + 1, winners));
                        pending.push((given(true), decided + 1, with_player));
                    }
                }
            }
        })
    }

    /// Replays a run through the plain semantics, which share nothing with the search.
    ///
    /// # Panics
    /// On a mismatch, which is an internal error and must never be shown as an answer.
    pub(crate) fn replayed(&self, run: Run) -> Trace {
        self.game.replay(run).unwrap_or_else(|fault| panic!("in a run that was found, {fault}"))
    }

    /// Checks a witness, and shortens it if a loop over its first few states does as well.
    fn checked(&self, run: Run, question: Question, winners: &[usize]) -> Trace {
        let claim = question.claim(self.game);
        let is_witness = |trace: &Trace| {
            let is_stable = |profile: Profile| {
                profile.losers.iter().all(|&it| profile.profitable_deviation(it).is_none())
            };
            trace.winners == winners
                && trace.run.satisfies(&claim)
                && is_stable(Profile::new(self, trace))
        };
        let trace = self.replayed(run);
        assert!(is_witness(&trace), "a run that was found is no witness");

        let states = &trace.run.states;
        let shapes = (1..states.len().min(SHORT_RUN))
            .flat_map(|length| (0..length).map(move |start| (length, start)));
        let shorter = shapes
            .map(|(length, loop_start)| Run { states: states[..length].to_vec(), loop_start });
        let hopeful = shorter
            .filter(|run| winners.iter().all(|&it| run.satisfies(&self.game.modules[it].goal)));
        hopeful.filter_map(|run| self.game.replay(run).ok()).find(is_witness).unwrap_or(trace)
    }
}

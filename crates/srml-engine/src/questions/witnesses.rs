//! Finds the equilibria that decide non-emptiness, E-Nash and A-Nash. Cheap searches come first, and
//! the questions share their results.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use srml_model::{Game, Requirement, Stop, Trace};

use crate::concepts::equilibria::Solver;
use crate::concepts::methods::{Finder, Methods};
use crate::concepts::nash::equilibrium;
use crate::runtime::runner::Runner;
use crate::runtime::schedule::Shared;

pub(super) struct Witnesses<'a> {
    pub(super) game: &'a Game,
    pub(super) methods: Methods,
    /// An equilibrium that all players win, if there is one and the concept lets it be found directly.
    unanimous: Shared<Option<Trace>>,
    /// The witness of non-emptiness, if there is one.
    best: Shared<Option<Trace>>,
    /// Whether any run meets a requirement.
    has_candidate: Mutex<FxHashMap<Requirement, bool>>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(game: &'a Game, methods: Methods) -> Self {
        let (unanimous, best) = (Shared::new(), Shared::new());
        Witnesses { game, methods, unanimous, best, has_candidate: Mutex::default() }
    }

    /// An equilibrium whose run meets the requirement.
    pub(super) fn find(
        &self,
        runner: &mut Runner,
        requirement: Requirement,
    ) -> Result<Option<Trace>, Stop> {
        match (self.methods.finder, requirement.property()) {
            (Finder::AnyRun, _) => {
                runner.step(move |it| equilibrium::candidate(it.nash(), requirement))
            }
            (Finder::OneFixpoint | Finder::Search, None) => self.best(runner).cloned(),
            (Finder::OneFixpoint | Finder::Search, Some(_)) => {
                self.for_property(runner, requirement)
            }
        }
    }

    pub(super) fn has_equilibrium(&self, runner: &mut Runner) -> Result<bool, Stop> {
        Ok(self.methods.finder == Finder::AnyRun || self.best(runner)?.is_some())
    }

    /// The witness of non-emptiness is used if it meets the requirement: its payoffs are the best of
    /// all equilibria, and so also of those that meet it. That witness is looked for even if nobody
    /// asked for it. Otherwise this question's witness would depend on what else was asked.
    fn for_property(
        &self,
        runner: &mut Runner,
        requirement: Requirement,
    ) -> Result<Option<Trace>, Stop> {
        let required = requirement.formula(self.game);
        let meets_it = |trace: &Trace| trace.run.satisfies(&required);
        if let Some(unanimous) = self.unanimous(runner)? {
            if meets_it(unanimous) {
                return Ok(Some(unanimous.clone()));
            }
            let another =
                runner.step(move |it| equilibrium::everyone_wins(it.nash(), requirement))?;
            if another.is_some() {
                return Ok(another);
            }
        }
        let is_met = self.best.get().into_iter().flatten().any(meets_it);
        if self.best.get() == Some(&None) || !is_met && !self.has_candidate(runner, requirement)? {
            return Ok(None);
        }
        match self.best(runner)? {
            Some(best) if !meets_it(best) => self.with_losers(runner, requirement),
            best => Ok(best.clone()),
        }
    }

    /// Whether any run meets the requirement, in equilibrium or not.
    pub(super) fn has_candidate(
        &self,
        runner: &mut Runner,
        requirement: Requirement,
    ) -> Result<bool, Stop> {
        let known = || self.has_candidate.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&found) = known().get(&requirement) {
            return Ok(found);
        }
        let has_searched = self.best.get().is_some() && self.unanimous.get() == Some(&None);
        let found = if self.game.has_payoffs() && has_searched {
            runner.deterministic_step(move |it| it.equilibria().has_candidate(requirement))?
        } else {
            runner.step(move |it| equilibrium::has_candidate(it.nash(), requirement))?
        };
        known().insert(requirement, found);
        Ok(found)
    }

    fn unanimous(&self, runner: &mut Runner) -> Result<&Option<Trace>, Stop> {
        let search = |it: &Solver| equilibrium::everyone_wins(it.nash(), Requirement::Nothing);
        self.unanimous.get_or_find(runner, |runner| match self.methods.trusts_unanimous_runs {
            true => runner.step(search),
            false => Ok(None),
        })
    }

    fn best(&self, runner: &mut Runner) -> Result<&Option<Trace>, Stop> {
        self.best.get_or_find(runner, |runner| match self.unanimous(runner)? {
            None => self.with_losers(runner, Requirement::Nothing),
            found => Ok(found.clone()),
        })
    }

    /// The caller must have looked for a witness that all players win, and found none.
    fn with_losers(
        &self,
        runner: &mut Runner,
        requirement: Requirement,
    ) -> Result<Option<Trace>, Stop> {
        if self.methods.finder == Finder::OneFixpoint {
            let guess = move |it: &Solver| equilibrium::all_but_one_win(it.nash(), requirement);
            if let Some(witness) = runner.deterministic_step(guess)? {
                return Ok(Some(witness));
            }
        }
        runner.deterministic_step(move |it| it.equilibria().best(requirement))
    }
}

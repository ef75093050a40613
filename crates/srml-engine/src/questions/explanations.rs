//! The steps that explain answers. The cheap ones come first, so that a costly one cannot use up
//! their time.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{
    Answer, Conflict, Ground, ModuleId, Payoff, Phase, Requirement, Restraint, Stop, Trace,
};

use crate::concepts::equilibria::Solver;
use crate::concepts::methods::Deviations;
use crate::explain::conflict::conflict;
use crate::explain::findings::can_win;
use crate::explain::restraint::{can_get_more, opponents, punishers};
use crate::explain::threat::empty_threat;
use crate::questions::witnesses::Witnesses;
use crate::runtime::runner::Runner;

/// A restraint takes several games, so only this many losers of a witness get one.
const MOST_RESTRAINED: usize = 12;

/// The answers that were decided by a search for a witness, each with its requirement.
type Searched = [(Requirement, Answer)];

pub(super) struct Explainer<'a> {
    pub(super) witnesses: &'a Witnesses<'a>,
    pub(super) runner: &'a mut Runner,
    /// Reports an answer that has gained a detail.
    pub(super) publish: &'a dyn Fn(&Answer),
}

impl Explainer<'_> {
    pub(super) fn explain(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        self.find_grounds(answers)?;
        self.find_never_winners(answers)?;
        match self.witnesses.methods.deviations {
            Deviations::AfterAnyHistory => self.find_what_subgames_rule_out(answers)?,
            Deviations::Nothing | Deviations::AgainstProfile(_) | Deviations::Blocking => {
                self.find_conflicts(answers)?
            }
        }
        self.find_highest_payoffs(answers)?;
        self.find_restraints(answers)
    }

    fn find_grounds(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        for (requirement, answer) in answers.iter_mut().filter(|it| it.1.witness.is_none()) {
            if !self.witnesses.has_candidate(self.runner, *requirement)? {
                answer.ground = Some(Ground::EveryRun);
                answer.conflict = Some(Conflict { players: Vec::new(), example: None });
            } else if *requirement != Requirement::Nothing {
                answer.ground = Some(Ground::Equilibrium);
            }
            (self.publish)(answer);
        }
        Ok(())
    }

    fn find_never_winners(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        let game = self.witnesses.game;
        let winners = answers.iter().flat_map(|it| &it.1.witness).flat_map(|it| &it.winners);
        let mut known: FxHashMap<ModuleId, bool> = winners.map(|&it| (it, true)).collect();
        for (_, answer) in answers {
            let losers = answer.witness.iter().flat_map(|it| game.losers(it));
            for loser in losers.filter(|&it| !game.has_measure(it)) {
                let wins_some_run = match known.get(&loser) {
                    Some(&wins) => wins,
                    None => self.runner.step(move |it| can_win(&it.symbolic, loser))?,
                };
                known.insert(loser, wins_some_run);
                if !wins_some_run {
                    answer.never_winners.push(loser);
                    if !self.witnesses.game.has_payoffs() {
                        answer.restraints.push((loser, Restraint::NoBetterRun));
                    }
                }
            }
            if !answer.never_winners.is_empty() {
                (self.publish)(answer);
            }
        }
        Ok(())
    }

    fn find_conflicts(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        for &mut (requirement, ref mut answer) in
            answers.iter_mut().filter(|it| !it.1.has_evidence())
        {
            self.runner.announce(Some(&answer.question), Phase::Explaining);
            let find = move |it: &Solver| conflict(&it.equilibria(), requirement);
            answer.conflict = Some(self.runner.deterministic_step(find)?);
            (self.publish)(answer);
        }
        Ok(())
    }

    /// If there is no subgame-perfect equilibrium, some subgame is to blame. Otherwise a question has no
    /// witness because the Nash equilibria that would do need empty threats, or because there are none.
    fn find_what_subgames_rule_out(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        if !self.witnesses.has_equilibrium(self.runner)? {
            self.find_unsolvable_subgame(answers)?;
        }
        for &mut (requirement, ref mut answer) in
            answers.iter_mut().filter(|it| !it.1.has_evidence())
        {
            self.runner.announce(Some(&answer.question), Phase::Explaining);
            let explain = move |solver: &Solver| match solver.nash_equilibria().best(requirement) {
                Some(equilibrium) => (empty_threat(solver, &equilibrium).map(Box::new), None),
                None => (None, Some(conflict(&solver.nash_equilibria(), requirement))),
            };
            (answer.empty_threat, answer.conflict) = self.runner.deterministic_step(explain)?;
            (self.publish)(answer);
        }
        Ok(())
    }

    /// The first subgame that is found is reported at once, since a later one may take long to find.
    fn find_unsolvable_subgame(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        for is_last in [false, true] {
            let states = self.runner.deterministic_step(move |solver| {
                let equilibria = solver.equilibria();
                match (&equilibria.one_shot, is_last) {
                    (Some(_), _) => Some(Vec::new()),
                    (None, false) => equilibria.subgame_perfect.unsolvable_subgame(),
                    (None, true) => equilibria.subgame_perfect.last_unsolvable_subgame(),
                }
            })?;
            let history = self
                .witnesses
                .game
                .replay_history(states.expect("some subgame has no equilibrium"));
            let history = history.expect("a history that was found is legal");
            for (_, answer) in answers.iter_mut().filter(|it| it.1.conflict.is_none()) {
                answer.subgame = Some(history.clone());
                (self.publish)(answer);
            }
        }
        Ok(())
    }

    /// With payoffs, a player who can never win, or who has a measure, may still get more on another run.
    fn find_highest_payoffs(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        let mut known: FxHashMap<(ModuleId, Payoff), bool> = FxHashMap::default();
        for (_, answer) in answers.iter_mut().filter(|_| self.witnesses.game.has_payoffs()) {
            let Some(witness) = &answer.witness else { continue };
            let measured = self.witnesses.game.measures().map(|(player, _)| player);
            for loser in answer.never_winners.iter().copied().merge(measured) {
                let payoff = witness.payoffs[loser];
                let has_more = match known.get(&(loser, payoff)) {
                    Some(&has_more) => has_more,
                    None => self
                        .runner
                        .deterministic_step(move |it| can_get_more(&it.symbolic, loser, payoff))?,
                };
                known.insert((loser, payoff), has_more);
                answer.restraints.extend((!has_more).then_some((loser, Restraint::NoBetterRun)));
            }
            if !answer.restraints.is_empty() {
                (self.publish)(answer);
            }
        }
        Ok(())
    }

    fn find_restraints(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        let mut known: Vec<(Trace, ModuleId, Restraint)> = Vec::new();
        let restraint = match self.witnesses.methods.deviations {
            // A loser may well gain by deviating, so nothing holds it back.
            Deviations::Nothing => return Ok(()),
            Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory => punishers,
            Deviations::Blocking => opponents,
        };
        for (_, answer) in answers {
            let Some(witness) = answer.witness.clone() else { continue };
            let mut losers = self.witnesses.game.losers(&witness);
            losers.retain(|&it| answer.restraint(it).is_none());
            for loser in losers.into_iter().take(MOST_RESTRAINED) {
                let found = match known.iter().find(|it| it.1 == loser && it.0 == witness) {
                    Some((.., found)) => found.clone(),
                    None => {
                        self.runner.announce(Some(&answer.question), Phase::Explaining);
                        let run = witness.clone();
                        let found = self
                            .runner
                            .deterministic_step(move |it| restraint(&it.symbolic, &run, loser))?;
                        known.push((witness.clone(), loser, found.clone()));
                        found
                    }
                };
                answer.restraints.push((loser, found));
                answer.restraints.sort_by_key(|it| it.0);
                (self.publish)(answer);
            }
        }
        Ok(())
    }
}

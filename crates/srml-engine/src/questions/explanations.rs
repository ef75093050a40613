//! The steps that explain answers. The cheap ones come first, so that a costly one cannot use up
//! their time.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{Answer, Conflict, Ground, ModuleId, Payoff, Requirement, Restraint, Stop, Trace};

use crate::concepts::equilibria::Solver;
use crate::concepts::methods::Deviations;
use crate::explain::conflict::conflict;
use crate::explain::findings::can_win;
use crate::explain::restraint::{can_get_more, opponents, punishers};
use crate::questions::witnesses::Witnesses;
use crate::runtime::runner::Runner;

/// A restraint takes several games, so only this many losers of a witness get one.
const MOST_RESTRAINED: usize = 12;

/// The answers that were decided by a search for a witness, each with its requirement.
type Searched = [(Requirement, Answer)];

pub(super) struct Explainer<'a, 'r> {
    pub(super) witnesses: &'a Witnesses<'a>,
    pub(super) runner: &'a mut Runner<'r>,
    /// Reports an answer that has gained a detail.
    pub(super) publish: &'a dyn Fn(&Answer),
}

impl Explainer<'_, '_> {
    pub(super) fn explain(&mut self, answers: &mut Searched) -> Result<(), Stop> {
        self.find_grounds(answers)?;
        self.find_never_winners(answers)?;
        self.find_conflicts(answers)?;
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
            self.runner.announce(format!("{}: finding the conflict", answer.question.name()));
            let find = move |it: &Solver| conflict(&it.equilibria(), requirement);
            answer.conflict = Some(self.runner.deterministic_step(find)?);
            (self.publish)(answer);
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
            Deviations::AgainstProfile(_) => punishers,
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
                        let name = answer.question.name();
                        self.runner.announce(format!("{name}: finding what holds a loser back"));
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

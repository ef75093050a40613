//! Takes each job to the steps that do it, after making sure that nothing goes out of range.

use std::sync::Arc;

use srml_model::{Game, Machine, Phase, Question, RangeError, Refusal, Stop, Verification};

use crate::circuit::faults::types_rule_out_faults;
use crate::concepts::equilibria::Solver;
use crate::concepts::methods::{Deviations, Methods};
use crate::concepts::verify::verify;
use crate::encoding::packs::packs;
use crate::encoding::symbolic::States;
use crate::expansion::plain::expand;
use crate::explain::projection::project;
use crate::explain::range::range_error;
use crate::questions::analysis::analyse;
use crate::questions::job::{Emit, Event, Job};
use crate::questions::profiles;
use crate::questions::solve::solve;
use crate::questions::witnesses::Witnesses;
use crate::runtime::runner::Runner;

pub(crate) struct Driver<'a> {
    game: &'a Game,
    runner: Runner,
    emit: Emit<'a>,
    /// What the range check found, once it has run.
    range_check: Option<Option<RangeError>>,
    witnesses: Witnesses<'a>,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(game: &'a Game, runner: Runner, emit: Emit<'a>) -> Self {
        let witnesses = Witnesses::new(game, Methods::of(game, &runner.setup.tuning));
        Driver { game, runner, emit, range_check: None, witnesses }
    }

    pub(crate) fn run(&mut self, job: Job) -> Result<(), Stop> {
        // Findings also ask about states that the commands never reach, which packs cannot encode.
        self.runner.setup.packs = match matches!(job, Job::Analyse { .. }) {
            true => Arc::default(),
            false => packs(self.game, &self.runner.setup.tuning).into(),
        };
        let is_forcing = |it: &Question| matches!(it, Question::Force { .. });
        let only_forces = matches!(&job, Job::Solve(it) if it.questions.iter().all(is_forcing));
        self.runner.setup.states = match only_forces && types_rule_out_faults(self.game) {
            true => States::AllIfCheaper,
            false => States::Reachable,
        };
        self.runner.announce(None, Phase::CheckingRanges);
        self.check_ranges()?;
        self.runner.announce(None, first_phase(&job));
        let event = match job {
            Job::CheckRanges => return Ok(()),
            Job::Expand => Event::Expanded(Arc::new(
                self.runner.with_room(|_, tables| expand(self.game, tables.new_manager()))??,
            )),
            Job::Solve(job) => return solve(&self.witnesses, &mut self.runner, self.emit, &job),
            Job::Analyse { describe } => {
                return analyse(self.game, &mut self.runner, self.emit, describe);
            }
            Job::Project(viewpoint) => {
                Event::Projected(self.runner.step(move |it| project(&it.symbolic, &viewpoint))?)
            }
            Job::Verify(machine) => Event::Verified(self.verify(&machine)?),
            Job::Outcomes(requirement) => Event::Outcomes(
                self.runner.deterministic_step(move |it| it.equilibria().outcomes(requirement))?,
            ),
            Job::RunWith { requirement, winners } => {
                let search = move |it: &Solver| it.equilibria().won_by(requirement, &winners);
                Event::Run(self.runner.deterministic_step(search)?.ok_or(Refusal::NoSuchWinners)?)
            }
            Job::RunPaying { requirement, payoffs } => {
                let search = move |it: &Solver| it.equilibria().paying(requirement, &payoffs);
                Event::Run(self.runner.deterministic_step(search)?.ok_or(Refusal::NoSuchPayoffs)?)
            }
            Job::Play { equilibrium, player, step, moves } => {
                let play = move |solver: &Solver| {
                    solver.equilibria().strategies(&equilibrium).play(player, step, &moves)
                };
                Event::Played(self.runner.deterministic_step(play)??)
            }
        };
        (self.emit)(event);
        Ok(())
    }

    fn check_ranges(&mut self) -> Result<(), Stop> {
        if self.range_check.is_none() {
            let mut error = match self.game.range_error(Vec::new(), None) {
                None if !types_rule_out_faults(self.game) => {
                    self.runner.step(move |solver| range_error(&solver.symbolic))?
                }
                in_init => in_init,
            };
            for profile in self.game.profiles.indices() {
                if error.is_none() {
                    error = profiles::strategy_error(self.game, &self.runner, profile)?;
                }
            }
            self.range_check = Some(error);
        }
        let error = self.range_check.clone().flatten();
        error.map_or(Ok(()), |it| Err(Stop::OutOfRange(Box::new(it))))
    }

    fn verify(&mut self, machine: &Machine) -> Result<Verification, Stop> {
        let deviations = self.witnesses.methods.deviations;
        let verdict = (self.runner)
            .with_room(|game, tables| verify(game, &tables.new_manager(), machine, deviations))?;
        match deviations {
            Deviations::Nothing | Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory => {
                Ok(verdict)
            }
            // Blocking depends only on the payoffs of the machine's run.
            Deviations::Blocking => match verdict {
                Verification::Equilibrium(trace) => self.runner.deterministic_step(move |it| {
                    let losers = it.symbolic.game.losers(&trace);
                    match it.equilibria().stability().and_then(|it| it.deviation(&trace, &losers)) {
                        Some(deviation) => Verification::Unstable(Box::new(deviation)),
                        None => Verification::Equilibrium(trace.clone()),
                    }
                }),
                other @ (Verification::Unstable(_) | Verification::Malformed { .. }) => Ok(other),
            },
        }
    }
}

fn first_phase(job: &Job) -> Phase {
    match job {
        Job::CheckRanges | Job::Expand | Job::Project(_) => Phase::Exploring,
        Job::Solve(_) | Job::RunWith { .. } | Job::RunPaying { .. } => Phase::Searching,
        Job::Analyse { .. } => Phase::Analysing,
        Job::Verify(_) => Phase::Judging,
        Job::Outcomes(_) => Phase::Outcomes,
        Job::Play { .. } => Phase::Strategies,
    }
}

//! Breaks jobs into steps. A BDD table cannot grow, so a step that fills its table is repeated from
//! the start in a larger one. Steps return plain values, so earlier results are not lost.

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;
use srml_automata::Determinism;
use srml_bdd::{Interrupt, Manager, Size};
use srml_model::{
    Answer, Conflict, Domain, Game, ModuleId, Question, RangeError, Refusal, Stop, Trace, Verdict,
};

use crate::circuit::faults::types_rule_out_faults;
use crate::concepts::nash::equilibrium;
use crate::concepts::nash::machine::machine;
use crate::concepts::nash::punishment::{Nash, Punishments};
use crate::concepts::nash::strategies::Strategies;
use crate::concepts::nash::verify::verify;
use crate::encoding::order::VariableOrder;
use crate::encoding::symbolic::{Specification, SymbolicGame};
use crate::expansion::plain::expand;
use crate::explain::conflict::conflict;
use crate::explain::findings;
use crate::explain::range::range_error;
use crate::runtime::job::{Event, Job};
use crate::runtime::memory::TableBudget;
use crate::runtime::trial::best_order;
use crate::tuning::Tuning;

/// All that lives in one BDD table: the game, and what each concept has computed on it.
struct Solver<'a> {
    symbolic: SymbolicGame<'a>,
    punishments: Punishments,
}

impl<'a> Solver<'a> {
    fn new(symbolic: SymbolicGame<'a>) -> Self {
        Solver { punishments: Punishments::new(symbolic.game), symbolic }
    }

    fn nash(&self) -> Nash<'_> {
        Nash { symbolic: &self.symbolic, punishments: &self.punishments }
    }
}

pub(crate) struct Driver<'a> {
    game: &'a Game,
    emit: &'a dyn Fn(Event),
    progress: &'a dyn Fn(String),
    stop: Arc<AtomicBool>,
    /// What to report when the largest table is full.
    exhaustion: Stop,
    /// The table sizes that have not proved too small, with the current one last. The first attempt
    /// uses a small table because a large one is slow to allocate.
    sizes: Vec<Size>,
    specification: Specification<'a>,
    /// Chosen when the first solver is built.
    order: Option<VariableOrder>,
    solver: Option<Solver<'a>>,
    /// What the range check found, once it has run.
    range_check: Option<Option<RangeError>>,
}

impl<'a> Driver<'a> {
    pub(crate) fn new(
        game: &'a Game,
        tuning: Tuning,
        TableBudget { nodes, exhaustion }: TableBudget,
        stop: Arc<AtomicBool>,
        emit: &'a dyn Fn(Event),
        progress: &'a dyn Fn(String),
    ) -> Self {
        let largest = Size { nodes, cache: (nodes / 8).min(1 << 22), collections: usize::MAX };
        let medium = Size { nodes: 1 << 23, cache: 1 << 19, collections: usize::MAX };
        let mut sizes = vec![largest, medium];
        sizes.retain(|size| Size::SMALL.nodes < size.nodes && size.nodes <= nodes);
        // Arithmetic makes single operations that visit far more nodes than they create. With too
        // small a cache these take exponential time, and never fill the table to get a larger one.
        let has_numbers = game.variables.iter().any(|it| it.domain != Domain::Bool);
        let roomy = Size { cache: Size::SMALL.nodes, collections: 0, ..Size::SMALL };
        sizes.push(if has_numbers { roomy } else { Size::SMALL });
        let specification =
            Specification { game, questions: Vec::new(), goals: Determinism::WhereCheap, tuning };
        Driver {
            game,
            emit,
            progress,
            stop,
            exhaustion,
            sizes,
            specification,
            order: None,
            solver: None,
            range_check: None,
        }
    }

    pub(crate) fn run(&mut self, job: Job) -> Result<(), Stop> {
        match &job {
            Job::Solve { questions, .. } => self.prepare_for(questions),
            Job::Analyse { .. } => self.prepare_for(&Question::all(self.game)),
            Job::Outcomes(question) | Job::RunWith { question, .. } => {
                self.prepare_for(&[*question])
            }
            Job::Verify(_) | Job::Play { .. } | Job::CheckRanges | Job::Expand => {}
        }
        self.check_ranges()?;
        let event = match job {
            Job::CheckRanges => return Ok(()),
            Job::Expand => Event::Expanded(Arc::new(
                self.with_room(|it| Ok(expand(it.game, it.new_manager())))??,
            )),
            Job::Solve { questions, strategies, outcomes, explanation_time } => {
                let answers = self.solve(&questions, strategies, outcomes)?;
                return if explanation_time.is_zero() { Ok(()) } else { self.explain(answers) };
            }
            Job::Analyse { describe } => return self.analyse(describe),
            Job::Verify(machine) => {
                let game = self.game;
                Event::Verified(self.with_room(|it| Ok(verify(game, &it.new_manager(), &machine)))?)
            }
            Job::Outcomes(question) => Event::Outcomes(
                self.deterministic_step(|solver| equilibrium::outcomes(solver.nash(), question))?,
            ),
            Job::RunWith { question, winners } => {
                let run = self.deterministic_step(|solver| {
                    equilibrium::equilibrium_with(solver.nash(), question, &winners)
                })?;
                Event::Run(run.ok_or(Refusal::NoSuchWinners)?)
            }
            Job::Play { equilibrium, player, step, moves } => {
                let play = |solver: &Solver| {
                    Strategies::new(solver.nash(), &equilibrium).play(player, step, &moves)
                };
                Event::Played(self.deterministic_step(play)??)
            }
        };
        (self.emit)(event);
        Ok(())
    }

    fn check_ranges(&mut self) -> Result<(), Stop> {
        if self.range_check.is_none() {
            self.range_check = Some(match self.game.range_error(Vec::new(), None) {
                None if !types_rule_out_faults(self.game) => {
                    self.step(|solver| range_error(&solver.symbolic))?
                }
                in_init => in_init,
            });
        }
        let error = self.range_check.clone().flatten();
        error.map_or(Ok(()), |it| Err(Stop::OutOfRange(Box::new(it))))
    }

    fn solve(
        &mut self,
        questions: &[Question],
        strategies: bool,
        outcomes: bool,
    ) -> Result<Vec<Answer>, Stop> {
        let emit = self.emit;
        let publish = |answer: &Answer| emit(Event::Answer(Box::new(answer.clone())));
        emit(Event::ReachableStates(self.step(|solver| solver.symbolic.reachable_count())?));
        let mut answers = Vec::new();
        for &question in questions {
            let answer = self.decide(question, &answers)?;
            publish(&answer);
            answers.push(answer);
        }
        for answer in &mut answers {
            if outcomes {
                emit(Event::Progress(format!(
                    "{}: listing outcomes",
                    answer.question.query().name()
                )));
                answer.outcomes = Some(self.deterministic_step(|solver| {
                    equilibrium::outcomes(solver.nash(), answer.question)
                })?);
                publish(answer);
            }
            if let Some(witness) = answer.witness.as_ref().filter(|_| strategies) {
                emit(Event::Progress(format!(
                    "{}: building strategies",
                    answer.question.query().name()
                )));
                answer.machine =
                    Some(self.step(|solver| machine(&Strategies::new(solver.nash(), witness)))?);
                publish(answer);
            }
        }
        Ok(answers)
    }

    fn decide(&mut self, question: Question, earlier: &[Answer]) -> Result<Answer, Stop> {
        let _span = tracing::info_span!(
            "question",
            query = question.query().name(),
            property = question.property().map(|it| it.index())
        )
        .entered();
        (self.emit)(Event::Progress(format!("{}: searching", question.query().name())));
        let best = earlier.iter().find(|it| it.question == Question::NonEmptiness);
        let witness = match best.map(|answer| &answer.witness) {
            Some(None) => None,
            // Its winners are maximal among all equilibria, and so also among those that meet the
            // requirement.
            Some(Some(best)) if best.run.satisfies(&question.requirement(self.game)) => {
                Some(best.clone())
            }
            Some(Some(best)) if !self.game.losers(best).is_empty() => {
                self.witness_with_losers(question)?
            }
            _ => self.witness(question)?,
        };
        let is_universal = matches!(question, Question::ANash(_));
        let vacuous = is_universal
            && witness.is_none()
            && earlier.iter().all(|answer| answer.witness.is_none())
            && (best.is_some() || self.witness(Question::NonEmptiness)?.is_none());
        let verdict = if witness.is_some() == is_universal { Verdict::No } else { Verdict::Yes };
        Ok(Answer { vacuous, witness, ..Answer::new(question, verdict) })
    }

    fn witness(&mut self, question: Question) -> Result<Option<Trace>, Stop> {
        if let Some(witness) =
            self.step(|solver| equilibrium::everyone_wins(solver.nash(), question))?
        {
            return Ok(Some(witness));
        }
        self.witness_with_losers(question)
    }

    /// There must be no witness that all players win.
    fn witness_with_losers(&mut self, question: Question) -> Result<Option<Trace>, Stop> {
        if !self.step(|solver| equilibrium::has_candidate(solver.nash(), question))? {
            return Ok(None);
        }
        match self
            .deterministic_step(|solver| equilibrium::all_but_one_win(solver.nash(), question))?
        {
            None => self.deterministic_step(|solver| {
                equilibrium::best_equilibrium(solver.nash(), question)
            }),
            witness => Ok(witness),
        }
    }

    /// The cheap explanations come first, so that a costly one cannot use up their time.
    fn explain(&mut self, mut answers: Vec<Answer>) -> Result<(), Stop> {
        let emit = self.emit;
        let publish = |answer: &Answer| emit(Event::Answer(Box::new(answer.clone())));
        emit(Event::Explaining);
        let winners = answers.iter().flat_map(|it| &it.witness).flat_map(|it| &it.winners);
        let mut can_win: FxHashMap<ModuleId, bool> = winners.map(|&it| (it, true)).collect();
        for answer in &mut answers {
            for loser in answer.witness.iter().flat_map(|it| self.game.losers(it)) {
                if let Entry::Vacant(unknown) = can_win.entry(loser) {
                    unknown.insert(self.step(|solver| findings::can_win(&solver.symbolic, loser))?);
                }
                answer.never_winners.extend((!can_win[&loser]).then_some(loser));
            }
            if answer.witness.is_none()
                && !self
                    .step(|solver| equilibrium::has_candidate(solver.nash(), answer.question))?
            {
                answer.conflict = Some(Conflict { players: Vec::new(), example: None });
            }
            if answer.conflict.is_some() || !answer.never_winners.is_empty() {
                publish(answer);
            }
        }
        for answer in answers.iter_mut().filter(|it| !it.has_evidence()) {
            emit(Event::Progress(format!(
                "{}: finding the conflict",
                answer.question.query().name()
            )));
            answer.conflict =
                Some(self.deterministic_step(|solver| conflict(solver.nash(), answer.question))?);
            publish(answer);
        }
        Ok(())
    }

    fn analyse(&mut self, describe: bool) -> Result<(), Stop> {
        let _span = tracing::info_span!("analysis").entered();
        let emit = self.emit;
        let publish = |findings: Vec<_>| findings.into_iter().map(Event::Finding).for_each(emit);
        publish(self.step(|solver| findings::command_findings(&solver.symbolic))?);
        for property in self.game.properties.indices() {
            publish(self.step(|solver| findings::property_findings(&solver.symbolic, property))?);
        }
        for player in self.game.players() {
            publish(
                self.deterministic_step(|solver| {
                    findings::goal_findings(&solver.symbolic, player)
                })?,
            );
        }
        if !describe {
            return Ok(());
        }
        for formula in findings::subformulas(self.game) {
            publish(vec![
                self.step(|solver| findings::formula_finding(&solver.symbolic, formula))?,
            ]);
        }
        for player in self.game.players() {
            publish(vec![
                self.deterministic_step(|solver| {
                    findings::power_finding(&solver.symbolic, player)
                })?,
            ]);
        }
        Ok(())
    }

    /// Makes sure that the next step has monitors for these questions. Their bits lie amid those of
    /// the variables, so a new monitor means building the solver again.
    fn prepare_for(&mut self, questions: &[Question]) {
        for question in questions {
            if question.property().is_some() && !self.specification.questions.contains(question) {
                self.specification.questions.push(*question);
                self.solver = None;
            }
        }
    }

    /// A step that needs deterministic automata for the goals.
    fn deterministic_step<T>(&mut self, compute: impl Fn(&Solver<'a>) -> T) -> Result<T, Stop> {
        self.specification.goals = Determinism::Required;
        self.solver.take_if(|solver| !solver.symbolic.goals_are_deterministic());
        self.step(compute)
    }

    /// Runs a computation on the solver, which is built first if there is none.
    fn step<T>(&mut self, compute: impl Fn(&Solver<'a>) -> T) -> Result<T, Stop> {
        self.with_room(|driver| {
            if driver.order.is_none() {
                let (order, symbolic) = best_order(
                    &driver.specification,
                    driver.size(),
                    &driver.stop,
                    driver.progress,
                )?;
                tracing::debug!(blocks = ?order.blocks, hubs = order.hubs, "the order is chosen");
                (driver.order, driver.solver) = (Some(order), symbolic.map(Solver::new));
            }
            let solver = driver.solver.take().unwrap_or_else(|| {
                let order = driver.order.as_ref().expect("it has just been chosen");
                Solver::new(SymbolicGame::new(
                    driver.specification.clone(),
                    order,
                    driver.new_manager(),
                    driver.progress,
                ))
            });
            Ok(compute(driver.solver.insert(solver)))
        })
    }

    /// Tries again with a larger table for as long as there is one.
    fn with_room<T>(
        &mut self,
        compute: impl Fn(&mut Self) -> Result<T, Interrupt>,
    ) -> Result<T, Stop> {
        loop {
            let interrupt = match srml_bdd::catch(|| compute(self)).flatten() {
                Ok(result) => return Ok(result),
                Err(interrupt) => interrupt,
            };
            self.solver = None;
            match interrupt {
                Interrupt::Stopped => return Err(Stop::Cancelled),
                Interrupt::OutOfNodes if self.sizes.len() == 1 => {
                    return Err(self.exhaustion.clone());
                }
                Interrupt::OutOfNodes => _ = self.sizes.pop(),
            }
        }
    }

    fn new_manager(&self) -> Manager {
        Manager::new(self.size(), self.stop.clone())
    }

    fn size(&self) -> Size {
        self.sizes[self.sizes.len() - 1]
    }
}

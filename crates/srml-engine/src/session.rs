//! Breaks jobs into steps, and starts a step again when the solver has to be rebuilt for it.

use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;
use srml_automata::Determinism;
use srml_bdd::{Interrupt, Manager, Size};
use srml_model::{Answer, Conflict, Game, Question, Trace, Verdict};

use crate::job::{Event, Job, Stop};
use crate::memory::TableBudget;
use crate::order::Order;
use crate::profile::Profile;
use crate::solver::{Plan, Solver};
use crate::trial::best_order;
use crate::verify::verify;

pub(crate) struct Session<'a> {
    game: &'a Game,
    emit: &'a dyn Fn(Event),
    stop: Arc<AtomicBool>,
    /// What to report when the largest table is full.
    exhaustion: Stop,
    /// The table sizes not yet outgrown, the current one last. A large table is slow to start.
    sizes: Vec<Size>,
    plan: Plan<'a>,
    /// Chosen when the first solver is built.
    order: Option<Order>,
    solver: Option<Solver<'a>>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(
        game: &'a Game,
        TableBudget { nodes, exhaustion }: TableBudget,
        stop: Arc<AtomicBool>,
        emit: &'a dyn Fn(Event),
    ) -> Self {
        let largest = Size { nodes, cache: (nodes / 8).min(1 << 22), collections: usize::MAX };
        let medium = Size { nodes: 1 << 23, cache: 1 << 19, collections: usize::MAX };
        let mut sizes = vec![largest, medium];
        sizes.retain(|size| Size::SMALL.nodes < size.nodes && size.nodes <= nodes);
        sizes.push(Size::SMALL);
        let plan = Plan { game, questions: Vec::new(), goals: Determinism::WhereCheap };
        Session { game, emit, stop, exhaustion, sizes, plan, order: None, solver: None }
    }

    pub(crate) fn run(&mut self, job: Job) -> Result<(), Stop> {
        let event = match job {
            Job::Solve { questions, strategies, outcomes, explanation_time } => {
                let answers = self.solve(&questions, strategies, outcomes)?;
                return if explanation_time.is_zero() { Ok(()) } else { self.explain(answers) };
            }
            Job::Analyse { describe } => return self.analyse(describe),
            Job::Verify(machine) => {
                let game = self.game;
                Event::Verified(self.with_room(|it| Ok(verify(game, &it.new_manager(), &machine)))?)
            }
            Job::Outcomes(question) => {
                self.prepare_for(&[question]);
                Event::Outcomes(self.punishing(|solver| solver.outcomes(question))?)
            }
            Job::RunWith { question, winners } => {
                self.prepare_for(&[question]);
                let run = self.punishing(|solver| solver.equilibrium_with(question, &winners))?;
                Event::Run(run.ok_or(Stop::Refused("no equilibrium has these winners".into()))?)
            }
            Job::Play { equilibrium, player, step, moves } => {
                let play =
                    |solver: &Solver| Profile::new(solver, &equilibrium).play(player, step, &moves);
                Event::Played(self.punishing(play)?.map_err(Stop::Refused)?)
            }
        };
        (self.emit)(event);
        Ok(())
    }

    fn solve(
        &mut self,
        questions: &[Question],
        strategies: bool,
        outcomes: bool,
    ) -> Result<Vec<Answer>, Stop> {
        self.prepare_for(questions);
        let emit = self.emit;
        let publish = |answer: &Answer| emit(Event::Answer(Box::new(answer.clone())));
        emit(Event::ReachableStates(self.step(Solver::reachable_count)?));
        let mut answers = Vec::new();
        for &question in questions {
            let answer = self.decide(question, &answers)?;
            publish(&answer);
            answers.push(answer);
        }
        for answer in &mut answers {
            if outcomes {
                emit(Event::Progress(format!("{}: listing outcomes", answer.question.query())));
                answer.outcomes = Some(self.punishing(|it| it.outcomes(answer.question))?);
                publish(answer);
            }
            if let Some(witness) = answer.witness.as_ref().filter(|_| strategies) {
                emit(Event::Progress(format!("{}: building strategies", answer.question.query())));
                answer.machine = Some(self.step(|solver| Profile::new(solver, witness).machine())?);
                publish(answer);
            }
        }
        Ok(answers)
    }

    fn decide(&mut self, question: Question, earlier: &[Answer]) -> Result<Answer, Stop> {
        (self.emit)(Event::Progress(format!("{}: searching", question.query())));
        let best = earlier.iter().find(|it| it.question == Question::NonEmptiness);
        let witness = match best.map(|answer| &answer.witness) {
            Some(None) => None,
            // Its winners are maximal among all equilibria, so also among those for this claim.
            Some(Some(best)) if best.run.satisfies(&question.claim(self.game)) => {
                Some(best.clone())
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
        if let Some(witness) = self.step(|solver| solver.everyone_wins(question))? {
            return Ok(Some(witness));
        }
        if !self.step(|solver| solver.has_candidate(question))? {
            return Ok(None);
        }
        match self.punishing(|solver| solver.all_but_one_win(question))? {
            None => self.punishing(|solver| solver.best_equilibrium(question)),
            witness => Ok(witness),
        }
    }

    /// The cheap explanations come first, so that a costly one cannot use up their time.
    fn explain(&mut self, mut answers: Vec<Answer>) -> Result<(), Stop> {
        let emit = self.emit;
        let publish = |answer: &Answer| emit(Event::Answer(Box::new(answer.clone())));
        emit(Event::Explaining);
        let winners = answers.iter().flat_map(|it| &it.witness).flat_map(|it| &it.winners);
        let mut can_win: FxHashMap<usize, bool> = winners.map(|&it| (it, true)).collect();
        for answer in &mut answers {
            for loser in answer.witness.iter().flat_map(|it| self.game.losers(it)) {
                if let Entry::Vacant(unknown) = can_win.entry(loser) {
                    unknown.insert(self.step(|solver| solver.can_win(loser))?);
                }
                answer.never_winners.extend((!can_win[&loser]).then_some(loser));
            }
            if answer.witness.is_none() && !self.step(|it| it.has_candidate(answer.question))? {
                answer.conflict = Some(Conflict { players: Vec::new(), example: None });
            }
            if answer.conflict.is_some() || !answer.never_winners.is_empty() {
                publish(answer);
            }
        }
        for answer in answers.iter_mut().filter(|it| !it.has_evidence()) {
            emit(Event::Progress(format!("{}: finding the conflict", answer.question.query())));
            answer.conflict = Some(self.punishing(|solver| solver.conflict(answer.question))?);
            publish(answer);
        }
        Ok(())
    }

    fn analyse(&mut self, describe: bool) -> Result<(), Stop> {
        self.prepare_for(&Question::all(self.game.properties.len()));
        let emit = self.emit;
        let publish = |findings: Vec<_>| findings.into_iter().map(Event::Finding).for_each(emit);
        publish(self.step(Solver::command_findings)?);
        for property in 0..self.game.properties.len() {
            publish(self.step(|solver| solver.property_findings(property))?);
        }
        for player in self.game.players() {
            publish(self.punishing(|solver| solver.goal_findings(player))?);
        }
        if !describe {
            return Ok(());
        }
        for formula in crate::analysis::subformulas(self.game) {
            publish(vec![self.step(|solver| solver.formula_finding(formula))?]);
        }
        for player in self.game.players() {
            publish(vec![self.punishing(|solver| solver.power_finding(player))?]);
        }
        Ok(())
    }

    /// Automata take part in the variable order, so a new property needs a new solver.
    fn prepare_for(&mut self, questions: &[Question]) {
        for question in questions {
            if question.property().is_some() && !self.plan.questions.contains(question) {
                self.plan.questions.push(*question);
                self.solver = None;
            }
        }
    }

    /// A step that needs deterministic automata for the goals.
    fn punishing<T>(&mut self, compute: impl Fn(&Solver<'a>) -> T) -> Result<T, Stop> {
        self.plan.goals = Determinism::Required;
        self.solver.take_if(|solver| !solver.goals_are_deterministic());
        self.step(compute)
    }

    fn step<T>(&mut self, compute: impl Fn(&Solver<'a>) -> T) -> Result<T, Stop> {
        self.with_room(|session| {
            if session.order.is_none() {
                let (order, solver) =
                    best_order(&session.plan, session.size(), &session.stop, session.emit)?;
                (session.order, session.solver) = (Some(order), solver);
            }
            let solver = session.solver.take().unwrap_or_else(|| {
                let order = session.order.as_ref().expect("it has just been chosen");
                Solver::new(session.plan.clone(), order, session.new_manager(), session.emit)
            });
            Ok(compute(session.solver.insert(solver)))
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

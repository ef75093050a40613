//! Deciding assertions in workers, for the server and for `srml test`.
//!
//! Each set of constants is first checked for faults, and then gives one task for each batch of assertions.
//! While other tasks wait, a task gets only a slice of the time. If that is not enough, it goes to the back
//! of the queue with a longer slice, so a slow assertion cannot starve the others.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::{Duration, Instant};

use itertools::Itertools;
use srml_analysis::{Analysis, Assertion, Batch, Level, Overrides, STACK_BYTES};
use srml_engine::{Event, Job, SolveJob};
use srml_model::{Answer, Question, RangeError, Results, Stop, Verdict};
use srml_report::tables::Layout;
use srml_report::{Decision, Model, Status, decide};

use super::worker::{Setup, run_in_worker};

const FIRST_SLICE: Duration = Duration::from_secs(2);
const SLICE_GROWTH: u32 = 6;

/// Some assertions of one text, and the budgets for all of them together.
pub struct TestRun<'a> {
    /// Its overrides are those that the assertions were unfolded under.
    pub setup: Setup,
    /// Each with the number under which it is reported, in ascending order.
    pub assertions: Vec<(usize, &'a Assertion)>,
    pub timeout: Duration,
    /// How much of it is left.
    pub time_left: Duration,
    pub explanation_time: Duration,
    /// How many workers run at once.
    pub workers: usize,
    /// That of the evidence for an assertion that fails.
    pub layout: Layout,
    pub cancelled: &'a AtomicBool,
    /// Every assertion is reported. One that fails may be reported again, with more evidence.
    pub on_decision: &'a (dyn Fn(usize, Decision) + Sync),
}

enum Work<'a> {
    /// Checks the model under some constants, and makes the batches of the assertions that give those.
    Plan(&'a [(String, String)], Vec<(usize, &'a Assertion)>),
    Decide(Batch),
    /// Finds the reasons why some assertions fail.
    Explain(Batch),
}

struct Task<'a> {
    work: Work<'a>,
    slice: Duration,
}

#[derive(Default)]
struct Queue<'a> {
    waiting: VecDeque<Task<'a>>,
    running: usize,
    /// The model's own fault, which makes all decisions void.
    fault: Option<RangeError>,
}

struct Scheduler<'a> {
    run: &'a TestRun<'a>,
    started: Instant,
    queue: Mutex<Queue<'a>>,
    has_changed: Condvar,
    /// A worker holds this for reading while it uses its share of the memory, and for writing while it uses all.
    memory: RwLock<()>,
}

impl TestRun<'_> {
    /// The error is a fault of the model itself. What has been reported counts for nothing then.
    pub fn decide_all(&self) -> Result<(), Box<RangeError>> {
        let mut by_constants = indexmap::IndexMap::from([(&[][..], Vec::new())]);
        for &(number, assertion) in &self.assertions {
            match &assertion.constants {
                Ok(constants) => {
                    by_constants.entry(constants).or_default().push((number, assertion))
                }
                Err(message) => (self.on_decision)(number, Decision::error(message.clone())),
            }
        }
        let plan = |(constants, assertions)| Task {
            work: Work::Plan(constants, assertions),
            slice: FIRST_SLICE,
        };
        let queue = Mutex::new(Queue {
            waiting: by_constants.into_iter().map(plan).collect(),
            ..Queue::default()
        });
        let scheduler = Scheduler {
            run: self,
            started: Instant::now(),
            queue,
            has_changed: Condvar::new(),
            memory: RwLock::new(()),
        };
        std::thread::scope(|scope| {
            for _ in 1..self.workers {
                // If no more threads can be started, this one does all the work.
                _ = std::thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(scope, || scheduler.serve());
            }
            scheduler.serve();
        });
        scheduler.queue().fault.take().map_or(Ok(()), |it| Err(Box::new(it)))
    }
}

impl<'a> Scheduler<'a> {
    fn queue(&self) -> MutexGuard<'_, Queue<'a>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self) {
        loop {
            let is_idle = |it: &mut Queue| it.waiting.is_empty() && it.running > 0;
            let mut queue = self
                .has_changed
                .wait_while(self.queue(), is_idle)
                .unwrap_or_else(PoisonError::into_inner);
            let next = queue.waiting.pop_front().filter(|_| queue.fault.is_none());
            let Some(mut task) = next else { return self.has_changed.notify_all() };
            // A task that is running may still make more, so a first try is cut short even if none waits.
            if queue.waiting.is_empty() && (queue.running == 0 || task.slice > FIRST_SLICE) {
                task.slice = Duration::MAX;
            }
            queue.running += 1;
            drop(queue);
            let members = task.work.members();
            let more =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| self.perform(task)));
            let more = more.unwrap_or_else(|_| {
                self.give_up(members, &Decision::unknown(Stop::Internal("a panic".into())))
            });
            let mut queue = self.queue();
            queue.waiting.extend(more);
            queue.running -= 1;
            self.has_changed.notify_all();
        }
    }

    /// Returns the tasks that follow from this one.
    fn perform(&self, Task { work, slice }: Task<'a>) -> Vec<Task<'a>> {
        if let Some(stop) = self.end() {
            return self.give_up(work.members(), &Decision::unknown(stop));
        }
        match work {
            Work::Plan(constants, assertions) => self.plan(constants, assertions, slice),
            Work::Decide(batch) => self.solve(batch, slice, Duration::ZERO),
            Work::Explain(batch) => self.solve(batch, Duration::MAX, self.run.explanation_time),
        }
    }

    /// Why no more work is to be started, if so.
    fn end(&self) -> Option<Stop> {
        let is_late = self.started.elapsed() >= self.run.time_left;
        self.run
            .cancelled
            .load(Relaxed)
            .then_some(Stop::Cancelled)
            .or(is_late.then_some(Stop::Time(self.run.timeout)))
    }

    fn give_up(
        &self,
        numbers: impl IntoIterator<Item = usize>,
        decision: &Decision,
    ) -> Vec<Task<'a>> {
        numbers.into_iter().for_each(|it| (self.run.on_decision)(it, decision.clone()));
        Vec::new()
    }

    /// The text under some overrides, or else its first error.
    fn analysis(&self, overrides: &Overrides) -> Result<Analysis, String> {
        let mut analysis = Analysis::new(self.run.setup.text.clone());
        analysis
            .set_overrides(overrides.clone())
            .and_then(|_| analysis.check_overrides())
            .map_err(|it| it.to_string())?;
        analysis.first_error().map_or(Ok(analysis), Err)
    }

    fn plan(
        &self,
        constants: &'a [(String, String)],
        assertions: Vec<(usize, &'a Assertion)>,
        slice: Duration,
    ) -> Vec<Task<'a>> {
        let numbers = assertions.iter().map(|it| it.0).collect_vec();
        let all = [&self.run.setup.overrides.constants[..], constants].concat();
        let overrides = Overrides { constants: all, ..Overrides::default() };
        let analysis = match self.analysis(&overrides) {
            Ok(analysis) => analysis,
            Err(message) => return self.give_up(numbers, &Decision::error(message)),
        };
        match self.in_worker(&overrides, &Job::CheckRanges, slice, |_| {}) {
            Ok(()) => {}
            Err(Stop::OutOfRange(error)) if constants.is_empty() => {
                self.queue().fault = Some(*error);
                return Vec::new();
            }
            Err(Stop::OutOfRange(error)) => {
                return self.give_up(numbers, &fault(&analysis, &error));
            }
            Err(Stop::Time(_)) if self.end().is_none() => {
                return vec![later(Work::Plan(constants, assertions), slice)];
            }
            Err(stop) => return self.give_up(numbers, &Decision::unknown(stop)),
        }
        let (batches, errors) = analysis.batches(&assertions);
        errors
            .into_iter()
            .for_each(|(number, message)| (self.run.on_decision)(number, Decision::error(message)));
        batches.into_iter().map(|it| Task { work: Work::Decide(it), slice: FIRST_SLICE }).collect()
    }

    fn solve(&self, batch: Batch, slice: Duration, explanation_time: Duration) -> Vec<Task<'a>> {
        let numbers = batch.criteria.iter().map(|it| it.0).collect_vec();
        let analysis = match self.analysis(&batch.overrides) {
            Ok(analysis) => analysis,
            Err(message) => return self.give_up(numbers, &Decision::error(message)),
        };
        let (game, model) =
            analysis.game().zip(Model::new(&analysis)).expect("a text without errors has a game");
        let questions: Vec<Question> =
            batch.criteria.iter().flat_map(|it| it.1.questions()).unique().collect();
        let mut results = Results::new(game.clone(), &questions);
        let job = Job::Solve(SolveJob { explanation_time, ..SolveJob::new(questions) });
        let outcome =
            self.in_worker(&batch.overrides, &job, slice, |event| event.record_in(&mut results));
        // The model has been checked, so the fault lies in one of the formulas.
        if let Err(Stop::OutOfRange(error)) = &outcome {
            return self.apart(&batch, &fault(&analysis, error));
        }
        let is_put_off = matches!(outcome, Err(Stop::Time(_))) && self.end().is_none();
        outcome.err().into_iter().for_each(|stop| results.stop(stop));
        let (overrides, results) = (Arc::new(batch.overrides.clone()), Arc::new(results));
        let (mut open, mut unexplained) = (Vec::new(), Vec::new());
        for (number, criterion) in batch.criteria {
            let decision = decide(
                model,
                &overrides,
                &results,
                (self.assertion(number), &criterion),
                self.run.layout,
            );
            let is_bare = decision.status == Status::Fails
                && can_gain_evidence(criterion.judge(&results).1)
                && !decision.has_run();
            match decision.status {
                // The verdict was reported before its explanation was asked for.
                Status::Unknown if !explanation_time.is_zero() => continue,
                Status::Unknown if is_put_off => {
                    open.push((number, criterion));
                    continue;
                }
                Status::Holds | Status::Unknown | Status::Fails | Status::Error => {
                    (self.run.on_decision)(number, decision)
                }
            }
            unexplained
                .extend((is_bare && explanation_time.is_zero()).then_some((number, criterion)));
        }
        let rest = |criteria: Vec<_>| {
            (!criteria.is_empty()).then(|| Batch { overrides: batch.overrides.clone(), criteria })
        };
        let explaining = rest(unexplained).map(|it| Task { work: Work::Explain(it), slice });
        rest(open).map(|it| later(Work::Decide(it), slice)).into_iter().chain(explaining).collect()
    }

    /// Gives each assertion of a batch a game of its own, to find out whose formula has a fault.
    fn apart(&self, batch: &Batch, fault: &Decision) -> Vec<Task<'a>> {
        let overrides =
            Overrides { constants: batch.overrides.constants.clone(), ..Overrides::default() };
        let analysis =
            self.analysis(&overrides).ok().filter(|_| batch.overrides.assertions.len() > 1);
        let Some(analysis) = analysis else {
            return self.give_up(batch.criteria.iter().map(|it| it.0), fault);
        };
        let alone = batch
            .criteria
            .iter()
            .flat_map(|&(number, _)| analysis.batches(&[(number, self.assertion(number))]).0);
        alone.map(|it| Task { work: Work::Decide(it), slice: FIRST_SLICE }).collect()
    }

    fn assertion(&self, number: usize) -> &'a Assertion {
        let assertions = &self.run.assertions;
        assertions[assertions.partition_point(|it| it.0 < number)].1
    }

    /// A job that outgrows its share of the memory is run again, alone and with all of it.
    fn in_worker(
        &self,
        overrides: &Overrides,
        job: &Job,
        slice: Duration,
        mut on_event: impl FnMut(Event),
    ) -> Result<(), Stop> {
        let TestRun { setup, timeout, time_left, workers, cancelled, .. } = self.run;
        let mut within = |memory_mb| {
            let setup = Setup { overrides: overrides.clone(), memory_mb, ..setup.clone() };
            let time = slice.min(time_left.saturating_sub(self.started.elapsed()));
            let outcome = run_in_worker(&setup, job.clone(), time, cancelled, &mut on_event);
            outcome
                .map_err(|stop| if let Stop::Time(_) = stop { Stop::Time(*timeout) } else { stop })
        };
        if *workers > 1 {
            let _share = self.memory.read().unwrap_or_else(PoisonError::into_inner);
            let outcome = within(setup.memory_mb / *workers as u64);
            if !outcome.as_ref().is_err_and(Stop::is_lack_of_memory) {
                return outcome;
            }
        }
        let _all = self.memory.write().unwrap_or_else(PoisonError::into_inner);
        within(setup.memory_mb)
    }
}

impl Work<'_> {
    /// The assertions that still wait for their verdicts.
    fn members(&self) -> Vec<usize> {
        match self {
            Work::Plan(_, assertions) => assertions.iter().map(|it| it.0).collect(),
            Work::Decide(batch) => batch.criteria.iter().map(|it| it.0).collect(),
            Work::Explain(_) => Vec::new(),
        }
    }
}

/// Whether the engine's explanations can add a run to an answer that has none.
fn can_gain_evidence(answer: &Answer) -> bool {
    match answer.question {
        Question::NonEmptiness | Question::ENash(_) | Question::ANash(_) => true,
        Question::Force { .. } => answer.verdict == Verdict::No,
        Question::Profile(_) => false,
    }
}

fn later(work: Work, slice: Duration) -> Task {
    Task { work, slice: slice.saturating_mul(SLICE_GROWTH) }
}

fn fault(analysis: &Analysis, error: &RangeError) -> Decision {
    let line =
        analysis.elaboration().map_or(0, |it| analysis.line_of(it.origins.sites[error.fault.site]));
    let message = analysis.range_diagnostic(error, Level::Error).map(|it| it.message);
    Decision::error(format!("on line {line}, {}", message.unwrap_or_default()))
}

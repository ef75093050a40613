//! The engine's thread, and the watch that holds it to its budgets.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use srml_model::{Game, Stop};

use crate::progress::Progress;
use crate::questions::driver::Driver;
use crate::questions::job::{Event, Job};
use crate::runtime::memory::{self, MemoryBudget, TableBudget, stack_size};
use crate::runtime::runner::{Runner, RunnerSetup};
use crate::tuning::Tuning;

pub const DEFAULT_MEMORY_MB: u64 = 2048;
pub const DEFAULT_EXPLANATION_TIME: Duration = Duration::from_secs(2);

const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Runs jobs on one game, and keeps what they share, such as punishment regions.
///
/// One BDD operation cannot be interrupted, so after a job is stopped its thread may run on for a
/// while. A caller that needs the memory back at once ends the process.
pub struct Engine {
    jobs: Sender<Job>,
    reports: Receiver<ThreadNews>,
    stop: Arc<AtomicBool>,
    memory: MemoryBudget,
    progress: Progress,
    /// Why a job was stopped. The thread may still be busy with that job, so it gets no other.
    failure: Option<Stop>,
}

enum ThreadNews {
    Event(Event),
    Done(Result<(), Stop>),
}

impl Engine {
    /// `memory_mb` bounds the resident memory of the whole process, and so does the system's own memory.
    pub fn new(game: Arc<Game>, memory_mb: u64) -> Engine {
        Engine::with_tuning(game, memory_mb, Tuning::default())
    }

    /// As [`Engine::new`], with other thresholds than the default ones.
    pub fn with_tuning(game: Arc<Game>, memory_mb: u64, tuning: Tuning) -> Engine {
        let (jobs, queue) = channel::<Job>();
        let (reporter, reports) = channel();
        let stop = Arc::new(AtomicBool::new(false));
        let thread =
            std::thread::Builder::new().name("engine".into()).stack_size(stack_size(&game));
        let flag = stop.clone();
        let memory = MemoryBudget::new(memory_mb);
        let tables = TableBudget::within(&memory);
        let progress = Progress::default();
        let noted = progress.clone();
        let started = thread.spawn(move || {
            memory::mark_engine_thread();
            let emit = |event| _ = reporter.send(ThreadNews::Event(event));
            // The players of an encoded game follow any profile that it has, so the profiles are removed.
            let free = match game.profiles.is_empty() {
                true => game.clone(),
                false => Arc::new(Game { profiles: Default::default(), ..Game::clone(&game) }),
            };
            let runner = Runner::new(RunnerSetup {
                game: free,
                tuning,
                budget: tables,
                stop: flag,
                progress: noted,
                packs: Arc::default(),
                deviators: Default::default(),
                states: Default::default(),
                is_overtaking: false,
            });
            let mut driver = Driver::new(&game, runner, &emit);
            for job in queue {
                let outcome = catch_unwind(AssertUnwindSafe(|| driver.run(job)));
                _ = reporter.send(ThreadNews::Done(
                    outcome.unwrap_or_else(|it| Err(describe_panic(&*it, memory_mb))),
                ));
            }
        });
        let failure = started.err().map(|error| Stop::CannotStart(error.to_string()));
        Engine { jobs, reports, stop, memory, progress, failure }
    }

    /// Returns within moments of the timeout, of the memory budget running out, or of `cancelled`.
    pub fn run(
        &mut self,
        job: Job,
        timeout: Duration,
        cancelled: &AtomicBool,
        mut on_event: impl FnMut(Event),
    ) -> Result<(), Stop> {
        self.run_with_heartbeat(job, timeout, cancelled, |news| {
            news.into_iter().for_each(&mut on_event)
        })
    }

    /// As [`Engine::run`], and `on_news` also gets `None` many times a second between events.
    pub fn run_with_heartbeat(
        &mut self,
        job: Job,
        timeout: Duration,
        cancelled: &AtomicBool,
        mut on_news: impl FnMut(Option<Event>),
    ) -> Result<(), Stop> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let started = Instant::now();
        let mut watched = started;
        let explanation_time =
            if let Job::Solve(solve) = &job { solve.explanation_time } else { Duration::MAX };
        let mut explaining_since = None;
        let mut reported = None;
        let mut new_activity = || {
            let current = self.progress.current().filter(|it| reported.as_ref() != Some(it))?;
            Some(Event::Progress(reported.insert(current).clone()))
        };
        _ = self.jobs.send(job);
        let failure = loop {
            match self.reports.recv_timeout(WATCH_INTERVAL.min(timeout)) {
                Ok(ThreadNews::Event(Event::Explaining)) => explaining_since = Some(Instant::now()),
                Ok(ThreadNews::Event(event)) => on_news(Some(event)),
                Ok(ThreadNews::Done(Ok(()))) => return Ok(()),
                Ok(ThreadNews::Done(Err(stop))) => {
                    on_news(new_activity());
                    return Err(stop);
                }
                Err(RecvTimeoutError::Timeout) => on_news(None),
                Err(RecvTimeoutError::Disconnected) => {
                    break Stop::Internal("the engine died".into());
                }
            }
            if cancelled.load(Relaxed) {
                break Stop::Cancelled;
            } else if started.elapsed() >= timeout {
                break Stop::Time(timeout);
            } else if explaining_since.is_some_and(|it| it.elapsed() >= explanation_time) {
                break Stop::ExplanationTime(explanation_time);
            } else if let Some(refusal) = self.memory.refusal() {
                break refusal;
            } else if watched.elapsed() >= WATCH_INTERVAL {
                watched = Instant::now();
                new_activity().into_iter().for_each(|it| on_news(Some(it)));
                if let Err(exhaustion) = self.memory.check() {
                    break exhaustion;
                }
            }
        };
        on_news(new_activity());
        self.stop.store(true, Relaxed);
        Err(self.failure.insert(failure).clone())
    }

    /// False once a budget or a cancellation has stopped a job.
    pub fn is_usable(&self) -> bool {
        self.failure.is_none()
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}

fn describe_panic(payload: &(dyn std::any::Any + Send), memory_mb: u64) -> Stop {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    match owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic") {
        // The standard library says this of a list that no address space could hold.
        "capacity overflow" => Stop::Memory(memory_mb),
        message => Stop::Internal(message.to_owned()),
    }
}

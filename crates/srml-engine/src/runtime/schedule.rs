//! Runs the tasks of a job, which are its questions, so that a slow one does not hold up the quick ones behind it.
//!
//! The job's own runner takes the tasks in order, and is never interrupted. If it has spent a while on
//! one, a second runner *overtakes* it. That runner has a small BDD table of its own, and tries each later
//! task for a short time, and then again for longer. A task gives the same result in either runner.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use srml_model::Stop;

use crate::progress::Progress;
use crate::runtime::memory::{TableBudget, mark_engine_thread, stack_size};
use crate::runtime::runner::{Runner, RunnerSetup};
use crate::runtime::tables::MEDIUM;

/// The time for each task in the overtaking runner's first round. Each round has four times as much.
const FIRST_SLICE: Duration = Duration::from_millis(50);

type Task<'a, T> = &'a (dyn Fn(&mut Runner, usize) -> Result<T, Stop> + Sync);

/// Runs the tasks numbered from 0 to below `count`. `report` gets each result once, as soon as it is known.
pub(crate) fn run_all<T: Send + Sync>(
    runner: &mut Runner,
    count: usize,
    task: Task<T>,
    report: &(dyn Fn(&T) + Sync),
) -> Result<Vec<T>, Stop> {
    let results = (0..count).map(|_| OnceLock::new()).collect();
    let queue = Queue { task, report, results, current: Mutex::new(0), changed: Condvar::new() };
    let setup = runner.setup.clone();
    thread::scope(|scope| {
        // Without this thread the tasks still run, only strictly in order.
        let start = || thread::Builder::new().spawn_scoped(scope, || queue.overtake(setup));
        let _overtaking = (count > 1).then(start);
        let _end = EndOf(&queue);
        for number in 0..count {
            queue.move_to(number);
            queue.run(runner, number)?;
        }
        Ok::<(), Stop>(())
    })?;
    Ok(queue.results.into_iter().filter_map(OnceLock::into_inner).collect())
}

struct Queue<'a, T> {
    task: Task<'a, T>,
    report: &'a (dyn Fn(&T) + Sync),
    results: Vec<OnceLock<T>>,
    /// The task that the job's own runner is working on. It is past the last one when the job is over.
    current: Mutex<usize>,
    changed: Condvar,
}

/// Ends the overtaking when it is dropped, so also after an error or a panic.
struct EndOf<'a, 'q, T: Send + Sync>(&'a Queue<'q, T>);

impl<T: Send + Sync> Drop for EndOf<'_, '_, T> {
    fn drop(&mut self) {
        self.0.move_to(self.0.results.len());
    }
}

impl<T: Send + Sync> Queue<'_, T> {
    fn run(&self, runner: &mut Runner, number: usize) -> Result<(), Stop> {
        let result = &self.results[number];
        if result.get().is_none() && result.set((self.task)(runner, number)?).is_ok() {
            result.get().into_iter().for_each(self.report);
        }
        Ok(())
    }

    fn move_to(&self, number: usize) {
        *self.current.lock().unwrap_or_else(PoisonError::into_inner) = number;
        self.changed.notify_all();
    }

    /// Waits until the number of the current task passes a test or the time is up, and returns it.
    fn wait(&self, time: Duration, is_awaited: impl Fn(usize) -> bool) -> usize {
        let current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.changed.wait_timeout_while(current, time, |it| !is_awaited(*it));
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }

    fn overtake(&self, main: RunnerSetup) {
        let (count, patience) = (self.results.len(), main.tuning.patience);
        let nodes = (main.budget.nodes / 4).min(MEDIUM.nodes / 2);
        let setup = RunnerSetup {
            budget: TableBudget { nodes, ..main.budget },
            stop: Arc::default(),
            progress: Progress::default(),
            is_overtaking: true,
            ..main
        };
        let (mut runner, mut slice, mut last_seen) = (None, FIRST_SLICE, 0);
        let mut is_too_large = vec![false; count];
        while last_seen + 1 < count {
            let current = self.wait(patience, |it| it != last_seen);
            if std::mem::replace(&mut last_seen, current) != current {
                continue;
            }
            for (number, result) in self.results.iter().enumerate().skip(current + 1) {
                let is_ahead = number > self.wait(Duration::ZERO, |_| true);
                if is_ahead && result.get().is_none() && !is_too_large[number] {
                    let runner = runner.get_or_insert_with(|| Runner::new(setup.clone()));
                    let Some(outcome) = self.attempt(runner, number, slice) else { return };
                    is_too_large[number] = outcome.is_err_and(|it| it.is_lack_of_memory());
                }
            }
            slice = slice.saturating_mul(4).min(Duration::from_secs(3600));
        }
    }

    /// Stops the task when its time is up, or when the job's own runner has reached it. The result is
    /// `None` if the task panicked or got no thread; the job's own runner then meets the same trouble.
    fn attempt(
        &self,
        runner: &mut Runner,
        number: usize,
        time: Duration,
    ) -> Option<Result<(), Stop>> {
        let (stop, has_ended) = (runner.setup.stop.clone(), AtomicBool::new(false));
        let thread = thread::Builder::new().stack_size(stack_size(&runner.setup.game));
        let work = || {
            mark_engine_thread();
            let outcome = self.run(runner, number);
            let _lock = self.current.lock();
            has_ended.store(true, Relaxed);
            self.changed.notify_all();
            outcome
        };
        stop.store(false, Relaxed);
        thread::scope(|scope| {
            let running = thread.spawn_scoped(scope, work).ok()?;
            self.wait(time, |current| current >= number || has_ended.load(Relaxed));
            stop.store(true, Relaxed);
            running.join().ok()
        })
    }
}

/// A value that several tasks need. Both runners would find the same one, and the first is kept.
pub(crate) struct Shared<T> {
    value: OnceLock<T>,
    /// Whether the job's own runner has started on it.
    is_in_hand: AtomicBool,
}

impl<T> Shared<T> {
    pub(crate) fn new() -> Self {
        Shared { value: OnceLock::new(), is_in_hand: AtomicBool::new(false) }
    }

    pub(crate) fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// If the job's own runner has begun to find the value, an overtaking runner gets `Stop::NotReached`,
    /// and tries its task again in the next round.
    pub(crate) fn get_or_find(
        &self,
        runner: &mut Runner,
        find: impl FnOnce(&mut Runner) -> Result<T, Stop>,
    ) -> Result<&T, Stop> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let is_overtaking = runner.setup.is_overtaking;
        if self.is_in_hand.fetch_or(!is_overtaking, Relaxed) && is_overtaking {
            return Err(Stop::NotReached);
        }
        let value = find(runner)?;
        Ok(self.value.get_or_init(|| value))
    }
}

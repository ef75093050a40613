//! Running the engine under a budget, with progress on a terminal and Ctrl-C as a cancellation.

use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use srml_engine::{Engine, Event, Job, SolveJob};
use srml_model::{Game, Results, Stop};

use crate::arguments::Budget;
use crate::interrupt;

impl Budget {
    pub(crate) fn new(timeout: Duration, memory: u64) -> Budget {
        Budget { timeout, memory, started: OnceLock::new() }
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.timeout.saturating_sub(self.started.get_or_init(Instant::now).elapsed())
    }

    /// `on_news` gets each event, and `None` at every heartbeat. It may print.
    pub(crate) fn run(
        &self,
        game: &Arc<Game>,
        job: Job,
        mut on_news: impl FnMut(Option<Event>),
    ) -> Result<(), Stop> {
        let (mut engine, interrupted) =
            (Engine::new(game.clone(), self.memory), interrupt::defer());
        let spinner = spinner();
        let outcome = engine.run_with_heartbeat(job, self.time_left(), interrupted, |news| {
            if let Some(Event::Progress(activity)) = &news {
                spinner.set_message(activity.phase.describe(game));
            }
            spinner.suspend(|| on_news(news));
        });
        spinner.finish_and_clear();
        outcome
            .map_err(|stop| if let Stop::Time(_) = stop { Stop::Time(self.timeout) } else { stop })
    }

    /// Runs a job that has one result, which `pick` takes from its event.
    pub(crate) fn find<T>(
        &self,
        game: &Arc<Game>,
        job: Job,
        pick: impl Fn(Event) -> Option<T>,
    ) -> Result<T, Stop> {
        let mut found = None;
        let outcome = self.run(game, job, |news| found = news.and_then(&pick).or(found.take()));
        found.ok_or_else(|| outcome.err().unwrap_or(Stop::NotReached))
    }

    /// `watch` sees the results grow. Ctrl-C keeps those that have been found so far.
    pub(crate) fn solve(
        &self,
        game: &Arc<Game>,
        job: SolveJob,
        mut watch: impl FnMut(&Results),
    ) -> Results {
        let (mut results, job) = (Results::new(game.clone(), &job.questions), Job::Solve(job));
        let outcome = self.run(game, job, |news| {
            news.into_iter().for_each(|event| event.record_in(&mut results));
            watch(&results);
        });
        if let Err(reason) = outcome {
            results.stop(reason);
        }
        results
    }
}

/// It is hidden unless standard error is a terminal.
pub(crate) fn spinner() -> ProgressBar {
    if !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .expect("the template is valid");
    // The fonts of the classic Windows console lack the Braille patterns that are the default.
    let style = if cfg!(windows) { style.tick_chars("-\\|/ ") } else { style };
    let spinner = ProgressBar::new_spinner().with_style(style);
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}

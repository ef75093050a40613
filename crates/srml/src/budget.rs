//! Running the engine under a budget, with progress on a terminal and Ctrl-C as a cancellation.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Once};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use srml_engine::{Engine, Event, Job, Stop};
use srml_model::{Game, Question, Results};

use crate::arguments::Budget;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_SOLVING: AtomicBool = AtomicBool::new(false);

/// The shell's status for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

impl Budget {
    pub(crate) fn run(
        &self,
        game: &Arc<Game>,
        job: Job,
        mut on_event: impl FnMut(Event),
    ) -> Result<(), Stop> {
        let mut engine = Engine::new(game.clone(), self.memory);
        let spinner = std::io::stderr().is_terminal().then(spinner);
        let outcome =
            engine.run(job, self.timeout, &INTERRUPTED, |event| match (event, &spinner) {
                (Event::Progress(phase), Some(spinner)) => spinner.set_message(phase),
                (event, _) => on_event(event),
            });
        spinner.iter().for_each(ProgressBar::finish_and_clear);
        outcome
    }

    /// Ctrl-C keeps the answers found so far.
    pub(crate) fn solve(
        &self,
        game: &Arc<Game>,
        questions: &[Question],
        strategies: bool,
        outcomes: bool,
    ) -> Results {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            // Without the handler Ctrl-C still ends the process, only with no report.
            _ = ctrlc::set_handler(|| {
                if !IS_SOLVING.load(Relaxed) || INTERRUPTED.swap(true, Relaxed) {
                    std::process::exit(INTERRUPTED_STATUS);
                }
            });
        });
        let mut results = Results::default();
        let job = Job::Solve { questions: questions.to_vec(), strategies, outcomes };
        IS_SOLVING.store(true, Relaxed);
        let outcome = self.run(game, job, |event| event.record_in(&mut results));
        IS_SOLVING.store(false, Relaxed);
        results.cut_short = outcome.err().map(|stop| stop.to_string());
        results.select(questions)
    }
}

fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
        .expect("the template is valid");
    let spinner = ProgressBar::new_spinner().with_style(style);
    spinner.enable_steady_tick(Duration::from_millis(100));
    spinner
}

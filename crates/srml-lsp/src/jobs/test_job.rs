//! One run of a document's tests, on a thread that starts the workers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use srml_analysis::{Analysis, STACK_BYTES};
use srml_model::Stop;
use srml_report::tables::Layout;
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::Url;

use super::context::{Context, JobId, News};
use super::lifetime::Lifetime;
use super::testing::TestRun;
use super::worker::Setup;

/// With the trigger `change`, the next keystroke often comes within this time, and nothing has been started.
const TYPING_PAUSE: Duration = Duration::from_millis(100);

/// Dropping it kills its workers.
pub(crate) struct TestJob {
    pub(crate) id: JobId,
    /// The names of the tests that it runs, unless it runs all.
    pub(crate) only: Option<Vec<String>>,
    cancelled: Arc<AtomicBool>,
    lifetime: Lifetime,
}

impl TestJob {
    /// `is_decided` says, by their numbers, which assertions are to be left out.
    pub(crate) fn start(
        context: &Context,
        uri: &Url,
        setup: Setup,
        only: Option<Vec<String>>,
        is_decided: Vec<bool>,
    ) -> TestJob {
        let (id, budget, cancelled) =
            (JobId::fresh(), context.settings.budget, Arc::new(AtomicBool::new(false)));
        let (report, slots) = (Arc::new(context.reporter(uri, id)), context.solve_slots.clone());
        let (names, flag, send) = (only.clone(), cancelled.clone(), report.clone());
        let decide = move || {
            let mut analysis = Analysis::new(setup.text.clone());
            _ = analysis.set_overrides(setup.overrides.clone());
            let all = analysis.assertions();
            send(News::Assertions(all.clone()));
            let open = all.iter().enumerate().filter(|it| is_decided.get(it.0) != Some(&true));
            let run = TestRun {
                setup,
                assertions: open
                    .filter(|it| names.as_ref().is_none_or(|names| names.contains(&it.1.test)))
                    .collect(),
                timeout: budget.timeout,
                time_left: budget.timeout,
                explanation_time: budget.explanation_time,
                layout: Layout::USUAL,
                workers: 1,
                cancelled: &flag,
                on_decision: &|number, decision| send(News::Decision(number, decision)),
            };
            run.decide_all().map_err(Stop::OutOfRange)
        };
        let work = async move {
            tokio::time::sleep(TYPING_PAUSE).await;
            let _slot = slots.acquire().await;
            let (sender, ended) = tokio::sync::oneshot::channel();
            let thread = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn(move || _ = sender.send(decide()));
            report(News::End(match thread {
                Ok(_) => ended.await.unwrap_or_else(|_| Err(Stop::Internal("a panic".into()))),
                Err(error) => Err(Stop::CannotStart(error.to_string())),
            }));
        };
        TestJob { id, only, cancelled, lifetime: Lifetime::of(context, work) }
    }

    /// Cancelled when the run ends.
    pub(crate) fn end(&self) -> CancellationToken {
        self.lifetime.end()
    }
}

impl Drop for TestJob {
    fn drop(&mut self) {
        self.cancelled.store(true, Relaxed);
    }
}

//! The engine's analysis of a game: started after a pause in typing, and dropped when the game changes.

use std::collections::HashSet;
use std::time::Duration;

use srml_engine::{Event, Job};
use srml_ide::Insight;
use srml_model::{Finding, Stop};
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::Url;

use super::context::{Context, JobId, News};
use super::lifetime::Lifetime;
use super::worker::{Setup, Worker};

pub(crate) const TYPING_PAUSE: Duration = Duration::from_millis(150);
const LONGEST: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(crate) struct AnalysisJob {
    /// The findings that are warnings. The others are in `insight`.
    pub(crate) findings: Vec<Finding>,
    pub(crate) insight: Insight,
    /// The formulas that this analysis has reported.
    described: HashSet<String>,
    running: Option<(JobId, Lifetime)>,
}

impl AnalysisJob {
    /// Forgets what was found about the old game.
    pub(crate) fn reset(&mut self) {
        // Facts that follow from a formula's text alone stay until newer ones replace them.
        let mut formulas = std::mem::take(&mut self.insight.formulas);
        formulas.retain(|text, facts| {
            !facts.depend_on_model && (self.described.is_empty() || self.described.contains(text))
        });
        *self = AnalysisJob {
            insight: Insight { formulas, ..Insight::default() },
            ..AnalysisJob::default()
        };
    }

    pub(crate) fn start(&mut self, context: &Context, uri: &Url, setup: Setup, pause: Duration) {
        let id = JobId::fresh();
        let (report, slots) = (context.reporter(uri, id), context.analysis_slots.clone());
        let timeout = LONGEST.min(context.settings.budget.timeout);
        let work = async move {
            tokio::time::sleep(pause).await;
            let _slot = slots.acquire().await;
            let on_event = |event| {
                if matches!(event, Event::Finding(_)) {
                    report(News::Event(event));
                }
            };
            let run = async {
                Worker::start(&setup)
                    .await?
                    .run(Job::Analyse { describe: true }, timeout, on_event)
                    .await
            };
            report(News::End(run.await));
        };
        (self.insight.is_running, self.running) = (true, Some((id, Lifetime::of(context, work))));
    }

    pub(crate) fn stop(&mut self) {
        (self.insight.is_running, self.running) = (false, None);
    }

    pub(crate) fn has_id(&self, id: JobId) -> bool {
        self.running.as_ref().is_some_and(|running| running.0 == id)
    }

    /// Cancelled when the analysis ends; `None` once it has.
    pub(crate) fn end(&self) -> Option<CancellationToken> {
        self.running.as_ref().map(|running| running.1.end())
    }

    pub(crate) fn take(&mut self, context: &Context, news: News) {
        match news {
            News::Event(Event::Finding(Finding::Power(player, power))) => {
                self.insight.powers.insert(player, power);
            }
            News::Event(Event::Finding(Finding::Guarantee(player, payoff))) => {
                self.insight.guarantees.insert(player, payoff);
            }
            News::Event(Event::Finding(Finding::Formula(text, facts))) => {
                self.described.insert(text.clone());
                self.insight.formulas.insert(text, facts);
            }
            News::Event(Event::Finding(warning)) => self.findings.push(warning),
            News::Event(_)
            | News::Unfolded(_)
            | News::Assertions(_)
            | News::Decision(..)
            | News::Abandoned => {}
            News::End(outcome) => {
                // Running out of budget only means fewer findings, and hovers say what is missing.
                if let Err(bug @ Stop::Internal(_)) = outcome {
                    context.outbox.warn(format!("Some warnings may be missing: {bug}"));
                }
                self.stop();
            }
        }
    }
}

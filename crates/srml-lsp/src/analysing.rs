//! Analysis in the background: started after a pause in typing, and dropped when the game changes.

use std::collections::HashSet;
use std::time::Duration;

use srml_engine::{Event, Job};
use srml_ide::Insight;
use srml_model::Finding;
use tokio_util::sync::{CancellationToken, DropGuard};

use crate::document::Document;
use crate::worker::Worker;
use crate::workspace::Context;

const PAUSE: Duration = Duration::from_millis(150);
const LONGEST: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(crate) struct Analysing {
    /// Those that are warnings.
    pub(crate) findings: Vec<Finding>,
    pub(crate) insight: Insight,
    /// The formulas that the latest analysis has reported.
    described: HashSet<String>,
    /// Cancelled when the analysis ends or is dropped.
    pub(crate) ended: CancellationToken,
    guard: Option<DropGuard>,
}

impl Analysing {
    pub(crate) fn stop(&mut self) {
        (self.insight.is_running, self.guard) = (false, None);
    }
}

impl Document {
    pub(crate) fn restart_analysis(&mut self, context: &Context) {
        // Facts about a formula hold in any model, so they stay until newer ones replace them.
        let mut formulas = std::mem::take(&mut self.analysing.insight.formulas);
        if !self.analysing.described.is_empty() {
            formulas.retain(|text, _| self.analysing.described.contains(text));
        }
        let is_wanted = self.game.is_some() && !self.is_snapshot();
        let insight = Insight { formulas, is_running: is_wanted, ..Insight::default() };
        self.analysing = Analysing { insight, ..Analysing::default() };
        let ended = self.analysing.ended.clone();
        if !is_wanted {
            return ended.cancel();
        }
        self.analysing.guard = Some(ended.clone().drop_guard());

        let (handle, uri, slots) =
            (context.handle.clone(), self.uri.clone(), context.analysis_slots.clone());
        let (setup, timeout) =
            (self.setup(context, Vec::new()), LONGEST.min(context.settings.budget.timeout));
        let pause = if self.was_edited { PAUSE } else { Duration::ZERO };
        context.outbox.runtime.spawn(ended.clone().run_until_cancelled_owned(async move {
            let report = |finding: Option<Finding>| {
                let ended = ended.clone();
                handle.post_to(uri.clone(), move |document, _| {
                    if !ended.is_cancelled() {
                        document.take_finding(finding);
                    }
                });
            };
            tokio::time::sleep(pause).await;
            let _slot = slots.acquire().await;
            if let Ok(mut worker) = Worker::start(&setup).await {
                let on_event = |event| {
                    if let Event::Finding(finding) = event {
                        report(Some(finding));
                    }
                };
                // Running out of budget only means fewer findings; hovers say what is missing.
                _ = worker.run(Job::Analyse { describe: true }, timeout, on_event).await;
            }
            report(None);
        }));
    }

    /// `None` is the end.
    fn take_finding(&mut self, finding: Option<Finding>) {
        let Analysing { findings, insight, described, .. } = &mut self.analysing;
        match finding {
            None => self.analysing.stop(),
            Some(Finding::Power(player, power)) => _ = insight.powers.insert(player, power),
            Some(Finding::Formula(text, facts)) => {
                described.insert(text.clone());
                insight.formulas.insert(text, facts);
            }
            Some(warning) => {
                findings.push(warning);
                self.touch();
            }
        }
    }
}

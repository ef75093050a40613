//! A document's tests: when they run, and the decisions that are shown.
//!
//! Decisions belong to one structure of the text. They are kept through edits, since an undo makes them current again.

use std::sync::Arc;

use srml_analysis::hir::Hir;
use srml_analysis::{Analysis, Assertion};
use srml_ide::Testing;
use srml_model::Stop;
use srml_report::{Decision, Status};
use tokio_util::sync::CancellationToken;

use super::text::Text;
use crate::jobs::context::{Context, JobId, News};
use crate::jobs::test_job::TestJob;

#[derive(Default)]
pub(crate) struct Tests {
    /// The structure that the decisions are about.
    hir: Option<Arc<Hir>>,
    is_current: bool,
    assertions: Vec<(Assertion, Option<Decision>)>,
    running: Option<TestJob>,
    /// They are to run once the file's own questions have their answers.
    pub(super) is_due: bool,
    /// Lenses, hints and diagnostics would now come out differently.
    pub(super) has_changed: bool,
}

impl Tests {
    pub(crate) fn progress(&self) -> Testing<'_> {
        match (&self.hir, self.is_current) {
            (None, _) => Testing::NotStarted,
            (Some(_), false) => Testing::Outdated,
            (Some(_), true) => Testing::Current {
                assertions: &self.assertions,
                is_running: self.running.is_some(),
            },
        }
    }

    /// The text may have changed. Tells whether it now has another structure than the decisions.
    pub(super) fn follow(&mut self, analysis: &Analysis) -> bool {
        let is_current = self
            .hir
            .as_deref()
            .is_some_and(|it| std::ptr::eq(it, analysis.hir()) || it == analysis.hir());
        if !is_current {
            self.running = None;
        }
        self.has_changed |= std::mem::replace(&mut self.is_current, is_current) != is_current;
        !is_current
    }

    /// Cancelled when the run ends, if there is one.
    pub(crate) fn end(&self) -> Option<CancellationToken> {
        self.running.as_ref().map(TestJob::end)
    }

    /// Starts on the assertions of these tests, or of all, that have no verdict yet. One that is unknown is
    /// tried again only with `retry`.
    pub(crate) fn start(
        &mut self,
        text: &Text,
        context: &Context,
        only: Option<Vec<String>>,
        retry: bool,
    ) {
        if text.analysis.game().is_none() || text.analysis.hir().tests.is_empty() {
            return;
        }
        if !self.is_current {
            (self.hir, self.is_current) = (Some(text.analysis.shared_hir()), true);
            self.assertions.clear();
        }
        let only = match self.running.as_ref().map(|it| it.only.as_deref()) {
            None => only,
            Some(None) => return,
            Some(Some(earlier)) => only.map(|it| [earlier, &it].concat()),
        };
        let is_named = |test: &String| only.as_ref().is_none_or(|it| it.contains(test));
        for (_, decision) in self.assertions.iter_mut().filter(|it| retry && is_named(&it.0.test)) {
            decision.take_if(|it| it.status == Status::Unknown);
        }
        let is_open = |it: &(Assertion, Option<Decision>)| it.1.is_none() && is_named(&it.0.test);
        if self.assertions.is_empty() || self.assertions.iter().any(is_open) {
            let is_decided = self.assertions.iter().map(|it| it.1.is_some()).collect();
            let setup = text.setup(context, Default::default());
            self.running = Some(TestJob::start(context, &text.uri, setup, only, is_decided));
            self.has_changed = true;
        }
    }

    pub(super) fn has_id(&self, id: JobId) -> bool {
        self.running.as_ref().is_some_and(|it| it.id == id)
    }

    pub(super) fn take(&mut self, news: News) {
        match news {
            News::Assertions(all) if self.assertions.is_empty() => {
                self.assertions = all.into_iter().map(|it| (it, None)).collect();
            }
            News::Decision(number, decision) => self.assertions[number].1 = Some(decision),
            News::End(Ok(())) => self.running = None,
            News::End(Err(stop)) => {
                // The model's own fault has a diagnostic, and leaves no assertion with a verdict.
                self.assertions
                    .iter_mut()
                    .filter(|_| stop.range_error().is_some())
                    .for_each(|it| it.1 = None);
                self.stop(stop);
            }
            News::Assertions(_) | News::Event(_) | News::Unfolded(_) | News::Abandoned => return,
        }
        self.has_changed = true;
    }

    /// The assertions that were waiting become unknown, for this reason.
    pub(super) fn stop(&mut self, reason: Stop) {
        self.is_due = false;
        let Some(job) = self.running.take() else { return };
        let waiting = self
            .assertions
            .iter_mut()
            .filter(|it| job.only.as_ref().is_none_or(|only| only.contains(&it.0.test)));
        waiting.for_each(|it| _ = it.1.get_or_insert_with(|| Decision::unknown(&reason)));
        self.has_changed = true;
    }
}

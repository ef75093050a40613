//! One solve in the background, and the requests that wait for it.

use std::time::Duration;

use srml_engine::{Event, Job};
use srml_model::{Answer, ModuleId, ProfileId, PropertyId, Question, Results, Stop, Verdict};
use srml_report::Selection;
use tokio::sync::oneshot;
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::Url;

use super::context::{Context, JobId, News};
use super::lifetime::Lifetime;
use super::worker::{Setup, Worker};
use crate::client::settings::Budget;

const TYPING_PAUSE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    OpenOrSave,
    Typing,
    Request,
}

/// What a solve is to find.
#[derive(Clone)]
pub(crate) enum Wanted {
    Answers {
        selection: Selection,
        strategies: bool,
        outcomes: bool,
    },
    /// The formula must stand in place of the text's properties.
    Force {
        players: Vec<ModuleId>,
        formula: String,
    },
}

impl Wanted {
    fn job(self, budget: Budget) -> Job {
        match self {
            Self::Answers {
                selection: Selection { questions, profiles },
                strategies,
                outcomes,
            } => {
                let explanation_time = budget.explanation_time;
                Job::Solve { questions, profiles, strategies, outcomes, explanation_time }
            }
            Self::Force { players, .. } => Job::Force { players, property: PropertyId::new(0) },
        }
    }

    fn verdict_count(&self) -> usize {
        match self {
            Self::Answers { selection, .. } => selection.questions.len() + selection.profiles.len(),
            Self::Force { .. } => 1,
        }
    }
}

/// What a solve has found for one request.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) results: Results,
    /// The answer to [`Wanted::Force`].
    pub(crate) can_force: Option<bool>,
}

impl Found {
    pub(crate) fn nothing(reason: Stop) -> Found {
        Found {
            results: Results { cut_short: Some(reason), ..Results::default() },
            can_force: None,
        }
    }
}

/// A request's claim on a solve. tower-lsp cancels a request by dropping its handler, so dropping
/// this tells the solve that one request fewer is waiting.
pub(crate) struct Ticket {
    found: oneshot::Receiver<Found>,
    report: Box<dyn Fn(News) + Send>,
}

impl Ticket {
    pub(crate) async fn redeem(mut self) -> Found {
        (&mut self.found).await.unwrap_or_else(|_| Found::nothing(Stop::Cancelled))
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if !self.found.is_terminated() {
            self.found.close();
            (self.report)(News::Abandoned);
        }
    }
}

/// Dropping it kills its worker.
pub(crate) struct SolveJob {
    pub(crate) id: JobId,
    pub(crate) results: Results,
    /// The answer to [`Wanted::Force`].
    can_force: Option<bool>,
    /// A save has asked for it too, or a request has had its answers and left the rest to the lenses.
    /// So it goes on when the requests that wait for it are cancelled.
    pub(crate) is_wanted_anyway: bool,
    waiting: Vec<(Wanted, oneshot::Sender<Found>)>,
    budget: Budget,
    verdict_count: usize,
    running: Option<Lifetime>,
}

impl SolveJob {
    pub(crate) fn start(
        context: &Context,
        uri: &Url,
        setup: Setup,
        wanted: Wanted,
        cause: Cause,
    ) -> SolveJob {
        let (id, budget) = (JobId::fresh(), context.settings.budget);
        let (verdict_count, job) = (wanted.verdict_count(), wanted.job(budget));
        let (report, slots) = (context.reporter(uri, id), context.solve_slots.clone());
        let phases =
            context.features.progress.then(|| context.outbox.progress(id.progress_token()));
        let work = async move {
            if cause == Cause::Typing {
                tokio::time::sleep(TYPING_PAUSE).await;
            }
            let _slot = slots.acquire().await;
            let on_event = |event| match (event, &phases) {
                (Event::Progress(phase), Some(phases)) => _ = phases.send(phase),
                (Event::Progress(_), None) => {}
                (event, _) => report(News::Event(event)),
            };
            let run =
                async { Worker::start(&setup).await?.run(job, budget.timeout, on_event).await };
            report(News::End(run.await));
        };
        SolveJob {
            id,
            results: Results::default(),
            can_force: None,
            is_wanted_anyway: cause != Cause::Request,
            waiting: Vec::new(),
            budget,
            verdict_count,
            running: Some(Lifetime::of(context, work)),
        }
    }

    /// Cancelled when the solve ends; `None` once it has.
    pub(crate) fn end(&self) -> Option<CancellationToken> {
        self.running.as_ref().map(Lifetime::end)
    }

    pub(crate) fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub(crate) fn ran_out_of(&self, budget: Budget) -> bool {
        self.budget == budget && self.results.cut_short.as_ref().is_some_and(Stop::is_budget)
    }

    pub(crate) fn ticket(&mut self, context: &Context, uri: &Url, wanted: Wanted) -> Ticket {
        let (sender, found) = oneshot::channel();
        self.waiting.push((wanted, sender));
        self.answer_requests();
        Ticket { found, report: Box::new(context.reporter(uri, self.id)) }
    }

    pub(crate) fn take(&mut self, news: News) {
        match news {
            _ if !self.is_running() => {}
            News::Event(Event::Forced(can)) => self.can_force = Some(can),
            News::Event(event) => event.record_in(&mut self.results),
            News::Unfolded(_) => {}
            News::Abandoned => {
                self.waiting.retain(|(_, sender)| !sender.is_closed());
                if self.waiting.is_empty() && !self.is_wanted_anyway {
                    self.stop(Stop::Cancelled);
                }
            }
            News::End(Ok(())) => self.running = None,
            News::End(Err(stop)) => self.stop(stop),
        }
        self.answer_requests();
    }

    pub(crate) fn stop(&mut self, reason: Stop) {
        if self.running.take().is_none() {
            return;
        }
        // After an edit, not even the verdicts that were reached are sent.
        if reason == Stop::ModelChanged {
            for (_, sender) in self.waiting.drain(..) {
                _ = sender.send(Found::nothing(Stop::ModelChanged));
            }
        }
        self.results.cut_short = Some(reason);
        self.answer_requests();
    }

    fn answer_requests(&mut self) {
        for (wanted, sender) in std::mem::take(&mut self.waiting) {
            if self.has_all(&wanted) {
                let found = Found { results: self.results.clone(), can_force: self.can_force };
                self.is_wanted_anyway |= sender.send(found).is_ok();
            } else {
                self.waiting.push((wanted, sender));
            }
        }
    }

    /// A request that asked only some of the questions need not wait for the others.
    fn has_all(&self, wanted: &Wanted) -> bool {
        let is_answered = |&it: &Question| self.results.get(it).is_some_and(Answer::has_evidence);
        let is_judged = |&it: &ProfileId| {
            let answer = self.results.profile(it);
            answer.is_some_and(|it| it.verdict == Verdict::Yes || it.deviation.is_some())
        };
        match wanted {
            _ if !self.is_running() => true,
            Wanted::Answers { selection, .. } => {
                wanted.verdict_count() < self.verdict_count
                    && selection.questions.iter().all(is_answered)
                    && selection.profiles.iter().all(is_judged)
            }
            Wanted::Force { .. } => false,
        }
    }
}

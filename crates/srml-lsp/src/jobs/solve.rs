//! One solve in the background, and the requests that wait for it.

use std::sync::Arc;
use std::time::Duration;

use srml_engine::{Event, Job, SolveJob};
use srml_model::{Answer, Game, Question, Results, Stop};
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

/// Some questions about one game, and the details that their answers are to have.
#[derive(Clone)]
pub(crate) struct Wanted {
    pub(crate) game: Arc<Game>,
    pub(crate) questions: Vec<Question>,
    pub(crate) strategies: bool,
    pub(crate) outcomes: bool,
}

impl Wanted {
    pub(crate) fn new(game: Arc<Game>, questions: Vec<Question>) -> Wanted {
        Wanted { game, questions, strategies: false, outcomes: false }
    }

    /// Results in which every verdict is unknown, for this reason.
    pub(crate) fn unanswered(&self, reason: Stop) -> Results {
        let mut results = Results::new(self.game.clone(), &self.questions);
        results.stop(reason);
        results
    }
}

/// A request's claim on a solve. tower-lsp cancels a request by dropping its handler, so dropping
/// this tells the solve that one request fewer is waiting.
pub(crate) struct Ticket {
    pub(crate) wanted: Wanted,
    found: oneshot::Receiver<Results>,
    report: Box<dyn Fn(News) + Send>,
}

impl Ticket {
    pub(crate) async fn redeem(mut self) -> Results {
        (&mut self.found).await.unwrap_or_else(|_| self.wanted.unanswered(Stop::Cancelled))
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
pub(crate) struct Solve {
    pub(crate) id: JobId,
    pub(crate) results: Results,
    /// A save has asked for it too, or a request has had its answers and left the rest to the lenses.
    /// So it goes on when the requests that wait for it are cancelled.
    pub(crate) is_wanted_anyway: bool,
    waiting: Vec<(Wanted, oneshot::Sender<Results>)>,
    budget: Budget,
    running: Option<Lifetime>,
}

impl Solve {
    /// Non-emptiness and the `urgent` questions are answered first.
    pub(crate) fn start(
        context: &Context,
        uri: &Url,
        setup: Setup,
        wanted: Wanted,
        urgent: &[Question],
        cause: Cause,
    ) -> Solve {
        let (id, budget) = (JobId::fresh(), context.settings.budget);
        let Wanted { game, mut questions, strategies, outcomes } = wanted;
        let (results, explanation_time) =
            (Results::new(game.clone(), &questions), budget.explanation_time);
        questions.sort_by_key(|it| *it != Question::NonEmptiness && !urgent.contains(it));
        let job = Job::Solve(SolveJob { questions, strategies, outcomes, explanation_time });
        let (report, slots) = (context.reporter(uri, id), context.solve_slots.clone());
        let phases =
            context.features.progress.then(|| context.outbox.progress(id.progress_token()));
        let work = async move {
            if cause == Cause::Typing {
                tokio::time::sleep(TYPING_PAUSE).await;
            }
            let _slot = slots.acquire().await;
            let on_event = |event| {
                if let (Event::Progress(activity), Some(phases)) = (&event, &phases) {
                    _ = phases.send(activity.phase.describe(&game));
                }
                report(News::Event(event));
            };
            let run =
                async { Worker::start(&setup).await?.run(job, budget.timeout, on_event).await };
            report(News::End(run.await));
        };
        Solve {
            id,
            results,
            is_wanted_anyway: cause != Cause::Request,
            waiting: Vec::new(),
            budget,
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
        self.budget == budget && self.results.cut_short().is_some_and(Stop::is_budget)
    }

    pub(crate) fn ticket(&mut self, context: &Context, uri: &Url, wanted: Wanted) -> Ticket {
        let (sender, found) = oneshot::channel();
        self.waiting.push((wanted.clone(), sender));
        self.answer_requests();
        Ticket { wanted, found, report: Box::new(context.reporter(uri, self.id)) }
    }

    pub(crate) fn take(&mut self, news: News) {
        match news {
            _ if !self.is_running() => {}
            News::Event(event) => event.record_in(&mut self.results),
            News::Unfolded(_) | News::Assertions(_) | News::Decision(..) => {}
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
            for (wanted, sender) in self.waiting.drain(..) {
                _ = sender.send(wanted.unanswered(Stop::ModelChanged));
            }
        }
        self.results.stop(reason);
        self.answer_requests();
    }

    fn answer_requests(&mut self) {
        for (wanted, sender) in std::mem::take(&mut self.waiting) {
            if self.has_all(&wanted) {
                self.is_wanted_anyway |=
                    sender.send(self.results.select(&wanted.questions)).is_ok();
            } else {
                self.waiting.push((wanted, sender));
            }
        }
    }

    /// A request that asked only some of the questions need not wait for the others.
    fn has_all(&self, wanted: &Wanted) -> bool {
        let is_answered = |it| self.results.known(it).is_some_and(Answer::has_evidence);
        let is_partial = wanted.questions.len() < self.results.answers().len();
        !self.is_running() || is_partial && wanted.questions.iter().all(is_answered)
    }
}

//! One solve in the background, and the requests that wait for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use serde_json::Value;
use srml_engine::{Event, Job, Stop};
use srml_model::{Answer, Game, Question, Results};
use tokio::sync::oneshot;
use tokio_util::sync::{CancellationToken, DropGuard};
use tower_lsp::lsp_types::ProgressToken;

use crate::document::Document;
use crate::settings::Budget;
use crate::worker::Worker;
use crate::workspace::Context;

const TYPING_PAUSE: Duration = Duration::from_millis(200);

static SOLVES_STARTED: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    OpenOrSave,
    Typing,
    Request,
}

/// What to solve.
pub(crate) struct Order {
    pub(crate) game: Arc<Game>,
    /// The formulas that `game` has in place of the text's properties.
    pub(crate) properties: Vec<String>,
    pub(crate) questions: Vec<Question>,
    pub(crate) strategies: bool,
    pub(crate) outcomes: bool,
}

impl Order {
    /// Whether it asks for more than lenses and hints show.
    pub(crate) fn has_options(&self) -> bool {
        self.strategies || self.outcomes || !self.properties.is_empty()
    }
}

/// Dropping it kills its worker.
pub(crate) struct Solve {
    pub(crate) game: Arc<Game>,
    pub(crate) results: Results,
    pub(crate) waiters: Vec<Waiter>,
    /// The budget that it ran out of.
    pub(crate) exhausted: Option<Budget>,
    cause: Cause,
    question_count: usize,
    running: Option<Running>,
}

struct Running {
    token: ProgressToken,
    ended: CancellationToken,
    _stops_on_drop: DropGuard,
}

pub(crate) struct Waiter {
    pub(crate) questions: Vec<Question>,
    pub(crate) reply: oneshot::Sender<Value>,
}

/// What a worker's task tells its solve.
pub(crate) enum News {
    Event(Event),
    End(Result<(), Stop>, Budget),
}

impl Solve {
    pub(crate) fn start(
        document: &Document,
        context: &Context,
        order: Order,
        cause: Cause,
    ) -> Solve {
        let Order { game, properties, questions, strategies, outcomes } = order;
        let question_count = questions.len();
        let job = Job::Solve {
            questions,
            strategies,
            outcomes,
            explanation_time: context.settings.budget.explanation_time,
        };
        let (setup, budget) = (document.setup(context, properties), context.settings.budget);
        let slots = context.solve_slots.clone();

        let token =
            ProgressToken::String(format!("srml/solve/{}", SOLVES_STARTED.fetch_add(1, Relaxed)));
        let phases = context.features.progress.then(|| context.outbox.progress(token.clone()));
        let (handle, uri, own_token) =
            (context.handle.clone(), document.uri.clone(), token.clone());
        let tell = move |news| {
            let token = own_token.clone();
            handle.post_to(uri.clone(), move |it, context| it.take_news(context, &token, news));
        };
        let work = async move {
            if cause == Cause::Typing {
                tokio::time::sleep(TYPING_PAUSE).await;
            }
            let _slot = slots.acquire().await;
            let on_event = |event| match (event, &phases) {
                (Event::Progress(phase), Some(phases)) => _ = phases.send(phase),
                (Event::Progress(_), None) => {}
                (event, _) => tell(News::Event(event)),
            };
            let run =
                async { Worker::start(&setup).await?.run(job, budget.timeout, on_event).await };
            tell(News::End(run.await, budget));
        };
        let ended = CancellationToken::new();
        context.outbox.runtime.spawn(ended.clone().run_until_cancelled_owned(work));
        let running = Some(Running { token, _stops_on_drop: ended.clone().drop_guard(), ended });
        let (results, waiters, exhausted) = Default::default();
        Solve { game, results, waiters, exhausted, cause, question_count, running }
    }

    /// Cancelled when the solve ends; `None` once it has.
    pub(crate) fn end(&self) -> Option<&CancellationToken> {
        self.running.as_ref().map(|running| &running.ended)
    }

    pub(crate) fn runs_under(&self, token: &ProgressToken) -> bool {
        self.running.as_ref().is_some_and(|running| running.token == *token)
    }

    pub(crate) fn take(&mut self, news: News) {
        match news {
            News::Event(event) => event.record_in(&mut self.results),
            News::End(Ok(()), _) => self.running = None,
            News::End(Err(stop), budget) => {
                self.exhausted = matches!(
                    stop,
                    Stop::Time(_)
                        | Stop::Memory(_)
                        | Stop::ExplanationTime(_)
                        | Stop::AllocationFailed
                )
                .then_some(budget);
                self.stop(stop);
            }
        }
    }

    pub(crate) fn stop(&mut self, reason: impl ToString) {
        if self.running.take().is_some() {
            self.results.cut_short = Some(reason.to_string());
        }
    }

    /// Stops if requests started it and all that wait for it have been cancelled.
    pub(crate) fn stop_if_abandoned(&mut self) {
        self.waiters.retain(|waiter| !waiter.reply.is_closed());
        if self.cause == Cause::Request && self.waiters.is_empty() {
            self.stop(Stop::Cancelled);
        }
    }

    /// One who asked only some of the questions need not wait for the others.
    pub(crate) fn take_due_waiters(&mut self) -> Vec<Waiter> {
        let is_answered =
            |question: &Question| self.results.get(*question).is_some_and(Answer::has_evidence);
        let is_due = |Waiter { questions, .. }: &mut Waiter| {
            self.running.is_none()
                || (questions.len() < self.question_count && questions.iter().all(is_answered))
        };
        self.waiters.extract_if(.., is_due).collect()
    }
}

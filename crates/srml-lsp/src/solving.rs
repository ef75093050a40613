//! Solves in the background, and the requests that wait for them.
//!
//! A document has one *shown* solve, which asks every question and feeds lenses, hints and
//! diagnostics. A request with options of its own gets a *private* one.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use serde_json::{Value, json};
use srml_engine::{Event, Job, Stop};
use srml_ide::{Focus, Progress, Solved};
use srml_model::{Game, Question, Results};
use srml_report::{Model, Report};
use tokio::sync::{Mutex, oneshot};
use tokio_util::sync::{CancellationToken, DropGuard};
use tower_lsp::lsp_types::ProgressToken;

use crate::document::Document;
use crate::settings::Budget;
use crate::worker::Worker;
use crate::workspace::Context;

/// Before a solve that typing started.
const PAUSE: Duration = Duration::from_millis(200);
const MODEL_CHANGED: &str = "the model changed while it was being solved";

#[derive(Default)]
pub(crate) struct Solving {
    shown: Option<Solve>,
    /// Whether `shown` is about the document's game.
    is_current: bool,
    private: Vec<Solve>,
    focus: Focus,
    pub(crate) explorer: Explorer,
}

/// A worker that stays for the viewer's follow-up questions about the current game.
#[derive(Default)]
pub(crate) struct Explorer {
    pub(crate) worker: Arc<Mutex<Option<Worker>>>,
    pub(crate) dropped: CancellationToken,
}

impl Drop for Explorer {
    fn drop(&mut self) {
        self.dropped.cancel();
    }
}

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

struct Solve {
    game: Arc<Game>,
    results: Results,
    running: Option<Running>,
    waiters: Vec<Waiter>,
    /// A request started it, and not a save or an edit.
    is_requested: bool,
    /// The budget that it ran out of. Trying again with the same would only fail again.
    exhausted: Option<Budget>,
}

struct Running {
    token: ProgressToken,
    ended: CancellationToken,
    _stops_on_drop: DropGuard,
}

struct Waiter {
    questions: Vec<Question>,
    reply: oneshot::Sender<Value>,
}

impl Solve {
    fn is(&self, token: &ProgressToken) -> bool {
        self.running.as_ref().is_some_and(|running| running.token == *token)
    }

    fn stop(&mut self, reason: &str) {
        if self.running.take().is_some() {
            self.results.cut_short = Some(reason.to_owned());
        }
    }
}

impl Document {
    pub(crate) fn progress(&self) -> Progress<'_> {
        let Some(Solve { game, results, running, .. }) = &self.solving.shown else {
            return Progress::NotStarted;
        };
        let solved = Solved { game, results, focus: &self.solving.focus };
        match running {
            _ if !self.solving.is_current => Progress::Outdated(results),
            Some(_) => Progress::Running(solved),
            None => Progress::Finished(solved),
        }
    }

    pub(crate) fn focus_on(&mut self, focus: Focus) {
        if self.solving.focus != focus {
            self.solving.focus = focus;
            self.touch_answers();
        }
    }

    /// Cancelled when the shown solve ends, if it is running.
    pub(crate) fn end_of_solve(&self) -> Option<CancellationToken> {
        Some(self.solving.shown.as_ref()?.running.as_ref()?.ended.clone())
    }

    /// Starts the shown solve, unless its answers are there or on their way. One that ran out of the
    /// present budget is tried again only on request. The questions in `first` are answered first.
    pub(crate) fn show_solve(&mut self, context: &Context, cause: Cause, first: &[Question]) {
        let futile = (cause != Cause::Request).then_some(context.settings.budget);
        let Some(game) = self.game.clone() else { return };
        let current = self.solving.shown.as_ref().filter(|_| self.solving.is_current);
        if current.is_some_and(|it| {
            it.results.cut_short.is_none() || (futile.is_some() && it.exhausted == futile)
        }) {
            return;
        }
        let mut questions = Question::all(game.properties.len());
        questions.sort_by_key(|it| it.property().is_some() && !first.contains(it));
        let order =
            Order { game, properties: Vec::new(), questions, strategies: false, outcomes: false };
        (self.solving.shown, self.solving.is_current) =
            (Some(self.start(context, order, cause)), true);
        self.touch_answers();
    }

    /// The report for a request. With `retry`, a solve that was cut short is run again.
    pub(crate) fn request_solve(
        &mut self,
        context: &Context,
        order: Order,
        retry: bool,
    ) -> oneshot::Receiver<Value> {
        let (reply, report) = oneshot::channel();
        let waiter = Waiter { questions: order.questions.clone(), reply };
        if order.strategies || order.outcomes || !order.properties.is_empty() {
            let solve = self.start(context, order, Cause::Request);
            self.solving.private.push(Solve { waiters: vec![waiter], ..solve });
        } else {
            if retry || self.progress().current().is_none() {
                self.show_solve(context, Cause::Request, &order.questions);
            }
            self.solving
                .shown
                .iter_mut()
                .zip([waiter])
                .for_each(|(solve, waiter)| solve.waiters.push(waiter));
            self.answer_waiters(context);
        }
        report
    }

    fn start(&self, context: &Context, order: Order, cause: Cause) -> Solve {
        let (is_requested, pause) =
            (cause == Cause::Request, if cause == Cause::Typing { PAUSE } else { Duration::ZERO });
        static SOLVES: AtomicU64 = AtomicU64::new(0);
        let token = ProgressToken::String(format!("srml/solve/{}", SOLVES.fetch_add(1, Relaxed)));
        let Order { game, properties, questions, strategies, outcomes } = order;
        let (setup, budget) = (self.setup(context, properties), context.settings.budget);
        let (handle, uri, slots) =
            (context.handle.clone(), self.uri.clone(), context.solve_slots.clone());
        let phases = context.features.progress.then(|| context.outbox.progress(token.clone()));
        let (ended, own_token) = (CancellationToken::new(), token.clone());
        context.outbox.runtime.spawn(ended.clone().run_until_cancelled_owned(async move {
            let update = |change: Box<dyn FnOnce(&mut Solve) + Send>| {
                let token = own_token.clone();
                handle.post_to(uri.clone(), move |document, context| {
                    document.update_solve(context, &token, change)
                });
            };
            let on_event = |event| match event {
                Event::Progress(phase) => phases.iter().for_each(|it| _ = it.send(phase.clone())),
                event => update(Box::new(|solve| event.record_in(&mut solve.results))),
            };
            tokio::time::sleep(pause).await;
            let _slot = slots.acquire().await;
            let job = Job::Solve { questions, strategies, outcomes };
            let outcome =
                async { Worker::start(&setup).await?.run(job, budget.timeout, on_event).await }
                    .await;
            update(Box::new(move |solve| {
                solve.exhausted =
                    matches!(outcome, Err(Stop::Time(_) | Stop::Memory(_))).then_some(budget);
                (solve.running, solve.results.cut_short) =
                    (None, outcome.err().map(|stop| stop.to_string()));
            }));
        }));
        let running = Running { token, _stops_on_drop: ended.clone().drop_guard(), ended };
        Solve {
            game,
            results: Results::default(),
            running: Some(running),
            waiters: Vec::new(),
            is_requested,
            exhausted: None,
        }
    }

    /// A late message from a solve that has been stopped finds no match, and is dropped.
    fn update_solve(
        &mut self,
        context: &Context,
        token: &ProgressToken,
        change: impl FnOnce(&mut Solve),
    ) {
        self.settle(context);
        let Solving { shown, private, .. } = &mut self.solving;
        if let Some(solve) = shown.iter_mut().chain(private).find(|solve| solve.is(token)) {
            change(solve);
            self.touch_answers();
            self.answer_waiters(context);
        }
    }

    /// Cancels the solve with this progress token, or else all work on the document.
    pub(crate) fn cancel(&mut self, context: &Context, only: Option<&ProgressToken>) {
        let Solving { shown, private, explorer, .. } = &mut self.solving;
        let chosen = shown
            .iter_mut()
            .chain(private)
            .filter(|solve| only.is_none_or(|token| solve.is(token)));
        chosen.for_each(|solve| solve.stop(&Stop::Cancelled.to_string()));
        if only.is_none() {
            *explorer = Explorer::default();
            self.analysing.stop();
        }
        self.touch_answers();
        self.answer_waiters(context);
    }

    /// Stops a solve that only cancelled requests were waiting for.
    pub(crate) fn drop_abandoned_solves(&mut self, context: &Context) {
        for solve in self.solving.shown.iter_mut().chain(&mut self.solving.private) {
            solve.waiters.retain(|waiter| !waiter.reply.is_closed());
            if solve.is_requested && solve.waiters.is_empty() {
                solve.stop(&Stop::Cancelled.to_string());
            }
        }
        self.touch_answers();
        self.answer_waiters(context);
    }

    /// The game has changed. Complete answers are kept, since an undo makes them current again.
    pub(crate) fn outdate_solves(&mut self, context: &Context) {
        let report = |waiter: Waiter, document: &Document| {
            let results = Results { cut_short: Some(MODEL_CHANGED.into()), ..Results::default() };
            _ = waiter.reply.send(document.report(
                context,
                None,
                &results.select(&waiter.questions),
            ));
        };
        let mut waiters = Vec::new();
        for solve in self.solving.shown.iter_mut().chain(&mut self.solving.private) {
            solve.stop(MODEL_CHANGED);
            waiters.append(&mut solve.waiters);
        }
        let Solving { shown, is_current, private, focus, explorer } = &mut self.solving;
        let was_interrupted =
            |solve: &mut Solve| solve.results.cut_short.as_deref() == Some(MODEL_CHANGED);
        shown.take_if(|solve| was_interrupted(solve) && solve.results.answers.is_empty());
        *is_current = shown.as_ref().is_some_and(|solve| Some(&solve.game) == self.game.as_ref());
        // A property keeps the focus while it is being edited, but not when its number may have changed.
        let counts = shown
            .as_ref()
            .zip(self.game.as_ref())
            .map(|(old, new)| [&old.game, new].map(|it| it.properties.len()));
        if matches!(focus, Focus::Viewed(_)) || counts.is_some_and(|[old, new]| old != new) {
            *focus = Focus::Game;
        }
        (*private, *explorer) = Default::default();
        waiters.into_iter().for_each(|waiter| report(waiter, self));
    }

    fn answer_waiters(&mut self, context: &Context) {
        let mut due = Vec::new();
        let Solving { shown, private, .. } = &mut self.solving;
        let can_be_early =
            shown.iter_mut().map(|it| (it, true)).chain(private.iter_mut().map(|it| (it, false)));
        for (solve, can_be_early) in can_be_early {
            let is_answered = |question: &Question| {
                solve.results.get(*question).is_some_and(|it| it.has_evidence())
            };
            // A request for all questions is answered only once the lenses would show the end too.
            let is_partial = |it: &Waiter| it.questions.len() <= 2 * solve.game.properties.len();
            let is_due = |it: &mut Waiter| {
                solve.running.is_none()
                    || (can_be_early && is_partial(it) && it.questions.iter().all(is_answered))
            };
            let waiters = solve.waiters.extract_if(.., is_due);
            due.extend(
                waiters
                    .map(|it| (solve.game.clone(), solve.results.select(&it.questions), it.reply)),
            );
        }
        private.retain(|solve| solve.running.is_some());
        due.into_iter().for_each(|(game, results, reply)| {
            _ = reply.send(self.report(context, Some(&game), &results))
        });
    }

    /// Its diagnostics are those of `srml solve`, so they do not depend on what else has finished.
    pub(crate) fn report(
        &self,
        context: &Context,
        game: Option<&Game>,
        results: &Results,
    ) -> Value {
        let diagnostics = self.analysis.diagnostics(&[], &context.settings.levels);
        let model = game.map(|game| Model { analysis: &self.analysis, game });
        json!(
            Report::new(self.uri.as_str(), &self.analysis, &diagnostics)
                .with_results(model, results)
        )
    }
}

//! A document's solves: when they start, when they stop, and which one is shown.
//!
//! The *shown* solve asks every question and feeds lenses, hints and diagnostics. A request with
//! options of its own gets a *private* one.

use std::sync::Arc;

use serde_json::{Value, json};
use srml_engine::Stop;
use srml_ide::{Focus, Progress, Solved};
use srml_model::{Game, Question, Results};
use srml_report::{Model, Report};
use tokio::sync::oneshot;
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::ProgressToken;

use crate::document::Document;
use crate::solve::{Cause, News, Order, Solve, Waiter};
use crate::view::Explorer;
use crate::workspace::Context;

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

impl Solving {
    fn all(&mut self) -> impl Iterator<Item = &mut Solve> {
        self.shown.iter_mut().chain(&mut self.private)
    }
}

impl Document {
    pub(crate) fn progress(&self) -> Progress<'_> {
        let Some(solve) = &self.solving.shown else { return Progress::NotStarted };
        let solved =
            Solved { game: &solve.game, results: &solve.results, focus: &self.solving.focus };
        match solve.end() {
            _ if !self.solving.is_current => Progress::Outdated(&solve.results),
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
        self.solving.shown.as_ref()?.end().cloned()
    }

    /// Starts the shown solve, unless its answers are there or on their way. One that ran out of the
    /// present budget is tried again only on request. The questions in `first` are answered first.
    pub(crate) fn show_solve(&mut self, context: &Context, cause: Cause, first: &[Question]) {
        let Some(game) = self.game.clone() else { return };
        if let Some(solve) = self.solving.shown.as_ref().filter(|_| self.solving.is_current) {
            let is_futile =
                cause != Cause::Request && solve.exhausted == Some(context.settings.budget);
            if is_futile || solve.results.cut_short.is_none() {
                return;
            }
        }
        let mut questions = Question::all(game.properties.len());
        questions.sort_by_key(|it| it.property().is_some() && !first.contains(it));
        let order =
            Order { game, properties: Vec::new(), questions, strategies: false, outcomes: false };
        self.solving.shown = Some(Solve::start(self, context, order, cause));
        self.solving.is_current = true;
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
        let solve = if order.has_options() {
            self.solving.private.push(Solve::start(self, context, order, Cause::Request));
            self.solving.private.last_mut()
        } else {
            if retry || self.progress().current().is_none() {
                self.show_solve(context, Cause::Request, &order.questions);
            }
            self.solving.shown.as_mut()
        };
        if let Some(solve) = solve {
            solve.waiters.push(waiter);
        }
        self.answer_waiters(context);
        report
    }

    /// Late news of a solve that has been stopped finds no match, and is dropped.
    pub(crate) fn take_news(&mut self, context: &Context, token: &ProgressToken, news: News) {
        self.settle(context);
        let Some(solve) = self.solving.all().find(|solve| solve.runs_under(token)) else { return };
        solve.take(news);
        self.touch_answers();
        self.answer_waiters(context);
    }

    /// Cancels the solve with this progress token, or else all work on the document.
    pub(crate) fn cancel(&mut self, context: &Context, only: Option<&ProgressToken>) {
        let chosen = self.solving.all().filter(|it| only.is_none_or(|token| it.runs_under(token)));
        chosen.for_each(|solve| solve.stop(Stop::Cancelled));
        if only.is_none() {
            self.solving.explorer = Explorer::default();
            self.analysing.stop();
        }
        self.touch_answers();
        self.answer_waiters(context);
    }

    pub(crate) fn drop_abandoned_solves(&mut self, context: &Context) {
        self.solving.all().for_each(Solve::stop_if_abandoned);
        self.touch_answers();
        self.answer_waiters(context);
    }

    /// The game has changed. Answers are kept, since an undo makes them current again.
    pub(crate) fn outdate_solves(&mut self, context: &Context) {
        let mut waiters = Vec::new();
        for solve in self.solving.all() {
            solve.stop(MODEL_CHANGED);
            waiters.append(&mut solve.waiters);
        }
        let unknown = Results { cut_short: Some(MODEL_CHANGED.into()), ..Results::default() };
        for Waiter { questions, reply } in waiters {
            _ = reply.send(self.report(context, None, &unknown.select(&questions)));
        }

        let Solving { shown, is_current, private, focus, explorer } = &mut self.solving;
        (*private, *explorer) = Default::default();
        shown.take_if(|it| {
            it.results.answers.is_empty() && it.results.cut_short == unknown.cut_short
        });
        let games = shown.as_ref().map(|solve| &solve.game).zip(self.game.as_ref());
        *is_current = games.is_some_and(|(old, new)| old == new);
        // A property keeps the focus while it is edited, but not when its number may have changed.
        let is_renumbered =
            games.is_some_and(|(old, new)| old.properties.len() != new.properties.len());
        if is_renumbered || matches!(focus, Focus::Viewed(_)) {
            *focus = Focus::Game;
        }
    }

    fn answer_waiters(&mut self, context: &Context) {
        let mut due: Vec<(Arc<Game>, Results, oneshot::Sender<Value>)> = Vec::new();
        for solve in self.solving.all() {
            for Waiter { questions, reply } in solve.take_due_waiters() {
                due.push((solve.game.clone(), solve.results.select(&questions), reply));
            }
        }
        self.solving.private.retain(|solve| solve.end().is_some());
        for (game, results, reply) in due {
            _ = reply.send(self.report(context, Some(&game), &results));
        }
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
        let report = Report::new(self.uri.as_str(), &self.analysis, &diagnostics);
        json!(report.with_results(model, results))
    }
}

//! A document's solves: when they start, when they stop, and which one is shown.
//!
//! The *shown* solve asks every question, judges every profile, and feeds lenses, hints and
//! diagnostics. A request with options of its own gets a *private* one.

use srml_analysis::{Analysis, Overrides};
use srml_engine::Event;
use srml_ide::{Focus, Progress, Solved};
use srml_model::{Question, Stop};
use tokio_util::sync::CancellationToken;

use super::text::Text;
use crate::jobs::context::{Context, JobId, News};
use crate::jobs::solve::{Cause, Solve, Ticket, Wanted};

#[derive(Default)]
pub(crate) struct Solves {
    shown: Option<Solve>,
    /// Whether the shown solve is about the text's present game.
    is_current: bool,
    private: Vec<Solve>,
    focus: Focus,
    /// Lenses and hints would now come out differently.
    pub(super) has_changed: bool,
}

impl Solves {
    fn all(&mut self) -> impl Iterator<Item = &mut Solve> {
        self.shown.iter_mut().chain(&mut self.private)
    }

    pub(super) fn progress<'a>(&'a self, analysis: &'a Analysis) -> Progress<'a> {
        let Some(solve) = &self.shown else { return Progress::NotStarted };
        let solved = self.is_current.then(|| Solved::new(analysis, &solve.results, &self.focus));
        let Some(solved) = solved.flatten() else {
            // An answer under another concept is no earlier answer to the same question.
            let concept =
                analysis.overrides().concept.unwrap_or_else(|| analysis.written_concept());
            let is_comparable = solve.results.game().concept == concept;
            return if is_comparable {
                Progress::Outdated(&solve.results)
            } else {
                Progress::NotStarted
            };
        };
        if solve.is_running() { Progress::Running(solved) } else { Progress::Finished(solved) }
    }

    pub(crate) fn focus_on(&mut self, focus: Focus) {
        self.has_changed |= self.focus != focus;
        self.focus = focus;
    }

    /// Whether a job is the shown solve of the current game.
    pub(super) fn shows(&self, job: JobId) -> bool {
        self.is_current && self.shown.as_ref().is_some_and(|solve| solve.id == job)
    }

    /// Cancelled when the shown solve ends, if it is running.
    pub(crate) fn end(&self) -> Option<CancellationToken> {
        self.shown.as_ref()?.end()
    }

    /// Starts the shown solve, unless its answers are there or on their way. One that ran out of the
    /// present budget is tried again only on request. The questions in `first` are answered first.
    pub(super) fn show(
        &mut self,
        text: &Text,
        context: &Context,
        cause: Cause,
        first: &[Question],
    ) {
        let Some(game) = text.analysis.game() else { return };
        if let Some(solve) = self.shown.as_mut().filter(|_| self.is_current) {
            solve.is_wanted_anyway |= cause != Cause::Request;
            let is_futile = cause != Cause::Request && solve.ran_out_of(context.settings.budget);
            if is_futile || solve.results.cut_short().is_none() {
                return;
            }
        }
        let wanted = Wanted::new(game.clone(), Question::all(game));
        let setup = text.setup(context, Overrides::default());
        self.shown = Some(Solve::start(context, &text.uri, setup, wanted, first, cause));
        (self.is_current, self.has_changed) = (true, true);
    }

    /// Asks about the game that the text gives under the overrides. With `retry`, a shown solve that
    /// was cut short is run again.
    pub(crate) fn request(
        &mut self,
        text: &Text,
        context: &Context,
        overrides: Overrides,
        wanted: Wanted,
        retry: bool,
    ) -> Ticket {
        if overrides == Overrides::default() && !wanted.strategies && !wanted.outcomes {
            if retry || !self.is_current {
                self.show(text, context, Cause::Request, &wanted.questions);
            }
            if let Some(solve) = self.shown.as_mut().filter(|_| self.is_current) {
                return solve.ticket(context, &text.uri, wanted);
            }
        }
        let setup = text.setup(context, overrides);
        let mut solve =
            Solve::start(context, &text.uri, setup, wanted.clone(), &[], Cause::Request);
        let ticket = solve.ticket(context, &text.uri, wanted);
        self.private.push(solve);
        ticket
    }

    pub(super) fn take(&mut self, id: JobId, news: News) {
        let Some(solve) = self.all().find(|solve| solve.id == id) else { return };
        // A phase is shown only once a budget has run out in it.
        let is_visible = !matches!(news, News::Event(Event::Progress(_)));
        solve.take(news);
        self.has_changed |= is_visible && self.shows(id);
        self.private.retain(Solve::is_running);
    }

    /// Stops the chosen solves. Those who wait for them get what has been found so far.
    pub(crate) fn cancel(&mut self, is_chosen: impl Fn(JobId) -> bool) {
        self.all().filter(|it| is_chosen(it.id)).for_each(|it| it.stop(Stop::Cancelled));
        self.private.retain(Solve::is_running);
        self.has_changed = true;
    }

    /// The game has changed. Answers are kept, since an undo makes them current again.
    pub(super) fn outdate(&mut self, text: &Text) {
        self.all().for_each(|it| it.stop(Stop::ModelChanged));
        self.private.clear();
        self.shown.take_if(|Solve { results, .. }| {
            let has_nothing = results.unknown_count() == results.answers().len();
            has_nothing && results.cut_short() == Some(&Stop::ModelChanged)
        });
        let games = self.shown.as_ref().map(|it| it.results.game()).zip(text.analysis.game());
        (self.is_current, self.has_changed) = (games.is_some_and(|(old, new)| old == new), true);
        // A property or a profile keeps the focus while it is edited, but not when its number may
        // have changed.
        let is_renumbered = games.is_some_and(|(old, new)| {
            old.properties.len() != new.properties.len()
                || !old
                    .profiles
                    .iter()
                    .map(|it| &it.name)
                    .eq(new.profiles.iter().map(|it| &it.name))
        });
        if is_renumbered || matches!(self.focus, Focus::Viewed(_)) {
            self.focus = Focus::Game;
        }
    }
}

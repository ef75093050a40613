//! An open text, and keeping what is shown about it in step with it.

use std::sync::Arc;
use std::time::Duration;

use srml_analysis::{Code, Diagnostic, OverrideError, Overrides};
use srml_ide::Progress;
use srml_model::{Concept, Game, Stop};
use srml_report::Model;
use tower_lsp::lsp_types::{self as lsp, TextDocumentContentChangeEvent};

use super::draft::Draft;
use super::interruption::{Interrupter, Interruption};
use super::renaming::KnownConstants;
use super::solves::Solves;
use super::testing::Tests;
use super::text::Text;
use crate::client::settings::Trigger;
use crate::jobs::analysis::{AnalysisJob, TYPING_PAUSE};
use crate::jobs::context::{Context, JobId, News};
use crate::jobs::explorer::Explorer;
use crate::jobs::solve::Cause;
use crate::jobs::unfolding::Unfolding;

pub(crate) struct Document {
    pub(crate) text: Text,
    /// The version and text after the edits that `text` has yet to see.
    draft: Option<(i32, Draft)>,
    /// The game as of the last `settle`. Background work is about this one and no other.
    game: Option<Arc<Game>>,
    pub(crate) solves: Solves,
    pub(crate) tests: Tests,
    pub(crate) analysis_job: AnalysisJob,
    pub(crate) explorer: Explorer,
    pub(crate) unfolding: Unfolding,
    /// Held while the text is unfolded for one request, so that a burst of them cannot fill the memory.
    pub(crate) unfolding_for_request: Arc<tokio::sync::Mutex<()>>,
    interrupter: Interrupter,
    known_constants: KnownConstants,
    /// It has been opened or saved, and not yet solved for that.
    pub(crate) is_due: bool,
    /// The next edit is one that the server has asked for, and is solved for as a save is.
    pub(crate) is_due_after_edit: bool,
    pub(crate) was_edited: bool,
    /// The user has cancelled since the last change, so a game that is still unfolding starts no work.
    is_cancelled: bool,
    /// Whether `game` has been compared with the text since that last changed.
    is_settled: bool,
    is_published: bool,
    published: Option<(i32, Vec<lsp::Diagnostic>)>,
}

impl Document {
    pub(crate) fn new(text: Text, context: &Context) -> Document {
        let mut solves = Solves::default();
        solves.has_changed = true;
        Document {
            text,
            draft: None,
            game: None,
            solves,
            tests: Tests::default(),
            analysis_job: AnalysisJob::default(),
            explorer: Explorer::new(context),
            unfolding: Unfolding::default(),
            unfolding_for_request: Arc::default(),
            interrupter: Interrupter::default(),
            known_constants: KnownConstants::default(),
            is_cancelled: false,
            is_due: true,
            is_due_after_edit: false,
            was_edited: false,
            is_settled: false,
            is_published: false,
            published: None,
        }
    }

    /// Only the draft changes here. It is parsed when something needs it, so a burst is parsed once.
    pub(crate) fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let mut draft =
            self.draft.take().map_or_else(|| Draft::new(self.text.analysis.text()), |it| it.1);
        changes.into_iter().for_each(|change| draft.apply(change, self.text.unit));
        (self.draft, self.was_edited) = (Some((version, draft)), true);
        self.is_due |= std::mem::take(&mut self.is_due_after_edit);
    }

    /// Its diagnostics may have changed.
    pub(crate) fn touch(&mut self) {
        self.is_published = false;
    }

    /// Drops or restarts whatever the edits so far have outdated. Every request comes after this.
    pub(crate) fn settle(&mut self, context: &Context) {
        if let Some((version, draft)) = self.draft.take() {
            self.text.analysis.set_text(draft.text());
            (self.text.version, self.is_settled, self.is_published) = (version, false, false);
            (self.is_cancelled, self.tests.is_due) = (false, false);
        }
        let trigger =
            if self.text.is_snapshot() { Trigger::Manual } else { context.settings.trigger };
        if !std::mem::replace(&mut self.is_settled, true) {
            self.known_constants.follow(&mut self.text.analysis);
            self.interrupter.interrupt_if_changed(&self.text.analysis);
            self.unfolding = Unfolding::of(&mut self.text.analysis, context, &self.text.uri);
            let is_new = self.tests.follow(&self.text.analysis);
            self.tests.is_due |=
                is_new && trigger == Trigger::Change && self.was_edited && !self.is_cancelled;
            let game = self.text.analysis.game().cloned();
            let old = std::mem::replace(&mut self.game, game);
            if old != self.game {
                self.follow_new_game(context, trigger);
                // Freeing a large game takes milliseconds, which a keystroke should not wait for.
                context.outbox.runtime.spawn_blocking(move || drop(old));
            }
        }
        let is_ready = context.is_configured && self.unfolding.end().is_none();
        if is_ready && std::mem::take(&mut self.is_due) && trigger != Trigger::Manual {
            self.solves.show(&self.text, context, Cause::OpenOrSave, &[]);
            self.tests.is_due = true;
        }
        if is_ready && self.solves.end().is_none() && std::mem::take(&mut self.tests.is_due) {
            self.tests.start(&self.text, context, None, false);
        }
    }

    fn follow_new_game(&mut self, context: &Context, trigger: Trigger) {
        self.solves.outdate(&self.text);
        self.explorer.retire();
        self.analysis_job.reset();
        if self.is_cancelled {
            return;
        }
        if self.game.is_some() && !self.text.is_snapshot() {
            let pause = if self.was_edited { TYPING_PAUSE } else { Duration::ZERO };
            self.analysis_job.start(
                context,
                &self.text.uri,
                self.text.setup(context, Overrides::default()),
                pause,
            );
        }
        if trigger == Trigger::Change && self.was_edited {
            self.solves.show(&self.text, context, Cause::Typing, &[]);
        }
    }

    pub(super) fn take_news(&mut self, context: &Context, job: JobId, news: News) {
        self.settle(context);
        if let News::End(Err(Stop::OutOfRange(error))) = &news
            && (self.analysis_job.has_id(job) || self.solves.shows(job))
            && self.analysis_job.insight.fault.is_none()
        {
            (self.analysis_job.insight.fault, self.solves.has_changed) =
                (Some((**error).clone()), true);
        }
        if let News::Unfolded(receipt) = news {
            self.text.analysis.accept(receipt);
            if self.unfolding.end().is_some() && !self.text.analysis.is_unfolding() {
                self.reconsider(context);
            }
        } else if self.analysis_job.has_id(job) {
            let warnings = self.analysis_job.findings.len();
            self.analysis_job.take(context, news);
            self.is_published &= warnings == self.analysis_job.findings.len();
        } else if self.tests.has_id(job) {
            self.tests.take(news);
        } else {
            self.solves.take(job, news);
        }
    }

    /// The game may have changed, although the text has not.
    fn reconsider(&mut self, context: &Context) {
        (self.is_settled, self.solves.has_changed) = (false, true);
        self.settle(context);
    }

    /// Uses a value in place of a constant's, or the text's own again, and solves as after a save.
    pub(crate) fn set_constant(
        &mut self,
        context: &Context,
        name: &str,
        value: Option<String>,
    ) -> Result<(), OverrideError> {
        let mut overrides = self.text.with_lasting(Overrides::default());
        overrides.constants.retain(|(other, _)| other != name);
        if let Some(value) = value {
            overrides.constants.push((name.to_owned(), value));
            // The value is tried on a copy, so that a refusal disturbs no running solve.
            self.text.analysis.with_overrides(&overrides)?;
        }
        self.apply_overrides(context, overrides)
    }

    /// Uses a concept in place of the text's, or the text's own again, and solves as after a save.
    pub(crate) fn set_concept(
        &mut self,
        context: &Context,
        concept: Option<Concept>,
    ) -> Result<(), OverrideError> {
        let overrides = Overrides { concept, ..self.text.with_lasting(Overrides::default()) };
        self.apply_overrides(context, overrides)
    }

    fn apply_overrides(
        &mut self,
        context: &Context,
        overrides: Overrides,
    ) -> Result<(), OverrideError> {
        self.text.analysis.set_overrides(overrides)?;
        (self.is_due, self.is_cancelled) = (true, false);
        self.reconsider(context);
        Ok(())
    }

    /// For a request that has just arrived, and cannot be answered at once.
    pub(crate) fn interruption(&mut self) -> Interruption {
        self.interrupter.subscribe(&self.text.analysis)
    }

    /// Stops all work on the document, and the work that was only waiting for it to unfold.
    pub(crate) fn cancel(&mut self) {
        (self.is_due, self.is_cancelled) = (false, true);
        self.interrupter.interrupt(Stop::Cancelled);
        self.solves.cancel(|_| true);
        self.tests.stop(Stop::Cancelled);
        self.explorer.retire();
        self.analysis_job.stop();
    }

    pub(crate) fn progress(&self) -> Progress<'_> {
        match self.analysis_job.insight.fault.as_ref().zip(Model::new(&self.text.analysis)) {
            Some((error, model)) => Progress::OutOfRange(model, error),
            None => self.solves.progress(&self.text.analysis),
        }
    }

    /// Tells whether the client should fetch lenses and hints again.
    pub(super) fn publish(&mut self, context: &Context) -> bool {
        self.settle(context);
        let answers_changed = std::mem::take(&mut self.solves.has_changed)
            | std::mem::take(&mut self.tests.has_changed);
        let is_stale = !std::mem::replace(&mut self.is_published, true) || answers_changed;
        let Text { uri, version, analysis, .. } = &self.text;
        if is_stale && !self.text.is_snapshot() {
            let diagnostics = Vec::from_iter(
                self.diagnostics(context).iter().map(|it| self.text.lsp_diagnostic(it)),
            );
            let latest = Some((*version, diagnostics.clone()));
            if self.published != latest {
                context.outbox.diagnostics(uri, Some(*version), diagnostics);
                tracing::debug!(version, "diagnostics are published");
                self.published = latest;
            }
        }
        if answers_changed && context.features.status {
            context.outbox.status(srml_ide::status(
                analysis,
                self.progress(),
                uri.to_string(),
                *version,
            ));
        }
        answers_changed
    }

    pub(crate) fn diagnostics(&self, context: &Context) -> Vec<Diagnostic> {
        let (analysis, levels) = (&self.text.analysis, &context.settings.levels);
        if srml_ide::is_blank(analysis) {
            return Vec::new();
        }
        let mut diagnostics = analysis.diagnostics(&self.analysis_job.findings, levels);
        diagnostics
            .extend(self.progress().current().into_iter().flat_map(|it| it.diagnostics(levels)));
        diagnostics.extend(self.analysis_job.insight.fault.as_ref().and_then(|error| {
            analysis.range_diagnostic(error, levels.of(Code::of_range_error(error))?)
        }));
        diagnostics.extend(srml_ide::test_diagnostics(analysis, self.tests.progress(), levels));
        let shows_no_verdict = context.features.lacks_lenses && !context.features.status;
        if shows_no_verdict || context.settings.verdicts_as_diagnostics {
            diagnostics.extend(srml_ide::verdict_diagnostics(analysis, self.progress(), levels));
        }
        diagnostics
    }
}

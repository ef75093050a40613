//! An open text, and keeping what is shown about it in step with it.

use std::sync::Arc;

use serde_json::json;
use srml_analysis::{Analysis, Diagnostic};
use srml_ide::Progress;
use srml_model::{Game, Question};
use srml_report::words;
use srml_syntax::{TextRange, TextSize, Unit};
use tower_lsp::lsp_types::{self as lsp, Position, Range, TextDocumentContentChangeEvent, Url};

use crate::analysing::Analysing;
use crate::draft::Draft;
use crate::settings::Trigger;
use crate::solve::Cause;
use crate::solving::Solving;
use crate::worker::Setup;
use crate::workspace::Context;

/// The URI schemes of version control in VS Code and Neovim.
const SNAPSHOT_SCHEMES: [&str; 14] = [
    "git",
    "gitlens",
    "gitsigns",
    "fugitive",
    "diffview",
    "hg",
    "svn",
    "perforce",
    "pr",
    "review",
    "conflictresolution",
    "merge-conflict",
    "vscode-local-history",
    "chat-editing-snapshot",
];

pub(crate) struct Document {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) analysis: Analysis,
    /// The text with the edits that `analysis` has yet to see.
    draft: Option<Draft>,
    pub(crate) unit: Unit,
    /// The game as of the last `settle`. Background work is about this one and no other.
    pub(crate) game: Option<Arc<Game>>,
    pub(crate) solving: Solving,
    pub(crate) analysing: Analysing,
    /// It has been opened or saved, and not yet solved for that.
    pub(crate) is_due: bool,
    pub(crate) was_edited: bool,
    is_settled: bool,
    is_published: bool,
    /// Lenses and hints would now come out differently.
    answers_changed: bool,
    published: Option<(i32, Vec<lsp::Diagnostic>)>,
}

impl Document {
    pub(crate) fn new(uri: Url, version: i32, text: String, unit: Unit) -> Document {
        Document {
            uri,
            version,
            analysis: Analysis::new(text),
            draft: None,
            unit,
            game: None,
            solving: Solving::default(),
            analysing: Analysing::default(),
            is_due: true,
            was_edited: false,
            is_settled: false,
            is_published: false,
            answers_changed: true,
            published: None,
        }
    }

    /// Only the text changes here. It is parsed when something needs it, so a burst is parsed once.
    pub(crate) fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let draft = self.draft.get_or_insert_with(|| Draft::new(self.analysis.text()));
        changes.into_iter().for_each(|change| draft.apply(change, self.unit));
        (self.version, self.was_edited, self.is_settled, self.is_published) =
            (version, true, false, false);
    }

    /// An old revision, as a diff view shows it. Nobody can mend it, so it is not judged or solved.
    pub(crate) fn is_snapshot(&self) -> bool {
        let scheme = self.uri.scheme();
        SNAPSHOT_SCHEMES.iter().any(|it| {
            scheme
                .strip_prefix(it)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '.']))
        })
    }

    /// Its diagnostics may have changed.
    pub(crate) fn touch(&mut self) {
        self.is_published = false;
    }

    pub(crate) fn touch_answers(&mut self) {
        (self.is_published, self.answers_changed) = (false, true);
    }

    /// Drops or restarts whatever the edits so far have outdated. Every request comes after this.
    pub(crate) fn settle(&mut self, context: &Context) {
        let trigger = if self.is_snapshot() { Trigger::Manual } else { context.settings.trigger };
        if let Some(draft) = self.draft.take() {
            self.analysis.set_text(draft.text());
        }
        if !std::mem::replace(&mut self.is_settled, true)
            && self.analysis.game() != self.game.as_ref()
        {
            self.game = self.analysis.game().cloned();
            self.outdate_solves(context);
            self.restart_analysis(context);
            self.touch_answers();
            if trigger == Trigger::Change && self.was_edited {
                self.show_solve(context, Cause::Typing, &[]);
            }
        }
        if context.is_configured && std::mem::take(&mut self.is_due) && trigger != Trigger::Manual {
            self.show_solve(context, Cause::OpenOrSave, &[]);
        }
    }

    /// Tells whether the client should fetch lenses and hints again.
    pub(crate) fn publish(&mut self, context: &Context) -> bool {
        self.settle(context);
        if !std::mem::replace(&mut self.is_published, true) && !self.is_snapshot() {
            let diagnostics: Vec<_> =
                self.diagnostics(context).iter().map(|it| self.lsp_diagnostic(it)).collect();
            let latest = Some((self.version, diagnostics.clone()));
            if self.published != latest {
                context.outbox.diagnostics(&self.uri, Some(self.version), diagnostics);
                self.published = latest;
            }
        }
        if self.answers_changed && context.features.status {
            context.outbox.status(self.status());
        }
        std::mem::take(&mut self.answers_changed)
    }

    pub(crate) fn diagnostics(&self, context: &Context) -> Vec<Diagnostic> {
        let levels = &context.settings.levels;
        let mut diagnostics = self.analysis.diagnostics(&self.analysing.findings, levels);
        diagnostics.extend(
            self.progress()
                .current()
                .into_iter()
                .flat_map(|it| it.diagnostics(&self.analysis, levels)),
        );
        if context.features.lacks_lenses && !context.features.status {
            diagnostics.extend(srml_ide::verdict_diagnostics(
                &self.analysis,
                self.progress(),
                levels,
            ));
        }
        diagnostics
    }

    fn status(&self) -> serde_json::Value {
        let progress = self.progress();
        let state = match progress {
            Progress::NotStarted => "unsolved",
            Progress::Running(_) => "solving",
            Progress::Finished(_) => "solved",
            Progress::Outdated(_) => "outdated",
        };
        let answer = progress.current().and_then(|it| it.results.get(Question::NonEmptiness));
        let (answer, title) = (
            answer.map(|it| words::verdict(&it.verdict)),
            srml_ide::top_title(&self.analysis, progress),
        );
        json!({ "uri": self.uri, "version": self.version, "state": state, "answer": answer, "title": title })
    }

    pub(crate) fn setup(&self, context: &Context, properties: Vec<String>) -> Setup {
        Setup {
            text: self.analysis.text().to_owned(),
            properties,
            memory_mb: context.settings.budget.memory_mb,
        }
    }

    pub(crate) fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.analysis.text()))
    }

    pub(crate) fn offset(&self, position: Position) -> TextSize {
        self.analysis.lines().offset(
            self.analysis.text(),
            position.line,
            position.character,
            self.unit,
        )
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let (line, character) = self.analysis.lines().position(offset, self.unit);
        Position { line, character }
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub(crate) fn location(&self, range: TextRange) -> lsp::Location {
        lsp::Location { uri: self.uri.clone(), range: self.range(range) }
    }
}

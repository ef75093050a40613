//! One version of a text, and its positions as the client counts them.

use std::sync::Arc;

use srml_analysis::{Analysis, Level, Overrides};
use srml_ide::Stamp;
use srml_model::Game;
use srml_syntax::{TextRange, TextSize, Unit};
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::*;

use crate::client::errors::refusal;
use crate::client::features::ClientFeatures;
use crate::jobs::context::Context;
use crate::jobs::worker::Setup;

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

pub(crate) struct Text {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) analysis: Analysis,
    pub(crate) unit: Unit,
}

impl Text {
    /// An old revision, as a diff view shows it. Nobody can mend it, so it is not judged or solved.
    pub(crate) fn is_snapshot(&self) -> bool {
        let scheme = self.uri.scheme();
        SNAPSHOT_SCHEMES.iter().any(|it| {
            scheme
                .strip_prefix(it)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '.']))
        })
    }

    /// Refuses a request that needs a game while there is none.
    pub(crate) fn game(&self) -> Result<Arc<Game>, Error> {
        self.analysis.game().cloned().ok_or_else(|| refusal("the model has errors"))
    }

    /// Refuses to go on with a request about a game that the text no longer gives.
    pub(crate) fn check_game(&self, game: &Arc<Game>) -> Result<(), Error> {
        if self.analysis.game() == Some(game) { Ok(()) } else { Err(Error::content_modified()) }
    }

    pub(crate) fn stamp(&self) -> Stamp {
        Stamp { version: self.version, unit: self.unit }
    }

    /// Refuses a request that was made for another version, if it names one.
    pub(crate) fn check_version(&self, version: Option<i32>) -> Result<(), Error> {
        if version.is_none_or(|it| it == self.version) {
            return Ok(());
        }
        Err(Error { message: "the text has changed meanwhile".into(), ..Error::content_modified() })
    }

    /// Adds what the user has overridden for the document: the concept, unless another is given, and
    /// the constants that the text still has.
    pub(crate) fn with_lasting(&self, overrides: Overrides) -> Overrides {
        let hir = self.analysis.hir();
        let in_use = |name: &str| {
            hir.items
                .iter()
                .any(|it| it.is_overridden() && it.name.is_some_and(|it| hir.name(it) == name))
        };
        let constants = self.analysis.overrides().constants.iter().filter(|(name, _)| in_use(name));
        let concept = overrides.concept.or(self.analysis.overrides().concept);
        Overrides { constants: constants.cloned().collect(), concept, ..overrides }
    }

    /// What a worker needs to build the same game.
    pub(crate) fn setup(&self, context: &Context, overrides: Overrides) -> Setup {
        Setup {
            text: self.analysis.text().to_owned(),
            overrides: self.with_lasting(overrides),
            memory_mb: context.settings.budget.memory_mb,
            has_low_priority: true,
        }
    }

    pub(crate) fn lsp_diagnostic(&self, diagnostic: &srml_analysis::Diagnostic) -> Diagnostic {
        let related =
            diagnostic.related.iter().map(|(range, message)| DiagnosticRelatedInformation {
                location: self.location(*range),
                message: message.clone(),
            });
        Diagnostic {
            range: self.range(diagnostic.range),
            severity: Some(match diagnostic.level {
                Level::Error => DiagnosticSeverity::ERROR,
                Level::Warning => DiagnosticSeverity::WARNING,
                Level::Info => DiagnosticSeverity::INFORMATION,
                Level::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().into())),
            source: Some("srml".into()),
            message: diagnostic.message.clone(),
            related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
            tags: diagnostic.code.marks_unnecessary().then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    /// The edit that adds something at the end of this version.
    pub(crate) fn appending(&self, addition: String, features: &ClientFeatures) -> WorkspaceEdit {
        let edit = TextEdit::new(self.range(TextRange::empty(self.whole().end())), addition);
        if !features.versions_edits {
            return WorkspaceEdit::new([(self.uri.clone(), vec![edit])].into());
        }
        let text_document =
            OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let edits = vec![TextDocumentEdit { text_document, edits: vec![OneOf::Left(edit)] }];
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(edits)),
            ..Default::default()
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

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location { uri: self.uri.clone(), range: self.range(range) }
    }
}

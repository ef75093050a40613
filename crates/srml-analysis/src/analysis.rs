//! One text and all that is known about it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use salsa::Setter;
use srml_model::{Concept, Finding, Game, RangeError};
use srml_syntax::{Lines, Parse, TextRange, TextSize, Unit};

use crate::database::{self, Database, Elaborated, Source};
use crate::deferred::{Deferred, Receipt};
use crate::diagnostics::{Code, Diagnostic, Level, Levels, Note, Positions};
use crate::difference::difference;
use crate::elaborate::Elaboration;
use crate::hir::{Given, Hir, NodeId};
use crate::lints;
use crate::overrides::{OverrideError, Overrides};
use crate::scope::Scope;

/// More diagnostics of one code help nobody, and slow every editor down.
const MOST_OF_A_CODE: usize = 1000;

/// Each has a database of its own, so dropping it frees all.
pub struct Analysis {
    text: String,
    lines: OnceCell<Lines>,
    pub(crate) database: Database,
    pub(crate) source: Source,
    overrides: Overrides,
    /// Whether a large model is unfolded only by [`Analysis::deferred_work`].
    pub(crate) defers: bool,
    /// That work, if it has been started for the present structure.
    deferred: Option<Deferred>,
}

impl Analysis {
    pub fn new(text: String) -> Analysis {
        Self::with_database(text, Database::default())
    }

    fn with_database(text: String, database: Database) -> Analysis {
        Self::of_parse(Parse::new(&text), text, database)
    }

    pub(crate) fn of_parse(parse: Parse, text: String, database: Database) -> Analysis {
        let source = Source::new(&database, parse, Given::default());
        Analysis {
            text,
            lines: OnceCell::new(),
            database,
            source,
            overrides: Overrides::default(),
            defers: false,
            deferred: None,
        }
    }

    /// For an editor, which must not wait for a large model to unfold. Until [`Analysis::deferred_work`]
    /// has been run and accepted, such a model has no game, and lacks the errors that only unfolding finds.
    pub fn deferring(text: String) -> Analysis {
        Analysis { defers: true, ..Analysis::new(text) }
    }

    pub fn is_unfolding(&self) -> bool {
        self.elaborated().is_none()
    }

    /// `None` while the model is unfolding.
    fn elaborated(&self) -> Option<&Elaborated> {
        let (database, source) = (&self.database, self.source);
        if let Some(deferred) = &self.deferred {
            return deferred.result.as_ref();
        }
        let must_wait = self.defers
            && self.hir().has_typed_forms
            && !database::has_errors(database, source)
            && !database::unfolds_quickly(database, source);
        (!must_wait).then(|| database::elaboration(database, source))
    }

    /// The work that unfolds the model on any thread, unless it is needless or has been handed out.
    /// An edit to the structure calls it off, and it then gives `None`.
    pub fn deferred_work(&mut self) -> Option<impl FnOnce() -> Option<Receipt> + Send + use<>> {
        (self.deferred.is_none() && self.is_unfolding()).then(|| {
            let (deferred, work) = Deferred::start(self.shared_hir());
            self.deferred = Some(deferred);
            work
        })
    }

    pub fn accept(&mut self, receipt: Receipt) {
        if let Some(deferred) = &mut self.deferred {
            deferred.accept(receipt);
        }
    }

    fn after_change(&mut self) {
        if self.deferred.as_ref().is_some_and(|it| *it.hir != *self.hir()) {
            self.deferred = None;
        }
    }

    pub fn overrides(&self) -> &Overrides {
        &self.overrides
    }

    /// The concept that the text names, or else the default, whatever the overrides.
    pub fn written_concept(&self) -> Concept {
        self.hir().written_concept().unwrap_or_default()
    }

    /// Gives the warnings about their spelling. [`Analysis::check_overrides`] checks the rest, and until
    /// then a constant that the text lacks is passed over.
    pub fn set_overrides(
        &mut self,
        overrides: Overrides,
    ) -> Result<Vec<OverrideError>, OverrideError> {
        let (given, warnings) = overrides.parse()?;
        if overrides != self.overrides {
            self.source.set_given(&mut self.database).to(given);
            self.overrides = overrides;
            self.after_change();
        }
        Ok(warnings)
    }

    /// The errors and warnings that need no engine, those about overrides included.
    pub(crate) fn notes(&self) -> impl Iterator<Item = &Note> {
        let (database, source) = (&self.database, self.source);
        let unfolded = self.elaborated().map(|it| &it.notes);
        database::errors(database, source)
            .iter()
            .chain(database::lints(database, source))
            .chain(unfolded.into_iter().flatten())
    }

    /// The range must lie on character boundaries.
    pub fn edit(&mut self, range: TextRange, replacement: &str) {
        self.text.replace_range(Range::<usize>::from(range), replacement);
        self.lines.take();
        let parse =
            self.parse().reparse(range, &self.text).unwrap_or_else(|| Parse::new(&self.text));
        self.source.set_parse(&mut self.database).to(parse);
        self.after_change();
    }

    /// Takes a whole new text, and parses only the stretch in which it differs from the old one.
    pub fn set_text(&mut self, new: &str) {
        if let Some((range, replacement)) = difference(&self.text, new) {
            self.edit(range, replacement);
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    /// Counting from 1.
    pub fn line_of(&self, node: NodeId) -> u32 {
        self.lines().position(self.range(node).start(), Unit::Utf8).0 + 1
    }

    pub fn parse(&self) -> &Parse {
        self.source.parse(&self.database)
    }

    pub fn hir(&self) -> &Hir {
        database::hir(&self.database, self.source)
    }

    /// The structure, to be kept beyond the next edit.
    pub fn shared_hir(&self) -> Arc<Hir> {
        database::hir(&self.database, self.source).clone()
    }

    pub fn scope(&self) -> &Scope {
        &database::scope(&self.database, self.source).0
    }

    /// `None` while the text has errors, or is still unfolding.
    pub fn game(&self) -> Option<&Arc<Game>> {
        self.elaboration().map(|it| &it.game)
    }

    /// `None` while the text has errors, or is still unfolding.
    pub fn elaboration(&self) -> Option<&Elaboration> {
        self.elaborated()?.elaboration.as_ref()
    }

    pub fn range(&self, node: NodeId) -> TextRange {
        self.ranges()[node.index()]
    }

    fn ranges(&self) -> &[TextRange] {
        &database::lowered(&self.database, self.source).ranges
    }

    /// The nodes that touch an offset, innermost first; one that starts there before one that ends there.
    pub fn nodes_at(&self, offset: TextSize) -> impl Iterator<Item = NodeId> {
        let ranges = &self.ranges()[..self.hir().nodes_in_file];
        let candidates = (0..ranges.partition_point(|range| range.start() <= offset)).rev();
        candidates.filter(move |&index| offset <= ranges[index].end()).map(NodeId::new)
    }

    /// The diagnostic for an error that the engine has found in the current game.
    pub fn range_diagnostic(&self, error: &RangeError, level: Level) -> Option<Diagnostic> {
        let checked = database::checked(&self.database, self.source);
        let mut note = lints::describe_range_error(checked, self.elaboration()?, error);
        note.message =
            self.overrides.about_note(self.hir(), &note).map_or(note.message, |it| it.to_string());
        Some(note.locate(Positions { text: &self.text, ranges: self.ranges() }, level))
    }

    /// The errors that leave the model its game, since each spoils only an assertion.
    pub(crate) fn assertion_errors(&self) -> &[Note] {
        match self.hir().tests.is_empty() {
            true => &[],
            false => database::assertion_errors(&self.database, self.source),
        }
    }

    /// In order of position. The findings must be about the current game.
    pub fn diagnostics(&self, findings: &[Finding], levels: &Levels) -> Vec<Diagnostic> {
        let found = self.elaboration().map(|it| lints::describe_findings(self.hir(), it, findings));
        let notes =
            self.notes().filter_map(|note| match self.overrides.about_note(self.hir(), note) {
                None => Some(Cow::Borrowed(note)),
                Some(OverrideError::Property { .. }) => None,
                Some(error) => Some(Cow::Owned(Note::new(note.code, note.node, error.to_string()))),
            });
        let positions = Positions { text: &self.text, ranges: self.ranges() };
        let mut counts = [0; Code::ALL.len()];
        let mut level_of = |code: Code| {
            counts[code as usize] += 1;
            levels.of(code).filter(|_| counts[code as usize] <= MOST_OF_A_CODE)
        };
        let mut all = Vec::new();
        for problem in self.parse().problems() {
            all.extend(
                level_of(problem.kind.into()).map(|level| Diagnostic::from_problem(problem, level)),
            );
        }
        let others = found.iter().flatten().chain(self.assertion_errors());
        for note in notes.chain(others.map(Cow::Borrowed)) {
            all.extend(level_of(note.code).map(|level| note.locate(positions, level)));
        }
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    /// The queries that run after `old` is replaced by `new`.
    fn rerun(old: &str, new: &str) -> Vec<String> {
        let text = "-- note\nmodule m controls a init :: true ~> a' := true; goal :: G a;";
        let log = Arc::new(Mutex::new(Vec::new()));
        let sink = log.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                sink.lock()
                    .unwrap()
                    .push(format!("{database_key:?}").split('(').next().unwrap().to_owned());
            }
        })));
        let mut analysis = Analysis::with_database(text.into(), Database { storage });
        analysis.diagnostics(&[], &Levels::default());
        log.lock().unwrap().clear();
        let start = TextSize::new(text.find(old).unwrap() as u32);
        analysis.edit(TextRange::at(start, TextSize::of(old)), new);
        analysis.diagnostics(&[], &Levels::default());
        let mut queries = log.lock().unwrap().clone();
        queries.sort();
        queries
    }

    #[test]
    fn an_edit_to_comments_or_layout_stops_at_lowering() {
        assert_eq!(rerun("note", "a longer note"), ["hir", "lowered"]);
        assert_eq!(rerun(" init ", " -- why\n\n  init\n"), ["hir", "lowered"]);
        assert_eq!(rerun("G a", "[] a"), ["hir", "lowered"]);
    }

    #[test]
    fn an_edit_to_the_meaning_goes_through() {
        assert_eq!(
            rerun("G a", "F a"),
            ["elaboration", "errors", "hir", "lints", "lowered", "scope"]
        );
    }
}

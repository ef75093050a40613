//! One text and all that is known about it.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use salsa::Setter;
use srml_model::{Finding, Game};
use srml_syntax::{Lines, Parse, ProblemKind, TextRange, TextSize, Unit};

use crate::database::{self, Database, Source};
use crate::diagnostics::{Code, Diagnostic, Level, Levels, Note, Positions};
use crate::elaborate::Elaboration;
use crate::hir::{Hir, NodeId};
use crate::lints;
use crate::overrides::{OverrideError, Overrides};
use crate::scope::Scope;

/// More diagnostics of one code help nobody, and slow every editor down.
const MOST_OF_A_CODE: usize = 1000;

/// Each has a database of its own, so dropping it frees all.
pub struct Analysis {
    text: String,
    lines: OnceCell<Lines>,
    database: Database,
    source: Source,
}

impl Analysis {
    pub fn new(text: String) -> Analysis {
        Self::with_database(text, Database::default())
    }

    fn with_database(text: String, database: Database) -> Analysis {
        let source = Source::new(&database, Parse::new(&text), Vec::new());
        Analysis { text, lines: OnceCell::new(), database, source }
    }

    /// The same text under some overrides, with the warnings about them.
    pub fn with_overrides(
        &self,
        overrides: &Overrides,
    ) -> Result<(Analysis, Vec<OverrideError>), OverrideError> {
        let about = |index: usize, message: &str| OverrideError::Property {
            formula: overrides.properties[index].clone(),
            message: message.to_owned(),
        };
        let (mut parses, mut warnings) = (Vec::new(), Vec::new());
        for (index, formula) in overrides.properties.iter().enumerate() {
            parses.push(Parse::of_formula(formula));
            for problem in parses[index].problems() {
                match problem.kind {
                    ProblemKind::Spelling => warnings.push(about(index, &problem.message)),
                    _ => return Err(about(index, &problem.message)),
                }
            }
        }
        let database = Database::default();
        let source = Source::new(&database, self.parse().clone(), parses);
        let changed =
            Analysis { text: self.text.clone(), lines: OnceCell::new(), database, source };
        for note in changed.notes() {
            let Some(index) = changed.given_property_of(note) else { continue };
            match note.code.default_level() {
                Level::Error => return Err(about(index, &note.message)),
                _ => warnings.push(about(index, &note.message)),
            }
        }
        Ok((changed, warnings))
    }

    fn given_property_of(&self, note: &Note) -> Option<usize> {
        let (hir, node) = (self.hir(), note.node?);
        hir.given_properties.as_ref()?.entries.iter().position(|it| hir.contains(it.id, node))
    }

    fn notes(&self) -> impl Iterator<Item = &Note> {
        let (database, source) = (&self.database, self.source);
        database::errors(database, source).iter().chain(database::lints(database, source))
    }

    /// The range must lie on character boundaries.
    pub fn edit(&mut self, range: TextRange, replacement: &str) {
        self.text.replace_range(Range::<usize>::from(range), replacement);
        self.lines.take();
        let parse =
            self.parse().reparse(range, &self.text).unwrap_or_else(|| Parse::new(&self.text));
        self.source.set_parse(&mut self.database).to(parse);
    }

    /// Takes a whole new text, and parses only the stretch in which it differs from the old one.
    pub fn set_text(&mut self, new: &str) {
        let old = &self.text;
        let start = old.floor_char_boundary(common_length(
            old.as_bytes().chunks(64),
            new.as_bytes().chunks(64),
            |a, b| a.iter().zip(b).take_while(|(a, b)| a == b).count(),
        ));
        let (old_rest, new_rest) = (&old[start..], &new[start..]);
        let shared_end = common_length(
            old_rest.as_bytes().rchunks(64),
            new_rest.as_bytes().rchunks(64),
            |a, b| a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count(),
        );
        let end = old.ceil_char_boundary(old.len() - shared_end);
        let replacement = &new[start..new.len() - (old.len() - end)];
        if start < end || !replacement.is_empty() {
            self.edit(
                TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)),
                replacement,
            );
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

    pub fn scope(&self) -> &Scope {
        database::scope(&self.database, self.source)
    }

    /// `None` while the text has errors.
    pub fn game(&self) -> Option<&Arc<Game>> {
        self.elaboration().map(|it| &it.game)
    }

    /// `None` while the text has errors.
    pub fn elaboration(&self) -> Option<&Elaboration> {
        database::elaboration(&self.database, self.source).as_ref()
    }

    pub fn range(&self, node: NodeId) -> TextRange {
        self.ranges()[node.index()]
    }

    fn ranges(&self) -> &[TextRange] {
        &database::lowered(&self.database, self.source).ranges
    }

    /// The nodes that touch an offset, innermost first; one that starts there before one that ends there.
    pub fn nodes_at(&self, offset: TextSize) -> impl Iterator<Item = NodeId> {
        let ranges = self.ranges();
        let candidates = (0..ranges.partition_point(|range| range.start() <= offset)).rev();
        candidates.filter(move |&index| offset <= ranges[index].end()).map(NodeId::new)
    }

    /// In order of position. The findings must be about the current game.
    pub fn diagnostics(&self, findings: &[Finding], levels: &Levels) -> Vec<Diagnostic> {
        let found = self.elaboration().map(|it| lints::describe_findings(self.hir(), it, findings));
        let notes = self.notes().filter(|note| self.given_property_of(note).is_none());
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
        for note in notes.chain(found.iter().flatten()) {
            all.extend(level_of(note.code).map(|level| note.locate(positions, level)));
        }
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }
}

/// How many bytes two texts share at one end. Comparing whole chunks is many times faster.
fn common_length<'a>(
    left: impl Iterator<Item = &'a [u8]>,
    right: impl Iterator<Item = &'a [u8]>,
    within_chunk: impl Fn(&[u8], &[u8]) -> usize,
) -> usize {
    let mut length = 0;
    for (left, right) in left.zip(right) {
        if left != right {
            return length + within_chunk(left, right);
        }
        length += left.len();
    }
    length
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

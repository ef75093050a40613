//! From text to a checked game, as salsa queries.
//!
//! Lowering splits the syntax tree into a position-free [`Hir`] and the range of each of its nodes.
//! Every later query reads the `Hir` alone, so an edit to comments or layout stops there.

mod check;
mod code;
mod database;
mod diagnostic;
mod findings;
mod game;
pub mod hir;
mod lints;
mod lower;
mod property;
mod scope;

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use salsa::Setter;
use srml_model::{Finding, Game, Ltl};
use srml_syntax::{Lines, Parse, TextRange, TextSize, Unit};

pub use code::{Code, Level, Levels};
pub use diagnostic::Diagnostic;
pub use scope::{Declaration, Scope};

use crate::database::{Database, Source};
use crate::hir::{Hir, Id};

/// More diagnostics of one code help nobody, and slow every editor down.
const MOST_OF_A_CODE: usize = 1000;

/// One text and all that is known about it. Each has a database of its own, so dropping it frees all.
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
        let source = Source::new(&database, Parse::new(&text));
        Analysis { text, lines: OnceCell::new(), database, source }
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
    pub fn line_of(&self, node: Id) -> u32 {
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
        database::game(&self.database, self.source).as_ref()
    }

    pub fn range(&self, node: Id) -> TextRange {
        self.ranges()[node.index()]
    }

    fn ranges(&self) -> &[TextRange] {
        &database::lowered(&self.database, self.source).ranges
    }

    /// The nodes that touch an offset, innermost first; one that starts there before one that ends there.
    pub fn nodes_at(&self, offset: TextSize) -> impl Iterator<Item = Id> {
        let ranges = self.ranges();
        let candidates = (0..ranges.partition_point(|range| range.start() <= offset)).rev();
        candidates.filter(move |&index| offset <= ranges[index].end()).map(Id::new)
    }

    /// The meaning of a formula whose names all resolve, whatever is wrong elsewhere.
    pub fn formula(&self, node: Id) -> Option<Ltl> {
        game::formula(self.hir(), self.scope(), node)
    }

    /// In order of position. The findings must be about the current game.
    pub fn diagnostics(&self, findings: &[Finding], levels: &Levels) -> Vec<Diagnostic> {
        let (database, source) = (&self.database, self.source);
        let found = self.game().map(|game| findings::describe(self.hir(), game, findings));
        let notes =
            database::errors(database, source).iter().chain(database::lints(database, source));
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
            all.extend(level_of(note.code).map(|level| note.locate(self, level)));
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

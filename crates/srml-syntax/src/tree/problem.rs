//! What the parser finds wrong, and how to mend it.

use rowan::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProblemKind {
    Syntax,
    KeywordCase,
    OperatorSpacing,
    CommentStyle,
    OlderDialect,
    Payoffs,
    TooDeep,
    TooLarge,
    /// The only kind that is no error: the text is read as it was meant.
    Spelling,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub range: TextRange,
    pub message: String,
    pub fix: Option<Fix>,
    /// The start of the command or claim whose parsing found it.
    pub(crate) entry: Option<TextSize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl Fix {
    /// The end of the title of every fix that may change a model's answers.
    pub const CHANGES_MEANING: &str = " (changes the meaning)";

    pub(crate) fn replace(
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Fix {
        Fix { title: title.into(), edits: vec![TextEdit { range, text: text.into() }] }
    }

    pub(crate) fn insert(at: TextSize, text: &str) -> Fix {
        Fix::replace(format!("Insert `{}`", text.trim()), TextRange::empty(at), text)
    }

    /// Whether the model may have other answers afterwards. The title then says so.
    pub fn changes_meaning(&self) -> bool {
        self.title.ends_with(Self::CHANGES_MEANING)
    }

    pub fn apply(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for edit in self.edits.iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        }
        text
    }
}

impl Problem {
    /// Moves every position that the problem holds.
    pub(crate) fn shift(&mut self, shift: impl Fn(TextSize) -> TextSize) {
        let edits = self.fix.iter_mut().flat_map(|fix| &mut fix.edits);
        for range in edits.map(|edit| &mut edit.range).chain([&mut self.range]) {
            *range = TextRange::new(shift(range.start()), shift(range.end()));
        }
        self.entry = self.entry.map(shift);
    }
}

pub(crate) fn sort_problems(problems: &mut [Problem]) {
    problems.sort_by_key(|it| (it.range.start(), it.range.end(), it.kind, it.entry));
}

//! How much room there is, and what the reader has asked to see.

#[derive(Clone, Copy)]
pub struct Layout {
    /// In characters. Columns that do not fit go into further tables below.
    pub width: usize,
    /// Whether sentences are broken at that width too. A script that searches the text wants them whole.
    pub wraps_sentences: bool,
    /// Whether a table gives the line of each command that runs.
    pub shows_lines: bool,
    pub folding: Folding,
}

/// Which steps of a long run are left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Folding {
    None,
    /// Stretches in which little changes.
    Stretches,
    /// Those stretches, and whatever else it takes to have about this many rows.
    DownTo(usize),
}

impl Layout {
    /// For output whose reader is unknown.
    pub const USUAL: Layout = Layout {
        width: 100,
        wraps_sentences: false,
        shows_lines: false,
        folding: Folding::Stretches,
    };
    /// One table, with a line for each step.
    pub const UNBOUNDED: Layout =
        Layout { width: usize::MAX, folding: Folding::None, ..Layout::USUAL };

    /// The room that is left beside an indentation.
    pub(crate) fn indented(self, indent: usize) -> Layout {
        Layout { width: self.width.saturating_sub(indent), ..self }
    }

    /// A sentence in lines that fit the width. The later lines are indented further than the first.
    pub(crate) fn wrapped(self, indent: usize, sentence: &str) -> Vec<String> {
        let [first, later] = [indent, indent + 2].map(|it| " ".repeat(it));
        let options = textwrap::Options::new(self.width)
            .initial_indent(&first)
            .subsequent_indent(&later)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .break_words(false);
        textwrap::wrap(sentence, options).into_iter().map(String::from).collect()
    }
}

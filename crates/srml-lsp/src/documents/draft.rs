//! A text that takes edits without being parsed or indexed after each.

use srml_syntax::Unit;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent};

pub(crate) struct Draft {
    text: String,
    /// The number and start of a line above the last edit, from which the next search can begin.
    landmark: (u32, usize),
}

impl Draft {
    pub(crate) fn new(text: &str) -> Draft {
        Draft { text: text.to_owned(), landmark: (0, 0) }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn apply(&mut self, change: TextDocumentContentChangeEvent, unit: Unit) {
        let Some(range) = change.range else { return *self = Draft::new(&change.text) };
        let (first, last) = (range.start.min(range.end), range.start.max(range.end));
        self.landmark = self.line_start(first.line.saturating_sub(1));
        let replaced = self.offset(first, unit)..self.offset(last, unit);
        // An edit at the very start of a line may put an LF after the CR that ends the line above.
        if self.landmark.1 >= replaced.start {
            self.landmark = (0, 0);
        }
        self.text.replace_range(replaced, &change.text);
    }

    /// The line with this number, or the last one.
    fn line_start(&self, wanted: u32) -> (u32, usize) {
        let (mut line, mut start) = if self.landmark.0 <= wanted { self.landmark } else { (0, 0) };
        let bytes = self.text.as_bytes();
        while line < wanted
            && let Some(length) = memchr::memchr2(b'\r', b'\n', &bytes[start..])
        {
            let end = start + length;
            (line, start) = (line + 1, end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 });
        }
        (line, start)
    }

    /// A position past its line's end, past the last line or inside a character moves back.
    fn offset(&self, position: Position, unit: Unit) -> usize {
        let (line, start) = self.line_start(position.line);
        if line < position.line {
            return self.text.len();
        }
        let mut columns = 0;
        let is_past = |&(_, character): &(usize, char)| {
            columns +=
                if unit == Unit::Utf8 { character.len_utf8() } else { character.len_utf16() };
            columns > position.character as usize || matches!(character, '\r' | '\n')
        };
        self.text[start..]
            .char_indices()
            .find(is_past)
            .map_or(self.text.len(), |(at, _)| start + at)
    }
}

#[cfg(test)]
mod tests {
    use srml_syntax::Lines;
    use tower_lsp::lsp_types::Range;

    use super::*;

    #[test]
    fn a_burst_of_edits_equals_indexing_after_each() {
        for seed in 0..300 {
            let mut seeded = srml_testing::Seeded::new(seed);
            let unit = seeded.pick(&[Unit::Utf8, Unit::Utf16]);
            let (mut draft, mut expected) = (Draft::new(""), String::new());
            for _ in 0..40 {
                let ends =
                    [(); 2].map(|()| Position::new(seeded.rng.u32(..6), seeded.rng.u32(..5)));
                let text: String =
                    (0..4).map(|_| seeded.pick(&["", "a", "é", "\r", "\n"])).collect();
                let lines = Lines::new(&expected);
                let [a, b] = ends
                    .map(|it| usize::from(lines.offset(&expected, it.line, it.character, unit)));
                expected.replace_range(a.min(b)..a.max(b), &text);
                let range = Some(Range::new(ends[0], ends[1]));
                draft.apply(
                    TextDocumentContentChangeEvent { range, range_length: None, text },
                    unit,
                );
                assert_eq!(draft.text(), expected, "seed {seed}");
            }
        }
    }
}

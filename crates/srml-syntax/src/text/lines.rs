//! Offsets to lines and columns, and back. LF, CRLF and CR all end a line.

use line_index::{LineCol, LineIndex, WideEncoding, WideLineCol};
use rowan::TextSize;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    Char,
}

impl Unit {
    fn wide(self) -> Option<WideEncoding> {
        match self {
            Self::Utf8 => None,
            Self::Utf16 => Some(WideEncoding::Utf16),
            Self::Char => Some(WideEncoding::Utf32),
        }
    }
}

pub struct Lines(LineIndex);

impl Lines {
    pub fn new(text: &str) -> Lines {
        let has_lone_cr = text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with('\n'));
        if !has_lone_cr {
            return Lines(LineIndex::new(text));
        }
        // `line-index` knows only LF. These replacements keep every offset.
        Lines(LineIndex::new(&text.replace("\r\n", " \n").replace('\r', "\n")))
    }

    /// Line and column, from 0. The offset must lie on a character boundary.
    pub fn position(&self, offset: TextSize, unit: Unit) -> (u32, u32) {
        let narrow = self.0.line_col(offset);
        let wide = unit.wide().and_then(|encoding| self.0.to_wide(encoding, narrow));
        (narrow.line, wide.map_or(narrow.col, |it| it.col))
    }

    /// A line's start and its text without the line end; empty past the last line.
    pub fn line<'a>(&self, text: &'a str, line: u32) -> (TextSize, &'a str) {
        match self.0.line(line) {
            Some(range) => (range.start(), text[range].trim_end_matches(['\r', '\n'])),
            None => (TextSize::of(text), ""),
        }
    }

    /// A position past its line's end, past the last line or inside a character moves back.
    pub fn offset(&self, text: &str, line: u32, column: u32, unit: Unit) -> TextSize {
        let (start, content) = self.line(text, line);
        let col = column.min(content.len() as u32);
        let narrow =
            unit.wide().and_then(|encoding| self.0.to_utf8(encoding, WideLineCol { line, col }));
        let LineCol { col, .. } = narrow.unwrap_or(LineCol { line, col });
        start + TextSize::new(content.floor_char_boundary(col as usize) as u32)
    }
}

/// The line end that a text uses first, or `\n`.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_and_unit_round_trips() {
        let text = "a\r\né😀b\rc\n";
        let (lines, b) = (Lines::new(text), TextSize::new(9));
        for (unit, column) in [(Unit::Utf8, 6), (Unit::Utf16, 3), (Unit::Char, 2)] {
            assert_eq!(lines.position(b, unit), (1, column));
            assert_eq!(lines.offset(text, 1, column, unit), b);
        }
        assert_eq!(lines.position(11.into(), Unit::Char), (2, 0));
    }

    #[test]
    fn impossible_positions_move_back() {
        let text = "a\r\n😀";
        let offset =
            |line, column| u32::from(Lines::new(text).offset(text, line, column, Unit::Utf16));
        assert_eq!([offset(0, 9), offset(1, 1), offset(1, u32::MAX), offset(7, 0)], [1, 3, 7, 7]);
    }
}

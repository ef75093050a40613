//! Writes a file's tokens one after the other, each with the comments that precede it.

use crate::tree::SyntaxKind::{self, *};
use crate::tree::ast::Node;

/// How far sections and their entries are indented.
pub(super) const INDENT: usize = 2;

/// What goes before a token. The number is the indentation if the token starts a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    /// On the same line, unless a comment intervenes.
    Inline(usize),
    /// A continuation line.
    Wrap(usize),
    /// A new line, after a blank one if the source has one.
    Line(usize),
    /// A new line in the first column, after a blank one.
    Paragraph,
}

/// A token or a comment.
#[derive(Clone, Copy)]
struct Piece<'a> {
    kind: SyntaxKind,
    text: &'a str,
    /// How many line ends the source has directly before it.
    line_ends: usize,
}

pub(super) struct Writer<'a> {
    pieces: Vec<Piece<'a>>,
    written: usize,
    out: String,
    line_ending: &'static str,
    line: usize,
    column: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(root: Node<'a>, line_ending: &'static str, has_bom: bool) -> Self {
        let (mut pieces, mut line_ends) = (Vec::new(), 0);
        root.visit_tokens(&mut |token| match token.kind {
            Whitespace => {
                line_ends =
                    token.text.matches(['\r', '\n']).count() - token.text.matches("\r\n").count()
            }
            kind => pieces.push(Piece {
                kind,
                text: token.text,
                line_ends: std::mem::take(&mut line_ends),
            }),
        });
        let out = if has_bom { "\u{feff}" } else { "" }.to_owned();
        Writer { pieces, written: 0, out, line_ending, line: 0, column: 0 }
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn column(&self) -> usize {
        self.column
    }

    /// Whether the next tokens would end within `width` on this line, comments aside.
    pub(super) fn fits(&self, tokens: usize, width: usize) -> bool {
        let (mut column, mut previous) = (self.column, self.pieces[self.written - 1].kind);
        let upcoming = self.pieces[self.written..].iter().filter(|piece| piece.kind != Comment);
        upcoming.take(tokens).all(|piece| {
            column += usize::from(is_spaced(previous, piece.kind)) + piece.text.chars().count();
            previous = piece.kind;
            column <= width
        })
    }

    pub(super) fn token(&mut self, gap: Gap) {
        let is_after_comment = self.comments(gap);
        let piece = self.pieces[self.written];
        match gap {
            Gap::Inline(_) if !is_after_comment => {
                let is_spaced = is_spaced(self.pieces[self.written - 1].kind, piece.kind);
                self.push(if is_spaced { " " } else { "" });
            }
            Gap::Inline(indent) | Gap::Wrap(indent) => self.start_line(indent, false),
            Gap::Line(indent) => self.start_line(indent, piece.line_ends > 1),
            Gap::Paragraph => self.start_line(0, piece.line_ends > 1),
        }
        self.push_piece();
    }

    pub(super) fn finish(mut self) -> String {
        self.comments(Gap::Paragraph);
        self.start_line(0, false);
        self.out
    }

    /// Writes the comments before the next token, and tells whether there were any.
    fn comments(&mut self, gap: Gap) -> bool {
        let first = self.written;
        let end =
            first + self.pieces[first..].iter().take_while(|piece| piece.kind == Comment).count();
        if first > 0 && first < end && self.pieces[first].line_ends == 0 {
            self.push(" ");
            self.push_piece();
        }
        // Comments up to the first blank line close the item above; the others introduce the next.
        let mut paragraph = first;
        if gap == Gap::Paragraph && first > 0 {
            let blank = (self.written..=end)
                .find(|&it| self.pieces.get(it).is_none_or(|it| it.line_ends > 1));
            paragraph = blank.unwrap_or(self.written);
            self.pieces.get_mut(paragraph).into_iter().for_each(|piece| piece.line_ends = 2);
        }
        while self.written < end {
            let is_after_blank = self.pieces[self.written].line_ends > 1;
            match gap {
                Gap::Inline(indent) | Gap::Wrap(indent) => self.start_line(indent, false),
                Gap::Line(indent) => self.start_line(indent, is_after_blank),
                Gap::Paragraph => self
                    .start_line(if self.written < paragraph { INDENT } else { 0 }, is_after_blank),
            }
            self.push_piece();
        }
        first < end
    }

    fn start_line(&mut self, indent: usize, after_blank: bool) {
        if self.written > 0 {
            self.out.push_str(&self.line_ending.repeat(1 + usize::from(after_blank)));
        }
        (self.line, self.column) = (self.line + 1, 0);
        self.push(&" ".repeat(indent));
    }

    fn push_piece(&mut self) {
        self.push(self.pieces[self.written].text);
        self.written += 1;
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
        self.column += text.chars().count();
    }
}

fn is_spaced(left: SyntaxKind, right: SyntaxKind) -> bool {
    !matches!(left, Open | Not) && !matches!(right, Close | Comma | Semicolon | Prime)
}

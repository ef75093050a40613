//! Tokens as their spelling alone makes them.

use logos::Logos;
use rowan::{TextRange, TextSize};

use crate::tree::SyntaxKind::{self, *};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
}

/// ASCII letters, digits and `_`, not starting with a digit.
pub fn is_well_formed_name(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

pub fn is_reserved(name: &str) -> bool {
    name == "environment" || SyntaxKind::lexer(name).next().is_some_and(|kind| kind != Ok(Name))
}

/// The tokens of a part of a text, each judged by its spelling alone.
pub(crate) fn raw_tokens(text: &str, part: TextRange) -> Vec<Token> {
    let token = |(kind, span): (Result<SyntaxKind, ()>, std::ops::Range<usize>)| {
        let range =
            TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        Token { kind: kind.unwrap_or(Unknown), range: range + part.start() }
    };
    SyntaxKind::lexer(&text[part]).spanned().map(token).collect()
}

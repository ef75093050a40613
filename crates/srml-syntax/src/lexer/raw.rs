//! Tokens as their spelling makes them, before any word is judged by its neighbours.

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

/// Words that typed models give a meaning, although they are not reserved.
pub fn is_contextual_word(name: &str) -> bool {
    const OTHERS: [&str; 14] = [
        "const",
        "type",
        "define",
        "for",
        "if",
        "any",
        "skip",
        "bool",
        "abs",
        "remembers",
        "maximize",
        "maximise",
        "minimize",
        "minimise",
    ];
    [&INFIX_WORDS[..], &QUANTIFIERS, &CLOSING_WORDS, &OTHERS].iter().any(|it| it.contains(&name))
}

/// The words that are operators when they follow an operand.
pub(super) const INFIX_WORDS: [&str; 5] = ["in", "then", "else", "R", "W"];
/// The words that close a formula or a set when an operand or a name follows them.
pub(super) const CLOSING_WORDS: [&str; 4] = ["worth", "concept", "profile", "strategy"];
pub(super) const QUANTIFIERS: [&str; 6] = ["forall", "exists", "count", "sum", "min", "max"];

/// The tokens of a part of a text.
pub(crate) fn raw_tokens(text: &str, part: TextRange) -> Vec<Token> {
    let (mut lexer, mut tokens, mut previous) = (SyntaxKind::lexer(&text[part]), Vec::new(), End);
    while let Some(kind) = lexer.next() {
        let mut kind = kind.unwrap_or(Unknown);
        if kind == Percent && (!previous.ends_operand() || reads_like_prose(lexer.remainder())) {
            kind = ForeignComment;
            lexer.bump(lexer.remainder().find(['\r', '\n']).unwrap_or(lexer.remainder().len()));
        }
        let span = lexer.span();
        let range =
            TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        tokens.push(Token { kind, range: range + part.start() });
        previous = if kind.is_trivia() { previous } else { kind };
    }
    tokens
}

/// Whether what follows a `%` makes it a comment in the style of TeX, and no remainder.
fn reads_like_prose(rest: &str) -> bool {
    let mut lexer = SyntaxKind::lexer(rest);
    let mut next_on_line = || loop {
        match lexer.next() {
            Some(Ok(Whitespace)) if !lexer.slice().contains(['\r', '\n']) => {}
            kind => return (kind.and_then(Result::ok), lexer.slice()),
        }
    };
    match (next_on_line(), next_on_line()) {
        ((Some(Name), first), (Some(Name), second)) => {
            !is_contextual_word(first) && !is_contextual_word(second)
        }
        ((first, _), _) => first == Some(Percent),
    }
}

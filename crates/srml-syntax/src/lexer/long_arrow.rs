//! Telling `-->` as a slip for `->` from `-->` as the start of a comment.
//!
//! Read as a comment, the slip drops half a line and often leaves a valid formula with another
//! meaning. So it counts as an arrow where it follows an operand inside a command or claim, and the
//! rest of its line would continue that entry with names that the model uses.

use std::collections::HashSet;

use rowan::{TextRange, TextSize};

use super::raw::{INFIX_WORDS, Token, is_contextual_word, raw_tokens};
use crate::tree::SyntaxKind::{self, *};

/// Splits each comment that was meant as an arrow into that arrow and the tokens after it.
/// Tells whether any comment stood where an arrow could, since that depends on the whole file.
pub(crate) fn split_long_arrows(text: &str, tokens: &mut Vec<Token>) -> bool {
    let is_candidate =
        |token: &Token| token.kind == Comment && arrow_length(&text[token.range]) > 0;
    if !tokens.iter().any(is_candidate) {
        return false;
    }
    let names: HashSet<&str> =
        tokens.iter().filter(|it| it.kind == Name).map(|it| &text[it.range]).collect();
    let mut pending: Vec<Token> = tokens.drain(..).rev().collect();
    let (mut is_in_entry, mut previous, mut had_candidate) = (false, End, false);
    while let Some(mut token) = pending.pop() {
        if is_candidate(&token) && is_in_entry && previous.ends_operand() {
            had_candidate = true;
            let arrow =
                TextRange::at(token.range.start(), TextSize::new(arrow_length(&text[token.range])));
            let rest = raw_tokens(text, TextRange::new(arrow.end(), token.range.end()));
            let following = pending.iter().rev().map(|it| it.kind).find(|it| !it.is_trivia());
            if continues_entry(text, &rest, following.unwrap_or(End), &names) {
                token = Token { kind: Implies, range: arrow };
                pending.extend(rest.into_iter().rev());
            }
        }
        if !token.kind.is_trivia() {
            is_in_entry = matches!(token.kind, Bullet | Equals)
                || (is_in_entry && !token.kind.is_structure_keyword());
            previous = token.kind;
        }
        tokens.push(token);
    }
    had_candidate
}

/// The length of the dashes and `>` that a comment starts with, or 0.
fn arrow_length(comment: &str) -> u32 {
    let after_dashes = comment.trim_start_matches('-');
    if after_dashes.starts_with('>') { (comment.len() - after_dashes.len() + 1) as u32 } else { 0 }
}

/// `rest` is the rest of the arrow's line, and `following` the first token of the lines below.
fn continues_entry(
    text: &str,
    rest: &[Token],
    following: SyntaxKind,
    names: &HashSet<&str>,
) -> bool {
    let mut code = rest.iter().filter(|it| !it.kind.is_trivia()).peekable();
    if code.peek().is_none() {
        return following.starts_operand();
    }
    let (mut wants_operand, mut knows_all_names, mut previous) = (true, true, End);
    for token in code {
        let (kind, word) = (token.kind, &text[token.range]);
        knows_all_names &= kind != Name || names.contains(word) || is_contextual_word(word);
        let is_infix_word = !wants_operand && INFIX_WORDS.contains(&word);
        let fits = match wants_operand {
            true => kind.starts_operand() || matches!(kind, OpenSquare | OpenBrace),
            // After the bounds of `F[0..2]` comes an operand.
            false if previous == CloseSquare && kind.starts_operand() => true,
            false => {
                is_infix_word
                    || (!kind.starts_operand() && !matches!(kind, Unknown | QuestionMark))
                    || kind == Minus
                    || (kind == Open && previous == Name)
            }
        };
        if !fits {
            return false;
        } else if kind == Semicolon {
            // The entry has no other end, so even a misspelt name does not make this prose.
            return knows_all_names
                || matches!(following, Bullet | End)
                || following.is_structure_keyword();
        }
        (wants_operand, previous) = (is_infix_word || word == "if" || !kind.ends_operand(), kind);
    }
    // Prose may end in a colon or a comma, but a formula cannot go on with an operator after one.
    knows_all_names && !(wants_operand && following.is_infix_operator())
}

//! A second pass over the tokens, for the words whose kind depends on their neighbours.
//!
//! A misspelt keyword is read as the keyword where no name could stand, so that the parser can name
//! the slip and carry on.

use rowan::{TextRange, TextSize};

use super::long_arrow::split_long_arrows;
use super::raw::{Token, is_well_formed_name, raw_tokens};
use crate::tree::SyntaxKind::{self, *};

#[derive(Default)]
pub(crate) struct Tokens {
    pub(crate) all: Vec<Token>,
    /// The tokens that are not trivia. Only here have misspelt keywords their intended kinds.
    pub(crate) significant: Vec<Token>,
    /// The keywords that some module declares as variables. That is one mistake, so their uses are
    /// read as names.
    pub(crate) declared_keywords: Vec<SyntaxKind>,
    /// A comment starts with `-->` where an arrow could stand.
    pub(crate) has_long_arrow_candidate: bool,
}

pub(crate) fn lex(text: &str) -> Tokens {
    let all = raw_tokens(text, TextRange::up_to(TextSize::of(text)));
    let mut tokens = Tokens { all, ..Tokens::default() };
    tokens.has_long_arrow_candidate = split_long_arrows(text, &mut tokens.all);
    tokens.significant =
        tokens.all.iter().copied().filter(|token| !token.kind.is_trivia()).collect();
    tokens.declared_keywords = declared_keywords(&tokens.significant, text);
    for at in 0..tokens.significant.len() {
        let token = |offset: isize| {
            let token = at.checked_add_signed(offset).and_then(|at| tokens.significant.get(at));
            token.map_or((End, ""), |it| (it.kind, &text[it.range]))
        };
        if let Some(kind) = reinterpret(&token, &tokens.declared_keywords) {
            tokens.significant[at].kind = kind;
        }
    }
    tokens
}

fn declared_keywords(tokens: &[Token], text: &str) -> Vec<SyntaxKind> {
    let mut keywords = Vec::new();
    for list in tokens.split(|token| token.kind == ControlsKw).skip(1) {
        for [word, after] in list.as_chunks().0 {
            let is_keyword = !word.kind.ends_operand() && is_well_formed_name(&text[word.range]);
            if is_keyword && matches!(after.kind, Comma | InitKw) && !keywords.contains(&word.kind)
            {
                keywords.push(word.kind);
            }
            if after.kind != Comma {
                break;
            }
        }
    }
    keywords
}

/// `token(0)` is the token in question, and `token(-1)` the one before it.
fn reinterpret<'a>(
    token: &impl Fn(isize) -> (SyntaxKind, &'a str),
    declared_keywords: &[SyntaxKind],
) -> Option<SyntaxKind> {
    let (kind, word) = token(0);
    if !word.starts_with(|it: char| it.is_ascii_alphabetic()) {
        return None;
    }
    let (before, after) = (token(-1).0, token(1).0);
    let starts_lone_formula = before == End
        && !matches!(token(2).0, ControlsKw)
        && word.chars().all(|it| "XFG".contains(it));
    let is_operand = starts_lone_formula
        || before.is_prefix_operator()
        || before.is_infix_operator()
        || matches!(before, Bullet | Open | Becomes);
    if kind != Name {
        let is_read = is_operand
            && declared_keywords.contains(&kind)
            && !after.starts_operand()
            && after != Bullet;
        let is_declared = matches!(
            (before, after),
            (ControlsKw | Comma, Comma | InitKw) | (ModuleKw, ControlsKw)
        );
        let is_assigned = (after, token(2).0) == (Prime, Becomes);
        return (is_declared || is_assigned || is_read).then_some(Name);
    }
    let infix = |word: &str| [And, Or, Until].into_iter().find(|it| is_miscased(word, *it));
    if is_operand {
        return match () {
            () if !after.starts_operand() || infix(token(1).1).is_some() => None,
            () if word.eq_ignore_ascii_case("not") => Some(Not),
            () => word.chars().all(|it| "XFG".contains(it)).then_some(JoinedOperators),
        };
    }
    if !(before.ends_operand() || matches!(before, End | Semicolon | UpdateKw)) {
        return None;
    }
    match after {
        Prime | Becomes => None,
        _ if word.eq_ignore_ascii_case("payoffs") => Some(PayoffsKw),
        Bullet => {
            [InitKw, UpdateKw, GoalKw, PropertyKw].into_iter().find(|it| resembles(word, *it))
        }
        _ if word.eq_ignore_ascii_case("goals") => Some(OldGoalsKw),
        Name if token(-2).0 == ModuleKw && resembles(word, ControlsKw) => Some(ControlsKw),
        Name if resembles(word, ModuleKw) && resembles(token(2).1, ControlsKw) => Some(ModuleKw),
        _ => infix(word).filter(|_| before.ends_operand() && after.starts_operand()),
    }
}

fn is_miscased(word: &str, keyword: SyntaxKind) -> bool {
    keyword.spelling().is_some_and(|spelling| word.eq_ignore_ascii_case(spelling))
}

fn resembles(word: &str, keyword: SyntaxKind) -> bool {
    keyword.spelling().is_some_and(|spelling| {
        word.len() <= 12
            && strsim::osa_distance(&word.to_ascii_lowercase(), spelling)
                <= (spelling.len() - 1) / 2
    })
}

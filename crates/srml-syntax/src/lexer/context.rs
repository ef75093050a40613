//! A text's tokens, with the kinds that their surroundings give them.

use rowan::{TextRange, TextSize};

use super::long_arrow::split_long_arrows;
use super::raw::{Token, is_well_formed_name, raw_tokens};
use super::words::{Word, measure_keyword};
use crate::tree::SyntaxKind::{self, *};

#[derive(Default)]
pub(crate) struct Tokens {
    pub(crate) all: Vec<Token>,
    /// The tokens that are not trivia. Only here have misspelt keywords their intended kinds.
    pub(crate) significant: Vec<Token>,
    /// The keywords that some module declares as variables. That is one mistake, so their uses are
    /// read as names.
    pub(crate) declared_keywords: Vec<SyntaxKind>,
    /// Some value is named `maximize` or the like, so `maximize (x)` and `maximize -x` are no measures.
    pub(crate) declares_measure_word: bool,
    /// A comment starts with `-->` where an arrow could stand.
    pub(crate) has_long_arrow_candidate: bool,
}

/// What a text is meant to hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Items,
    OneFormula,
}

pub(crate) fn lex(text: &str, extent: Extent) -> Tokens {
    let all = raw_tokens(text, TextRange::up_to(TextSize::of(text)));
    let mut tokens = Tokens { all, ..Tokens::default() };
    tokens.has_long_arrow_candidate = split_long_arrows(text, &mut tokens.all);
    tokens.significant =
        tokens.all.iter().copied().filter(|token| !token.kind.is_trivia()).collect();
    tokens.declared_keywords = declared_keywords(&tokens.significant, text);
    tokens.declares_measure_word = declares_measure_word(&tokens.significant, text);
    let mut before = if extent == Extent::OneFormula { Open } else { End };
    // For each open bracket, the kind of the token before it.
    let (mut openers, mut is_in_header) = (Vec::new(), false);
    let (mut is_in_test, mut is_before_formula) = (false, false);
    for index in 0..tokens.significant.len() {
        let is_in_controls = is_in_header && openers.is_empty();
        let word = Word {
            text,
            tokens: &tokens.significant,
            index,
            before,
            is_in_controls,
            declared_keywords: &tokens.declared_keywords,
            declares_measure_word: tokens.declares_measure_word,
        };
        let of_test = match is_before_formula && openers.is_empty() {
            true => word.test_keyword().or_else(|| word.kind_in_assertion()),
            false => word.test_keyword(),
        };
        let kind = of_test.or_else(|| word.kind()).unwrap_or(tokens.significant[index].kind);
        if kind.is_structure_keyword() || kind.is_declaration_keyword() {
            (is_in_test, is_before_formula) = (kind == TestKw, false);
        } else if matches!(kind, Bullet | HasKw | ForceKw | Semicolon) {
            is_before_formula = is_in_test && kind == Bullet;
        }
        tokens.significant[index].kind = kind;
        let previous = std::mem::replace(&mut before, kind);
        match kind {
            Open | OpenSquare | OpenBrace => openers.push(previous),
            Close | CloseSquare | CloseBrace => {
                before = openers
                    .pop()
                    .filter(|it| kind == CloseSquare && (it.is_prefix_operator() || *it == Bullet))
                    .unwrap_or(kind);
            }
            RemembersKw => {
                openers.clear();
                is_in_header = true;
            }
            _ if kind == Bullet || kind.is_structure_keyword() || kind.is_declaration_keyword() => {
                openers.clear();
                is_in_header = kind == ControlsKw;
            }
            _ => {}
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

fn declares_measure_word(tokens: &[Token], text: &str) -> bool {
    tokens.array_windows().any(|[before, word, after]| {
        word.kind == Name
            && measure_keyword(&text[word.range]).is_some()
            && (matches!(before.kind, ControlsKw | Comma | OpenBrace)
                || matches!(&text[before.range], "const" | "type" | "define" | "remembers")
                || &text[after.range] == "in")
    })
}

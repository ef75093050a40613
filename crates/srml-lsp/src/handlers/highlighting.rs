//! Semantic tokens.

use srml_analysis::hir::{ItemKind, Role};
use srml_ide::TokenKind;
use tower_lsp::lsp_types::*;

use crate::documents::text::Text;

const TYPES: [SemanticTokenType; 12] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::COMMENT,
    SemanticTokenType::CLASS,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::TYPE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::MACRO,
    SemanticTokenType::DECORATOR,
];
const MODIFIERS: [SemanticTokenModifier; 3] = [
    SemanticTokenModifier::DECLARATION,
    SemanticTokenModifier::MODIFICATION,
    SemanticTokenModifier::READONLY,
];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: MODIFIERS.into() }
}

fn classify(kind: TokenKind) -> (SemanticTokenType, Option<SemanticTokenModifier>) {
    match kind {
        TokenKind::Keyword => (SemanticTokenType::KEYWORD, None),
        TokenKind::Operator => (SemanticTokenType::OPERATOR, None),
        TokenKind::TemporalOperator => (SemanticTokenType::FUNCTION, None),
        TokenKind::Number => (SemanticTokenType::NUMBER, None),
        TokenKind::Local => (SemanticTokenType::PARAMETER, None),
        TokenKind::Item(ItemKind::Constant) => {
            (SemanticTokenType::VARIABLE, Some(SemanticTokenModifier::READONLY))
        }
        TokenKind::Item(ItemKind::Type) => (SemanticTokenType::TYPE, None),
        TokenKind::Item(ItemKind::Definition) => (SemanticTokenType::MACRO, None),
        TokenKind::Literal | TokenKind::Symbol => (SemanticTokenType::ENUM_MEMBER, None),
        TokenKind::Comment => (SemanticTokenType::COMMENT, None),
        TokenKind::Name(Role::Label) => (SemanticTokenType::DECORATOR, None),
        TokenKind::Name(Role::Player | Role::ProfileUse) => (SemanticTokenType::CLASS, None),
        TokenKind::Name(Role::Module | Role::Profile) => {
            (SemanticTokenType::CLASS, Some(SemanticTokenModifier::DECLARATION))
        }
        TokenKind::Name(Role::Declaration | Role::Memory) => {
            (SemanticTokenType::VARIABLE, Some(SemanticTokenModifier::DECLARATION))
        }
        TokenKind::Name(Role::Write) => {
            (SemanticTokenType::VARIABLE, Some(SemanticTokenModifier::MODIFICATION))
        }
        TokenKind::Name(_) => (SemanticTokenType::VARIABLE, None),
    }
}

pub(super) fn semantic_tokens(text: &Text, visible: Option<Range>) -> SemanticTokens {
    let visible = visible.map_or(text.whole(), |range| text.text_range(range));
    let mut previous = Position::default();
    let encode = |token: srml_ide::SemanticToken| {
        let (Range { start, end }, (kind, modifier)) =
            (text.range(token.range), classify(token.kind));
        let previous = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character
                - if start.line == previous.line { previous.character } else { 0 },
            length: end.character - start.character,
            token_type: TYPES.iter().position(|it| *it == kind).unwrap_or(0) as u32,
            token_modifiers_bitset: MODIFIERS
                .iter()
                .position(|it| Some(it) == modifier.as_ref())
                .map_or(0, |bit| 1 << bit),
        }
    };
    SemanticTokens {
        result_id: None,
        data: srml_ide::semantic_tokens(&text.analysis, visible).into_iter().map(encode).collect(),
    }
}

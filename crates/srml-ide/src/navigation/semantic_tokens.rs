//! Highlighting by meaning.

use srml_analysis::Analysis;
use srml_analysis::hir::{Kind, Role};
use srml_syntax::{SyntaxKind, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Operator,
    TemporalOperator,
    Literal,
    Comment,
    Name(Role),
}

pub struct SemanticToken {
    pub range: TextRange,
    pub kind: TokenKind,
}

/// In order. None spans a line end. A name that resolves to nothing gets none.
pub fn semantic_tokens(analysis: &Analysis, visible: TextRange) -> Vec<SemanticToken> {
    use SyntaxKind::*;
    let (hir, scope) = (analysis.hir(), analysis.scope());
    let names = hir.all().filter_map(|node| match hir.kind(node) {
        Kind::Name(_, role) if role == Role::Module || scope.resolve(hir, node).is_some() => {
            Some((analysis.range(node), role))
        }
        _ => None,
    });
    let (mut names, mut tokens) = (names.peekable(), Vec::new());
    analysis.parse().file().0.visit_tokens(&mut |token| {
        let kind = match token.kind {
            Name => names
                .next_if(|(range, _)| *range == token.range)
                .map(|(_, role)| TokenKind::Name(role)),
            Comment => Some(TokenKind::Comment),
            True | False => Some(TokenKind::Literal),
            Next | Eventually | Always | Until => Some(TokenKind::TemporalOperator),
            Not | And | Or | Implies | Iff | LeadsTo | Becomes => Some(TokenKind::Operator),
            kind => kind.is_structure_keyword().then_some(TokenKind::Keyword),
        };
        let is_visible = visible.intersect(token.range).is_some_and(|overlap| !overlap.is_empty());
        tokens.extend(
            kind.filter(|_| is_visible).map(|kind| SemanticToken { range: token.range, kind }),
        );
    });
    tokens
}

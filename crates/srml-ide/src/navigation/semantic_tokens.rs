//! Highlighting by meaning.

use srml_analysis::hir::{ItemKind, Kind, NodeId, Role};
use srml_analysis::{Analysis, Builtin, GlobalKind, Meaning};
use srml_syntax::{SyntaxKind, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Operator,
    TemporalOperator,
    Literal,
    Comment,
    Number,
    /// A module, a profile, a label or a variable.
    Name(Role),
    Item(ItemKind),
    Symbol,
    /// A binder or a parameter.
    Local,
}

pub struct SemanticToken {
    pub range: TextRange,
    pub kind: TokenKind,
}

/// In order. None spans a line end. A name that resolves to nothing gets none.
pub fn semantic_tokens(analysis: &Analysis, visible: TextRange) -> Vec<SemanticToken> {
    use SyntaxKind::*;
    let names =
        analysis.hir().all().filter_map(|node| Some((analysis.range(node), word(analysis, node)?)));
    let (mut names, mut tokens) = (names.peekable(), Vec::new());
    let mut previous = End;
    analysis.parse().file().0.visit_tokens(&mut |token| {
        while names.next_if(|(range, _)| range.start() < token.range.start()).is_some() {}
        let kind = match token.kind {
            Name if matches!(previous, ConceptKw | SomeKw | EveryKw | NoKw | IsKw | NotKw) => {
                Some(TokenKind::Literal)
            }
            Name => names.next_if(|(range, _)| *range == token.range).map(|(_, kind)| kind),
            Comment => Some(TokenKind::Comment),
            True | False => Some(TokenKind::Literal),
            Number => Some(TokenKind::Number),
            Next | Eventually | Always | Until | Release | WeakUntil => {
                Some(TokenKind::TemporalOperator)
            }
            Not | And | Or | Implies | Iff | LeadsTo | Becomes => Some(TokenKind::Operator),
            kind if kind.is_comparison() || kind.is_arithmetic() => Some(TokenKind::Operator),
            kind => (kind.is_structure_keyword() || kind.is_contextual_keyword())
                .then_some(TokenKind::Keyword),
        };
        previous = if token.kind.is_trivia() { previous } else { token.kind };
        let is_visible = visible.intersect(token.range).is_some_and(|overlap| !overlap.is_empty());
        tokens.extend(
            kind.filter(|_| is_visible).map(|kind| SemanticToken { range: token.range, kind }),
        );
    });
    tokens
}

/// What a word is, if only its meaning can tell.
fn word(analysis: &Analysis, node: NodeId) -> Option<TokenKind> {
    let (hir, scope) = (analysis.hir(), analysis.scope());
    Some(match hir.kind(node) {
        Kind::Any | Kind::Else => TokenKind::Keyword,
        Kind::Name(
            _,
            role @ (Role::Module | Role::Player | Role::Profile | Role::ProfileUse | Role::Label),
        ) => TokenKind::Name(role),
        Kind::Name(_, role) => match scope.meaning(hir, node)? {
            Meaning::Local(_) => TokenKind::Local,
            Meaning::Builtin(Builtin::Bool) => TokenKind::Item(ItemKind::Type),
            Meaning::Builtin(_) => TokenKind::Keyword,
            Meaning::Global(id) => match scope.globals[id].kind {
                GlobalKind::Variable(_) | GlobalKind::Memory(_) => TokenKind::Name(role),
                GlobalKind::Item(kind, _) => TokenKind::Item(kind),
                GlobalKind::Symbol => TokenKind::Symbol,
            },
        },
        _ => return None,
    })
}

//! Walking over tokens. rowan's own `prev_token` stops at the empty nodes that mark errors.

use srml_analysis::Analysis;
use srml_syntax::{SyntaxToken, TextSize};

/// The token that ends at or spans `offset`, then those before it.
pub(crate) fn backwards(
    analysis: &Analysis,
    offset: TextSize,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    let root = analysis.parse().syntax();
    let left_of = move |offset: TextSize| {
        (offset > 0.into()).then(|| root.token_at_offset(offset).left_biased())?
    };
    std::iter::successors(left_of(offset), move |token| left_of(token.text_range().start()))
}

/// The token under a cursor. Between two tokens, a word or an operator wins over a bracket or a gap.
pub(crate) fn under(analysis: &Analysis, offset: TextSize) -> Option<SyntaxToken> {
    let touching =
        analysis.parse().syntax().token_at_offset(offset).filter(|it| !it.kind().is_trivia());
    touching.max_by_key(|token| {
        token.kind().spelling().is_some() || token.kind() == srml_syntax::SyntaxKind::Name
    })
}

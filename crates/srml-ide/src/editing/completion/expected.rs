//! The symbols that can stand on the right of `=`, `in` or `:=`.

use srml_analysis::hir::{Kind, NodeId};
use srml_analysis::{Analysis, GlobalKind, Meaning};
use srml_syntax::SyntaxKind;

use crate::locals;

/// Types and definitions may refer to each other in a circle while they are being typed.
const MOST_STEPS: usize = 16;

/// `place` is the innermost node that holds `previous`, the token before the operand.
pub(super) fn expected_symbols(
    analysis: &Analysis,
    place: NodeId,
    previous: SyntaxKind,
) -> Vec<&str> {
    let hir = analysis.hir();
    let parent = hir.ancestors(place).last();
    let left = match hir.kind(place) {
        Kind::Compare(_) => hir.children(place).next(),
        Kind::List => {
            parent.filter(|&it| hir.kind(it) == Kind::In).and_then(|it| hir.children(it).next())
        }
        _ => {
            let entry = parent.and_then(|it| hir.entry(it));
            let assignment = entry.and_then(|it| it.assignments.iter().find(|it| it.id == place));
            assignment.filter(|_| previous == SyntaxKind::Becomes).map(|it| it.target)
        }
    };
    let mut towards_list =
        std::iter::successors(left, |&it| source_of(analysis, it)).take(MOST_STEPS);
    let list = towards_list.find(|&it| hir.kind(it) == Kind::List);
    let is_symbol = |&it: &NodeId| {
        analysis.scope().global(hir, it).is_some_and(|it| it.kind == GlobalKind::Symbol)
    };
    list.into_iter()
        .flat_map(|it| hir.children(it))
        .filter(is_symbol)
        .map(|it| hir.name(it))
        .collect()
}

/// One step from an expression or a set towards the list that its values come from.
fn source_of(analysis: &Analysis, node: NodeId) -> Option<NodeId> {
    let (hir, scope) = (analysis.hir(), analysis.scope());
    match hir.kind(node) {
        Kind::Paren | Kind::Primed | Kind::Element | Kind::Call => hir.children(node).next(),
        _ => match scope.meaning(hir, node)? {
            Meaning::Local(declaration) => locals::set_of(hir, declaration),
            Meaning::Global(id) => match scope.globals[id].kind {
                GlobalKind::Item(_, index) => hir.items[index].body,
                _ => scope.globals[id].declarations(hir).next()?.1.domain,
            },
            Meaning::Builtin(_) => None,
        },
    }
}

//! Binders and parameters: where each reaches, and which reach a node.

use srml_analysis::hir::{Hir, Kind, NodeId, Role};

/// The node within which a binder or parameter can be used.
pub(crate) fn owner(hir: &Hir, declaration: NodeId) -> Option<NodeId> {
    hir.ancestors(declaration).filter(|&it| hir.kind(it) != Kind::Binder).last()
}

/// The set that a binder runs over; `None` for a parameter.
pub(crate) fn set_of(hir: &Hir, declaration: NodeId) -> Option<NodeId> {
    let binder = hir.ancestors(declaration).last().filter(|&it| hir.kind(it) == Kind::Binder)?;
    hir.children(binder).nth(1)
}

/// The names that a node and those round it declare, the outermost first.
pub(crate) fn around(hir: &Hir, node: NodeId) -> impl Iterator<Item = NodeId> {
    let children = hir
        .ancestors(node)
        .chain([node])
        .filter(|&it| hir.kind(it) != Kind::Binder)
        .flat_map(|it| hir.children(it));
    children.filter_map(move |child| match hir.kind(child) {
        Kind::Binder if !hir.contains(child, node) => hir.children(child).next(),
        Kind::Name(_, Role::Local) => Some(child),
        _ => None,
    })
}

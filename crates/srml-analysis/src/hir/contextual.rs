//! Words whose meaning depends on what the file declares, and so is settled after all of it is lowered.

use super::kind::{Kind, NameSpace, Role};
use super::tree::{Hir, ItemKind, NodeId};

/// `any` and `else` are not reserved, so each is a keyword only if nothing is declared with its name.
/// `candidates` has the names that stand where such a keyword could, each with the keyword's kind.
pub(super) fn recognise_any_and_else(hir: &mut Hir, candidates: &[(NodeId, Kind)]) {
    for keyword in [Kind::Any, Kind::Else] {
        let uses = candidates.iter().filter(|it| it.1 == keyword).map(|it| it.0);
        if uses.clone().next().is_some_and(|first| !is_declared(hir, first)) {
            uses.for_each(|node| hir.nodes[node.index()].kind = keyword);
        }
    }
}

/// Whether some value is declared with the spelling of a name.
fn is_declared(hir: &Hir, name: NodeId) -> bool {
    let wanted = hir.spelling(name);
    hir.nodes.iter().any(|node| match node.kind {
        Kind::Name(_, Role::Read | Role::Write) => false,
        Kind::Name(spelling, role) => {
            Some(spelling) == wanted && role.name_space() == NameSpace::Values
        }
        _ => false,
    })
}

/// What `wins`, `payoff` and `follows` are given is a player, unless the file defines these words itself.
pub(super) fn recognise_players(hir: &mut Hir) {
    for word in ["wins", "payoff", "follows"] {
        let is_word = |name: Option<NodeId>| name.is_some_and(|it| hir.name(it) == word);
        let is_defined =
            hir.items.iter().any(|it| it.kind == ItemKind::Definition && is_word(it.name));
        if is_defined || !hir.has_spelling(word) {
            continue;
        }
        let calls = hir
            .all_with_overrides()
            .filter(|&it| hir.kind(it) == Kind::Call && is_word(hir.children(it).next()));
        let arguments = calls.flat_map(|it| hir.children(it).skip(1));
        for name in Vec::from_iter(arguments.map(|it| hir.place(it).0)) {
            if let Kind::Name(_, role) = &mut hir.nodes[name.index()].kind {
                *role = Role::Player;
            }
        }
    }
}

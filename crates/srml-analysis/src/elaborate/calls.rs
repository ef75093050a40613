//! Whether an error in a definition's body is the fault of the body or of a call.

use crate::hir::{Hir, Kind, NodeId, Role};
use crate::scope::{Meaning, Scope};

/// The call whose arguments are to blame for an error at `node`, if any. `calls` has the names of
/// the definitions that are being unfolded, the innermost first.
pub(super) fn call_to_blame(
    hir: &Hir,
    scope: &Scope,
    node: NodeId,
    calls: impl Iterator<Item = NodeId>,
) -> Option<NodeId> {
    // An error about a player stands on its name, but depends on its indices too.
    let is_player = matches!(hir.kind(node), Kind::Name(_, Role::Player));
    let mut place = hir.headed_by(node).filter(|_| is_player).unwrap_or(node);
    let is_parameter = |it: NodeId| scope.is_parameter(hir, hir.unwrapped(it));
    let is_local = |it: NodeId| matches!(scope.meaning(hir, it), Some(Meaning::Local(_)));
    let mut blamed = None;
    for call in calls.map_while(|name| hir.headed_by(name)) {
        let takes_it_as_it_is = is_parameter(place) || hir.children(place).any(is_parameter);
        // Where the body computes with a binder's value, as in `a[k + 1]`, the body is more likely wrong.
        let is_one_case = hir.reads(place).any(is_parameter) && !hir.reads(call).any(is_local);
        if !takes_it_as_it_is && !is_one_case {
            break;
        }
        (place, blamed) = (call, Some(call));
    }
    blamed
}

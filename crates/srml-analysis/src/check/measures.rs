//! Where `maximize` and `minimize` may stand, and what a measure may have in it.

use crate::diagnostics::{Code, Note};
use crate::hir::{Entry, Hir, NodeId};
use crate::scope::{Checked, Dependencies, Scope};

pub(super) fn check(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Vec<Note> {
    let misplaced = hir.properties().filter(|it| !it.is_damaged).filter_map(|entry| {
        let message = format!(
            "only a goal can say `{}`, since a property belongs to no player; a property can compare payoffs, as in `payoff(m) >= 2`",
            entry.direction?.keyword()
        );
        Some(Note::new(Code::InvalidMeasure, entry.id, message))
    });
    let mut notes = Vec::from_iter(misplaced);
    for module in hir.modules.iter().filter(|it| !it.is_environment) {
        let mut first = None;
        for measure in module.measures().filter(|it| !it.is_damaged) {
            notes.extend(fault((hir, scope, dependencies), measure, first));
            first.get_or_insert(measure.id);
        }
    }
    notes
}

/// `earlier` is the player's first measure, unless this is that one.
fn fault(checked: Checked, measure: &Entry, earlier: Option<NodeId>) -> Option<Note> {
    let (hir, keyword) = (checked.0, measure.direction?.keyword());
    let error = |node: NodeId, message: String| Note::new(Code::InvalidMeasure, node, message);
    if let Some(earlier) = earlier {
        let message = "a player has at most one measure: combine the two, as in `maximize a - b`";
        return Some(error(measure.id, message.into()).related(earlier, "the first one"));
    } else if let Some(&binder) = measure.binders.first() {
        let binders = itertools::join(measure.binders.iter().map(|&it| hir.print(it)), ", ");
        let message = format!(
            "a player has at most one measure, so it has no `for`: write `{keyword} sum({binders}: …)`"
        );
        return Some(error(binder, message));
    } else if let Some(worth) = measure.worth {
        let message = format!(
            "a measure has no worth, since its value is what it pays: multiply it, as in `{keyword} 2 * n`"
        );
        return Some(error(worth, message));
    }
    let message = "a measure reads one state, so it has no temporal operator; a formula about the run is a goal of its own, as in `:: F done worth 5;`";
    Some(error(temporal_part(checked, measure)?, message.into()))
}

/// The first temporal operator or temporal definition in a measure. Primes and payoffs have errors
/// of their own.
pub(super) fn temporal_part((hir, scope, dependencies): Checked, entry: &Entry) -> Option<NodeId> {
    hir.subtree(entry.direction.and(entry.formula)?).find(|&node| {
        let traits = dependencies.of(hir, scope, node);
        traits.is_temporal && !traits.reads_payoffs && !traits.reads_next_values
    })
}

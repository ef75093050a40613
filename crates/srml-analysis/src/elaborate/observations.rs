//! What unfolding notices about the written text. Lints turn it into warnings.

use rustc_hash::FxHashMap;
use srml_model::{Relation, Term};

use super::possible::{Possible, without_variables};
use super::provenance::Rounding;
use super::unfolded::Members;
use crate::hir::NodeId;

/// A comparison that has the same truth in every state.
#[derive(Debug)]
pub(crate) struct Decided {
    pub(crate) truth: bool,
    /// The values of each side that decide it. It is empty if the instances differ in these, or if
    /// the variables cancel out.
    pub(crate) sides: Vec<Possible>,
}

/// In the first two maps, `None` means that some instance has nothing to remark on.
#[derive(Debug, Default)]
pub(crate) struct Observations {
    pub(crate) decided: FxHashMap<NodeId, Option<Decided>>,
    /// By binder or bounded operator, the ends of its first empty range.
    pub(crate) empty: FxHashMap<NodeId, Option<(i64, i64)>>,
    /// By the node of the division, with the first worth that it goes into.
    pub(crate) rounded_worths: FxHashMap<NodeId, (Rounding, NodeId)>,
}

impl Decided {
    pub(super) fn comparison(left: &Term, relation: Relation, right: &Term) -> Option<Decided> {
        if let Some(truth) = without_variables(left, relation, right) {
            return Some(Decided { truth, sides: Vec::new() });
        }
        let (left, right) = (Possible::of(left)?, Possible::of(right)?);
        Some(Decided { truth: left.comparison(relation, &right)?, sides: vec![left, right] })
    }

    pub(super) fn membership(value: &Term, set: &Members) -> Option<Decided> {
        let value = Possible::of(value)?;
        Some(Decided { truth: value.membership(set)?, sides: vec![value] })
    }
}

impl Observations {
    /// One instance of a comparison. Once an instance is open, the later ones are not judged.
    pub(super) fn comparison(&mut self, node: NodeId, judge: impl FnOnce() -> Option<Decided>) {
        let Some(so_far) = self.decided.get_mut(&node) else {
            self.decided.insert(node, judge());
            return;
        };
        *so_far = so_far.take().and_then(|earlier| {
            let latest = judge().filter(|it| it.truth == earlier.truth)?;
            let sides = if latest.sides == earlier.sides { latest.sides } else { Vec::new() };
            Some(Decided { sides, ..latest })
        });
    }

    /// One instance of what a binder or a bounded operator ranges over.
    pub(super) fn range(&mut self, node: NodeId, members: &Members) {
        let ends = match *members {
            Members::Range(low, high) => (low > high).then_some((low, high)),
            Members::List(_) => None,
        };
        self.empty.entry(node).and_modify(|it| *it = ends.and(*it)).or_insert(ends);
    }
}

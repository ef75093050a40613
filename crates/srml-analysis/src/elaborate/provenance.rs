//! Where a value comes from, as far as warnings need to know. It follows the value through
//! constants, tables, definitions and binders.

use rustc_hash::FxHashMap;
use srml_model::Number;

use crate::hir::NodeId;

/// A division of two constants that leaves a remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rounding {
    /// The product that holds the division.
    pub(crate) node: NodeId,
    pub(crate) dividend: i64,
    pub(crate) divisor: i64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Provenance {
    /// It depends on a `const`, to which the user may give other values.
    pub(super) reads_constant: bool,
    /// The first that has gone into it.
    pub(super) rounding: Option<Rounding>,
}

#[derive(Default)]
pub(super) struct Provenances {
    /// That of the expression which is being unfolded.
    pub(super) current: Provenance,
    /// By the name in a declaration. A parameter has that of its latest argument.
    of_names: FxHashMap<NodeId, Provenance>,
    /// By a table's name and an entry's indices, or by a list and a member's value.
    of_parts: FxHashMap<NodeId, FxHashMap<Vec<Number>, Rounding>>,
}

impl Provenances {
    pub(super) fn include(&mut self, other: Provenance) {
        self.current.reads_constant |= other.reads_constant;
        self.current.rounding = self.current.rounding.or(other.rounding);
    }

    pub(super) fn declare(&mut self, name: NodeId, provenance: Provenance) {
        if provenance != Provenance::default() {
            self.of_names.insert(name, provenance);
        } else if !self.of_names.is_empty() {
            self.of_names.remove(&name);
        }
    }

    pub(super) fn read(&mut self, name: NodeId) {
        if let Some(&provenance) = self.of_names.get(&name) {
            self.include(provenance);
        }
    }

    pub(super) fn declare_part(&mut self, whole: NodeId, key: &[Number], provenance: Provenance) {
        if let Some(rounding) = provenance.rounding {
            self.of_parts.entry(whole).or_default().insert(key.to_vec(), rounding);
        }
    }

    pub(super) fn has_parts(&self) -> bool {
        !self.of_parts.is_empty()
    }

    pub(super) fn read_part(&mut self, whole: NodeId, key: &[Number]) {
        let rounding = self.of_parts.get(&whole).and_then(|it| it.get(key)).copied();
        self.include(Provenance { reads_constant: false, rounding });
    }
}

//! The Boolean operations from which circuits are built.

use itertools::Itertools;
use srml_bdd::{Bdd, Manager};

pub(crate) trait Logic {
    type Bit: Clone;

    fn constant(&self, value: bool) -> Self::Bit;
    fn not(&self, bit: &Self::Bit) -> Self::Bit;
    fn and(&self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit;
    fn iff(&self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit;

    fn or(&self, left: &Self::Bit, right: &Self::Bit) -> Self::Bit {
        self.not(&self.and(&self.not(left), &self.not(right)))
    }

    fn ite(&self, condition: &Self::Bit, then: &Self::Bit, otherwise: &Self::Bit) -> Self::Bit {
        self.or(&self.and(condition, then), &self.and(&self.not(condition), otherwise))
    }

    fn all(&self, bits: impl Iterator<Item = Self::Bit>) -> Self::Bit {
        bits.tree_reduce(|a, b| self.and(&a, &b)).unwrap_or_else(|| self.constant(true))
    }

    fn any(&self, bits: impl Iterator<Item = Self::Bit>) -> Self::Bit {
        bits.tree_reduce(|a, b| self.or(&a, &b)).unwrap_or_else(|| self.constant(false))
    }

    /// An equal bit. It is asked for each result of arithmetic, which may have a simpler form.
    fn tidied(&self, bit: Self::Bit) -> Self::Bit {
        bit
    }
}

impl Logic for Manager {
    type Bit = Bdd;

    fn constant(&self, value: bool) -> Bdd {
        Manager::constant(self, value)
    }

    fn not(&self, bit: &Bdd) -> Bdd {
        !bit
    }

    fn and(&self, left: &Bdd, right: &Bdd) -> Bdd {
        left & right
    }

    fn iff(&self, left: &Bdd, right: &Bdd) -> Bdd {
        left.iff(right)
    }

    fn or(&self, left: &Bdd, right: &Bdd) -> Bdd {
        left | right
    }

    fn ite(&self, condition: &Bdd, then: &Bdd, otherwise: &Bdd) -> Bdd {
        condition.ite(then, otherwise)
    }
}

/// Kleene's logic, in which `None` is a value that is not known. With no variable known, a circuit
/// gives just what follows from the types.
pub(crate) struct Ternary;

impl Logic for Ternary {
    type Bit = Option<bool>;

    fn constant(&self, value: bool) -> Option<bool> {
        Some(value)
    }

    fn not(&self, bit: &Option<bool>) -> Option<bool> {
        bit.map(|it| !it)
    }

    fn and(&self, left: &Option<bool>, right: &Option<bool>) -> Option<bool> {
        if [left, right].contains(&&Some(false)) { Some(false) } else { left.and(*right) }
    }

    fn iff(&self, left: &Option<bool>, right: &Option<bool>) -> Option<bool> {
        Some((*left)? == (*right)?)
    }
}

//! The handle through which callers add variables and make their first diagrams.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use oxidd_core::function::BooleanFunction;
use oxidd_core::{Manager as _, ManagerRef};

use crate::backend::OxiddFunction;
use crate::diagram::Bdd;
use crate::sifting::Snapshot;
use crate::table::{Interrupt, Size, Table, catch, literal};

/// A shared handle to one node table. Diagrams of different managers must not be combined.
#[derive(Clone)]
pub struct Manager(Arc<Table>);

impl Manager {
    /// Setting `stop` interrupts the next operation.
    pub fn new(size: Size, stop: Arc<AtomicBool>) -> Manager {
        Manager(Arc::new(Table::new(size, stop)))
    }

    /// As [`Manager::new`], and a [`Manager::snapshot`] is taken if the table fills up.
    pub fn with_snapshot(size: Size, stop: Arc<AtomicBool>) -> Manager {
        let manager = Manager::new(size, stop);
        manager.0.wants_snapshot.store(true, Relaxed);
        manager
    }

    /// The diagrams that were in use when the table filled up.
    pub fn snapshot(&self) -> Option<&Snapshot> {
        self.0.snapshot.get()
    }

    pub fn variable_count(&self) -> u32 {
        self.0.variable_count()
    }

    /// How many nodes have been made, freed ones included.
    pub fn nodes_made(&self) -> usize {
        self.0.nodes_made()
    }

    /// Runs a computation as if the table were full once it has made so many nodes in all. The table can
    /// still be used afterwards.
    pub fn within_quota<T>(
        &self,
        nodes: usize,
        compute: impl FnOnce() -> T,
    ) -> Result<T, Interrupt> {
        self.0.quota.store(nodes, Relaxed);
        let outcome = catch(compute);
        self.0.quota.store(usize::MAX, Relaxed);
        outcome
    }

    /// Adds variables below all others and returns the first. This clears the operation cache.
    pub fn add_variables(&self, count: u32) -> u32 {
        self.0.oxidd.with_manager_exclusive(|table| table.add_vars(count).start)
    }

    /// Interrupts the computation if the stop flag is set. Every operation on diagrams does this,
    /// so only long loops that make no diagrams need to call it.
    pub fn stop_if_asked(&self) {
        self.0.stop_if_asked();
    }

    pub fn constant(&self, value: bool) -> Bdd {
        let function = self.0.oxidd.with_manager_shared(|table| {
            if value { OxiddFunction::t(table) } else { OxiddFunction::f(table) }
        });
        Bdd { function, table: self.0.clone() }
    }

    pub fn literal(&self, variable: u32, value: bool) -> Bdd {
        Bdd::literal(&self.0, variable, value)
    }

    /// The conjunction of literals.
    pub fn cube(&self, literals: impl IntoIterator<Item = (u32, bool)>) -> Bdd {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        // From the bottom up, each conjunction adds one node.
        Bdd::computed(&self.0, || {
            self.0.oxidd.with_manager_shared(|table| {
                literals.iter().try_rfold(OxiddFunction::t(table), |rest, &(variable, value)| {
                    literal(table, variable, value)?.and(&rest)
                })
            })
        })
    }

    /// A set of variables, in the form that quantifiers take.
    pub fn variable_set(&self, variables: impl IntoIterator<Item = u32>) -> Bdd {
        self.cube(variables.into_iter().map(|variable| (variable, true)))
    }

    pub fn all(&self, operands: impl IntoIterator<Item = Bdd>) -> Bdd {
        self.combine(operands, true, |left, right| left & right)
    }

    pub fn any(&self, operands: impl IntoIterator<Item = Bdd>) -> Bdd {
        self.combine(operands, false, |left, right| left | right)
    }

    /// Folds an associative operator as a balanced tree; from the left it would be quadratic.
    pub fn combine(
        &self,
        operands: impl IntoIterator<Item = Bdd>,
        neutral: bool,
        operator: impl Fn(&Bdd, &Bdd) -> Bdd,
    ) -> Bdd {
        let mut partial: Vec<Bdd> = Vec::new();
        for (index, mut operand) in operands.into_iter().enumerate() {
            let complete = partial.len() - index.trailing_ones() as usize;
            for left in partial.drain(complete..).rev() {
                operand = operator(&left, &operand);
            }
            partial.push(operand);
        }
        let folded = partial.into_iter().rev().reduce(|right, left| operator(&left, &right));
        folded.unwrap_or_else(|| self.constant(neutral))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn equal_halves(manager: &Manager, bits: u32) -> Bdd {
        manager.add_variables(2 * bits);
        let pair = |bit| manager.literal(bit, true).iff(&manager.literal(bits + bit, true));
        manager.all((0..bits).map(pair))
    }

    #[test]
    fn a_full_table_is_an_ordinary_result() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        assert_eq!(catch(|| equal_halves(&manager, 24)).err(), Some(Interrupt::OutOfNodes));
    }

    #[test]
    fn a_quota_binds_only_its_own_computation() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        let limited = manager.within_quota(20, || equal_halves(&manager, 8));
        assert_eq!(limited.err(), Some(Interrupt::OutOfNodes));
        assert_eq!(equal_halves(&manager, 8).count(16), "256");
    }

    #[test]
    fn sifting_brings_together_what_belongs_together() {
        let manager = Manager::with_snapshot(Size::SMALL, Arc::default());
        let small = equal_halves(&manager, 8);
        let copy = small.clone();
        // Garbage fills the table, and only the small diagram is still in use.
        let churn = || {
            (0..u32::MAX).for_each(|row| {
                drop(&copy | manager.cube((0..16).map(|it| (it, row >> it & 1 == 1))))
            })
        };
        assert_eq!(catch(churn).err(), Some(Interrupt::OutOfNodes));
        let sifted = manager.snapshot().unwrap().sift(&[1; 16], &|| false);
        assert!(sifted.nodes_before > 700 && sifted.nodes_after < 60, "{}", sifted.nodes_after);
        assert!(sifted.order.chunks(2).all(|pair| pair[0].abs_diff(pair[1]) == 8));
    }

    #[test]
    fn the_stop_flag_interrupts() {
        let manager = Manager::new(Size::SMALL, Arc::new(AtomicBool::new(true)));
        assert_eq!(catch(|| equal_halves(&manager, 2)).err(), Some(Interrupt::Stopped));
    }

    #[test]
    fn simplifying_keeps_every_value_that_is_cared_about() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        manager.add_variables(3);
        let row =
            |row: u32| manager.cube((0..3).map(|variable| (variable, row >> variable & 1 == 1)));
        let all = Vec::from_iter(
            (0..256).map(|table| manager.any((0..8).filter(|it| table >> it & 1 == 1).map(row))),
        );
        for (function, care) in
            all.iter().flat_map(|function| all.iter().map(move |care| (function, care)))
        {
            assert!(function.simplified(care) & care == function & care);
        }
        assert!(all[77].simplified(&all[77]).is_true());
    }

    #[test]
    fn the_nearest_point_keeps_the_variables_of_lowest_rank() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        manager.add_variables(3);
        let point = |row: u32| [0, 1, 2].map(|variable| row >> variable & 1 == 1);
        for (table, start) in (1..256).flat_map(|table| (0..8).map(move |start| (table, start))) {
            let rows = || (0..8).filter(|it| table >> it & 1 == 1);
            let set = manager.any(rows().map(|row| manager.cube((0..).zip(point(row)))));
            let mut found = point(start);
            set.pull_in(&mut found, &[1, 2, 0]);
            let nearest = rows().min_by_key(|row| [2, 0, 1].map(|it| point(row ^ start)[it]));
            assert_eq!(Some(found), nearest.map(point));
        }
    }

    #[test]
    fn counts_are_exact_past_machine_integers() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        manager.add_variables(300);
        let some = manager.any((0..100).map(|bit| manager.literal(2 * bit, true)));
        assert_eq!(some.count(100), ((1u128 << 100) - 1).to_string());
        assert_eq!(manager.literal(7, false).count(3), "4");
    }
}

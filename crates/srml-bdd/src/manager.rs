//! The node table: its size, its garbage collection, and stopping.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use oxidd::bcdd::{BCDDFunction, BCDDManagerRef};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, Function, Manager as _, ManagerRef};

use crate::Bdd;

/// Collecting clears the operation cache, so it does not pay below this many nodes.
const FIRST_COLLECTION: usize = 1 << 20;

/// Why a computation was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    OutOfNodes,
    Stopped,
}

/// Runs a computation on diagrams. Real panics pass through.
pub fn catch<T>(compute: impl FnOnce() -> T) -> Result<T, Interrupt> {
    catch_unwind(AssertUnwindSafe(compute)).map_err(|payload| match payload.downcast() {
        Ok(interrupt) => *interrupt,
        Err(panic) => resume_unwind(panic),
    })
}

fn interrupt(why: Interrupt) -> ! {
    resume_unwind(Box::new(why))
}

/// OxiDD fixes both at the start. Nodes cost memory once used, cache entries at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub nodes: usize,
    pub cache: usize,
    /// How often garbage is collected before the table counts as full. This bounds the work done.
    pub collections: usize,
}

impl Size {
    /// The largest table that OxiDD fills node by node; in a larger one it touches a megabyte at once.
    pub const SMALL: Size = Size { nodes: 1 << 16, cache: 1 << 14, collections: 2 };
}

#[derive(Clone)]
pub struct Manager(Arc<Table>);

struct Table {
    oxidd: BCDDManagerRef,
    size: Size,
    collect_at: AtomicUsize,
    collections: AtomicUsize,
    freed: AtomicUsize,
    stop: Arc<AtomicBool>,
}

impl Manager {
    /// Setting `stop` interrupts the next operation.
    pub fn new(size: Size, stop: Arc<AtomicBool>) -> Manager {
        Manager(Arc::new(Table {
            oxidd: oxidd::bcdd::new_manager(size.nodes, size.cache, 1),
            size,
            collect_at: AtomicUsize::new(FIRST_COLLECTION.min(size.nodes / 8 * 7)),
            collections: AtomicUsize::new(0),
            freed: AtomicUsize::new(0),
            stop,
        }))
    }

    pub fn variable_count(&self) -> u32 {
        self.0.oxidd.with_manager_shared(|table| table.num_vars())
    }

    /// How many nodes have been made, freed ones included.
    pub fn nodes_made(&self) -> usize {
        self.0.freed.load(Relaxed) + self.nodes_in_use()
    }

    fn nodes_in_use(&self) -> usize {
        self.0.oxidd.with_manager_shared(|table| table.approx_num_inner_nodes())
    }

    /// Adds variables below all others and returns the first. This clears the operation cache.
    pub fn add_variables(&self, count: u32) -> u32 {
        self.0.oxidd.with_manager_exclusive(|table| table.add_vars(count).start)
    }

    /// For long loops that make no diagrams.
    pub fn stop_if_asked(&self) {
        if self.0.stop.load(Relaxed) {
            interrupt(Interrupt::Stopped);
        }
    }

    pub fn constant(&self, value: bool) -> Bdd {
        let function = self.0.oxidd.with_manager_shared(|table| {
            if value { BCDDFunction::t(table) } else { BCDDFunction::f(table) }
        });
        Bdd { function, manager: self.clone() }
    }

    pub fn literal(&self, variable: u32, value: bool) -> Bdd {
        self.apply(|| self.0.oxidd.with_manager_shared(|table| literal(table, variable, value)))
    }

    /// The conjunction of literals.
    pub fn cube(&self, literals: impl IntoIterator<Item = (u32, bool)>) -> Bdd {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        // From the bottom up, each conjunction adds one node.
        self.apply(|| {
            self.0.oxidd.with_manager_shared(|table| {
                literals.iter().try_rfold(BCDDFunction::t(table), |rest, &(variable, value)| {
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

    pub(crate) fn apply(&self, operation: impl Fn() -> AllocResult<BCDDFunction>) -> Bdd {
        self.stop_if_asked();
        if self.nodes_in_use() > self.0.collect_at.load(Relaxed) {
            self.collect();
        }
        let result = operation().or_else(|_| {
            self.collect();
            operation()
        });
        let function = result.unwrap_or_else(|_| interrupt(Interrupt::OutOfNodes));
        Bdd { function, manager: self.clone() }
    }

    /// OxiDD's own collector starts only when the table is nearly full, which wastes memory.
    fn collect(&self) {
        if self.0.collections.fetch_add(1, Relaxed) >= self.0.size.collections {
            interrupt(Interrupt::OutOfNodes);
        }
        let live = self.0.oxidd.with_manager_shared(|table| {
            self.0.freed.fetch_add(table.gc(), Relaxed);
            table.num_inner_nodes()
        });
        // A table this full would spend its time collecting.
        if live > self.0.size.nodes / 8 * 5 {
            interrupt(Interrupt::OutOfNodes);
        }
        let next = (live * 2).max(FIRST_COLLECTION).min(self.0.size.nodes / 8 * 7);
        self.0.collect_at.store(next, Relaxed);
    }
}

fn literal(
    table: &<BCDDFunction as Function>::Manager<'_>,
    variable: u32,
    value: bool,
) -> AllocResult<BCDDFunction> {
    if value { BCDDFunction::var(table, variable) } else { BCDDFunction::not_var(table, variable) }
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
    fn counts_are_exact_past_machine_integers() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        manager.add_variables(300);
        let some = manager.any((0..100).map(|bit| manager.literal(2 * bit, true)));
        assert_eq!(some.count(100), ((1u128 << 100) - 1).to_string());
        assert_eq!(manager.literal(7, false).count(3), "4");
    }
}

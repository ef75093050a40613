//! The node table. Every operation passes through it, so this is where garbage is collected and
//! where a computation is interrupted.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use oxidd::bcdd::{BCDDFunction, BCDDManagerRef};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, Function, Manager as _, ManagerRef};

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

/// The capacity of a table, which OxiDD fixes when the table is made. Nodes cost memory only once
/// they are used, but the whole cache is allocated at once.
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

pub(crate) struct Table {
    pub(crate) oxidd: BCDDManagerRef,
    size: Size,
    collect_at: AtomicUsize,
    collections: AtomicUsize,
    freed: AtomicUsize,
    stop: Arc<AtomicBool>,
}

impl Table {
    pub(crate) fn new(size: Size, stop: Arc<AtomicBool>) -> Table {
        Table {
            oxidd: oxidd::bcdd::new_manager(size.nodes, size.cache, 1),
            size,
            collect_at: AtomicUsize::new(FIRST_COLLECTION.min(size.nodes / 8 * 7)),
            collections: AtomicUsize::new(0),
            freed: AtomicUsize::new(0),
            stop,
        }
    }

    pub(crate) fn variable_count(&self) -> u32 {
        self.oxidd.with_manager_shared(|table| table.num_vars())
    }

    pub(crate) fn nodes_made(&self) -> usize {
        self.freed.load(Relaxed) + self.nodes_in_use()
    }

    fn nodes_in_use(&self) -> usize {
        self.oxidd.with_manager_shared(|table| table.approx_num_inner_nodes())
    }

    pub(crate) fn stop_if_asked(&self) {
        if self.stop.load(Relaxed) {
            interrupt(Interrupt::Stopped);
        }
    }

    /// Runs one OxiDD operation. If the table fills up, it collects garbage and tries once more.
    pub(crate) fn apply(&self, operation: impl Fn() -> AllocResult<BCDDFunction>) -> BCDDFunction {
        self.stop_if_asked();
        if self.nodes_in_use() > self.collect_at.load(Relaxed) {
            self.collect();
        }
        let result = operation().or_else(|_| {
            self.collect();
            operation()
        });
        result.unwrap_or_else(|_| interrupt(Interrupt::OutOfNodes))
    }

    /// OxiDD's own collector starts only when the table is nearly full, which wastes memory.
    fn collect(&self) {
        if self.collections.fetch_add(1, Relaxed) >= self.size.collections {
            interrupt(Interrupt::OutOfNodes);
        }
        let live = self.oxidd.with_manager_shared(|table| {
            self.freed.fetch_add(table.gc(), Relaxed);
            table.num_inner_nodes()
        });
        // A table this full would spend its time collecting.
        if live > self.size.nodes / 8 * 5 {
            interrupt(Interrupt::OutOfNodes);
        }
        let next = (live * 2).max(FIRST_COLLECTION).min(self.size.nodes / 8 * 7);
        self.collect_at.store(next, Relaxed);
    }
}

pub(crate) fn literal(
    table: &<BCDDFunction as Function>::Manager<'_>,
    variable: u32,
    value: bool,
) -> AllocResult<BCDDFunction> {
    if value { BCDDFunction::var(table, variable) } else { BCDDFunction::not_var(table, variable) }
}

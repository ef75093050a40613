//! The node table. Every operation passes through it, so this is where garbage is collected and
//! where a computation is interrupted.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use oxidd_core::function::BooleanFunction;
use oxidd_core::util::AllocResult;
use oxidd_core::{InnerNode, LevelView, Manager as _, ManagerRef};
use rustc_hash::FxHashMap;

use crate::backend::{OxiddFunction, OxiddHandle, OxiddTable, new_table};
use crate::graph::Graph;
use crate::sifting::Snapshot;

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
    /// The largest table that OxiDD fills node by node; in a larger one it touches a megabyte at
    /// once.
    pub const SMALL: Size = Size { nodes: 1 << 16, cache: 1 << 14, collections: 2 };
}

pub(crate) struct Table {
    pub(crate) oxidd: OxiddHandle,
    size: Size,
    collect_at: AtomicUsize,
    collections: AtomicUsize,
    freed: AtomicUsize,
    /// The table counts as full once it has made this many nodes.
    pub(crate) quota: AtomicUsize,
    stop: Arc<AtomicBool>,
    /// Whether the diagrams in use are copied to `snapshot` if the table fills up.
    pub(crate) wants_snapshot: AtomicBool,
    pub(crate) snapshot: OnceLock<Snapshot>,
}

impl Table {
    pub(crate) fn new(size: Size, stop: Arc<AtomicBool>) -> Table {
        Table {
            oxidd: new_table(size.nodes, size.cache),
            size,
            collect_at: AtomicUsize::new(FIRST_COLLECTION.min(size.nodes / 8 * 7)),
            collections: AtomicUsize::new(0),
            freed: AtomicUsize::new(0),
            quota: AtomicUsize::new(usize::MAX),
            stop,
            wants_snapshot: AtomicBool::new(false),
            snapshot: OnceLock::new(),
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
    pub(crate) fn apply(
        &self,
        operation: impl Fn() -> AllocResult<OxiddFunction>,
    ) -> OxiddFunction {
        self.stop_if_asked();
        let in_use = self.nodes_in_use();
        if in_use + self.freed.load(Relaxed) > self.quota.load(Relaxed) {
            self.give_up();
        } else if in_use > self.collect_at.load(Relaxed) {
            self.collect();
        }
        let result = operation().or_else(|_| {
            self.collect();
            operation()
        });
        result.unwrap_or_else(|_| self.give_up())
    }

    fn give_up(&self) -> ! {
        if self.wants_snapshot.load(Relaxed) {
            self.snapshot.get_or_init(|| self.oxidd.with_manager_shared(snapshot));
        }
        interrupt(Interrupt::OutOfNodes)
    }

    /// OxiDD's own collector starts only when the table is nearly full, which wastes memory.
    fn collect(&self) {
        if self.collections.fetch_add(1, Relaxed) >= self.size.collections {
            self.give_up();
        }
        let live = self.oxidd.with_manager_shared(|table| {
            self.freed.fetch_add(table.gc(), Relaxed);
            table.num_inner_nodes()
        });
        // A table this full would spend its time collecting.
        if live > self.size.nodes / 8 * 5 {
            self.give_up();
        }
        let next = (live * 2).max(FIRST_COLLECTION).min(self.size.nodes / 8 * 7);
        self.collect_at.store(next, Relaxed);
    }
}

/// Copies the diagrams that are in use. Their roots have more references than their parents hold.
fn snapshot(table: &OxiddTable) -> Snapshot {
    table.gc();
    let levels: Vec<_> = table.levels().collect();
    let edges = || levels.iter().flat_map(|level| level.iter());
    let mut parents = FxHashMap::<_, usize>::default();
    for child in edges().flat_map(|it| table.get_node(it).unwrap_inner().children()) {
        *parents.entry(child.node_id()).or_default() += 1;
    }
    let roots = edges().filter(|&it| {
        let held = parents.get(&it.node_id()).copied().unwrap_or(0);
        table.get_node(it).unwrap_inner().ref_count() > held
    });
    Snapshot(Graph::copy(table, roots.collect()))
}

pub(crate) fn literal(
    table: &OxiddTable,
    variable: u32,
    value: bool,
) -> AllocResult<OxiddFunction> {
    if value {
        OxiddFunction::var(table, variable)
    } else {
        OxiddFunction::not_var(table, variable)
    }
}

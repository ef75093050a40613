//! Living within the memory that the system grants, which may be less than the budget.
//!
//! Rust aborts when an allocation fails. Two things turn that into the answer `unknown`: tables are
//! sized by what can be reserved, and [`Allocator`] halts an engine thread that is refused anyway.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use srml_model::{Game, Ltl, Stop};

use crate::runtime::system::SystemMemory;

/// The size of a node, including its share of OxiDD's hash tables.
const BYTES_PER_NODE: u64 = 28;
const MOST_NODES: u64 = 1 << 30;
/// Set aside so that a report can still be written when nothing else is left.
const RESERVE_BYTES: usize = 8 << 20;

/// The size of the request for which an engine thread has been halted, or 0.
static REFUSED_BYTES: AtomicUsize = AtomicUsize::new(0);
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());

thread_local! {
    // Clippy overlooks the `const` when the standard library for Windows is built from source.
    #[allow(clippy::missing_const_for_thread_local)]
    static IS_ENGINE_THREAD: Cell<bool> = const { Cell::new(false) };
}

/// The resident memory that the process may have: what the user allows, if the system has that much.
#[derive(Clone)]
pub struct MemoryBudget {
    pub megabytes: u64,
    /// What the user allows.
    allowed_mb: u64,
    /// The reason to give when it is used up.
    exhaustion: Stop,
}

impl MemoryBudget {
    pub fn new(allowed_mb: u64) -> MemoryBudget {
        let smallest = SystemMemory::all().into_iter().min_by_key(|it| it.total);
        match smallest.filter(|it| it.largest_budget() < allowed_mb) {
            Some(system) => MemoryBudget {
                megabytes: system.largest_budget(),
                allowed_mb,
                exhaustion: Stop::SystemMemory(system.total),
            },
            None => MemoryBudget {
                megabytes: allowed_mb,
                allowed_mb,
                exhaustion: Stop::Memory(allowed_mb),
            },
        }
    }

    /// Why an engine thread has been halted, if one has. A request that is larger than the whole budget
    /// is no fault of the system.
    pub(crate) fn refusal(&self) -> Option<Stop> {
        let bytes = REFUSED_BYTES.load(Relaxed) as u64;
        (bytes > 0).then(|| self.reason_for_refusing(bytes))
    }

    fn reason_for_refusing(&self, bytes: u64) -> Stop {
        match bytes >> 20 >= self.allowed_mb {
            true => Stop::Memory(self.allowed_mb),
            false => Stop::AllocationFailed,
        }
    }

    /// Fails if the process has outgrown the budget, or if the system is about to run out.
    pub(crate) fn check(&self) -> Result<(), Stop> {
        let resident = memory_stats::memory_stats().map_or(0, |it| it.physical_mem as u64) >> 20;
        if resident >= self.megabytes {
            return Err(self.exhaustion.clone());
        }
        let full = SystemMemory::all().into_iter().find(|it| it.is_too_full_for(resident));
        full.map_or(Ok(()), |it| Err(Stop::SystemMemory(it.total)))
    }
}

/// The largest BDD table to try, and the reason to give when it is full.
#[derive(Clone)]
pub(crate) struct TableBudget {
    pub(crate) nodes: usize,
    pub(crate) exhaustion: Stop,
}

impl TableBudget {
    /// This must not run on an engine thread, which a refused reservation would halt.
    pub(crate) fn within(budget: &MemoryBudget) -> TableBudget {
        _ = RESERVE.lock().unwrap_or_else(PoisonError::into_inner).try_reserve(RESERVE_BYTES);
        let wanted = (budget.megabytes.saturating_mul(1 << 20) / BYTES_PER_NODE).min(MOST_NODES);
        let mut nodes = wanted;
        while !can_reserve(nodes * BYTES_PER_NODE) {
            nodes /= 2;
        }
        let exhaustion =
            if nodes == wanted { budget.exhaustion.clone() } else { Stop::AllocationFailed };
        TableBudget { nodes: nodes as usize, exhaustion }
    }
}

fn can_reserve(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes).is_ok_and(|it| probe.try_reserve_exact(it).is_ok());
    // The optimiser may drop an allocation that nothing uses.
    std::hint::black_box(probe);
    is_granted
}

/// The stack that an engine thread needs. BDD operations recurse once for each bit, and
/// translation once for each temporal operator. The fixed part covers the deepest expression.
pub(crate) fn stack_size(game: &Game) -> usize {
    fn size(formula: &Ltl) -> usize {
        1 + formula.operands().iter().map(size).sum::<usize>()
    }
    let formulas = game.formulas();
    let bits: usize = game.variables.iter().map(|it| it.domain.digits()).sum();
    let depth = bits + 2 * formulas.map(size).sum::<usize>();
    (32 << 20) + 2048 * depth
}

pub(crate) fn mark_engine_thread() {
    IS_ENGINE_THREAD.set(true);
}

/// The system's allocator, except that an engine thread which is refused memory halts for good. The
/// thread that watches the budgets then reports it. A program opts in with `#[global_allocator]`.
pub struct Allocator;

fn granted(memory: *mut u8, bytes: usize) -> *mut u8 {
    if memory.is_null() && IS_ENGINE_THREAD.get() {
        *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = Vec::new();
        REFUSED_BYTES.store(bytes, Relaxed);
        loop {
            std::thread::sleep(Duration::from_secs(3600));
        }
    }
    memory
}

#[expect(unsafe_code, reason = "each method passes its caller's guarantees on to `System`")]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_beyond_the_budget_is_not_blamed_on_the_system() {
        let budget = MemoryBudget::new(2048);
        assert_eq!(budget.reason_for_refusing(1 << 50), Stop::Memory(2048));
        assert_eq!(budget.reason_for_refusing(1 << 24), Stop::AllocationFailed);
    }
}

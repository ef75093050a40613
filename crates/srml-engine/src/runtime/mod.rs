//! The only layer that knows threads, clocks and memory.
//!
//! `engine` owns the thread and watches the budgets. On that thread, `driver` breaks each `job`
//! into steps, `trial` picks a variable order, and `memory` sizes the tables.

pub(crate) mod driver;
pub(crate) mod engine;
pub(crate) mod job;
pub(crate) mod memory;
pub(crate) mod trial;

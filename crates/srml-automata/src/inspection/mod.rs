//! Questions that are answered by exploring a monitor's states one by one.

pub(crate) mod class;
pub(crate) mod search;

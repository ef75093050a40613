//! A formula as a circuit with memory. Nothing here knows how the circuit is found.

pub(crate) mod condition;
pub(crate) mod finished;
pub(crate) mod netlist;
pub(crate) mod running_sum;

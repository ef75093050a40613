//! A count of steps, so that a construction can be tried briefly and given up.
//!
//! Steps rather than time keep the choice of automaton, and so every witness, reproducible.

pub(crate) struct Effort(u64);

pub(crate) struct TooCostly;

impl Effort {
    pub(crate) fn new(steps: u64) -> Effort {
        Effort(steps)
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), TooCostly> {
        self.0 = self.0.checked_sub(steps as u64).ok_or(TooCostly)?;
        Ok(())
    }
}

//! The points that a game and some monitors reach together.
//!
//! Monitors that read the same few states depend on each other, so most combinations of their
//! latches never occur. A search that knows this has far smaller sets.

use srml_bdd::Bdd;

use crate::encoding::relation::{Part, growth};
use crate::encoding::symbolic::SymbolicGame;

impl SymbolicGame<'_> {
    /// The points that runs reach without leaving `within`. `updates` are those of the latches. The
    /// search gives up beyond `most` points.
    pub(crate) fn jointly_reached(
        &self,
        updates: Vec<Part>,
        latches: &[u32],
        within: Bdd,
        most: Option<u64>,
    ) -> Option<Bdd> {
        let key = (updates.iter().map(|it| it.bdd.clone()).collect(), within.clone());
        let search = || {
            let _span = tracing::info_span!("joint_reach").entered();
            let (layout, arena) = (&self.layout, self.arena());
            let steps = self.recent_steps.get(
                layout,
                &self.tuning,
                &arena.round,
                &arena.bits,
                updates,
                latches.to_vec(),
            );
            let start = layout.cube(&layout.origin(), latches) & &arena.start;
            let bits = arena.bits.len() + arena.frozen.len() + latches.len();
            // A count does not depend on the order of the levels, so neither does the result.
            let is_few = |set: &Bdd| most.is_none_or(|most| has_at_most(set, bits, most));
            let mut sets =
                growth(start.clone(), &within, |it| steps.relation.successors(layout, it));
            let reached = sets.try_fold(start, |_, set| is_few(&set).then_some(set));
            tracing::debug!(name: "joint_reach", latches = latches.len(), nodes = reached.as_ref().map(Bdd::size), "the monitors are explored");
            reached
        };
        self.jointly_reached.borrow_mut().entry(key).or_insert_with(search).clone()
    }

    /// Whether the game has at most this many reachable states.
    pub(crate) fn is_small(&self, most: u64) -> bool {
        has_at_most(self.reachable(), self.arena().bits.len() + self.arena().frozen.len(), most)
    }
}

fn has_at_most(set: &Bdd, bits: usize, most: u64) -> bool {
    set.count(bits as u32).parse::<u64>().is_ok_and(|it| it <= most)
}

//! The monitors of all of one player's goals, taken together, which show its payoff.
//!
//! Many goals of one player usually exclude or imply each other, so few combinations of their
//! latches ever occur. Sets over all the other combinations too would be exponentially larger. So
//! everything here is cut down to the points that some run reaches.

use std::collections::BTreeMap;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff};

use crate::encoding::arena::Arena;
use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, closure, cluster, top_first};
use crate::encoding::symbolic_monitor::SymbolicMonitor;
use crate::tuning::Tuning;

pub(crate) struct PayoffMonitor {
    /// The level of each of the player's latches, once.
    pub(crate) latches: Vec<u32>,
    /// Every point that a run can reach, and perhaps more. No step of a run leaves this set.
    pub(crate) possible: Bdd,
    /// The updates of the latches at the possible points.
    pub(crate) parts: Vec<Part>,
    /// For each sum of the worths of the settling goals, the possible points that show it.
    pub(crate) sums: BTreeMap<Payoff, Bdd>,
    /// The possible points that show the sum which the score foretells.
    pub(crate) agrees: Bdd,
    /// These, and the possible points at which the sum may still change.
    pub(crate) hopeful: Bdd,
}

impl PayoffMonitor {
    /// `monitors` has those of the player's goals. The settling ones come first, in order.
    pub(super) fn new(
        layout: &Layout,
        tuning: &Tuning,
        arena: &Arena,
        reachable: &Bdd,
        player: ModuleId,
        goals: &[&SymbolicMonitor],
    ) -> PayoffMonitor {
        let _span = tracing::info_span!("payoff_monitor").entered();
        let latches = goals.iter().flat_map(|it| &it.bits).copied().unique().collect_vec();
        let mut parts = goals.iter().flat_map(|it| it.parts(layout, tuning)).cloned().collect_vec();
        let mut possible = layout.manager.constant(true);
        if goals.iter().filter(|it| !it.bits.is_empty()).count() > 1 {
            let bits = [&arena.bits[..], &latches].concat();
            let relation = Relation::new(layout, &[&parts[..], &arena.round].concat(), &bits);
            let start = layout.cube(&layout.origin(), &latches) & &arena.start;
            let reached = closure(start, reachable, |it| relation.successors(layout, it));
            // Often the latches alone tell which points are possible, which makes far smaller sets.
            let by_latches = reached
                .exists(&layout.manager.variable_set(layout.variables.iter().flatten().copied()));
            let is_closed =
                relation.successors(layout, &(&by_latches & reachable)).is_subset(&by_latches);
            possible = if is_closed { by_latches } else { reached.simplified(reachable) };
            let updates = goals.iter().flat_map(|it| it.updates(layout)).unique_by(|it| it.0);
            let part = |(level, value)| {
                (level, Part::new(layout.is_set(next(level)).iff(&value) & &possible))
            };
            parts = cluster(top_first(updates.map(part)), tuning);
        }
        let settling = goals.iter().zip(&layout.players[player].scale.settling);
        let sums = by_sum(
            possible.clone(),
            settling.map(|(encoded, it)| (encoded.set(layout, it.1) & &possible, it.2)),
        );
        let agrees =
            layout.manager.any(sums.iter().map(|(&sum, set)| layout.settles_at(player, sum) & set));
        let settling = &goals[..layout.players[player].scale.settling.len()];
        let is_decided = |it: &&SymbolicMonitor| {
            possible.minus(&(it.hopeful(layout, false) & it.hopeful(layout, true)))
        };
        let decided = layout.manager.all(settling.iter().map(is_decided));
        let hopeful = possible.minus(&decided) | &agrees;
        PayoffMonitor { latches, possible, parts, sums, agrees, hopeful }
    }
}

/// Splits a set by the sum of the worths of the goals that hold at a point.
pub(crate) fn by_sum(
    whole: Bdd,
    goals: impl Iterator<Item = (Bdd, Payoff)>,
) -> BTreeMap<Payoff, Bdd> {
    let mut sums = BTreeMap::from([(0, whole)]);
    for (holds, worth) in goals {
        for (sum, set) in std::mem::take(&mut sums) {
            let with = &set & &holds;
            let without = if with.is_false() { set } else { set.minus(&with) };
            for (sum, set) in
                [(sum + worth, with), (sum, without)].into_iter().filter(|it| !it.1.is_false())
            {
                sums.entry(sum).and_modify(|it| *it |= &set).or_insert(set);
            }
        }
    }
    sums
}

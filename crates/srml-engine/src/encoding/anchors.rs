//! Where in the order a monitor's bits go: just above the variables that they read.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use srml_automata::{Gate, LatchKind, Monitor, Signal};
use srml_model::{IndexVec, VarId, VarRange};

use crate::encoding::order::VariableOrder;

/// The position above the first block.
pub(super) const TOP: usize = 0;

pub(super) struct Anchors<'a> {
    monitor: &'a Monitor,
    /// The variables of the player whose goal it is.
    own: VarRange,
    hubs: usize,
    position_of: &'a IndexVec<VarId, usize>,
    /// The position for each latch.
    pub(super) latches: Vec<usize>,
}

impl<'a> Anchors<'a> {
    pub(super) fn new(
        monitor: &'a Monitor,
        own: VarRange,
        order: &VariableOrder,
        position_of: &'a IndexVec<VarId, usize>,
    ) -> Self {
        let mut anchors =
            Anchors { monitor, own, hubs: order.hubs, position_of, latches: Vec::new() };
        for latch in &monitor.latches {
            let spots = latch.next.map(|it| anchors.spots(it)).unwrap_or_default();
            // A latch that sums up many clauses splits a diagram into few cases, if it comes first.
            let place = if latch.kind == LatchKind::Summary {
                0
            } else {
                spots.len().saturating_sub(1) / 2
            };
            let earlier = anchors.latches.last().filter(|_| latch.next.is_none());
            anchors.latches.push(spots.get(place).or(earlier).copied().unwrap_or(TOP));
        }
        anchors
    }

    /// The highest position that a signal reads.
    pub(super) fn top(&self, signal: Signal) -> Option<usize> {
        self.spots(signal).first().copied()
    }

    /// The sorted positions of the variables that a signal reads, or if it reads none, of its
    /// latches. Variables that are not hubs are preferred, and among those, the player's own.
    fn spots(&self, signal: Signal) -> Vec<usize> {
        let (mut pending, mut seen) = (vec![signal], FxHashSet::default());
        let (mut variables, mut latches) = (Vec::new(), Vec::new());
        while let Some(signal) = pending.pop() {
            match &self.monitor.gates[signal.gate()] {
                _ if !seen.insert(signal.gate()) => {}
                Gate::Atom(prop) | Gate::Step { comparison: prop, .. } => {
                    variables.extend(prop.variables())
                }
                Gate::Digit(var, _) => variables.push(*var),
                Gate::Latch(number) => latches.extend(self.latches.get(*number)),
                gate @ (Gate::False | Gate::All(_) | Gate::Select(_)) => {
                    pending.extend(gate.inputs())
                }
            }
        }
        let merit =
            |&var: &VarId| (self.position_of[var] > TOP + self.hubs, self.own.contains(var));
        let best = variables.into_iter().unique().max_set_by_key(merit);
        if best.is_empty() {
            // The latches that count the first steps lie on top, and say nothing about the others.
            return latches.into_iter().filter(|&it| it > TOP).sorted().collect();
        }
        best.into_iter().map(|var| self.position_of[var]).sorted().collect()
    }
}

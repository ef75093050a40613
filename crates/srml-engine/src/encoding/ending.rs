//! Games that end, as most in a textbook do.
//!
//! A point has *ended* if nothing that can happen after it changes what any player's monitors and
//! measure show. That point then fixes all payoffs, so no frozen bits have to foretell them. A game *ends*
//! if every run comes to such a point. Its *layers* are the sets of points that exactly 0, 1, 2 and more
//! rounds reach. They may overlap, but each leads only to the next, and most of them fix a clock.

use srml_bdd::{Bdd, Substitution};
use srml_model::{IndexVec, ModuleId};

use crate::circuit::word::Word;
use crate::encoding::joint_graph::JointGraph;
use crate::encoding::layout::Layout;
use crate::encoding::relation::{closure, trim};

pub(crate) struct Ending {
    /// The points that have ended.
    pub(crate) ends: Bdd,
    /// The layers, up to the last one with a point that has not ended.
    pub(crate) layers: Vec<Bdd>,
    /// Each player's payoff at the ends.
    pub(crate) payoffs: IndexVec<ModuleId, Word<Bdd>>,
    /// Each bit of each player's score, and the ends at which it is set.
    pub(crate) scores: IndexVec<ModuleId, Vec<(u32, Bdd)>>,
}

impl Ending {
    /// The points that have ended: no run from them enters or leaves any of the `shown` sets.
    pub(super) fn ends(
        layout: &Layout,
        graph: &JointGraph,
        shown: impl Iterator<Item = Bdd>,
    ) -> Bdd {
        let before = |set: &Bdd| graph.predecessors(layout, set);
        let changing = shown.map(|set| set.ite(&before(&!&set), &before(&set)));
        let changing = layout.manager.any(changing) & &graph.points;
        graph.points.minus(&closure(changing, &graph.points, before))
    }

    /// The layers, or `None` if some run never comes to the ends.
    pub(super) fn layers(layout: &Layout, graph: &JointGraph, ends: &Bdd) -> Option<Vec<Bdd>> {
        let (mut layers, mut points) = (Vec::new(), graph.start.clone());
        // Until two layers share a point that has not ended, no run can have gone round a cycle of them.
        let mut seen = Some(layout.manager.constant(false));
        while let Some(open) = points.minus(ends).non_empty() {
            if let Some(earlier) = seen.take() {
                if !earlier.intersects(&open) {
                    seen = Some(earlier | open);
                } else if !trim(graph.points.minus(ends), |it| graph.predecessors(layout, it))
                    .is_false()
                {
                    return None;
                }
            }
            let next = graph.successors(layout, &points);
            layers.push(std::mem::replace(&mut points, next));
        }
        Some(layers)
    }

    /// Takes a set of scores to the ends at which these players have them.
    pub(crate) fn reading_scores(&self, players: &[ModuleId]) -> Substitution {
        let mut bits = Vec::from_iter(players.iter().flat_map(|&it| self.scores[it].clone()));
        bits.sort_by_key(|it| it.0);
        bits.dedup_by_key(|it| it.0);
        Substitution::new(bits)
    }
}

//! The game together with the monitors of all players' goals. Two histories that lead to the same
//! point of this graph begin the same subgame.

use std::rc::Rc;

use srml_bdd::Bdd;
use srml_model::State;

use crate::encoding::layout::{Layout, Point};
use crate::encoding::steps::Steps;

pub(crate) struct JointGraph {
    /// The levels of the game's state and of the latches.
    pub(crate) bits: Vec<u32>,
    /// The level of each latch, and the points after which it is true.
    pub(crate) updates: Vec<(u32, Bdd)>,
    pub(super) steps: Rc<Steps>,
    /// The moment before `init`.
    pub(crate) start: Bdd,
    /// Just the points that some history reaches.
    pub(crate) points: Bdd,
}

impl JointGraph {
    /// The set may also restrict the joint moves that are made from its points.
    pub(crate) fn successors(&self, layout: &Layout, set: &Bdd) -> Bdd {
        self.steps.relation.successors(layout, set)
    }

    pub(crate) fn predecessors(&self, layout: &Layout, set: &Bdd) -> Bdd {
        self.steps.relation.predecessors(layout, set)
    }

    /// The set that holds just this point, with any values of the frozen bits.
    pub(crate) fn only(&self, layout: &Layout, point: &Point) -> Bdd {
        layout.cube(point, &self.bits)
    }

    /// A shortest history that leads into a set of reachable points, and the point that it leads to.
    pub(crate) fn history_into(&self, layout: &Layout, set: &Bdd) -> (Vec<State>, Point) {
        let targets_in = |reached: &Bdd| (reached & set).non_empty();
        let path = self.steps.relation.shortest_path(layout, &self.start, &self.bits, targets_in);
        let mut path = path.expect("the set has a reachable point");
        (path.iter().map(|it| layout.state(it)).collect(), path.pop().unwrap_or(layout.origin()))
    }
}

//! How many steps a player is from its goal, if everything that it does not control suits it.
//!
//! The game is abstracted to the player's own variables and the latches of its goal, which leaves few
//! points. Every run of the game is a run of this abstraction, so the true distance is never smaller.
//! In planning, such a table is called a pattern database.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::ModuleId;

use crate::encoding::layout::Point;
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::{Elimination, Part, Relation, growth};
use crate::encoding::symbolic::SymbolicGame;

/// Greater distances are not measured, since each step costs an image.
const FARTHEST: usize = 512;

/// Set `k` holds the points from which `k` steps or fewer lead to one where the player can stay and win.
pub(crate) struct Distances(Vec<Bdd>);

impl Distances {
    pub(crate) fn new(symbolic: &SymbolicGame, player: ModuleId) -> Distances {
        let SymbolicGame { game, layout, manager, tuning, .. } = symbolic;
        let (arena, goal) = (symbolic.arena(), symbolic.monitor(MonitorId::of_winning(player)));
        let own = layout.levels(game.modules[player].variables).chain(goal.bits()).collect_vec();
        let hopeful = Part::new(goal.hopeful(layout, true) & layout.is_set(layout.started));
        let moves = Part::new(arena.moves[player].clone());
        let parts = [&hopeful, &moves].into_iter().chain(goal.parts(layout, tuning));
        let others = arena.bits.iter().copied().filter(|it| !own.contains(it));
        let abstraction = Elimination::new(manager, parts, others);

        let steps = Part::new(abstraction.apply(manager.constant(true)));
        let steps = Relation::new(layout, &[steps], &own);
        let ends = abstraction.apply(goal.accepting_ends(layout)).substitute(&layout.to_now);
        let farther =
            growth(ends.clone(), &manager.constant(true), |it| steps.predecessors(layout, it));
        Distances([ends].into_iter().chain(farther.take(FARTHEST)).collect())
    }

    /// The points of a set that are nearest to the goal, unless the goal is out of reach from all.
    pub(crate) fn nearest(&self, set: &Bdd) -> Option<Bdd> {
        self.0.get(self.0.partition_point(|it| !it.intersects(set))).map(|it| it & set)
    }

    /// The points that are nearer to the goal than this one, and those that are no farther.
    pub(crate) fn compared_with(&self, point: &Point) -> Option<(Option<&Bdd>, &Bdd)> {
        let distance = self.0.partition_point(|it| !it.holds(point));
        Some((self.0[..distance].last(), self.0.get(distance)?))
    }
}

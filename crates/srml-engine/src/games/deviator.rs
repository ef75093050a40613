//! The *deviator game* of Brenguier, "Robust equilibria in mean-payoff games", in which a growing
//! coalition of deviators plays against the others.
//!
//! Its state also says who has deviated so far. In each round the others propose a joint move. Then more
//! players may join the deviators, and all deviators move as they like. The others win if in the end
//! some deviator does not gain, or if the deviators become too many.
//!
//! Unlike in that paper, a player may join without changing its move. That never helps the deviators,
//! since one more of them must then gain. But it lets a round quantify each player's move on its own,
//! with no second copy of the moves for the proposal.

use std::rc::Rc;

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff};

use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::{ConditionBuilder, players_of};
use crate::games::graph::{GameGraph, some_move_alone, some_move_of};
use crate::games::zielonka::Solution;

/// Who may join the deviators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Joining {
    Anyone,
    /// Only those whose frozen permits are set. One game then covers every such set of players.
    ByPermit,
}

pub(crate) struct DeviatorGame {
    /// Those who may deviate at all.
    pub(crate) players: Vec<ModuleId>,
    pub(crate) graph: GameGraph,
    pub(crate) solution: Rc<Solution>,
    /// The points and coalitions from which the deviators win.
    pub(crate) lost: Bdd,
}

impl DeviatorGame {
    /// A player gains if it gets more than its threshold. At most `most` may deviate.
    pub(crate) fn new(
        symbolic: &SymbolicGame,
        thresholds: &[(ModuleId, Payoff)],
        most: usize,
        joining: Joining,
    ) -> DeviatorGame {
        let _span = tracing::info_span!("deviator_game", players = thresholds.len()).entered();
        let SymbolicGame { layout, manager, .. } = symbolic;
        let players = players_of(thresholds);
        let graph = GameGraph::new(symbolic, &players, &[]);
        let mut coalitions = layout.coalitions(&players, 1..=most);
        if joining == Joining::ByPermit {
            coalitions &= manager.all(
                players
                    .iter()
                    .map(|&it| layout.is_set(layout.players[it].permit) | !layout.is_member(it)),
            );
        }
        let (part, conditions) =
            (coalitions & &graph.region, ConditionBuilder { symbolic, region: &graph.region });
        let some_joint_move = some_move_of(symbolic, symbolic.game.players());
        let can_force =
            |set: &Bdd| some_joint_move.apply(confining(symbolic, &graph, &players, set));
        let solution = graph.solve(
            symbolic,
            &part,
            &conditions.objective(conditions.members_gain(thresholds), false),
            can_force,
        );
        DeviatorGame { lost: part.minus(&solution.won), players, graph, solution }
    }

    /// The points, sets of deviators and proposals to which every answer leads into a set.
    pub(crate) fn confining(&self, symbolic: &SymbolicGame, set: &Bdd) -> Bdd {
        confining(symbolic, &self.graph, &self.players, set)
    }
}

fn confining(symbolic: &SymbolicGame, graph: &GameGraph, players: &[ModuleId], set: &Bdd) -> Bdd {
    let answered = players.iter().fold(graph.leaving(symbolic, set), |escapes, &player| {
        let is_member = symbolic.layout.is_member(player);
        some_move_alone(symbolic, player, &escapes.restrict(&is_member)) | escapes.minus(&is_member)
    });
    !answered
}

//! The *punishment game* of one player against all the others. In each round the others commit to their
//! joint move, and the player answers. It is played on the arena and the monitors of that player's goals
//! alone, so its cost does not depend on the other players' goals.

use std::rc::Rc;

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, State};

use crate::encoding::layout::Point;
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::{Elimination, Part};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::ConditionBuilder;
use crate::games::graph::{GameGraph, move_levels, objective_of, some_move_of};
use crate::games::zielonka::{Objective, Solution};

pub(crate) struct PunishmentGame {
    pub(crate) player: ModuleId,
    pub(crate) graph: GameGraph,
    /// Takes a set over next values to the points and moves of the others from which the player can
    /// bring it about. The result is arbitrary for moves that are illegal for the others.
    answer: Elimination,
}

impl PunishmentGame {
    pub(crate) fn new(symbolic: &SymbolicGame, player: ModuleId) -> PunishmentGame {
        let (manager, arena) = (&symbolic.manager, symbolic.arena());
        let own = Part::new(arena.moves[player].clone());
        // If the relation of all legal joint moves is not much larger than that of this player's
        // moves, it is used instead. It then cuts out the others' illegal moves at no extra cost.
        let moves = match &arena.choice[..] {
            [joint] if joint.size <= 4 * own.size => joint,
            _ => &own,
        };
        let answered = arena.reaction_levels.iter().copied().chain(move_levels(symbolic, [player]));
        PunishmentGame {
            player,
            graph: GameGraph::new(symbolic, &[player], &[]),
            answer: Elimination::new(manager, arena.reaction.iter().rev().chain([moves]), answered),
        }
    }

    /// The objective that the player gets more than this payoff, which is less than its best. If
    /// `value` is false, the objective that it does not.
    pub(crate) fn gaining(
        &self,
        symbolic: &SymbolicGame,
        payoff: Payoff,
        value: bool,
    ) -> Objective {
        if symbolic.monitors.has_one_goal(self.player) {
            return objective_of(symbolic, MonitorId::of_winning(self.player), value);
        }
        let conditions = ConditionBuilder { symbolic, region: &self.graph.region };
        conditions.objective(conditions.more(self.player, payoff.into()), value)
    }

    /// Finds the points from which the others can meet an objective, whatever the player does.
    pub(crate) fn solve(&self, symbolic: &SymbolicGame, objective: &Objective) -> Rc<Solution> {
        let some_joint_move = some_move_of(symbolic, symbolic.game.players());
        let can_force = |set: &Bdd| some_joint_move.apply(self.confining(symbolic, set));
        self.graph.solve(symbolic, &self.graph.region, objective, can_force)
    }

    /// The points and moves of the others against which every move of the player leads into a set.
    pub(crate) fn confining(&self, symbolic: &SymbolicGame, set: &Bdd) -> Bdd {
        !self.answer.apply((!set).substitute(&symbolic.layout.to_next))
    }

    /// A joint move from `point` that lies in `allowed`, in which the player, and nobody else,
    /// moves otherwise than in `chosen`.
    pub(crate) fn lone_change(
        &self,
        symbolic: &SymbolicGame,
        mut point: Point,
        allowed: &Bdd,
        chosen: &State,
    ) -> Option<State> {
        let layout = &symbolic.layout;
        layout.set_next(&mut point, chosen);
        let others = move_levels(symbolic, symbolic.game.players().filter(|&it| it != self.player));
        let fixed = self.graph.leaving_from(symbolic, &point) & layout.cube(&point, &others);
        let unchanged = layout.cube(&point, &move_levels(symbolic, [self.player]));
        let legal = symbolic.arena().moves[self.player].restrict(&fixed);
        let moves = (legal & allowed.restrict(&fixed)).minus(&unchanged);
        (!moves.is_false()).then(|| layout.next_state_in(&moves, chosen))
    }
}

//! The *punishment game* of one player against all the others. In each round the others commit to their
//! joint move, and the player answers. It is played on the arena and the monitors of that player's goals
//! alone, so its cost does not depend on the other players' goals.

use std::rc::Rc;

use srml_bdd::{Bdd, Substitution};
use srml_model::{ModuleId, Payoff, State};

use crate::encoding::layout::{Point, next};
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::{Elimination, Part};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::ConditionBuilder;
use crate::games::graph::{GameGraph, move_levels, objective_of, some_move_alone, some_move_of};
use crate::games::zielonka::{Objective, Solution};

/// Which joint moves the others may use to punish.
#[derive(Clone, Copy)]
pub(crate) enum Punishers {
    AllAtOnce,
    /// After `init`, one of them moves in each round while the rest wait. They then win from fewer points,
    /// but these are far cheaper to find if the players can get in each other's way. Each of them must be
    /// able to wait at all times; see [`can_always_wait`].
    OneAtATime,
}

pub(crate) fn can_always_wait(symbolic: &SymbolicGame, player: ModuleId) -> bool {
    let arena = symbolic.arena();
    let waits = arena.moves[player].substitute(&symbolic.layout.to_now);
    symbolic.reachable().minus(&arena.start).is_subset(&waits)
}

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
    pub(crate) fn solve(
        &self,
        symbolic: &SymbolicGame,
        objective: &Objective,
        punishers: Punishers,
    ) -> Rc<Solution> {
        let (graph, start) = (&self.graph, &symbolic.arena().start);
        let some_joint_move = some_move_of(symbolic, symbolic.game.players());
        let all_at_once = |set: &Bdd| some_joint_move.apply(self.confining(symbolic, set));
        match punishers {
            Punishers::AllAtOnce => graph.solve(symbolic, &graph.region, objective, all_at_once),
            Punishers::OneAtATime => {
                let others = symbolic.game.players().filter(|&it| it != self.player);
                let movers = Vec::from_iter(others.map(|it| self.forcing_alone(symbolic, it)));
                graph.solve(symbolic, &graph.region, objective, |set| {
                    let escapes = (!set).substitute(&symbolic.layout.to_next);
                    let at_init =
                        some_joint_move.apply(start.minus(&self.answer.apply(&escapes & start)));
                    start.ite(&at_init, &symbolic.manager.any(movers.iter().map(|it| it(&escapes))))
                })
            }
        }
    }

    /// Takes a set over next values to the points from which `mover` can keep the player out of it, while
    /// all other players wait.
    fn forcing_alone<'a>(
        &self,
        symbolic: &'a SymbolicGame,
        mover: ModuleId,
    ) -> impl Fn(&Bdd) -> Bdd + 'a {
        let (SymbolicGame { game, layout, manager, .. }, arena) = (symbolic, symbolic.arena());
        let waiting = game.players().filter(|&it| it != mover && it != self.player);
        let levels = waiting.flat_map(|it| layout.levels(game.modules[it].variables));
        let wait = Substitution::new(levels.map(|it| (next(it), layout.is_set(it))));
        let reaction = arena.reaction.iter().rev().map(|it| it.bdd.substitute(&wait));
        let parts =
            Vec::from_iter(reaction.chain([arena.moves[self.player].clone()]).map(Part::new));
        let answered =
            arena.reaction_levels.iter().copied().chain(move_levels(symbolic, [self.player]));
        let answer = Elimination::new(manager, &parts, answered);
        move |escapes| some_move_alone(symbolic, mover, &!answer.apply(escapes.substitute(&wait)))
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

//! The graph that a game is played on. Each of its points is a state of the arena together with the
//! latches of some monitors.
//!
//! The next values of the latches depend only on the present point, and not on the moves. So a set of
//! moves can leave those values as unknowns, which are filled in after the moves have been quantified.
//! That keeps the sets in between small.

use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::{Bdd, Substitution};
use srml_model::{ModuleId, State};

use crate::encoding::layout::{Point, next};
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::Elimination;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::zielonka::{self, Objective, Solution};

pub(crate) struct GameGraph {
    /// The points that a play can reach, and perhaps more. No play leaves it.
    pub(crate) region: Bdd,
    /// Takes a set over next values to the points and joint moves that lead into it.
    outcome: Elimination,
    /// The level of each latch, and the points after which it is true.
    updates: Vec<(u32, Bdd)>,
    advance: Substitution,
}

impl GameGraph {
    /// The graph with the latches of these players' goals, and those of `more` monitors.
    pub(crate) fn new(
        symbolic: &SymbolicGame,
        players: &[ModuleId],
        more: &[MonitorId],
    ) -> GameGraph {
        let SymbolicGame { layout, manager, monitors, .. } = symbolic;
        let arena = symbolic.arena();
        let goals = players.iter().flat_map(|&it| symbolic.monitors_of(it));
        let goals = goals.chain(more.iter().map(|&it| symbolic.monitor(it)));
        let updates = goals.flat_map(|it| it.updates(layout)).unique_by(|it| it.0).collect_vec();
        let payoffs = players
            .iter()
            .filter(|&&it| !monitors.has_one_goal(it))
            .map(|&it| symbolic.payoff_monitor(it))
            .collect_vec();
        let possible = manager.all(payoffs.iter().map(|it| it.possible.clone()));
        // No play reaches the impossible points, so each update is simplified as if they did not exist.
        // Otherwise the sizes of the updates there would multiply.
        let advanced = |(level, value): &(u32, Bdd)| match payoffs
            .iter()
            .find(|it| it.latches.contains(level))
        {
            Some(payoff) => (next(*level), value.simplified(&payoff.possible)),
            None => (next(*level), value.clone()),
        };
        GameGraph {
            region: possible & symbolic.reachable(),
            outcome: Elimination::new(
                manager,
                arena.reaction.iter().rev(),
                arena.reaction_levels.iter().copied(),
            ),
            advance: Substitution::new(updates.iter().map(advanced)),
            updates,
        }
    }

    /// Solves a game on `part` of this graph. The side that commits first also wins a play that leaves that part.
    /// `can_force` takes a set to the points from which that side can force a step into it.
    pub(crate) fn solve(
        &self,
        symbolic: &SymbolicGame,
        part: &Bdd,
        objective: &Objective,
        can_force: impl Fn(&Bdd) -> Bdd,
    ) -> Rc<Solution> {
        let can_force = |set: &Bdd| can_force(set).substitute(&self.advance);
        zielonka::solve(&symbolic.manager, part, objective, &can_force)
    }

    /// The points and joint moves that lead out of a set.
    pub(crate) fn leaving(&self, symbolic: &SymbolicGame, set: &Bdd) -> Bdd {
        self.outcome.apply((!set).substitute(&symbolic.layout.to_next))
    }

    /// The set that holds just this state of the game and of the latches.
    pub(crate) fn only(&self, symbolic: &SymbolicGame, point: &Point) -> Bdd {
        let latches = self.updates.iter().map(|it| it.0);
        symbolic
            .layout
            .cube(point, &symbolic.arena().bits.iter().copied().chain(latches).collect_vec())
    }

    /// As [`GameGraph::only`], with the values that the latches take next.
    pub(crate) fn leaving_from(&self, symbolic: &SymbolicGame, point: &Point) -> Bdd {
        let latches = self.updates.iter().map(|(level, value)| (next(*level), value.holds(point)));
        self.only(symbolic, point) & symbolic.manager.cube(latches)
    }

    /// The point that follows `point` when a step ends in `state`.
    pub(crate) fn after(&self, symbolic: &SymbolicGame, point: &Point, state: &State) -> Point {
        let mut after = symbolic.layout.point(state);
        self.updates.iter().for_each(|(level, value)| after[*level as usize] = value.holds(point));
        after
    }

    /// A legal joint move from `point` that lies in `allowed`, as close to `near` as it can be.
    pub(crate) fn joint_move(
        &self,
        symbolic: &SymbolicGame,
        point: &Point,
        allowed: &Bdd,
        near: &State,
    ) -> State {
        legal_move(symbolic, &self.leaving_from(symbolic, point), [allowed], near)
    }
}

/// A legal joint move that meets some conditions, as close to `near` as it can be. `here` gives a value
/// to all else that the conditions read.
pub(crate) fn legal_move<'a>(
    symbolic: &'a SymbolicGame,
    here: &Bdd,
    conditions: impl IntoIterator<Item = &'a Bdd>,
    near: &State,
) -> State {
    let conditions = symbolic.arena().choice.iter().map(|part| &part.bdd).chain(conditions);
    symbolic
        .layout
        .next_state_in(&symbolic.manager.all(conditions.map(|it| it.restrict(here))), near)
}

pub(crate) fn move_levels(
    symbolic: &SymbolicGame,
    players: impl IntoIterator<Item = ModuleId>,
) -> Vec<u32> {
    let variables = players.into_iter().map(|it| symbolic.game.modules[it].variables);
    variables.flat_map(|it| symbolic.layout.next_levels(it)).collect()
}

/// Quantifies these players' moves: it keeps the points at which some legal joint move lies in a
/// set.
pub(crate) fn some_move_of(
    symbolic: &SymbolicGame,
    players: impl IntoIterator<Item = ModuleId>,
) -> Elimination {
    Elimination::new(
        &symbolic.manager,
        symbolic.arena().choice.iter().rev(),
        move_levels(symbolic, players),
    )
}

/// Quantifies one player's move, and says nothing of the others'.
pub(super) fn some_move_alone(symbolic: &SymbolicGame, player: ModuleId, set: &Bdd) -> Bdd {
    let own = symbolic.manager.variable_set(move_levels(symbolic, [player]));
    set.and_exists(&symbolic.arena().moves[player], &own)
}

/// The objective that a monitor's formula has this value.
pub(crate) fn objective_of(symbolic: &SymbolicGame, monitor: MonitorId, value: bool) -> Objective {
    let (layout, encoded) = (&symbolic.layout, symbolic.monitor(monitor));
    Objective {
        acceptance: encoded.acceptance(layout, value),
        won: !encoded.hopeful(layout, !value),
        lost: !encoded.hopeful(layout, value),
    }
}

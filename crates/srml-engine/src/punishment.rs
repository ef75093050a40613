//! One player against all the others, on the arena and that player's goal alone.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::State;

use crate::layout::{Point, next};
use crate::relation::{Part, Projection};
use crate::solver::Solver;
use crate::zielonka::{self, Solution};

/// The quantifiers of one round, seen from one player.
struct Duel {
    player: usize,
    /// Takes a set over next values to the points and joint moves that lead into it.
    outcome: Projection,
    own_move: Bdd,
}

impl Duel {
    fn new(solver: &Solver, player: usize) -> Duel {
        let Solver { game, layout, manager, .. } = solver;
        let tracker = solver.tracker(player);
        let environment =
            game.environment.into_iter().flat_map(|it| game.modules[it].variables.clone());
        let determined = environment.map(|var| layout.variables[var]).chain([layout.started]);
        let determined = determined.chain(tracker.bits.iter().copied()).map(next);
        let parts = solver.arena().reaction.iter().rev().chain(&tracker.parts);
        Duel {
            player,
            outcome: Projection::new(manager, parts, determined),
            own_move: manager.variable_set(move_levels(solver, [player])),
        }
    }

    /// The points and joint moves that lead out of a set.
    fn leaving(&self, solver: &Solver, set: &Bdd) -> Bdd {
        self.outcome.apply((!set).substitute(&solver.layout.to_next))
    }

    /// The points and moves of the others against which every move of the player leads into a set.
    fn confining(&self, solver: &Solver, set: &Bdd) -> Bdd {
        !self.leaving(solver, set).and_exists(&solver.arena().moves[self.player], &self.own_move)
    }
}

fn move_levels(solver: &Solver, players: impl IntoIterator<Item = usize>) -> Vec<u32> {
    let variables = players.into_iter().flat_map(|it| solver.game.modules[it].variables.clone());
    variables.map(|var| next(solver.layout.variables[var])).collect()
}

fn some_move_of(solver: &Solver, players: impl IntoIterator<Item = usize>) -> Projection {
    Projection::new(
        &solver.manager,
        solver.arena().choice.iter().rev(),
        move_levels(solver, players),
    )
}

/// Where and how the others can make a player lose. They commit first: a deviator knows their
/// strategies, and so their next move.
pub(crate) struct Punishment {
    duel: Duel,
    solution: Rc<Solution>,
    /// The steps after which the player can be punished, whatever it plays in place of its part.
    pub(crate) secure: Part,
    confining: RefCell<FxHashMap<Bdd, Bdd>>,
}

impl Punishment {
    pub(crate) fn new(solver: &Solver, player: usize) -> Punishment {
        let (duel, reachable) = (Duel::new(solver, player), solver.reachable());
        let some_joint_move = some_move_of(solver, solver.game.players());
        let can_force = |set: &Bdd| some_joint_move.apply(duel.confining(solver, set));
        let loses = solver.tracker(player).sets(&solver.monitor(player).acceptance(true)).negated();
        let solution = zielonka::solve(&solver.manager, reachable, &loses, &can_force);
        // Left as they are, many players' quirks on unreachable states would multiply in a product.
        let secure = duel.confining(solver, &solution.won.simplified(reachable));
        let secure = Part::new(secure.simplified(reachable));
        Punishment { duel, solution, secure, confining: RefCell::default() }
    }

    pub(crate) fn region(&self) -> &Bdd {
        &self.solution.won
    }

    /// The others' next move from a point of the region, and their memory afterwards. Among the
    /// moves that punish, it stays close to `state`. The player's own part is arbitrary.
    pub(crate) fn punish(
        &self,
        solver: &Solver,
        state: &State,
        goal_states: &[usize],
        memory: &[usize],
    ) -> (State, Vec<usize>) {
        let (layout, arena, player) = (&solver.layout, solver.arena(), self.duel.player);
        let mut point: Point = layout.point(state, player, goal_states);
        let (target, memory) = self.solution.advise(&point, memory);
        let mut known = self.confining.borrow_mut();
        let confining =
            known.entry(target).or_insert_with_key(|it| self.duel.confining(solver, it));
        let here = layout.cube(&point, &[&arena.bits[..], &solver.tracker(player).bits].concat());
        let conditions = arena.choice.iter().map(|part| &part.bdd).chain([&*confining]);
        let moves = solver.manager.all(conditions.map(|it| it.restrict(&here)));
        let next_levels = || layout.variables.iter().map(|&level| next(level) as usize);
        next_levels().zip(state.iter()).for_each(|(level, &value)| point[level] = value);
        moves.pull_in(&mut point);
        (State(next_levels().map(|level| point[level]).collect()), memory)
    }
}

/// Whether a player has a strategy that wins against all of the others'. Here it commits first.
pub(crate) fn wins_alone(solver: &Solver, player: usize) -> bool {
    let (duel, arena) = (Duel::new(solver, player), solver.arena());
    let some_answer = some_move_of(solver, solver.game.players().filter(|&other| other != player));
    let can_force = |set: &Bdd| {
        (!some_answer.apply(duel.leaving(solver, set)))
            .and_exists(&arena.moves[player], &duel.own_move)
    };
    let wins = solver.tracker(player).sets(&solver.monitor(player).acceptance(true));
    let solution = zielonka::solve(&solver.manager, solver.reachable(), &wins, &can_force);
    solution.won.holds(&solver.layout.origin())
}

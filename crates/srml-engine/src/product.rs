//! The arena joined with monitors and secure steps: a Streett automaton for the runs that meet
//! some demands.

use srml_bdd::Bdd;

use crate::layout::{Layout, next};
use crate::relation::{Part, Relation, cluster};
use crate::solver::Solver;
use crate::tracker::Pair;

/// What a run must do about one monitor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    Holds,
    Fails,
    /// For a goal: it holds if the player's `wins` bit is set, and otherwise every step is secure.
    /// The bit is frozen, so one fixpoint covers every set of winners.
    Content,
    /// As `Content`, and the goal fails if the bit is clear.
    ContentExactly,
}

pub(crate) struct Product<'a> {
    pub(crate) layout: &'a Layout,
    relation: Relation,
    pub(crate) changing: Vec<u32>,
    pub(crate) frozen: Vec<u32>,
    /// Those of the frozen bits that say who wins.
    winner_bits: Vec<u32>,
    pub(crate) start: Bdd,
    /// No wanted run leaves this set.
    pub(crate) bounds: Bdd,
    pub(crate) pairs: Vec<Pair>,
}

impl<'a> Product<'a> {
    /// Over the game's runs.
    pub(crate) fn new(solver: &'a Solver, demands: &[(usize, Demand)]) -> Self {
        Self::over(solver, &solver.arena().round, solver.reachable().clone(), demands)
    }

    /// Over all sequences of states, whatever the commands say.
    pub(crate) fn unconstrained(solver: &'a Solver, demands: &[(usize, Demand)]) -> Self {
        let starts = Part::new(solver.layout.is_set(next(solver.layout.started)));
        Self::over(solver, &[starts], solver.manager.constant(true), demands)
    }

    fn over(
        solver: &'a Solver,
        round: &[Part],
        reachable: Bdd,
        demands: &[(usize, Demand)],
    ) -> Self {
        let Solver { layout, manager, .. } = solver;
        let mut changing = solver.arena().bits.clone();
        let (mut frozen, mut winner_bits) = (Vec::new(), Vec::new());
        let (mut parts, mut bounds, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        let mut top_first = demands.to_vec();
        top_first.sort_by_key(|(index, _)| layout.monitors[*index].wins);
        for (index, demand) in top_first {
            let (bits, tracker) = (&layout.monitors[index], solver.tracker(index));
            let monitor = (index, solver.monitor(index));
            changing.extend(&tracker.bits);
            frozen.extend(bits.choices.concat());
            parts.extend(tracker.parts.iter().cloned());
            let must_hold = match demand {
                Demand::Holds => manager.constant(true),
                Demand::Fails => manager.constant(false),
                Demand::Content | Demand::ContentExactly => {
                    winner_bits.push(bits.wins);
                    let (wins, punishment) = (layout.is_set(bits.wins), solver.punishment(index));
                    if punishment.region().holds(&layout.origin()) {
                        parts.push(Part::new(&wins | &punishment.secure.bdd));
                        wins
                    } else {
                        // Not even the first step is secure, so the player must win.
                        bounds.push(wins);
                        manager.constant(true)
                    }
                }
            };
            bounds.push(!&must_hold | tracker.hopeful(layout, monitor.1));
            pairs.extend(tracker.pairs(layout, monitor, true, &must_hold));
            if matches!(demand, Demand::Fails | Demand::ContentExactly) {
                pairs.extend(tracker.pairs(layout, monitor, false, &!must_hold));
            }
        }
        pairs.retain(|pair| !pair.request.is_false());
        let parts = cluster(cluster(parts).into_iter().chain(round.iter().cloned()));
        let bounds = manager.all(bounds) & reachable;
        Product {
            layout,
            relation: Relation::new(layout, &parts, &changing),
            start: layout.cube(&layout.origin(), &changing) & &bounds,
            frozen: [frozen, winner_bits.clone()].concat(),
            changing,
            winner_bits,
            bounds,
            pairs,
        }
    }

    pub(crate) fn successors(&self, set: &Bdd) -> Bdd {
        self.relation.successors(self.layout, set)
    }

    pub(crate) fn predecessors(&self, set: &Bdd) -> Bdd {
        self.relation.predecessors(self.layout, set)
    }

    /// The values of the winner bits under which some run is accepted. With `first_only`, just
    /// those that reach the hull first.
    pub(crate) fn feasible_winners(&self, hull: &Bdd, first_only: bool) -> Bdd {
        let manager = &self.layout.manager;
        let others = self
            .changing
            .iter()
            .chain(&self.frozen)
            .copied()
            .filter(|bit| !self.winner_bits.contains(bit));
        let others = manager.variable_set(others);
        let possible = hull.exists(&others);
        let mut found = manager.constant(false);
        let mut frontier = &self.start & possible;
        let mut unreached = self.bounds.minus(&frontier);
        while !frontier.is_false() && (found.is_false() || !first_only) {
            found |= frontier.and_exists(hull, &others);
            frontier = self.successors(&frontier.minus(&found)) & &unreached;
            unreached = unreached.minus(&frontier);
        }
        found
    }

    pub(crate) fn has_run(&self) -> bool {
        !self.feasible_winners(&self.hull(), true).is_false()
    }
}

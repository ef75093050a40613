//! Two-sided games on sets of points, by Zielonka's algorithm.
//!
//! In each round the *leader* commits to its move and the *follower* answers. The winning condition
//! is a Boolean combination of parity conditions, so the recursion follows its Zielonka tree
//! (Zielonka, "Infinite games on finitely coloured graphs", 1998). For a single parity condition
//! that is the usual recursion on priorities.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use srml_automata::Acceptance;
use srml_bdd::{Bdd, Manager};

use crate::layout::Point;

/// Where the leader wins, and how.
pub(crate) struct Solution {
    pub(crate) won: Bdd,
    /// A play never moves from one piece to a later one.
    pieces: Vec<Piece>,
}

enum Piece {
    Within(Rc<Solution>),
    Towards(Attractor),
    /// Works at each phase's target in turn; in between, the phase's own solution wins.
    Rounds {
        region: Bdd,
        safe: Bdd,
        phases: Vec<(Attractor, Rc<Solution>)>,
    },
}

/// Growing sets, each a round away from the one before or from `secured`. The first is the target.
struct Attractor {
    layers: Vec<Bdd>,
    secured: Bdd,
}

/// `can_force` gives the points from which the leader can make the next point lie in a set.
/// No play leaves `region`.
pub(crate) fn solve(
    manager: &Manager,
    region: &Bdd,
    leader_wins: &Acceptance<Bdd>,
    can_force: &dyn Fn(&Bdd) -> Bdd,
) -> Rc<Solution> {
    let mut recursion = Recursion { manager, leader_wins, can_force, solved: FxHashMap::default() };
    recursion.solve(region.clone(), !region)
}

struct Recursion<'a> {
    manager: &'a Manager,
    leader_wins: &'a Acceptance<Bdd>,
    can_force: &'a dyn Fn(&Bdd) -> Bdd,
    /// Branches of the Zielonka tree often meet in the same subgame.
    solved: FxHashMap<(Bdd, Bdd), Rc<Solution>>,
}

impl Recursion<'_> {
    /// The subgame on `region`. The follower avoids `secured`, and the leader all other points outside.
    fn solve(&mut self, mut region: Bdd, mut secured: Bdd) -> Rc<Solution> {
        let key = (region.clone(), secured.clone());
        if let Some(known) = self.solved.get(&key) {
            return known.clone();
        }
        let mut solution = Solution { won: self.manager.constant(false), pieces: Vec::new() };
        'shrink: while !region.is_false() {
            let here = self
                .leader_wins
                .filter_map(&mut |set| Some(set & &region).filter(|it| !it.is_false()));
            // The favourite wins if every set recurs; the other side must shun one of these groups.
            let leader_is_favourite = here.holds_on_all();
            let mut phases = Vec::new();
            for group in here.avoidances(!leader_is_favourite) {
                let target = self.manager.any(group.into_iter().cloned());
                let attractor = self.attract(leader_is_favourite, target, &region, &secured);
                let rest = region.minus(attractor.all());
                if leader_is_favourite {
                    let inner = self.solve(rest.clone(), &secured | attractor.all());
                    if inner.won != rest {
                        let lost = self.attract(false, rest.minus(&inner.won), &region, &secured);
                        region = region.minus(lost.all());
                        continue 'shrink;
                    }
                    phases.push((attractor, inner));
                } else {
                    let inner = self.solve(rest, secured.clone());
                    if !inner.won.is_false() {
                        let gained = self.attract(true, inner.won.clone(), &region, &secured);
                        region = region.minus(gained.all());
                        secured |= gained.all();
                        solution.won |= gained.all();
                        solution.pieces.extend([Piece::Within(inner), Piece::Towards(gained)]);
                        continue 'shrink;
                    }
                }
            }
            if leader_is_favourite {
                solution.won |= &region;
                solution.pieces.push(Piece::Rounds { safe: &region | secured, region, phases });
            }
            break;
        }
        self.solved.entry(key).or_insert(Rc::new(solution)).clone()
    }

    fn attract(&self, by_leader: bool, target: Bdd, region: &Bdd, secured: &Bdd) -> Attractor {
        let mut attractor = Attractor { layers: vec![target], secured: secured.clone() };
        while attractor.all() != region {
            let reached = attractor.all();
            let grown = match by_leader {
                true => reached | (region & (self.can_force)(&(reached | secured))),
                false => {
                    reached | region.minus(&(self.can_force)(&(region.minus(reached) | secured)))
                }
            };
            if grown == *reached {
                break;
            }
            // Only the leader's way there is ever asked for.
            if !by_leader {
                attractor.layers.clear();
            }
            attractor.layers.push(grown);
        }
        attractor
    }
}

impl Attractor {
    fn all(&self) -> &Bdd {
        &self.layers[self.layers.len() - 1]
    }

    /// Where to go from a point that is attracted but not in the target.
    fn closer(&self, point: &Point) -> Option<Bdd> {
        let layer = self.layers.partition_point(|layer| !layer.holds(point));
        (0 < layer && layer < self.layers.len()).then(|| &self.layers[layer - 1] | &self.secured)
    }
}

impl Solution {
    /// The set into which the leader must force the next point, and its memory afterwards. The
    /// memory is the current phase at each depth, and starts empty.
    ///
    /// # Panics
    /// If the leader does not win from the point.
    pub(crate) fn advise(&self, point: &Point, memory: &[usize]) -> (Bdd, Vec<usize>) {
        let advice = self.pieces.iter().find_map(|piece| match piece {
            Piece::Within(inner) => inner.won.holds(point).then(|| inner.advise(point, memory)),
            Piece::Towards(attractor) => Some((attractor.closer(point)?, Vec::new())),
            Piece::Rounds { region, .. } if !region.holds(point) => None,
            Piece::Rounds { safe, phases, .. } if phases.is_empty() => {
                Some((safe.clone(), Vec::new()))
            }
            Piece::Rounds { safe, phases, .. } => {
                let (phase, deeper) = memory.split_first().unwrap_or((&0, &[]));
                let phase = phase % phases.len();
                let (attractor, inner) = &phases[phase];
                let (phase, (next, deeper)) = match attractor.closer(point) {
                    Some(closer) => (phase, (closer, Vec::new())),
                    None if inner.won.holds(point) => (phase, inner.advise(point, deeper)),
                    None => ((phase + 1) % phases.len(), (safe.clone(), Vec::new())),
                };
                let is_initial = phase == 0 && deeper.is_empty();
                Some((next, if is_initial { deeper } else { [vec![phase], deeper].concat() }))
            }
        });
        advice.expect("the leader wins from this point")
    }
}

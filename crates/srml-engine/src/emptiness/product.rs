//! The arena joined with monitors: a Streett automaton whose accepted runs are those that meet some
//! constraints.

use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::Bdd;

use crate::emptiness::constraint::{Constraint, RunConstraints};
use crate::emptiness::reach::{binds_only_the_future, reachable_points};
use crate::encoding::arena::unconstrained_round;
use crate::encoding::layout::{Layout, Point};
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::{Part, top_first};
use crate::encoding::steps::Steps;
use crate::encoding::symbolic::SymbolicGame;
use crate::encoding::symbolic_monitor::{Pair, SymbolicMonitor};
use crate::tuning::Tuning;

pub(crate) struct Product<'a> {
    pub(super) layout: &'a Layout,
    pub(super) tuning: &'a Tuning,
    pub(super) steps: Rc<Steps>,
    /// The bits of the game's state and of the monitors' states.
    pub(super) changing: Vec<u32>,
    pub(super) frozen: Vec<u32>,
    /// Those of the frozen bits that the constraints named as their cases.
    pub(super) case_bits: Vec<u32>,
    /// The moment before `init`, with any values of the frozen bits.
    pub(super) start: Bdd,
    /// No accepted run leaves this set.
    pub(super) bounds: Bdd,
    /// Every cycle that a run can reach lies in this set.
    pub(super) cyclic: Bdd,
    /// Whether the start is known to reach every point within the bounds.
    pub(super) is_all_reached: bool,
    pub(super) pairs: Vec<Pair>,
}

impl<'a> Product<'a> {
    /// Accepts the runs of the game that meet the constraints.
    pub(crate) fn new(symbolic: &'a SymbolicGame, demands: impl Into<RunConstraints>) -> Self {
        let (demands, round) = (demands.into(), &symbolic.arena().round);
        let points = reachable_points(symbolic, &demands);
        let is_all_reached = points.is_some() && binds_only_the_future(symbolic, &demands);
        let reachable = points.as_ref().unwrap_or(symbolic.reachable());
        // Steps from other points would only make each image pass through larger sets.
        let known = points.clone().filter(|_| demands.scored.is_empty());
        Product {
            is_all_reached,
            ..Self::over(symbolic, round, reachable, known, SymbolicGame::monitor, demands)
        }
    }

    /// Accepts all sequences of states that meet the constraints, whatever the commands say.
    pub(crate) fn ignoring_commands(
        symbolic: &'a SymbolicGame,
        demands: impl Into<RunConstraints>,
    ) -> Self {
        let round = [unconstrained_round(&symbolic.layout)];
        Self::over(
            symbolic,
            &round,
            &symbolic.layout.states(),
            None,
            SymbolicGame::general_monitor,
            demands.into(),
        )
    }

    /// Only the steps from `sources` matter, if that is given.
    fn over<'g>(
        symbolic: &'a SymbolicGame<'g>,
        round: &[Part],
        reachable: &Bdd,
        sources: Option<Bdd>,
        monitor: fn(&'a SymbolicGame<'g>, MonitorId) -> &'a SymbolicMonitor,
        demands: RunConstraints,
    ) -> Self {
        let _span = tracing::info_span!("product").entered();
        let RunConstraints { mut constraints, scored, mut case_bits, steps, mut within, .. } =
            demands;
        let scored = scored.into_iter().sorted().dedup().collect_vec();
        let ending = demands.reads_payoffs_at_the_end.then(|| symbolic.ending()).flatten();
        let foretold = if ending.is_some() { &[] } else { &scored[..] };
        let recurring = foretold.iter().flat_map(|&it| &symbolic.payoff_monitor(it).recurring);
        constraints
            .extend(recurring.map(|it| it.0).unique().map(|it| Constraint::foretold(symbolic, it)));
        // The order of the pairs shapes the witness, so it must not depend on the layout.
        constraints.sort_by_key(|it| it.monitor);
        let SymbolicGame { layout, manager, tuning, .. } = symbolic;
        let (game_bits, mut frozen) = (&symbolic.arena().bits, symbolic.arena().frozen.clone());
        let (mut parts, mut pairs) = (Vec::new(), Vec::new());
        if let Some(ending) = ending {
            let at_the_end = ending.reading_scores(&scored);
            within.retain(|set| {
                let ends = set.substitute(&at_the_end);
                if ends != *set {
                    let response = manager.constant(false);
                    pairs.push(Pair { request: reachable.minus(&ends), response });
                }
                ends == *set
            });
        }
        let possible = !contradictory_cases(symbolic, &constraints);
        if possible.is_false() {
            constraints.clear();
        }
        let mut bounds = vec![(0, possible)];

        let top = |set: &Bdd| set.top().map_or(0, |(level, ..)| level);
        bounds.extend(within.into_iter().map(|it| (top(&it), it)));
        parts.extend(steps.into_iter().map(|it| (u32::MAX, Part::new(it))));
        let (updates, mut latches) = symbolic.latches_of(&scored);
        parts.extend(updates);
        case_bits.extend(scored.iter().flat_map(|&it| symbolic.weights(it)).map(|(bit, _)| bit));
        for &player in foretold {
            let payoff = symbolic.payoff_monitor(player).foretelling(layout, symbolic.reachable());
            bounds.push((layout.players[player].member, &payoff.hopeful & reachable));
            pairs.extend(payoff.pairs.iter().cloned());
        }
        let is_scored =
            |id| scored.iter().any(|&it| symbolic.monitors.paying[it].iter().any(|it| it.0 == id));
        for Constraint { monitor: id, holds_if, fails_if, steps, within, case_bit } in constraints {
            let (encoded, top) = (monitor(symbolic, id), layout.monitors[id].wins);
            latches.extend(encoded.bits());
            frozen.extend(layout.monitors[id].choices.concat());
            frozen.extend(case_bit.map(|_| top));
            case_bits.extend(case_bit);
            let updates = if is_scored(id) { &[] } else { encoded.parts(layout, tuning) };
            parts.extend(updates.iter().cloned().chain(steps).map(|it| (top, it)));
            bounds.extend(within.map(|it| (top, it)));
            for (value, cases) in [(true, holds_if), (false, fails_if)] {
                if let Some(cases) = cases {
                    bounds.push((top, !&cases | encoded.hopeful(layout, value)));
                    pairs.extend(encoded.pairs(layout, value, &cases));
                }
            }
        }
        let latches = latches.into_iter().unique().collect_vec();
        let changing = [&game_bits[..], &latches].concat();
        let mut parts = top_first(parts).unique_by(|part| part.bdd.clone()).collect_vec();
        if let Some(sources) = &sources {
            parts.iter_mut().for_each(|part| *part = Part::new(&part.bdd & sources));
            for Pair { request, response } in &mut pairs {
                *request &= sources;
                *response &= sources;
            }
        }
        pairs.retain(|pair| !pair.request.is_false());
        frozen = frozen.into_iter().chain(case_bits.iter().copied()).unique().collect();
        let steps = symbolic.recent_steps.get(layout, tuning, round, game_bits, parts, latches);
        let bounds = manager.all(top_first(bounds)) & reachable;
        Product {
            layout,
            tuning,
            steps,
            start: layout.cube(&layout.origin(), &changing) & &bounds,
            frozen,
            changing,
            case_bits,
            bounds,
            cyclic: ending.map_or_else(|| manager.constant(true), |it| it.ends.clone()),
            is_all_reached: false,
            pairs,
        }
    }

    /// The points right after `init`, under the given values of the case bits.
    pub(crate) fn first_points(&self, cases: &Bdd) -> Bdd {
        self.successors(&(&self.start & cases))
    }

    /// Likewise, under any values.
    pub(crate) fn all_first_points(&self) -> Bdd {
        self.first_points(&self.layout.manager.constant(true))
    }

    /// The set that holds just this point.
    pub(super) fn only(&self, point: &Point) -> Bdd {
        self.layout.cube(point, &[&self.changing[..], &self.frozen].concat())
    }

    /// The points of a set at which an accepted run can stay for ever.
    pub(super) fn resting(&self, set: Bdd) -> Bdd {
        let mut set = self.steps.self_loops(self.layout).iter().fold(set, |set, it| set & it);
        for pair in &self.pairs {
            if set.is_false() {
                break;
            }
            set = set.minus(&pair.request.minus(&pair.response));
        }
        set
    }

    pub(crate) fn successors(&self, set: &Bdd) -> Bdd {
        self.steps.relation.successors(self.layout, set)
    }

    pub(crate) fn predecessors(&self, set: &Bdd) -> Bdd {
        self.steps.relation.predecessors(self.layout, set)
    }
}

/// The values of the frozen bits under which a goal must hold, and the last constraint asks the
/// opposite of what that goal plainly implies. A search would find this out too, but slowly.
fn contradictory_cases(symbolic: &SymbolicGame, constraints: &[Constraint]) -> Bdd {
    let clash = |goal: &Constraint| {
        let last = constraints.last()?;
        let value = *symbolic.monitors.forced.get(&(goal.monitor, last.monitor))?;
        let opposite = if value { &last.fails_if } else { &last.holds_if };
        Some(goal.holds_if.as_ref()? & opposite.as_ref()?)
    };
    symbolic.manager.any(constraints.iter().filter_map(clash))
}

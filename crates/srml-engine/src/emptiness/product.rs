//! The arena joined with trackers: a Streett automaton whose accepted runs are those that meet some
//! constraints.

use srml_bdd::Bdd;

use crate::encoding::arena::unconstrained_round;
use crate::encoding::layout::{Layout, MonitorId, Point};
use crate::encoding::relation::{Part, Relation, cluster};
use crate::encoding::symbolic::SymbolicGame;
use crate::encoding::tracker::Pair;
use crate::tuning::Tuning;

/// What a run must do about one monitor. The two conditions are sets over frozen bits, so that one
/// product can cover several cases at once.
#[derive(Clone)]
pub(crate) struct Constraint {
    pub(crate) monitor: MonitorId,
    /// Under these values of the frozen bits, the monitor's formula must hold.
    pub(crate) holds_if: Option<Bdd>,
    /// Under these values it must fail. Only a deterministic monitor can show that.
    pub(crate) fails_if: Option<Bdd>,
    /// A relation that every step must satisfy.
    pub(crate) steps: Option<Part>,
    /// A set that the run must never leave.
    pub(crate) within: Option<Bdd>,
    /// A frozen bit that the fields above read, and whose feasible values the caller wants to know.
    pub(crate) case_bit: Option<u32>,
}

impl Constraint {
    /// Runs the monitor beside the game, and asks nothing of it.
    pub(crate) fn tracking(monitor: MonitorId) -> Constraint {
        Constraint {
            monitor,
            holds_if: None,
            fails_if: None,
            steps: None,
            within: None,
            case_bit: None,
        }
    }

    pub(crate) fn holds(symbolic: &SymbolicGame, monitor: MonitorId) -> Constraint {
        Constraint { holds_if: Some(symbolic.manager.constant(true)), ..Self::tracking(monitor) }
    }

    pub(crate) fn fails(symbolic: &SymbolicGame, monitor: MonitorId) -> Constraint {
        Constraint { fails_if: Some(symbolic.manager.constant(true)), ..Self::tracking(monitor) }
    }
}

pub(crate) struct Product<'a> {
    pub(super) layout: &'a Layout,
    pub(super) tuning: &'a Tuning,
    parts: Vec<Part>,
    relation: Relation,
    /// The bits of the game's state and of the monitors' states.
    pub(super) changing: Vec<u32>,
    pub(super) frozen: Vec<u32>,
    /// Those of the frozen bits that the constraints named as their cases.
    pub(super) case_bits: Vec<u32>,
    /// The moment before `init`, with any values of the frozen bits.
    pub(super) start: Bdd,
    /// No accepted run leaves this set.
    pub(super) bounds: Bdd,
    pub(super) pairs: Vec<Pair>,
}

impl<'a> Product<'a> {
    /// Accepts the runs of the game that meet the constraints.
    pub(crate) fn new(
        symbolic: &'a SymbolicGame,
        constraints: impl IntoIterator<Item = Constraint>,
    ) -> Self {
        Self::over(
            symbolic,
            &symbolic.arena().round,
            symbolic.reachable(),
            constraints.into_iter().collect(),
        )
    }

    /// Accepts all sequences of states that meet the constraints, whatever the commands say.
    pub(crate) fn ignoring_commands(
        symbolic: &'a SymbolicGame,
        constraints: impl IntoIterator<Item = Constraint>,
    ) -> Self {
        let round = [unconstrained_round(&symbolic.layout)];
        Self::over(symbolic, &round, &symbolic.layout.states(), constraints.into_iter().collect())
    }

    fn over(
        symbolic: &'a SymbolicGame,
        round: &[Part],
        reachable: &Bdd,
        mut constraints: Vec<Constraint>,
    ) -> Self {
        let _span = tracing::info_span!("product").entered();
        let SymbolicGame { layout, manager, tuning, .. } = symbolic;
        let mut changing = symbolic.arena().bits.clone();
        let (mut frozen, mut case_bits) = (Vec::new(), Vec::new());
        let (mut parts, mut bounds, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        // Clustering joins neighbours, so the parts should come in the order of their levels.
        constraints.sort_by_key(|it| layout.monitors[it.monitor].wins);
        for Constraint { monitor: id, holds_if, fails_if, steps, within, case_bit } in constraints {
            let (monitor, tracker) = (symbolic.monitor(id), symbolic.tracker(id));
            changing.extend(&tracker.bits);
            frozen.extend(layout.monitors[id].choices.concat());
            case_bits.extend(case_bit);
            parts.extend(tracker.parts.iter().cloned().chain(steps));
            bounds.extend(within);
            if let Some(cases) = holds_if {
                bounds.push(!&cases | tracker.hopeful(layout, monitor));
                pairs.extend(tracker.pairs(layout, (id, monitor), true, &cases));
            }
            if let Some(cases) = fails_if {
                pairs.extend(tracker.pairs(layout, (id, monitor), false, &cases));
            }
        }
        pairs.retain(|pair| !pair.request.is_false());
        frozen.extend(&case_bits);
        let parts =
            cluster(cluster(parts, tuning).into_iter().chain(round.iter().cloned()), tuning);
        let bounds = manager.all(bounds) & reachable;
        Product {
            layout,
            tuning,
            relation: Relation::new(layout, &parts, &changing),
            start: layout.cube(&layout.origin(), &changing) & &bounds,
            parts,
            frozen,
            changing,
            case_bits,
            bounds,
            pairs,
        }
    }

    /// The points right after `init`, under the given values of the case bits.
    pub(crate) fn first_points(&self, cases: &Bdd) -> Bdd {
        self.successors(&(&self.start & cases))
    }

    /// The set that holds just this point.
    pub(super) fn only(&self, point: &Point) -> Bdd {
        self.layout.cube(point, &[&self.changing[..], &self.frozen].concat())
    }

    /// The points of a set at which an accepted run can stay for ever.
    pub(super) fn resting(&self, set: Bdd) -> Bdd {
        let stays = self.parts.iter().map(|part| part.bdd.substitute(&self.layout.to_now));
        let answered = self.pairs.iter().map(|pair| !&pair.request | &pair.response);
        stays.chain(answered).fold(set, |set, condition| set & condition)
    }

    pub(crate) fn successors(&self, set: &Bdd) -> Bdd {
        self.relation.successors(self.layout, set)
    }

    pub(crate) fn predecessors(&self, set: &Bdd) -> Bdd {
        self.relation.predecessors(self.layout, set)
    }
}

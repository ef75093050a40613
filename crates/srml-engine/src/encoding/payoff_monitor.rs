//! The monitors of all of one player's goals, taken together with its measure. They show its payoff.
//!
//! Each point has a *value*: the worths of the settling goals that hold there, plus the measure. The
//! payoff is the least value that recurs for ever, plus the worths of the other goals that are met.
//!
//! Many goals of one player usually exclude or imply each other, so few combinations of their
//! latches ever occur. Sets over all the other combinations too would be exponentially larger. So
//! everything here is cut down to the points that some run reaches.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Measure, ModuleId, Number, Payoff, Relation as Order};

use crate::circuit::word::{Arithmetic, Word};
use crate::encoding::layout::{Layout, next};
use crate::encoding::monitors::MonitorId;
use crate::encoding::persistence::Persistence;
use crate::encoding::relation::{Part, Relation, closure, cluster, top_first};
use crate::encoding::slots::PlayerBits;
use crate::encoding::symbolic_monitor::{Pair, SymbolicMonitor};
use crate::tuning::Tuning;

pub(crate) struct PayoffMonitor {
    player: ModuleId,
    /// The level of each of the player's latches, once.
    pub(crate) latches: Vec<u32>,
    /// Every point that a run can reach, and perhaps more. No step of a run leaves this set.
    pub(crate) possible: Bdd,
    /// The updates of the latches at the possible points.
    pub(crate) parts: Vec<Part>,
    /// The goals that do not settle, with their worths.
    pub(crate) recurring: Vec<(MonitorId, Payoff)>,
    /// Whether every run changes the value only finitely often.
    pub(crate) settles: bool,
    /// For each sum of the worths of the settling goals, the possible points that show it.
    sums: BTreeMap<Payoff, Bdd>,
    /// The measure, or 0 for a player who has none.
    measure: Word<Bdd>,
    /// The possible points after which the value never changes, as far as the monitors show this.
    decided: Bdd,
    foretelling: OnceCell<Foretelling>,
}

/// What makes a run's score foretell the least value that recurs.
pub(crate) struct Foretelling {
    /// A run has these pairs accepted just if its score does.
    pub(crate) pairs: Vec<Pair>,
    /// The possible points at which the value is as the score foretells, or may still change.
    pub(crate) hopeful: Bdd,
}

impl PayoffMonitor {
    /// `goals` has the monitors that show the player's payoff.
    pub(super) fn new(
        persistence: Persistence,
        tuning: &Tuning,
        player: ModuleId,
        goals: &IndexMap<MonitorId, &SymbolicMonitor>,
        measure: Option<&Measure>,
    ) -> PayoffMonitor {
        let _span = tracing::info_span!("payoff_monitor").entered();
        let layout = persistence.layout;
        let (manager, scale) = (&layout.manager, &layout.players[player].scale);
        let latches = goals.values().flat_map(|it| it.bits()).unique().collect_vec();
        let (possible, parts) = explored(persistence, tuning, goals, &latches);

        let mut settling = Vec::from_iter(
            scale
                .settling
                .iter()
                .map(|(id, signal, worth)| (goals[id].set(layout, *signal), *worth)),
        );
        let is_decided = |(id, ..): &(MonitorId, _, _)| {
            possible.minus(&(goals[id].hopeful(layout, false) & goals[id].hopeful(layout, true)))
        };
        let mut decided = manager.all(scale.settling.iter().map(is_decided));
        let mut recurring = scale.recurring.clone();
        let read = scale.memoryless.iter().flat_map(|(id, _)| goals[id].variables());
        if !scale.memoryless.is_empty() && persistence.settle(read.collect()) {
            tracing::debug!(name: "settled_goals", "goals settle because their variables do");
            settling.extend(
                scale
                    .memoryless
                    .iter()
                    .map(|(id, worth)| (goals[id].accepting_ends(layout), *worth)),
            );
            decided = manager.constant(false);
        } else {
            recurring.extend(&scale.memoryless);
        }
        let sums = by_sum(
            possible.clone(),
            settling.into_iter().map(|(set, worth)| (set & &possible, worth)),
        );

        let (mut word, mut settles) = (Word::constant(0), true);
        if let Some(Measure { term, low, high }) = measure {
            (word, settles) =
                (layout.circuit.term(term).value, persistence.settle(term.variables()));
            if low == high {
                word = Word::constant((*low).into());
            }
            decided = manager.constant(false);
        }
        PayoffMonitor {
            player,
            latches,
            possible,
            parts,
            recurring,
            settles,
            sums,
            measure: word,
            decided,
            foretelling: OnceCell::new(),
        }
    }

    /// This relates every value to its digits, which is costly, so it is built only when it is used.
    pub(crate) fn foretelling(&self, layout: &Layout, reachable: &Bdd) -> &Foretelling {
        self.foretelling.get_or_init(|| {
            let agrees = self.against_score(layout, Order::Equal, reachable);
            let never = |request| Pair { request, response: layout.manager.constant(false) };
            let pairs = match self.settles {
                true => vec![never(reachable.minus(&agrees))],
                false => vec![
                    never(reachable.minus(&self.against_score(layout, Order::AtLeast, reachable))),
                    Pair { request: reachable.clone(), response: agrees.clone() },
                ],
            };
            let hopeful = match self.decided.is_false() {
                true => self.possible.clone(),
                false => self.possible.minus(&self.decided) | agrees,
            };
            Foretelling { pairs, hopeful }
        })
    }

    /// Each digit of the score, and the possible points whose value has it set.
    pub(super) fn score_digits(&self, layout: &Layout) -> Vec<(u32, Bdd)> {
        let (manager, PlayerBits { scale, digits, .. }) =
            (&layout.manager, &layout.players[self.player]);
        let above_low = manager.sum(&self.value(layout), &Word::constant((-scale.low).into()));
        let multiple = match scale.unit {
            1 => above_low,
            unit => manager.divided(&above_low, unit.into())[0].clone(),
        };
        digits.iter().copied().zip(manager.digits_from(&multiple, 0, digits.len())).collect()
    }

    /// The possible points whose value is at most this.
    pub(crate) fn at_most(&self, layout: &Layout, bound: Number) -> Bdd {
        let Word { low, high, .. } = self.measure;
        layout.manager.any(self.sums.iter().map(|(&sum, set)| {
            let rest = bound.saturating_sub(sum.into()).clamp(low - 1, high);
            set & layout.manager.compare(&self.measure, Order::AtMost, &Word::constant(rest))
        }))
    }

    /// The scores and possible points at which the value relates in this way to the one that the
    /// score foretells. Outside `care`, the result means nothing.
    pub(crate) fn against_score(&self, layout: &Layout, order: Order, care: &Bdd) -> Bdd {
        let (manager, bits) = (&layout.manager, &layout.players[self.player]);
        let digits = bits.digits.iter().map(|&it| layout.is_set(it)).collect_vec();
        let score = Word { low: 0, high: (1 << digits.len()) - 1, digits };
        let measure = Word {
            digits: self.measure.digits.iter().map(|it| it.simplified(care)).collect(),
            ..self.measure
        };
        manager.any(self.sums.iter().map(|(&sum, set)| {
            let mut value = manager.sum(&measure, &Word::constant((sum - bits.scale.low).into()));
            // Only a scale on which the measure is constant has a unit other than 1.
            if bits.scale.unit > 1 {
                value = Word::constant(value.low / Number::from(bits.scale.unit));
            }
            set & manager.compare(&value, order, &score)
        }))
    }

    /// The value at the possible points.
    pub(crate) fn value(&self, layout: &Layout) -> Word<Bdd> {
        let cases = self.sums.iter().map(|(&sum, set)| (set.clone(), Word::constant(sum.into())));
        layout.manager.sum(&layout.manager.one_of(&cases.collect_vec()), &self.measure)
    }
}

/// The possible points, and the updates of the latches there.
fn explored(
    Persistence { layout, arena, reachable, .. }: Persistence,
    tuning: &Tuning,
    goals: &IndexMap<MonitorId, &SymbolicMonitor>,
    latches: &[u32],
) -> (Bdd, Vec<Part>) {
    let parts = goals.values().flat_map(|it| it.parts(layout, tuning));
    let parts = parts.unique_by(|it| it.bdd.clone()).cloned().collect_vec();
    if goals.values().filter(|it| it.bits().next().is_some()).count() <= 1 {
        return (layout.manager.constant(true), parts);
    }
    let bits = [&arena.bits[..], latches].concat();
    let relation = Relation::new(layout, &[&parts[..], &arena.round].concat(), &bits);
    let start = layout.cube(&layout.origin(), latches) & &arena.start;
    let reached = closure(start, reachable, |it| relation.successors(layout, it));
    // Often the latches alone tell which points are possible, which makes far smaller sets.
    let by_latches =
        reached.exists(&layout.manager.variable_set(layout.variables.iter().flatten().copied()));
    let is_closed = relation.successors(layout, &(&by_latches & reachable)).is_subset(&by_latches);
    let possible = if is_closed { by_latches } else { reached.simplified(reachable) };
    let updates = goals.values().flat_map(|it| it.updates(layout)).unique_by(|it| it.0);
    let part =
        |(level, value)| (level, Part::new(layout.is_set(next(level)).iff(&value) & &possible));
    let parts = cluster(top_first(updates.map(part)), tuning);
    (possible, parts)
}

/// Splits a set by the sum of the worths of the goals that hold at a point.
pub(crate) fn by_sum(
    whole: Bdd,
    goals: impl Iterator<Item = (Bdd, Payoff)>,
) -> BTreeMap<Payoff, Bdd> {
    let mut sums = BTreeMap::from([(0, whole)]);
    for (holds, worth) in goals {
        for (sum, set) in std::mem::take(&mut sums) {
            let with = &set & &holds;
            let without = if with.is_false() { set } else { set.minus(&with) };
            for (sum, set) in
                [(sum + worth, with), (sum, without)].into_iter().filter(|it| !it.1.is_false())
            {
                sums.entry(sum).and_modify(|it| *it |= &set).or_insert(set);
            }
        }
    }
    sums
}

//! Places for bits. Each bit first gets a *slot* near some variable. Once all are known, the
//! slots are sorted and replaced by levels.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::{LatchKind, Streett};
use srml_bdd::Manager;
use srml_model::{Game, IndexVec, Measure, ModuleId, Term, VarId, VarRange};

use crate::encoding::anchors::{Anchors, TOP};
use crate::encoding::monitors::{MonitorId, Monitors};
use crate::encoding::order::VariableOrder;
use crate::encoding::sampling::MANY_GOALS;
use crate::encoding::scale::Scale;

pub(crate) struct MonitorBits {
    /// The level of each latch. Monitors that share a latch share its level.
    pub(super) latches: Vec<u32>,
    /// The frozen bits for the choices of the monitor's Streett condition: at index 0 those for
    /// making the formula false, and at index 1 those for making it true.
    pub(crate) choices: [Vec<u32>; 2],
    /// The frozen bit that says whether the monitor's formula holds. It lies just above what the
    /// monitor's sets read.
    pub(crate) wins: u32,
    /// The frozen bit that says whether nothing at all is asked for the player.
    pub(crate) excused: u32,
}

impl MonitorBits {
    pub(super) fn all(&self) -> impl Iterator<Item = &u32> {
        [&self.excused, &self.wins]
            .into_iter()
            .chain(self.choices.iter().flatten())
            .chain(&self.latches)
    }
}

/// A player's frozen bits.
pub(crate) struct PlayerBits {
    pub(super) scale: Scale,
    /// The sum of its settling goals and its measure on that scale, least significant digit first.
    pub(super) digits: Vec<u32>,
    /// Whether it belongs to the coalition that deviates.
    pub(crate) member: u32,
    /// Whether it may join that coalition.
    pub(crate) permit: u32,
}

/// The running sums of at most this many players lie on top, with their digits interleaved. Such sums
/// depend on each other, since they come from the same moves.
const MOST_SUMS_ON_TOP: usize = 3;

/// The slots of all bits but those of the variables. Bits at one place keep the order of their
/// requests, so each player's are requested together. `scales` is empty in a game without scores.
pub(super) fn monitor_slots(
    game: &Game,
    order: &VariableOrder,
    monitors: &Monitors,
    scales: Vec<Scale>,
    position_of: &IndexVec<VarId, usize>,
    slots: &mut Slots,
) -> (IndexVec<MonitorId, MonitorBits>, IndexVec<ModuleId, PlayerBits>) {
    let own = |owner: Option<ModuleId>| {
        owner.map_or(VarRange::new(0..0), |it| game.modules[it].variables)
    };
    let stays_close =
        |&player: &ModuleId| !monitors.goals_go_on_top || monitors.goals[player].len() < MANY_GOALS;
    let anchors: IndexVec<MonitorId, Anchors> = monitors
        .each
        .iter()
        .zip(&monitors.owners)
        .map(|(monitor, &owner)| {
            Anchors::new(monitor, own(owner.filter(stays_close)), order, position_of)
        })
        .collect();
    let has_sum = |player| monitors.has_running_sum(player);
    let sums_go_on_top = game.players().filter(|&it| has_sum(it)).count() <= MOST_SUMS_ON_TOP;
    let top_of = |player: ModuleId| {
        let latches = monitors.paying[player].iter().flat_map(|it| &anchors[it.0].latches);
        let variables = own(Some(player)).iter().map(|it| position_of[it]);
        let top = latches.copied().filter(|&it| it > TOP).chain(variables).min();
        top.filter(|_| !sums_go_on_top || !has_sum(player)).unwrap_or(TOP)
    };
    let (mut bits, mut players, mut scales) = (Vec::new(), IndexVec::new(), scales.into_iter());
    // Goals and properties repeat each other's parts. With bits of their own, the copies would
    // make fixpoints range over all the ways in which they could disagree.
    let (mut shared, mut reused) = (FxHashMap::default(), FxHashMap::default());
    let by_owner = |&id: &MonitorId| (monitors.owners[id].is_none(), monitors.owners[id]);
    for id in monitors.each.indices().sorted_by_key(by_owner) {
        let monitor = &monitors.each[id];
        if let Some(player) = monitors.owners[id].filter(|&it| it == players.len())
            && let Some(scale) = scales.next()
        {
            let top = top_of(player);
            let [permit, member] = [(); 2].map(|()| slots.request(top, false));
            let place = |digit| match &game.modules[player].measure {
                Some(measure) => place_of_measure(measure, digit, position_of),
                None if has_sum(player) => (top, Row::Digit(Reverse(digit))),
                None => (top, Row::Above),
            };
            let digits = (0..scale.digits).rev().map(|it| slots.request_at(place(it), false));
            let mut digits = digits.collect_vec();
            digits.reverse();
            players.push(PlayerBits { scale, digits, member, permit });
        }
        let anchors = &anchors[id];
        let sets = monitor.criterion(true).acceptance.sets();
        let top = sets.into_iter().filter_map(|&it| anchors.top(it)).min();
        // No search has two properties, so those take turns in the same slots. `number` counts the
        // monitor's bits in the order of `MonitorBits::all`.
        let is_property = monitors.of_properties().contains(&id);
        let mut request = |number: usize, place: Place, changes: bool| match is_property {
            true => *reused
                .entry((number, place, changes))
                .or_insert_with(|| slots.request_at(place, changes)),
            false => slots.request_at(place, changes),
        };
        let above = |position: Option<usize>| (position.unwrap_or(TOP), Row::Above);
        let [excused, wins] = [0, 1].map(|number| request(number, above(top), false));
        let mut numbers = 2..;
        let choices = [false, true].map(|value| {
            let choices = Streett::new(&monitor.criterion(value).acceptance).choices;
            let numbered = choices.iter().zip(&mut numbers);
            numbered.map(|(&it, number)| request(number, above(anchors.top(it)), false)).collect()
        });
        let mut latches = vec![0; monitor.latches.len()];
        let summaries_first =
            monitor.latches.iter().enumerate().sorted_by_key(|it| it.1.kind != LatchKind::Summary);
        for (number, latch) in summaries_first {
            let owner = (latch.name >= monitors.shared_names).then_some(id);
            let place = || match latch.kind {
                LatchKind::OldDigit(var, digit) => (position_of[var], Row::Digit(Reverse(digit))),
                LatchKind::SumDigit(digit) => {
                    (monitors.owners[id].map_or(TOP, top_of), Row::Digit(Reverse(digit)))
                }
                LatchKind::Summary | LatchKind::Other => (anchors.latches[number], Row::Above),
            };
            let request = || request(numbers.start + number, place(), true);
            latches[number] = *shared.entry((owner, latch.name)).or_insert_with(request);
        }
        bits.push((id, MonitorBits { latches, choices, wins, excused }));
    }
    (bits.into_iter().sorted_by_key(|it| it.0).map(|it| it.1).collect(), players)
}

/// Where a digit of the score goes if the player has a measure. The digits of a sum follow from the
/// same digits of its operands and a few carries, so they are interleaved with those. Any other
/// value needs its whole operands, so it goes below them.
fn place_of_measure(
    measure: &Measure,
    digit: usize,
    position_of: &IndexVec<VarId, usize>,
) -> Place {
    let mut read = Vec::new();
    measure
        .term
        .visit_typed_variables(&mut |var, domain| read.push((domain.digits(), position_of[var])));
    match is_linear(&measure.term) {
        true => (read.into_iter().max().map_or(TOP, |it| it.1), Row::Digit(Reverse(digit))),
        false => (read.into_iter().map(|it| it.1).max().unwrap_or(TOP), Row::Below),
    }
}

/// Whether the term is one of a few sums of variables with constant factors.
fn is_linear(term: &Term) -> bool {
    match term {
        Term::Number(_)
        | Term::Symbol(_)
        | Term::Var(..)
        | Term::Next(..)
        | Term::Payoff(..)
        | Term::Truth(_) => true,
        Term::Negated(inner)
        | Term::Abs(inner)
        | Term::Quotient(inner, _)
        | Term::Remainder(inner, _) => is_linear(inner),
        Term::Sum(operands) | Term::Min(operands) | Term::Max(operands) => {
            operands.iter().all(is_linear)
        }
        Term::Product(factors) => {
            let varying = factors.iter().filter(|it| !matches!(it, Term::Number(_)));
            varying.at_most_one().is_ok_and(|it| it.is_none_or(is_linear))
        }
        Term::If(it) => is_linear(&it.1) && is_linear(&it.2),
        Term::Element(it) => {
            it.elements.iter().any(|(_, element)| matches!(element, Term::Var(..)))
        }
    }
}

/// Where a bit lies among those of one block of variables, from top to bottom.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Row {
    Above,
    /// With the digits that have this significance.
    Digit(Reverse<usize>),
    Below,
}

/// The position of a block, and a row in it.
pub(super) type Place = (usize, Row);

/// For each bit, its place and whether it changes.
#[derive(Default)]
pub(super) struct Slots(Vec<(Place, bool)>);

impl Slots {
    /// A slot just above a block.
    pub(super) fn request(&mut self, position: usize, changes: bool) -> u32 {
        self.request_at((position, Row::Above), changes)
    }

    pub(super) fn request_at(&mut self, place: Place, changes: bool) -> u32 {
        self.0.push((place, changes));
        self.0.len() as u32 - 1
    }

    /// Each slot and how many levels it needs, from top to bottom.
    pub(super) fn sequence(&self, order: &VariableOrder) -> Vec<(usize, usize)> {
        let by_position = || (0..self.0.len()).sorted_by_key(|&slot| self.0[slot].0).collect();
        let slots = order.sifted.clone().unwrap_or_else(by_position);
        slots.into_iter().map(|slot| (slot, 1 + usize::from(self.0[slot].1))).collect()
    }
}

/// The level of each slot, and the levels of those that change.
pub(super) fn allocate(manager: &Manager, sequence: &[(usize, usize)]) -> (Vec<u32>, Vec<u32>) {
    let mut free = manager.add_variables(sequence.iter().map(|it| it.1 as u32).sum());
    let (mut levels, mut changing) = (vec![0; sequence.len()], Vec::new());
    for &(slot, width) in sequence {
        levels[slot] = free;
        changing.extend((width > 1).then_some(free));
        free += width as u32;
    }
    (levels, changing)
}

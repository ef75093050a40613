//! Places for bits. Each bit first gets a *slot* just above some variable. Once all are known, the
//! slots are sorted and replaced by levels.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::Streett;
use srml_bdd::Manager;
use srml_model::{Game, IndexVec, ModuleId, VarId, VarRange};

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

/// A player's frozen bits.
pub(crate) struct PlayerBits {
    pub(crate) scale: Scale,
    /// The sum of its settling goals on that scale, least significant digit first.
    pub(super) digits: Vec<u32>,
    /// Whether it belongs to the coalition that deviates.
    pub(crate) member: u32,
    /// Whether it may join that coalition.
    pub(crate) permit: u32,
}

/// The slots of all bits but those of the variables. Bits at one position keep the order of their
/// requests, so each player's are requested together.
pub(super) fn monitor_slots(
    game: &Game,
    order: &VariableOrder,
    monitors: &Monitors,
    has_scores: bool,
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
    let (mut bits, mut players) = (Vec::new(), IndexVec::new());
    // Goals and properties repeat each other's parts. With bits of their own, the copies would
    // make fixpoints range over all the ways in which they could disagree.
    let mut shared = FxHashMap::default();
    let by_owner = |&id: &MonitorId| (monitors.owners[id].is_none(), monitors.owners[id]);
    for id in monitors.each.indices().sorted_by_key(by_owner) {
        let monitor = &monitors.each[id];
        if let Some(player) = monitors.owners[id].filter(|&it| has_scores && it == players.len()) {
            let latches = monitors.goals[player].iter().flat_map(|it| &anchors[it.0].latches);
            let variables = own(Some(player)).iter().map(|it| position_of[it]);
            let top = latches.copied().filter(|&it| it > TOP).chain(variables).min().unwrap_or(TOP);
            let scale = Scale::new(monitors, player);
            let [permit, member] = [(); 2].map(|()| slots.request(top, false));
            let mut digits = (0..scale.digits).map(|_| slots.request(top, false)).collect_vec();
            digits.reverse();
            players.push(PlayerBits { scale, digits, member, permit });
        }
        let anchors = &anchors[id];
        let sets = monitor.criterion(true).acceptance.sets();
        let top = sets.into_iter().filter_map(|&it| anchors.top(it)).min();
        let [excused, wins] = [(); 2].map(|()| slots.request(top.unwrap_or(TOP), false));
        let choices = [false, true].map(|value| {
            let choices = Streett::new(&monitor.criterion(value).acceptance).choices;
            choices.iter().map(|&it| slots.request(anchors.top(it).unwrap_or(TOP), false)).collect()
        });
        let mut latches = vec![0; monitor.latches.len()];
        let summaries_first =
            monitor.latches.iter().enumerate().sorted_by_key(|it| !it.1.is_summary);
        for (number, latch) in summaries_first {
            let owner = (latch.name >= monitors.shared_names).then_some(id);
            let request = || slots.request(anchors.latches[number], true);
            latches[number] = *shared.entry((owner, latch.name)).or_insert_with(request);
        }
        bits.push((id, MonitorBits { latches, choices, wins, excused }));
    }
    (bits.into_iter().sorted_by_key(|it| it.0).map(|it| it.1).collect(), players)
}

/// For each bit, its position and whether it changes.
#[derive(Default)]
pub(super) struct Slots(Vec<(usize, bool)>);

impl Slots {
    pub(super) fn request(&mut self, position: usize, changes: bool) -> u32 {
        self.0.push((position, changes));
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

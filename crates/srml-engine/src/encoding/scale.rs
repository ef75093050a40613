//! How the goals and the measure of a player add up.
//!
//! A goal *settles* if its truth shows from some step on. A player may have many of these, such as
//! one for each price, so a run's *score* holds only their sum, in binary. A measure is part of
//! that sum.

use srml_automata::Signal;
use srml_model::{Game, ModuleId, Payoff, common_divisor};

use crate::encoding::monitors::{MonitorId, Monitors};
use crate::tuning::Tuning;

/// Every value of the sum is `low` plus a multiple of `unit`.
pub(crate) struct Scale {
    /// The goals that settle in every game, each with the signal that shows its truth.
    pub(super) settling: Vec<(MonitorId, Signal, Payoff)>,
    /// Goals such as `F G p`, which settle if the variables that they read do. The scale has room
    /// for them.
    pub(super) memoryless: Vec<(MonitorId, Payoff)>,
    /// The other goals that are worth anything.
    pub(super) recurring: Vec<(MonitorId, Payoff)>,
    pub(super) low: Payoff,
    pub(super) unit: Payoff,
    /// How many binary digits the multiple has.
    pub(super) digits: usize,
}

impl Scale {
    pub(super) fn new(
        game: &Game,
        monitors: &Monitors,
        player: ModuleId,
        tuning: &Tuning,
    ) -> Scale {
        let (mut settling, mut recurring) = (Vec::new(), Vec::new());
        for &(id, worth) in monitors.paying[player].iter().filter(|it| it.1 != 0) {
            match monitors.each[id].settling_signal() {
                Some(signal) => settling.push((id, signal, worth)),
                None => recurring.push((id, worth)),
            }
        }
        let is_memoryless = |&(id, _): &(MonitorId, Payoff)| monitors.each[id].latches.is_empty();
        let mut memoryless = Vec::new();
        if recurring.iter().filter(|it| is_memoryless(it)).count() >= tuning.settled_goals {
            (memoryless, recurring) = recurring.into_iter().partition(is_memoryless);
        }
        let worths = settling.iter().map(|it| it.2).chain(memoryless.iter().map(|it| it.1));
        let (least, most) =
            game.modules[player].measure.as_ref().map_or((0, 0), |it| (it.low, it.high));
        let unit =
            worths.clone().map(Payoff::abs).fold((least < most).into(), common_divisor).max(1);
        let span = worths.clone().map(Payoff::abs).sum::<Payoff>() + (most - least);
        let digits = (Payoff::BITS - (span / unit).leading_zeros()) as usize;
        let low = worths.map(|it| it.min(0)).sum::<Payoff>() + least;
        Scale { settling, memoryless, recurring, low, unit, digits }
    }
}

//! A run together with the values that the latches of some players' goals have along it. This says which
//! point of a punishment game each step of the run is at.

use indexmap::IndexSet;
use srml_model::{ModuleId, Run, State};

use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;

/// The values of the latches of some players, in file order.
pub(crate) type Latches = Vec<(ModuleId, Vec<bool>)>;

pub(crate) struct MonitoredRun<'a> {
    symbolic: &'a SymbolicGame<'a>,
    pub(crate) run: &'a Run,
    /// For each step, the values with which the latches read the result of that step. The run is
    /// unrolled until these values repeat too, and the step after the last one is `repeat_from`.
    pub(crate) latches: Vec<Latches>,
    repeat_from: usize,
}

impl<'a> MonitoredRun<'a> {
    pub(crate) fn new(symbolic: &'a SymbolicGame, run: &'a Run, players: &[ModuleId]) -> Self {
        let (mut seen, mut current) = (IndexSet::new(), (None, start(symbolic, players)));
        let repeat_from = loop {
            symbolic.manager.stop_if_asked();
            let (step, is_new) = seen.insert_full(current);
            if !is_new {
                break step;
            }
            current = (Some(run.position(step)), read(symbolic, &seen[step].1, run.at(step)));
        };
        MonitoredRun {
            symbolic,
            run,
            latches: seen.into_iter().map(|(_, it)| it).collect(),
            repeat_from,
        }
    }

    pub(crate) fn after(&self, step: usize) -> usize {
        if step + 1 < self.latches.len() { step + 1 } else { self.repeat_from }
    }

    /// The point from which the move of a step is made.
    pub(crate) fn point_before(&self, step: usize) -> Point {
        match step.checked_sub(1) {
            Some(last) => point(self.symbolic, self.run.at(last), &self.latches[last]),
            None => self.symbolic.layout.origin(),
        }
    }

    /// One of the steps for which `chance` finds a way to deviate, together with that way. If there are
    /// only finitely many such steps, it is the last, since that is closest to the moment that decides
    /// the goals. Otherwise it is the first.
    pub(crate) fn most_instructive_step<T>(
        &self,
        chance: impl Fn(usize) -> Option<T>,
    ) -> Option<(usize, T)> {
        let mut chances = (0..self.latches.len()).filter_map(|step| Some((step, chance(step)?)));
        let last = chances.next_back()?;
        if last.0 < self.repeat_from { Some(last) } else { chances.next().or(Some(last)) }
    }
}

/// The latches of some players before the first state.
pub(crate) fn start(symbolic: &SymbolicGame, players: &[ModuleId]) -> Latches {
    let of = |player| symbolic.monitors.of_player(player).flat_map(|it| it.start()).collect();
    players.iter().map(|&it| (it, of(it))).collect()
}

/// The latches after one more state.
pub(crate) fn read(symbolic: &SymbolicGame, latches: &Latches, state: &State) -> Latches {
    let advanced = |(player, values): &(ModuleId, Vec<bool>)| {
        let mut after = Vec::new();
        for monitor in symbolic.monitors.of_player(*player) {
            after.extend(monitor.read(&values[after.len()..][..monitor.latches.len()], state));
        }
        (*player, after)
    };
    latches.iter().map(advanced).collect()
}

pub(crate) fn point(symbolic: &SymbolicGame, state: &State, latches: &Latches) -> Point {
    let mut point = symbolic.layout.point(state);
    latches.iter().for_each(|(player, values)| symbolic.set_latches(&mut point, *player, values));
    point
}

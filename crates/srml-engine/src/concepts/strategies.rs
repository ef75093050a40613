//! The strategies behind a run: follow it, and punish the losers who leave it.

use itertools::Itertools;
use srml_model::{ModuleId, Ordinal, Payoffs, Run, State, Trace};

use crate::concepts::monitored_run::{self, Latches, MonitoredRun};
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;

/// How a concept answers the players who leave an equilibrium's run.
pub(crate) trait Punisher {
    /// The others' next joint move, and their memory afterwards. The move keeps some deviator from
    /// getting more than its part of `payoffs`. Of all such moves, it is the one closest to `near`.
    fn punish(
        &self,
        payoffs: &Payoffs,
        deviators: &[ModuleId],
        point: Point,
        near: &State,
        memory: &[usize],
    ) -> (State, Vec<usize>);
}

/// All that the strategies remember about the play so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum StrategyState {
    /// About to make this step of the run.
    OnRun(usize),
    /// `deviators` have left the run. The latches are about to read `state`, and `memory` belongs
    /// to the punishing strategy.
    Punishing { deviators: Vec<ModuleId>, state: State, latches: Latches, memory: Vec<usize> },
}

impl StrategyState {
    pub(crate) fn deviators(&self) -> &[ModuleId] {
        match self {
            Self::OnRun(_) => &[],
            Self::Punishing { deviators, .. } => deviators,
        }
    }
}

/// The joint move that the strategies prescribe. A deviator's part of it is arbitrary.
pub(crate) struct Advice {
    pub(crate) chosen: State,
    memory: Vec<usize>,
}

pub(crate) struct Strategies<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    punisher: Option<&'a dyn Punisher>,
    payoffs: &'a Payoffs,
    /// The players whose departures are answered: the losers, if there is a punisher.
    pub(crate) watched: Vec<ModuleId>,
    /// How many of them may depart together.
    pub(crate) most: usize,
    monitored: MonitoredRun<'a>,
}

impl<'a> Strategies<'a> {
    pub(crate) fn new(
        symbolic: &'a SymbolicGame,
        trace: &'a Trace,
        punisher: Option<&'a dyn Punisher>,
        most: usize,
    ) -> Self {
        let watched = if punisher.is_some() { symbolic.game.losers(trace) } else { Vec::new() };
        let monitored = MonitoredRun::new(symbolic, &trace.run, &watched);
        Strategies { symbolic, punisher, payoffs: &trace.payoffs, watched, most, monitored }
    }

    pub(crate) fn run(&self) -> &Run {
        self.monitored.run
    }

    pub(crate) fn can_punish(&self) -> bool {
        self.punisher.is_some()
    }

    /// The game state from which the next move is made, or `None` before `init`.
    pub(crate) fn before<'s>(&'s self, current: &'s StrategyState) -> Option<&'s State> {
        match current {
            StrategyState::OnRun(step) => self.monitored.run.before(*step),
            StrategyState::Punishing { state, .. } => Some(state),
        }
    }

    pub(crate) fn advise(&self, current: &StrategyState) -> Advice {
        let (chosen, memory) = match current {
            StrategyState::OnRun(step) => (self.monitored.run.at(*step).clone(), Vec::new()),
            StrategyState::Punishing { deviators, state, latches, memory } => {
                let punisher = self.punisher.expect("only watched players depart");
                punisher.punish(
                    self.payoffs,
                    deviators,
                    monitored_run::point(self.symbolic, state, latches),
                    state,
                    memory,
                )
            }
        };
        Advice { chosen, memory }
    }

    /// The game state and the strategies' state after some watched players make these moves, and
    /// the others follow the advice.
    pub(crate) fn respond(
        &self,
        current: &StrategyState,
        advice: &Advice,
        moves: &[(ModuleId, &[Ordinal])],
    ) -> (State, StrategyState) {
        let game = self.symbolic.game;
        let mut chosen = advice.chosen.clone();
        moves.iter().for_each(|&(player, values)| game.set(&mut chosen, player, values));
        let state = game.step(self.before(current), chosen);
        let departing = moves
            .iter()
            .filter(|it| it.1 != game.modules[it.0].values(&advice.chosen))
            .map(|it| it.0);
        let deviators =
            departing.chain(current.deviators().iter().copied()).sorted().dedup().collect_vec();
        let latches = match current {
            StrategyState::OnRun(step) if deviators.is_empty() => {
                return (state, StrategyState::OnRun(self.monitored.after(*step)));
            }
            StrategyState::OnRun(step) => {
                // If nobody else can join, the others' goals no longer matter.
                let matters = |it: &&(ModuleId, _)| self.most > 1 || deviators.contains(&it.0);
                self.monitored.latches[*step].iter().filter(matters).cloned().collect()
            }
            StrategyState::Punishing { state, latches, .. } => {
                monitored_run::read(self.symbolic, latches, state)
            }
        };
        (
            state.clone(),
            StrategyState::Punishing { deviators, state, latches, memory: advice.memory.clone() },
        )
    }
}

//! The strategies behind a run: follow it, and punish the players who leave it.

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Ordinal, Payoff, Payoffs, Run, State, Trace};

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

/// How a subgame-perfect equilibrium answers a deviation: with an equilibrium of the subgame that holds
/// the deviator to its floor. Every player has a move in that, and a deviation from it is answered in turn.
pub(crate) trait CrediblePunisher {
    /// The equilibrium that starts at a point to which the player has deviated. `earlier` is the plan that
    /// it has left alone, unless that was the first run.
    fn promise(&self, deviator: ModuleId, point: Point, earlier: Option<&Plan>) -> Promise;

    /// The next joint move under a promise, as close to `near` as it can be.
    fn plan(&self, promise: &Promise, point: Point, near: &State) -> (State, Plan);
}

/// The equilibrium of a subgame that the players are following. It is empty once the game has ended.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Promise {
    /// The values of the bits of its score.
    pub(crate) score: Vec<bool>,
    /// In a game that may go on for ever: who is being punished, and to which payoff it is held.
    pub(crate) punished: Option<(ModuleId, Payoff)>,
    /// Whether the promise has been made at this very point.
    pub(crate) is_new: bool,
    pub(crate) memory: Vec<usize>,
}

/// What follows a joint move under a promise.
#[derive(Default)]
pub(crate) struct Plan {
    /// The promise at the next point, if nobody deviates.
    pub(crate) promise: Promise,
    /// The set in which the next point and promise must lie if the punished player deviates.
    pub(crate) aim: Option<Bdd>,
}

/// What the strategies do about a deviation.
#[derive(Clone, Copy)]
pub(crate) enum Response<'a> {
    Nothing,
    /// They punish up to this many losers, and give those no more advice.
    Punishment(&'a dyn Punisher, usize),
    CrediblePunishment(&'a dyn CrediblePunisher),
}

/// All that the strategies remember about the play so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum StrategyState {
    /// About to make this step of the run.
    OnRun(usize),
    /// `deviators` have left the run. The latches are about to read `state`, and `memory` belongs
    /// to the punishing strategy.
    Punishing { deviators: Vec<ModuleId>, state: State, latches: Latches, memory: Vec<usize> },
    /// Someone has deviated, and all players now follow an equilibrium of that subgame.
    InSubgame { state: State, latches: Latches, promise: Promise },
}

impl StrategyState {
    /// The players for whom the strategies have no move.
    pub(crate) fn deviators(&self) -> &[ModuleId] {
        match self {
            Self::OnRun(_) | Self::InSubgame { .. } => &[],
            Self::Punishing { deviators, .. } => deviators,
        }
    }
}

/// The joint move that the strategies prescribe. A deviator's part of it is arbitrary.
pub(crate) struct Advice {
    pub(crate) chosen: State,
    memory: Vec<usize>,
    plan: Option<Plan>,
}

pub(crate) struct Strategies<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) response: Response<'a>,
    payoffs: &'a Payoffs,
    /// The players whose departures are answered.
    pub(crate) watched: Vec<ModuleId>,
    /// How many of them may depart together.
    pub(crate) most: usize,
    monitored: MonitoredRun<'a>,
}

impl<'a> Strategies<'a> {
    pub(crate) fn new(
        symbolic: &'a SymbolicGame,
        trace: &'a Trace,
        response: Response<'a>,
    ) -> Self {
        let (watched, most) = match response {
            Response::Nothing => (Vec::new(), 0),
            Response::Punishment(_, most) => (symbolic.game.losers(trace), most),
            Response::CrediblePunishment(_) => (symbolic.game.players().collect(), usize::MAX),
        };
        let monitored = MonitoredRun::new(symbolic, &trace.run, &watched);
        Strategies { symbolic, response, payoffs: &trace.payoffs, watched, most, monitored }
    }

    pub(crate) fn run(&self) -> &Run {
        self.monitored.run
    }

    /// The game state from which the next move is made, or `None` before `init`.
    pub(crate) fn before<'s>(&'s self, current: &'s StrategyState) -> Option<&'s State> {
        match current {
            StrategyState::OnRun(step) => self.monitored.run.before(*step),
            StrategyState::Punishing { state, .. } | StrategyState::InSubgame { state, .. } => {
                Some(state)
            }
        }
    }

    pub(crate) fn advise(&self, current: &StrategyState) -> Advice {
        let point = |state, latches| monitored_run::point(self.symbolic, state, latches);
        match current {
            StrategyState::OnRun(step) => {
                Advice { chosen: self.run().at(*step).clone(), memory: Vec::new(), plan: None }
            }
            StrategyState::Punishing { deviators, state, latches, memory } => {
                let Response::Punishment(punisher, _) = self.response else {
                    unreachable!("only that response leads to this state")
                };
                let (chosen, memory) =
                    punisher.punish(self.payoffs, deviators, point(state, latches), state, memory);
                Advice { chosen, memory, plan: None }
            }
            StrategyState::InSubgame { state, latches, promise } => {
                let Response::CrediblePunishment(punisher) = self.response else {
                    unreachable!("only that response leads to this state")
                };
                let (chosen, plan) = punisher.plan(promise, point(state, latches), state);
                Advice { chosen, memory: Vec::new(), plan: Some(plan) }
            }
        }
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
            StrategyState::Punishing { state, latches, .. }
            | StrategyState::InSubgame { state, latches, .. } => {
                monitored_run::read(self.symbolic, latches, state)
            }
        };
        let next = match self.response {
            Response::Nothing | Response::Punishment(..) => {
                let memory = advice.memory.clone();
                StrategyState::Punishing { deviators, state: state.clone(), latches, memory }
            }
            // If several players deviate at once, no single one has gained by it, so any answer will do.
            Response::CrediblePunishment(punisher) => {
                let (point, plan) =
                    (monitored_run::point(self.symbolic, &state, &latches), &advice.plan);
                let promise = match (deviators.first(), plan) {
                    (None, Some(plan)) => plan.promise.clone(),
                    (Some(&deviator), _) => {
                        let left_alone = plan.as_ref().filter(|_| deviators.len() == 1);
                        punisher.promise(deviator, point, left_alone)
                    }
                    (None, None) => unreachable!("the play is still on the run"),
                };
                StrategyState::InSubgame { state: state.clone(), latches, promise }
            }
        };
        (state, next)
    }
}

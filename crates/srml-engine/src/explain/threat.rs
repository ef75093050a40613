//! Explains why a Nash equilibrium is not subgame perfect: a player gains by leaving it unless it is
//! punished, and one of the punishers would rather not go through with that.

use std::cmp::Ordering;

use indexmap::IndexSet;
use itertools::Itertools;
use srml_model::{Deviation, EmptyThreat, ModuleId, Ordinal, Run, Trace};

use crate::concepts::equilibria::{Equilibria, Solver};
use crate::concepts::floors::Among;
use crate::concepts::monitored_run::{self, MonitoredRun};
use crate::concepts::nash::punishment::Threshold;
use crate::concepts::play::LONGEST_PLAY;
use crate::concepts::replay::replayed;
use crate::concepts::spe::subgames::SubgamePerfect;
use crate::concepts::strategies::{CrediblePunisher, Response, Strategies, StrategyState};

/// The game must have a subgame-perfect equilibrium, and the run must be that of a Nash equilibrium only.
pub(crate) fn empty_threat(solver: &Solver, equilibrium: &Trace) -> Option<EmptyThreat> {
    let _span = tracing::info_span!("empty_threat").entered();
    let (symbolic, perfect) = (&solver.symbolic, solver.equilibria().subgame_perfect);
    let (players, floors) = (symbolic.game.players().collect_vec(), perfect.floors());
    let tempted = floors.gainful_moves(symbolic, equilibrium, &players).next();
    let tempted @ (first_step, deviator, _) = &tempted.expect("the run is not subgame perfect");
    let deviation = perfect.answered_credibly(equilibrium, tempted.clone())?;
    let Some(punishment) = punishment(&solver.nash_equilibria(), &perfect, equilibrium, tempted)
    else {
        return Some(EmptyThreat { deviation, refusal: None });
    };

    // A bystander may have a better move too. The threat hangs on one whose better move frees the deviator.
    let threshold = Threshold::Payoff(equilibrium.payoffs[*deviator]);
    let held = solver.nash().punishment(*deviator, threshold);
    let monitored = MonitoredRun::new(symbolic, &punishment.run, &[*deviator]);
    let frees_the_deviator = |(step, player, values): &(usize, ModuleId, Vec<Ordinal>)| {
        let (run, unrolled) = (&punishment.run, (0..*step).fold(0, |it, _| monitored.after(it)));
        let state = symbolic.game.deviate(run.before(*step), run.at(*step), *player, values);
        !held.region().holds(&monitored_run::point(symbolic, &state, &monitored.latches[unrolled]))
    };
    let punishers = players.iter().copied().filter(|it| it != deviator).collect_vec();
    let refusals =
        floors.gainful_moves(symbolic, &punishment, &punishers).filter(|it| it.0 > *first_step);
    let refusal = refusals.find_or_first(frees_the_deviator).and_then(|refusal| {
        let history = Some(refusal.0);
        Some(Deviation { history, ..perfect.answered_credibly(&punishment, refusal)? })
    });
    Some(EmptyThreat { deviation, refusal })
}

/// The run on which a player makes a move at some step, and the others punish it as the Nash equilibrium
/// says. The player heads for its highest floor, so that it is not itself to blame for the result. Once that
/// floor is low enough, subgame-perfect strategies take over, so that only the needed threat is not credible.
fn punishment(
    nash: &Equilibria,
    perfect: &SubgamePerfect,
    equilibrium: &Trace,
    (first_step, deviator, first_move): &(usize, ModuleId, Vec<Ordinal>),
) -> Option<Trace> {
    let (symbolic, floors) = (perfect.symbolic, perfect.floors());
    let (game, mut strategies) = (symbolic.game, nash.strategies(equilibrium));
    let mut latches = monitored_run::start(symbolic, &game.players().collect_vec());
    let (mut current, mut point) = (StrategyState::OnRun(0), symbolic.layout.origin());
    let (mut states, mut visited) = (Vec::new(), IndexSet::new());
    for step in 0..LONGEST_PLAY {
        symbolic.manager.stop_if_asked();
        if step > *first_step
            && let (index, false) = visited.insert_full((current.clone(), point.clone()))
        {
            let run = Run { states, loop_start: first_step + 1 + index };
            return Some(replayed(game, run.rolled_up()));
        }
        let (advice, is_credible) =
            (strategies.advise(&current), matches!(current, StrategyState::InSubgame { .. }));
        let best = floors.best_move(symbolic, *deviator, point, &advice.chosen, Among::AllMoves);
        let (own, is_held) = match step.cmp(first_step) {
            Ordering::Equal => (Some(first_move.clone()), false),
            Ordering::Greater if !is_credible => {
                let is_held = best
                    .as_ref()
                    .is_some_and(|it| it.floor <= equilibrium.payoffs[*deviator].into());
                (best.map(|it| it.values), is_held)
            }
            Ordering::Less | Ordering::Greater => (None, false),
        };
        let moves = Vec::from_iter(own.as_deref().map(|it| (*deviator, it)));
        let (state, next) = strategies.respond(&current, &advice, &moves);
        (point, current) = (monitored_run::point(symbolic, &state, &latches), next);
        if is_held {
            let promise = perfect.promise(*deviator, point.clone(), None);
            current = StrategyState::InSubgame {
                state: state.clone(),
                latches: latches.clone(),
                promise,
            };
            strategies =
                Strategies::new(symbolic, equilibrium, Response::CrediblePunishment(perfect));
        }
        latches = monitored_run::read(symbolic, &latches, &state);
        states.push(state);
    }
    None
}

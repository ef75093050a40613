//! The strategies behind a run: follow it, and punish the first loser who leaves it.

use indexmap::IndexSet;
use srml_model::{Play, Run, State, Trace};

use crate::layout::Point;
use crate::solver::Solver;

/// A play is followed for at most this many steps in search of its loop.
const LONGEST_PLAY: usize = 100_000;

/// All that the strategies remember.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// About to make this step of the run.
    OnRun(usize),
    Punishing {
        player: usize,
        state: State,
        goal_states: Vec<usize>,
        memory: Vec<usize>,
    },
}

/// The prescribed joint move at a place. A punished player's part is arbitrary.
pub(crate) struct Advice {
    pub(crate) chosen: State,
    memory: Vec<usize>,
}

pub(crate) struct Profile<'a> {
    pub(crate) solver: &'a Solver<'a>,
    run: &'a Run,
    pub(crate) losers: Vec<usize>,
    /// For each step and loser, the goal's automaton states that read the step's result. The run is
    /// unrolled until these repeat too; after the last step comes `repeat_from`.
    goal_states: Vec<Vec<Vec<usize>>>,
    repeat_from: usize,
}

impl<'a> Profile<'a> {
    pub(crate) fn new(solver: &'a Solver, trace: &'a Trace) -> Self {
        let (run, losers) = (&trace.run, solver.game.losers(trace));
        let mut seen = IndexSet::new();
        let mut current =
            (None, losers.iter().map(|&it| solver.monitor(it).start()).collect::<Vec<_>>());
        let repeat_from = loop {
            solver.manager.stop_if_asked();
            let (step, is_new) = seen.insert_full(current);
            if !is_new {
                break step;
            }
            let each = losers.iter().zip(&seen[step].1);
            let read =
                each.map(|(&loser, states)| solver.monitor(loser).read(states, run.at(step)));
            current = (Some(run.position(step)), read.collect());
        };
        let goal_states = seen.into_iter().map(|(_, states)| states).collect();
        Profile { solver, run, losers, goal_states, repeat_from }
    }

    /// The state from which the move at a place is made.
    pub(crate) fn before<'s>(&'s self, place: &'s Place) -> Option<&'s State> {
        match place {
            Place::OnRun(step) => self.run.before(*step),
            Place::Punishing { state, .. } => Some(state),
        }
    }

    pub(crate) fn advise(&self, place: &Place) -> Advice {
        let (chosen, memory) = match place {
            Place::OnRun(step) => (self.run.at(*step).clone(), Vec::new()),
            Place::Punishing { player, state, goal_states, memory } => {
                self.solver.punishment(*player).punish(self.solver, state, goal_states, memory)
            }
        };
        Advice { chosen, memory }
    }

    /// The place after everyone has followed the run at `step`.
    pub(crate) fn after(&self, step: usize) -> Place {
        Place::OnRun(if step + 1 < self.goal_states.len() { step + 1 } else { self.repeat_from })
    }

    /// The state and the place after a loser plays `values` and the others follow the advice.
    pub(crate) fn respond(
        &self,
        place: &Place,
        advice: &Advice,
        player: usize,
        values: &[bool],
    ) -> (State, Place) {
        let state = self.solver.game.deviate(self.before(place), &advice.chosen, player, values);
        let goal_states = match place {
            Place::OnRun(step) if state == advice.chosen => return (state, self.after(*step)),
            Place::OnRun(step) => {
                self.goal_states[*step][self.losers.partition_point(|&it| it < player)].clone()
            }
            Place::Punishing { state, goal_states, .. } => {
                self.solver.monitor(player).read(goal_states, state)
            }
        };
        (
            state.clone(),
            Place::Punishing { player, state, goal_states, memory: advice.memory.clone() },
        )
    }

    /// A step at which a loser can leave the run for a point where it cannot be punished. If its
    /// chances come to an end this is the last, which shows best what matters; otherwise the first.
    pub(crate) fn profitable_deviation(&self, player: usize) -> Option<(usize, Point)> {
        let Solver { game, layout, manager, .. } = self.solver;
        let region = self.solver.punishment(player).region();
        let mut chances = (0..self.goal_states.len()).filter_map(|step| {
            manager.stop_if_asked();
            let place = Place::OnRun(step);
            let advice = self.advise(&place);
            game.moves(player, self.before(&place)).into_iter().find_map(|choice| {
                let (_, next) = self.respond(&place, &advice, player, &choice.values);
                let Place::Punishing { state, goal_states, .. } = next else { return None };
                let point = layout.point(&state, player, &goal_states);
                (!region.holds(&point)).then_some((step, point))
            })
        });
        let last = chances.next_back()?;
        if last.0 < self.repeat_from { Some(last) } else { chances.next().or(Some(last)) }
    }

    /// The player follows the run before `first_step`, and then makes the given moves.
    pub(crate) fn play(
        &self,
        player: usize,
        first_step: usize,
        moves: &[Vec<bool>],
    ) -> Result<Play, String> {
        let game = self.solver.game;
        if !self.losers.contains(&player) {
            return Err("only a player who loses the run has a reason to leave it".into());
        }
        let next_step = first_step.saturating_add(moves.len());
        let (mut place, mut states) = (Place::OnRun(0), Vec::new());
        let (mut deviated_at, mut last_command, mut options) = (None, None, Vec::new());
        let mut unscripted = IndexSet::new();
        for step in 0..LONGEST_PLAY {
            self.solver.manager.stop_if_asked();
            let legal = game.moves(player, self.before(&place));
            if step == next_step {
                options = legal.clone();
            }
            if step >= next_step
                && let (index, false) = unscripted.insert_full((place.clone(), last_command))
            {
                let run = Run { states, loop_start: next_step + index };
                return Ok(Play {
                    trace: self.solver.replayed(run),
                    deviated_at,
                    next_step,
                    options,
                });
            }
            let advice = self.advise(&place);
            let playing = |values: &[bool]| legal.iter().find(|it| it.values == values);
            let choice = match step.checked_sub(first_step).and_then(|it| moves.get(it)) {
                Some(values) => {
                    playing(values).ok_or(format!("that move is not enabled at step {step}"))?
                }
                None if deviated_at.is_none() => {
                    playing(game.modules[player].values(&advice.chosen)).unwrap_or(&legal[0])
                }
                None => legal.iter().find(|it| it.command == last_command).unwrap_or(&legal[0]),
            };
            let (state, next) = self.respond(&place, &advice, player, &choice.values);
            if matches!(next, Place::Punishing { .. }) {
                deviated_at.get_or_insert(step);
                last_command = choice.command;
            }
            states.push(state);
            place = next;
        }
        Err(format!("the play does not repeat within {LONGEST_PLAY} steps"))
    }
}

//! Infinite runs as lassos, and LTL evaluated on them with no automaton.

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::formula::{Earnings, Ltl, Measure};
use crate::game::{Game, Module};
use crate::ids::{CommandId, GoalId, ModuleId};
use crate::payoff::Payoffs;
use crate::state::State;
use crate::value::Payoff;

/// `states`, then `states[loop_start..]` for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    pub states: Vec<State>,
    pub loop_start: usize,
}

impl Run {
    /// The index in `states` of any step of the infinite run.
    pub fn position(&self, step: usize) -> usize {
        match step.checked_sub(self.loop_start) {
            Some(into_loop) => self.loop_start + into_loop % (self.states.len() - self.loop_start),
            None => step,
        }
    }

    pub fn at(&self, step: usize) -> &State {
        &self.states[self.position(step)]
    }

    /// The state from which the move of `step` is made; none for `init`.
    pub fn before(&self, step: usize) -> Option<&State> {
        step.checked_sub(1).map(|previous| self.at(previous))
    }

    /// The same infinite run with the shortest cycle and then the shortest prefix.
    pub fn rolled_up(mut self) -> Run {
        let cycle = &self.states[self.loop_start..];
        let repeats_after =
            |&n: &usize| cycle.len().is_multiple_of(n) && cycle[n..] == cycle[..cycle.len() - n];
        let period = (1..cycle.len()).find(repeats_after).unwrap_or(cycle.len());
        self.states.truncate(self.loop_start + period);
        while self.loop_start > 0 && self.states.get(self.loop_start - 1) == self.states.last() {
            self.states.pop();
            self.loop_start -= 1;
        }
        self
    }

    /// The same infinite run with at least this many states written out.
    fn unrolled(mut self, length: usize) -> Run {
        while self.states.len() < length {
            self.states.push(self.states[self.loop_start].clone());
            self.loop_start += 1;
        }
        self
    }

    pub fn satisfies(&self, formula: &Ltl) -> bool {
        self.truth(formula)[0]
    }

    /// Whether the formula holds from each position on.
    pub fn truth(&self, formula: &Ltl) -> Vec<bool> {
        let positions = 0..self.states.len();
        let negate = |row: Vec<bool>| row.into_iter().map(|value| !value).collect::<Vec<_>>();
        let eventually = |row| self.until(&vec![true; self.states.len()], row);
        match formula {
            Ltl::Now(prop) => self.states.iter().map(|state| prop.holds(state)).collect(),
            Ltl::Not(inner) => negate(self.truth(inner)),
            Ltl::Eventually(inner) => eventually(self.truth(inner)),
            Ltl::Always(inner) => negate(eventually(negate(self.truth(inner)))),
            Ltl::Next(inner) => {
                let row = self.truth(inner);
                positions.map(|at| row[self.position(at + 1)]).collect()
            }
            Ltl::Chain(connective, operands) => {
                let rows: Vec<_> = operands.iter().map(|it| self.truth(it)).collect();
                positions.map(|at| connective.apply(rows.iter().map(|row| row[at]))).collect()
            }
            Ltl::Step(prop) => {
                positions.map(|at| prop.holds_between(self.at(at), self.at(at + 1))).collect()
            }
            Ltl::Payoff(test) => {
                self.payoffs(&test.earnings).into_iter().map(|it| test.accepts(it)).collect()
            }
            Ltl::Payoffs(comparison) => {
                let rows = Vec::from_iter(comparison.players.iter().map(|it| self.payoffs(it)));
                positions.map(|at| comparison.accepts(rows.iter().map(|row| row[at]))).collect()
            }
            Ltl::Until(operands) => {
                let rows = operands.iter().rev().map(|it| self.truth(it));
                rows.reduce(|right, left| self.until(&left, right)).unwrap_or_default()
            }
        }
    }

    /// What a measure adds to its player's payoff: the least of its values on the cycle.
    pub fn value_of(&self, measure: &Measure) -> Payoff {
        let values = self.states[self.loop_start..].iter().map(|it| measure.value(it));
        values.min().unwrap_or(measure.low)
    }

    /// A player's payoff on the rest of the run, from each position on.
    fn payoffs(&self, earnings: &Earnings) -> Vec<Payoff> {
        let measured = earnings.measure.as_ref().map_or(0, |it| self.value_of(it));
        let mut payoffs = vec![measured; self.states.len()];
        for (goal, worth) in earnings.goals.iter().zip(&earnings.worths) {
            let met = payoffs.iter_mut().zip(self.truth(goal)).filter(|(_, holds)| *holds);
            met.for_each(|(payoff, _)| *payoff += worth);
        }
        payoffs
    }

    fn until(&self, left: &[bool], mut right: Vec<bool>) -> Vec<bool> {
        // One backward pass misses a `right` that lies beyond the loop's end; a second one finds it.
        for _ in 0..2 {
            for at in (0..right.len()).rev() {
                right[at] |= left[at] && right[self.position(at + 1)];
            }
        }
        right
    }
}

/// A run that has been replayed through a game's semantics.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trace {
    pub run: Run,
    /// For each step, the command that each module runs to reach it: of `init` at step 0, of
    /// `update` after. There is one more step than states: the last one closes the loop.
    pub commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    pub winners: Vec<ModuleId>,
    pub payoffs: Payoffs,
    /// Whether each goal holds.
    pub goals: IndexVec<GoalId, bool>,
}

/// Each of some players gets more on `deviation` than on `run`. The two first differ at `step`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Deviation {
    pub run: Trace,
    /// In file order. There is at least one.
    pub players: Vec<ModuleId>,
    pub step: usize,
    pub deviation: Trace,
    /// If the deviation is within a subgame, both runs begin with a history of this many steps. `run`
    /// is then what the strategies make of that history, and not their run from the start.
    pub history: Option<usize>,
}

/// A legal beginning of a run. It is empty at the moment before `init`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct History {
    pub states: Vec<State>,
    /// For each state, the command that each module ran to get there.
    pub commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
}

impl Deviation {
    /// Those of the players who play differently at `step`. In the core there may be none, since the
    /// runs can part by a move of the others.
    pub fn first_movers<'a>(&'a self, game: &'a Game) -> impl Iterator<Item = ModuleId> + 'a {
        let [kept, changed] = [&self.run, &self.deviation].map(|it| it.run.at(self.step));
        self.players.iter().copied().filter(move |&player| {
            game.modules[player].values(kept) != game.modules[player].values(changed)
        })
    }

    /// The step to mark as a deviation: `step`, unless only the others play differently there.
    pub fn marked_step(&self, game: &Game) -> Option<usize> {
        self.first_movers(game).next().map(|_| self.step)
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {0} is not a legal round")]
pub struct IllegalStep(pub usize);

impl Game {
    /// Checks every round of a run, and evaluates every goal on it.
    pub fn replay(&self, run: Run) -> Result<Trace, IllegalStep> {
        let round =
            |step| self.commands_between(run.before(step), run.at(step)).ok_or(IllegalStep(step));
        let commands = (0..=run.states.len()).map(round).collect::<Result<_, _>>()?;
        let goals: IndexVec<GoalId, bool> =
            self.goals.iter().map(|it| run.satisfies(&it.formula)).collect();
        let payoff = |module: ModuleId| {
            let Module { goals: stated, measure, .. } = &self.modules[module];
            let met = stated.iter().filter(|&&it| goals[it]).map(|&it| self.goals[it].worth);
            match measure {
                _ if Some(module) == self.environment => 0,
                None if stated.is_empty() => self.best_payoff(module),
                None => met.sum(),
                Some(measure) => met.sum::<Payoff>() + run.value_of(measure),
            }
        };
        let payoffs = self.modules.indices().map(payoff).collect();
        Ok(Trace { run, commands, winners: self.winners(&payoffs), payoffs, goals })
    }

    /// Checks every round of a history.
    pub fn replay_history(&self, states: Vec<State>) -> Result<History, IllegalStep> {
        let round = |step: usize| {
            let from = step.checked_sub(1).map(|it| &states[it]);
            self.commands_between(from, &states[step]).ok_or(IllegalStep(step))
        };
        Ok(History { commands: (0..states.len()).map(round).collect::<Result<_, _>>()?, states })
    }

    /// Replays two runs that part at `step`, each written out far enough to show that step.
    pub fn replay_deviation(
        &self,
        run: Run,
        players: Vec<ModuleId>,
        step: usize,
        deviation: Run,
    ) -> Result<Deviation, IllegalStep> {
        let replay = |run: Run| self.replay(run.rolled_up().unrolled(step));
        Ok(Deviation {
            run: replay(run)?,
            players,
            step,
            deviation: replay(deviation)?,
            history: None,
        })
    }

    /// The players who do not win a run. Every player with a measure is among them.
    pub fn losers(&self, trace: &Trace) -> Vec<ModuleId> {
        self.players().filter(|player| !trace.winners.contains(player)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Prop, VarId};

    fn run(bits: &str, loop_start: usize) -> Run {
        Run {
            states: bits.chars().map(|bit| State(vec![(bit == '1').into()])).collect(),
            loop_start,
        }
    }

    #[test]
    fn rolling_up_removes_every_repetition() {
        assert_eq!(run("0101010", 3).rolled_up(), run("01", 0));
        assert_eq!(run("0011", 3).rolled_up(), run("001", 2));
        assert_eq!(run("010", 0).rolled_up(), run("010", 0));
    }

    #[test]
    fn truth_wraps_round_the_loop() {
        let x = || Box::new(Ltl::Now(Prop::Var(VarId::new(0))));
        assert_eq!(run("0100", 1).truth(&Ltl::Eventually(x())), [true; 4]);
        assert_eq!(run("0100", 2).truth(&Ltl::Eventually(x())), [true, true, false, false]);
        assert_eq!(run("0100", 1).truth(&Ltl::Next(x())), [true, false, false, true]);
        assert_eq!(run("011", 1).truth(&Ltl::Always(x())), [false, true, true]);
    }
}

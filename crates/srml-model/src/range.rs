//! Going out of range: a value that leaves its type, or an index that names no element.

use std::sync::Arc;

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::expression::{Fault, Prop, Term};
use crate::formula::Ltl;
use crate::game::Game;
use crate::ids::{CommandId, ModuleId, ProfileId};
use crate::run::History;
use crate::state::State;

/// A fault, with a shortest run to the state in which it happens.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RangeError {
    pub fault: Fault,
    /// The module whose command, goal, measure or strategy has the fault; `None` for a property.
    pub module: Option<ModuleId>,
    /// From step 0 on. It is empty if an `init` command has the fault.
    pub states: Vec<State>,
    /// For each of `states`, the command that each module ran to get there.
    pub commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    /// If the environment has the fault: the last state, with the players' next moves in it.
    pub seen_by_environment: Option<State>,
    /// If a strategy has the fault: its profile. The module follows that strategy along `states`.
    pub profile: Option<ProfileId>,
}

impl Game {
    /// The first fault in a module's commands. The environment sees the players' next moves in `seen`.
    pub fn fault_in_commands(&self, module: ModuleId, seen: Option<&State>) -> Option<Fault> {
        self.try_effects(module, seen).err()
    }

    /// What could go out of range in a player's goals and measure, or for `None`, in the properties.
    /// Each largest part that speaks of one state is read in every reachable state.
    pub(crate) fn fallible_parts(&self, owner: Option<ModuleId>) -> impl Iterator<Item = Term> {
        let mut parts = Vec::new();
        match owner {
            Some(player) => {
                self.goals_of(player).for_each(|it| collect_parts(&it.formula, &mut parts));
                parts.extend(self.modules[player].measure.iter().map(|it| it.term.clone()));
            }
            None => self.properties.iter().for_each(|it| collect_parts(it, &mut parts)),
        }
        parts.into_iter().filter(Term::can_go_out_of_range)
    }

    /// Replays a run and finds the fault at its end on explicit values. `None` if the run is illegal or
    /// has no fault there. `chosen` holds the players' next moves, for a fault of the environment.
    pub fn range_error(&self, states: Vec<State>, chosen: Option<&State>) -> Option<RangeError> {
        let History { states, commands } = self.replay_history(states).ok()?;
        let last = states.last();
        let in_formulas =
            |owner| self.fallible_parts(owner).find_map(|it| it.evaluate(last?).err());
        let of_player = |player| {
            let fault = self.fault_in_commands(player, last).or_else(|| in_formulas(Some(player)));
            Some((fault?, Some(player), None))
        };
        let of_environment = |environment: ModuleId| {
            let seen =
                last.zip(chosen).map(|(last, chosen)| self.seen_by(environment, last, chosen));
            let is_legal = |seen: &State| {
                self.players()
                    .all(|it| self.move_to(it, last, self.modules[it].values(seen)).is_some())
            };
            let fault = self.fault_in_commands(environment, seen.as_ref());
            Some((
                fault.filter(|_| last.is_none() || seen.as_ref().is_some_and(is_legal))?,
                Some(environment),
                seen,
            ))
        };
        let found =
            self.players().find_map(of_player).or_else(|| Some((in_formulas(None)?, None, None)));
        let (fault, module, seen_by_environment) =
            found.or_else(|| of_environment(self.environment?))?;
        Some(RangeError { fault, module, states, commands, seen_by_environment, profile: None })
    }
}

fn collect_parts(formula: &Ltl, parts: &mut Vec<Term>) {
    match formula {
        Ltl::Now(prop) if prop.can_go_out_of_range() => {
            parts.push(Term::Truth(Arc::new(prop.clone())))
        }
        Ltl::Step(prop) => parts.extend(prop.present_parts()),
        Ltl::Now(_)
        | Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => formula.operands().iter().for_each(|it| collect_parts(it, parts)),
    }
}

impl Prop {
    /// Whether it has an index that depends on the state, which is its only way to go out of range.
    fn can_go_out_of_range(&self) -> bool {
        match self {
            Self::Const(_) | Self::Var(_) => false,
            Self::Not(inner) => inner.can_go_out_of_range(),
            Self::Chain(_, operands) => operands.iter().any(Self::can_go_out_of_range),
            Self::Compare(it) => it.left.can_go_out_of_range() || it.right.can_go_out_of_range(),
        }
    }
}

impl Term {
    fn can_go_out_of_range(&self) -> bool {
        match self {
            Self::Number(_)
            | Self::Symbol(_)
            | Self::Var(..)
            | Self::Next(..)
            | Self::Payoff(..) => false,
            Self::Truth(prop) => prop.can_go_out_of_range(),
            Self::Negated(inner)
            | Self::Abs(inner)
            | Self::Quotient(inner, _)
            | Self::Remainder(inner, _) => inner.can_go_out_of_range(),
            Self::Sum(operands)
            | Self::Product(operands)
            | Self::Min(operands)
            | Self::Max(operands) => operands.iter().any(Self::can_go_out_of_range),
            Self::If(it) => {
                it.0.can_go_out_of_range()
                    || it.1.can_go_out_of_range()
                    || it.2.can_go_out_of_range()
            }
            Self::Element(_) => true,
        }
    }
}

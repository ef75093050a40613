//! What analysis learns about goals, properties and commands.

use serde::{Deserialize, Serialize};

use crate::game::CommandKind;
use crate::ids::{CommandId, GoalId, ModuleId, PropertyId};
use crate::state::State;
use crate::value::Payoff;

/// A formula that a model states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Goal(ModuleId, GoalId),
    Property(PropertyId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Triviality {
    Unsatisfiable,
    Valid,
    /// Satisfiable, but by no run of this model.
    NoRun,
    /// Not valid, but satisfied by every run of this model.
    EveryRun,
}

/// What a player can do about its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Power {
    Alone,
    NeedsOthers,
    Never,
}

/// The classes of Manna and Pnueli's hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Class {
    Propositional,
    Safety,
    Guarantee,
    Obligation,
    Recurrence,
    Persistence,
    Reactivity,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FormulaFacts {
    pub class: Class,
    /// If false, the class is read off the formula's shape and a lower one may also fit.
    pub class_is_lowest: bool,
    /// The number of states of the automaton for each part, unless there are too many to count.
    pub automata: Option<Vec<usize>>,
    /// The formula compares a payoff, so the same text has other facts once the goals change.
    pub depend_on_model: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Finding {
    Trivial(Subject, Triviality),
    /// No reachable state enables this command.
    NeverEnabled {
        module: ModuleId,
        kind: CommandKind,
        command: CommandId,
    },
    /// Two `update` commands of the environment differ in effect where it sees `example`.
    Overlap {
        runs: CommandId,
        ignored: CommandId,
        example: State,
    },
    /// Only in a model without payoffs.
    Power(ModuleId, Power),
    /// The most that a player can make sure of, whatever the others do. Only in a model with payoffs.
    Guarantee(ModuleId, Payoff),
    /// About every subformula that is displayed as this text.
    Formula(String, FormulaFacts),
}

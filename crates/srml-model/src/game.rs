//! The parts of a game.

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::concept::Concept;
use crate::expression::{Prop, Term};
use crate::formula::{Ltl, Measure};
use crate::ids::{CommandId, GoalId, ModuleId, ProfileId, PropertyId, SiteId, VarId, VarRange};
use crate::state::{State, Variable, Variables};
use crate::value::{Ordinal, Payoff, Symbol};

/// A model without errors. Two texts that differ in comments or layout give equal games.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Game {
    /// Module by module.
    pub variables: Variables,
    /// Each at the index of its number.
    pub symbols: Vec<Symbol>,
    /// In file order, the environment included.
    pub modules: IndexVec<ModuleId, Module>,
    pub environment: Option<ModuleId>,
    pub goals: IndexVec<GoalId, Goal>,
    pub properties: IndexVec<PropertyId, Ltl>,
    /// The concept in force: the user's choice, or else the file's.
    pub concept: Concept,
    pub profiles: IndexVec<ProfileId, Profile>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    pub formula: Ltl,
    pub worth: Payoff,
}

/// A strategy for each player, as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub name: String,
    /// What the strategies remember, strategy by strategy. The ids of these variables follow on from
    /// those of the game's, in each profile afresh.
    pub memory: Vec<Variable>,
    /// `None` for the environment, and for a player who has no strategy.
    pub strategies: IndexVec<ModuleId, Option<Strategy>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Strategy {
    pub memory: VarRange,
    pub init: Vec<Rule>,
    pub update: Vec<Rule>,
}

/// A command of a strategy. It assigns its own memory and its player's variables, and has no `any`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub command: Command,
    /// To blame if no move of the player agrees with the command.
    pub site: SiteId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// With its indices and no spaces, such as `robot[red]`.
    pub name: String,
    /// There may be none, as there may be no commands.
    pub variables: VarRange,
    pub init: IndexVec<CommandId, Command>,
    pub update: IndexVec<CommandId, Command>,
    /// Empty for the environment, and for a player who states no goal.
    pub goals: Vec<GoalId>,
    pub measure: Option<Measure>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Command {
    pub guard: Prop,
    pub assignments: Vec<(VarId, Assigned)>,
}

/// The right-hand side of an assignment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Assigned {
    /// For a Boolean variable.
    Truth(Prop),
    /// For any other. The site is to blame if the variable's type lacks the value.
    Term(Term, SiteId),
    /// One move for each value of the variable's type. The environment has none of these.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum CommandKind {
    Init,
    Update,
}

impl CommandKind {
    /// The kind of the commands that lead to a step of a run.
    pub fn at_step(step: usize) -> CommandKind {
        if step == 0 { Self::Init } else { Self::Update }
    }
}

impl Game {
    /// Every module but the environment, in file order.
    pub fn players(&self) -> impl Iterator<Item = ModuleId> + Clone + use<> {
        let environment = self.environment;
        (0..self.modules.len())
            .map(ModuleId::new)
            .filter(move |&module| Some(module) != environment)
    }

    /// All goals, and then all properties.
    pub fn formulas(&self) -> impl Iterator<Item = &Ltl> {
        self.goals.iter().map(|it| &it.formula).chain(&self.properties)
    }

    /// The players who have a measure, each with it.
    pub fn measures(&self) -> impl Iterator<Item = (ModuleId, &Measure)> {
        self.modules.iter_enumerated().filter_map(|(id, it)| Some((id, it.measure.as_ref()?)))
    }

    pub fn owner(&self, var: VarId) -> ModuleId {
        ModuleId::new(self.modules.raw.partition_point(|module| module.variables.end <= var))
    }

    /// The state that `init` commands start from, in which each variable has its type's first value.
    pub fn before_init(&self) -> State {
        State(vec![0; self.variables.len()])
    }

    pub fn module_names(&self, modules: &[ModuleId]) -> Vec<&str> {
        modules.iter().map(|&module| self.modules[module].name.as_str()).collect()
    }

    pub fn player_named(&self, name: &str) -> Option<ModuleId> {
        self.players().find(|&player| self.modules[player].name == name)
    }
}

impl Module {
    /// The name without its indices, if it has any.
    pub fn family(&self) -> Option<&str> {
        self.name.split_once('[').map(|(family, _)| family)
    }

    /// This module's part of a state.
    pub fn values<'a>(&self, state: &'a State) -> &'a [Ordinal] {
        &state[self.variables.indices()]
    }

    pub fn commands(&self, kind: CommandKind) -> &IndexVec<CommandId, Command> {
        match kind {
            CommandKind::Init => &self.init,
            CommandKind::Update => &self.update,
        }
    }
}

impl Goal {
    /// A goal that does not say what it is worth.
    pub const fn plain(formula: Ltl) -> Goal {
        Goal { formula, worth: 1 }
    }
}

impl Strategy {
    pub fn rules(&self, kind: CommandKind) -> &[Rule] {
        match kind {
            CommandKind::Init => &self.init,
            CommandKind::Update => &self.update,
        }
    }
}

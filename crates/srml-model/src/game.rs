//! The parts of a game.

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::expression::{Prop, Term};
use crate::formula::Ltl;
use crate::ids::{CommandId, GoalId, ModuleId, PropertyId, SiteId, VarId, VarRange};
use crate::state::{State, Variables};
use crate::value::{Ordinal, Symbol};

/// A model without errors. Two texts that differ in comments or layout give equal games.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    /// Module by module.
    pub variables: Variables,
    /// Each at the index of its number.
    pub symbols: Vec<Symbol>,
    /// In file order, the environment included.
    pub modules: IndexVec<ModuleId, Module>,
    pub environment: Option<ModuleId>,
    pub goals: IndexVec<GoalId, Ltl>,
    pub properties: IndexVec<PropertyId, Ltl>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    /// With its indices and no spaces, such as `robot[red]`.
    pub name: String,
    /// There may be none, as there may be no commands.
    pub variables: VarRange,
    pub init: IndexVec<CommandId, Command>,
    pub update: IndexVec<CommandId, Command>,
    /// `None` for the environment, and for a player who states no goal.
    pub goal: Option<GoalId>,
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

    /// A module that states no goal has the goal `true`.
    pub fn goal_of(&self, module: ModuleId) -> &Ltl {
        static INDIFFERENT: Ltl = Ltl::TRUE;
        self.modules[module].goal.map_or(&INDIFFERENT, |goal| &self.goals[goal])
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

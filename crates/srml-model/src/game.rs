//! The parts of a game.

use std::ops::{Deref, DerefMut, Range};

use serde::{Deserialize, Serialize};

use crate::{Ltl, Prop, Var};

/// A model without errors. Two texts that differ in comments or layout give equal games.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    /// The names of all variables, module by module.
    pub variables: Vec<String>,
    /// In file order, the environment included. A player is an index into this list.
    pub modules: Vec<Module>,
    pub environment: Option<usize>,
    pub properties: Vec<Ltl>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub name: String,
    pub variables: Range<Var>,
    pub init: Vec<Command>,
    pub update: Vec<Command>,
    pub goal: Ltl,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Command {
    pub guard: Prop,
    pub assignments: Vec<(Var, Prop)>,
}

impl Game {
    /// Every module but the environment, in file order.
    pub fn players(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let environment = self.environment;
        (0..self.modules.len()).filter(move |&module| Some(module) != environment)
    }

    pub fn owner(&self, var: Var) -> usize {
        self.modules.partition_point(|module| module.variables.end <= var)
    }

    /// The state before `init`.
    pub fn all_false(&self) -> State {
        State(vec![false; self.variables.len()])
    }

    pub fn module_names(&self, modules: &[usize]) -> Vec<&str> {
        modules.iter().map(|&module| self.modules[module].name.as_str()).collect()
    }

    /// The names of a state's true variables.
    pub fn true_in(&self, state: &State) -> Vec<&str> {
        self.true_among(0..self.variables.len(), state)
    }

    /// The names of a module's true variables, given its values alone.
    pub fn true_of(&self, module: usize, values: &[bool]) -> Vec<&str> {
        self.true_among(self.modules[module].variables.clone(), values)
    }

    fn true_among(&self, variables: Range<Var>, values: &[bool]) -> Vec<&str> {
        let named = self.variables[variables].iter().zip(values);
        named.filter(|(_, value)| **value).map(|(name, _)| name.as_str()).collect()
    }
}

impl Module {
    /// This module's part of a state.
    pub fn values<'a>(&self, state: &'a State) -> &'a [bool] {
        &state[self.variables.clone()]
    }
}

/// A value for every variable. It is serialised as a string of `0` and `1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct State(pub Vec<bool>);

impl Deref for State {
    type Target = [bool];

    fn deref(&self) -> &[bool] {
        &self.0
    }
}

impl DerefMut for State {
    fn deref_mut(&mut self) -> &mut [bool] {
        &mut self.0
    }
}

impl TryFrom<String> for State {
    type Error = String;

    fn try_from(digits: String) -> Result<Self, String> {
        let value = |digit| match digit {
            '0' | '1' => Ok(digit == '1'),
            _ => Err(format!("values are written as `0` and `1`, not {digit:?}")),
        };
        digits.chars().map(value).collect::<Result<_, _>>().map(Self)
    }
}

impl From<State> for String {
    fn from(state: State) -> Self {
        state.iter().map(|&value| if value { '1' } else { '0' }).collect()
    }
}

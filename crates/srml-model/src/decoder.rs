//! States in the user's terms. Everything that a person or a script reads about values comes from here.

use crate::game::Game;
use crate::ids::{ModuleId, VarRange};
use crate::state::State;

#[derive(Clone, Copy)]
pub struct Decoder<'a>(&'a Game);

impl Game {
    pub fn decoder(&self) -> Decoder<'_> {
        Decoder(self)
    }
}

impl Decoder<'_> {
    /// A state as reports list it: the names of its true variables.
    pub fn entries(self, state: &State) -> Vec<String> {
        self.entries_among(VarRange::new(0..state.len()), state)
    }

    /// As [`Decoder::entries`], for one module's values.
    pub fn entries_of(self, module: ModuleId, values: &[bool]) -> Vec<String> {
        self.entries_among(self.0.modules[module].variables, values)
    }

    fn entries_among(self, variables: VarRange, values: &[bool]) -> Vec<String> {
        let set = variables.iter().zip(values).filter(|(_, value)| **value);
        set.map(|(var, _)| self.0.variables[var].name.clone()).collect()
    }
}

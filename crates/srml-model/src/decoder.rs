//! States in the user's terms. Everything that a person or a script reads about values comes from here.

use std::collections::HashMap;

use crate::game::Game;
use crate::ids::{ModuleId, VarId, VarRange};
use crate::state::State;
use crate::value::{Domain, Number, Ordinal, Sort, Value};

#[derive(Clone, Copy)]
pub struct Decoder<'a>(&'a Game);

impl Game {
    pub fn decoder(&self) -> Decoder<'_> {
        Decoder(self)
    }
}

/// Why some entries describe no state.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum EntryError {
    #[error("there is no variable {0:?}")]
    NoSuchVariable(String),
    #[error(
        "{entry:?} gives no value of the type {domain}; a true Boolean stands alone, and any other variable as `name=value`"
    )]
    NoSuchValue { entry: String, domain: String },
    #[error("{0} has two values")]
    Repeated(String),
    #[error("{0} has no value")]
    Missing(String),
    #[error("{player} does not control {variable}")]
    Foreign { player: String, variable: String },
}

impl<'a> Decoder<'a> {
    pub fn value(self, state: &State, var: VarId) -> Value {
        self.0.variables[var].domain.value(state.ordinal(var))
    }

    /// What an expression has computed. A number may be larger than any variable or constant.
    pub fn computed(self, sort: Sort, number: Number) -> String {
        match sort {
            Sort::Bool => (number != 0).to_string(),
            Sort::Number => number.to_string(),
            Sort::Symbol => self.0.symbols[number as usize].name.to_string(),
        }
    }

    /// A state as reports list it: the name of each true Boolean, and `name=value` for each other type.
    pub fn entries(self, state: &State) -> Vec<String> {
        self.entries_among(VarRange::new(0..state.len()), state)
    }

    /// As [`Decoder::entries`], for one module's values.
    pub fn entries_of(self, module: ModuleId, values: &[Ordinal]) -> Vec<String> {
        self.entries_among(self.0.modules[module].variables, values)
    }

    fn entries_among(self, variables: VarRange, values: &[Ordinal]) -> Vec<String> {
        let entry = |(var, &ordinal): (VarId, &Ordinal)| {
            let variable = &self.0.variables[var];
            match variable.domain {
                Domain::Bool => (ordinal != 0).then(|| variable.name.clone()),
                Domain::Range { .. } | Domain::Symbols(_) => {
                    Some(format!("{}={}", variable.name, variable.domain.value(ordinal)))
                }
            }
        };
        variables.iter().zip(values).filter_map(entry).collect()
    }

    /// The inverse of [`Decoder::entries`]. Given a module, the function reads that module's values alone.
    pub fn reader(self) -> impl Fn(&[String], Option<ModuleId>) -> Result<State, EntryError> + 'a {
        let game = self.0;
        let by_name: HashMap<&str, VarId> =
            game.variables.iter_enumerated().map(|(id, it)| (&*it.name, id)).collect();
        move |entries, module| {
            let wanted = module
                .map_or(VarRange::new(0..game.variables.len()), |it| game.modules[it].variables);
            let mut values = vec![None; wanted.len()];
            for entry in entries {
                let (name, value) = entry
                    .split_once('=')
                    .map_or((&**entry, None), |(name, value)| (name, Some(value)));
                let var = *by_name
                    .get(name)
                    .ok_or_else(|| EntryError::NoSuchVariable(name.to_owned()))?;
                if let Some(module) = module.filter(|_| !wanted.contains(var)) {
                    return Err(EntryError::Foreign {
                        player: game.modules[module].name.clone(),
                        variable: name.to_owned(),
                    });
                }
                let domain = &game.variables[var].domain;
                let ordinal = read_value(domain, value).ok_or_else(|| EntryError::NoSuchValue {
                    entry: entry.clone(),
                    domain: domain.to_string(),
                })?;
                if values[wanted.position(var)]
                    .replace(ordinal)
                    .is_some_and(|other| other != ordinal)
                {
                    return Err(EntryError::Repeated(name.to_owned()));
                }
            }
            let given = |(var, ordinal): (VarId, Option<Ordinal>)| {
                let variable = &game.variables[var];
                ordinal
                    .or((variable.domain == Domain::Bool).then_some(0))
                    .ok_or_else(|| EntryError::Missing(variable.name.clone()))
            };
            wanted.iter().zip(values).map(given).collect::<Result<_, _>>().map(State)
        }
    }
}

/// A true Boolean stands alone, with no `=` and no text after it.
fn read_value(domain: &Domain, text: Option<&str>) -> Option<Ordinal> {
    match domain {
        Domain::Bool => text.is_none().then_some(1),
        Domain::Range { .. } | Domain::Symbols(_) => domain.parse(text?),
    }
}

//! Moves as `name=value`. Unlike a state, these still mean the same after most edits.

use std::collections::HashMap;

use itertools::Itertools;
use srml_model::print::clipped;
use srml_model::{Choices, Domain, Game, ModuleId, Offer, Ordinal, State, VarId, Variable};

use super::view::MoveChoice;

/// A message quotes this many characters of a move, a value or a type.
const WIDTH: usize = 80;

/// Why some entries describe no move.
#[derive(Debug, thiserror::Error)]
pub enum Misfit {
    #[error("`{}` is not of the form `name=value`", clipped(.0, WIDTH))]
    Malformed(String),
    #[error("`{name}` cannot be `{}`, since it takes {expected}", clipped(.value, WIDTH))]
    NoSuchValue { name: String, value: String, expected: String },
    #[error("`{name}` needs a value, and takes {expected}")]
    NoValue { name: String, expected: String },
    #[error("`{player}` has no move that gives `{}`", clipped(.values, WIDTH))]
    NoSuchMove { player: String, values: String },
    #[error("`{0}` could take several values, and none is given")]
    Undecided(String),
}

fn values_in_words(domain: &Domain) -> String {
    match domain {
        Domain::Bool => "`true` or `false`".to_owned(),
        Domain::Range { low, high } => format!("a whole number from {low} to {high}"),
        Domain::Symbols(_) => format!("one of `{}`", clipped(&domain.to_string(), WIDTH)),
    }
}

pub(crate) fn entry(variable: &Variable, ordinal: Ordinal) -> String {
    format!("{}={}", variable.name, variable.domain.value(ordinal))
}

/// Whether a state that a client has sent gives each variable a value of its type.
pub fn fits(game: &Game, state: &State) -> bool {
    state.len() == game.variables.len()
        && game.variables.iter().zip(state.iter()).all(|(it, &at)| at <= it.domain.last())
}

/// The environment has no choice, so its variables are left out.
pub(crate) fn of_step(game: &Game, state: &State) -> Vec<String> {
    let variables = game.players().flat_map(|it| game.modules[it].variables.iter());
    variables.map(|var| entry(&game.variables[var], state.ordinal(var))).collect()
}

/// A player's values after a move of a play. Whether that move is legal is not checked here.
pub fn values_after(
    game: &Game,
    player: ModuleId,
    chosen: MoveChoice,
) -> Result<Vec<Ordinal>, Misfit> {
    let Given(given) = match chosen {
        MoveChoice::Ordinals(state) => return Ok(state.0),
        MoveChoice::Entries(entries) => Reader::new(game).read(&entries)?,
    };
    let undecided = |var: VarId| Misfit::Undecided(game.variables[var].name.clone());
    let value = |var| given.get(&var).copied().ok_or_else(|| undecided(var));
    game.modules[player].variables.iter().map(value).collect()
}

/// A value for those variables of a game that some entries name.
pub(crate) struct Given(HashMap<VarId, Ordinal>);

pub(crate) struct Reader<'a> {
    game: &'a Game,
    by_name: HashMap<&'a str, VarId>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(game: &'a Game) -> Self {
        let variables = game.players().flat_map(|it| game.modules[it].variables.iter());
        Reader { game, by_name: variables.map(|it| (&*game.variables[it].name, it)).collect() }
    }

    /// A variable that no player has is passed over, since an edit may have removed it.
    pub(crate) fn read(&self, entries: &[String]) -> Result<Given, Misfit> {
        let mut given = HashMap::new();
        for entry in entries {
            let (name, value) =
                entry.split_once('=').ok_or_else(|| Misfit::Malformed(entry.clone()))?;
            let Some(&var) = self.by_name.get(name) else { continue };
            let domain = &self.game.variables[var].domain;
            let ordinal = domain.parse(value).ok_or_else(|| {
                let (name, expected) = (name.into(), values_in_words(domain));
                match value {
                    "" => Misfit::NoValue { name, expected },
                    _ => Misfit::NoSuchValue { name, value: value.into(), expected },
                }
            })?;
            given.insert(var, ordinal);
        }
        Ok(Given(given))
    }
}

impl Given {
    /// The player's values after the one move that agrees with the entries. A variable that they do
    /// not name, such as a new one, is no obstacle as long as the others settle its value.
    pub(crate) fn move_of(
        &self,
        game: &Game,
        player: ModuleId,
        choices: &Choices,
    ) -> Result<Vec<Ordinal>, Misfit> {
        let variables = game.modules[player].variables;
        let undecided = |var: VarId| Misfit::Undecided(game.variables[var].name.clone());
        let agrees = |offer: &Offer| {
            variables.iter().zip(&offer.values).all(|(var, value)| {
                self.0.get(&var).is_none_or(|it| it == value || offer.free.contains(&var))
            })
        };
        let mut found: Option<Vec<Ordinal>> = None;
        for Offer { mut values, free, .. } in choices.offers().into_iter().filter(agrees) {
            for var in free {
                values[variables.position(var)] =
                    *self.0.get(&var).ok_or_else(|| undecided(var))?;
            }
            let first = found.get_or_insert_with(|| values.clone());
            if let Some(position) = first.iter().zip(&values).position(|(a, b)| a != b) {
                return Err(undecided(variables.start + position));
            }
        }
        found.ok_or_else(|| {
            let named = |var: VarId| Some(entry(&game.variables[var], *self.0.get(&var)?));
            Misfit::NoSuchMove {
                player: game.modules[player].name.clone(),
                values: variables.iter().filter_map(named).join(", ").replace('=', " = "),
            }
        })
    }
}

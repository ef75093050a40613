//! From the names that a user gives to the questions, profiles, players and variables that they mean.

use itertools::Itertools;
use srml_analysis::hir::Binding;
use srml_model::{Game, ModuleId, ProfileId, PropertyId, Query, QueryError, Question, VarId};

use crate::words;

/// An error lists at most this many of the names that would have been right.
const MOST_KNOWN: usize = 20;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SelectionError {
    #[error(transparent)]
    Query(#[from] QueryError),
    #[error("the model has no profile named `{name}`; it has {known}")]
    NoSuchProfile { name: String, known: String },
    #[error("the model has no player named `{name}`; it has {known}")]
    NoSuchPlayer { name: String, known: String },
    #[error("the model has no variable named `{name}`; it has {known}")]
    NoSuchVariable { name: String, known: String },
    #[error("no variable is named; give some, as in `x,y`")]
    NoVariables,
    #[error("`{0}` is the environment, which is no player and has no choices")]
    Environment(String),
    #[error(
        "{0:?} names no players; write a profile and then its followers, as in `honest:ann,ben`"
    )]
    NoFollowers(String),
    #[error("`{0}` is bound twice, and a player can follow only one profile")]
    BoundTwice(String),
}

/// The questions that a user asks for, in the order of [`Question::all`]. Naming nothing asks them all.
/// Otherwise only what is named is asked. Naming a property by its number leaves out the other
/// properties, and also non-emptiness unless a query asks for it.
pub fn select_questions(
    game: &Game,
    queries: &[Query],
    property: Option<usize>,
    profiles: &[String],
) -> Result<Vec<Question>, SelectionError> {
    let named: Vec<ProfileId> = profiles.iter().map(|it| profile_named(game, it)).try_collect()?;
    if let Some(number) = property.filter(|&it| it >= game.properties.len()) {
        return Err(QueryError::NoSuchProperty(number).into());
    }
    let lacks_property = |&&it: &&Query| it != Query::NonEmptiness && game.properties.is_empty();
    if let Some(&query) = queries.iter().find(lacks_property) {
        return Err(QueryError::NeedsProperty(query).into());
    }
    let names_nothing = queries.is_empty() && property.is_none() && named.is_empty();
    let is_asked = |query: Query, own: PropertyId| match property {
        Some(wanted) => own == wanted && (queries.is_empty() || queries.contains(&query)),
        None => queries.contains(&query),
    };
    let is_named = |question: &Question| match *question {
        Question::NonEmptiness => queries.contains(&Query::NonEmptiness),
        Question::ENash(own) => is_asked(Query::ENash, own),
        Question::ANash(own) => is_asked(Query::ANash, own),
        Question::Profile(profile) => named.contains(&profile),
        Question::Force { .. } => false,
    };
    Ok(Question::all(game).into_iter().filter(|it| names_nothing || is_named(it)).collect())
}

pub fn profile_named(game: &Game, name: &str) -> Result<ProfileId, SelectionError> {
    game.profiles.position(|it| it.name == name).ok_or_else(|| {
        let known = offer(&game.profiles.iter().map(|it| &it.name).collect_vec());
        SelectionError::NoSuchProfile { name: name.to_owned(), known }
    })
}

/// Whether the players in some lists can force the formula that stands in place of the file's properties.
pub fn force_question(game: &Game, lists: &[String]) -> Result<Question, SelectionError> {
    Ok(Question::Force { players: coalition(game, lists)?, property: PropertyId::new(0) })
}

/// Who is bound by some arguments such as `honest:ann,ben`.
pub fn binding(game: &Game, arguments: &[String]) -> Result<Binding, SelectionError> {
    let mut followers = Vec::new();
    for argument in arguments {
        let (profile, players) = argument
            .split_once(':')
            .ok_or_else(|| SelectionError::NoFollowers(argument.clone()))?;
        let profile = &game.profiles[profile_named(game, profile.trim())?].name;
        let players = coalition(game, &[players.to_owned()])?;
        if players.is_empty() {
            return Err(SelectionError::NoFollowers(argument.clone()));
        }
        followers
            .extend(players.into_iter().map(|it| (game.modules[it].name.clone(), profile.clone())));
    }
    match followers.iter().map(|it| &it.0).duplicates().next() {
        Some(name) => Err(SelectionError::BoundTwice(name.clone())),
        None => Ok(Binding { followers, most_free: None }),
    }
}

/// The players that some lists such as `ann, cell[1,2]` name, in file order. A family's name stands for
/// all its members.
fn coalition(game: &Game, lists: &[String]) -> Result<Vec<ModuleId>, SelectionError> {
    let mut members = Vec::new();
    for name in lists.iter().flat_map(|it| names_in(it)) {
        let is_meant = |&it: &ModuleId| {
            game.modules[it].name == name || game.modules[it].family() == Some(&name)
        };
        let before = members.len();
        members.extend(game.players().filter(is_meant));
        if members.len() > before {
            continue;
        } else if game.environment.as_ref().is_some_and(is_meant) {
            return Err(SelectionError::Environment(name));
        }
        let known = offer(&game.module_names(&game.players().collect_vec()));
        return Err(SelectionError::NoSuchPlayer { name, known });
    }
    Ok(members.into_iter().sorted().dedup().collect())
}

/// The variables that some lists such as `x, at[1,2]` name, in file order. A family's name stands for
/// all its elements.
pub fn variables_named(game: &Game, lists: &[String]) -> Result<Vec<VarId>, SelectionError> {
    let family = |var: VarId| game.variables[var].stem();
    let mut found = Vec::new();
    for name in lists.iter().flat_map(|it| names_in(it)) {
        let is_meant = |&it: &VarId| game.variables[it].name == name || family(it) == name;
        let before = found.len();
        found.extend(game.variables.indices().filter(is_meant));
        if found.len() == before {
            let known = offer(&game.variables.indices().map(family).unique().collect_vec());
            return Err(SelectionError::NoSuchVariable { name, known });
        }
    }
    let found = found.into_iter().sorted().dedup().collect_vec();
    if found.is_empty() { Err(SelectionError::NoVariables) } else { Ok(found) }
}

/// Splits at the commas outside brackets. Spaces are dropped, since a player's name has none.
fn names_in(list: &str) -> Vec<String> {
    let mut depth = 0_i64;
    let separates = |it: char| {
        depth += i64::from(it == '[') - i64::from(it == ']');
        it == ',' && depth == 0
    };
    let names = list.split(separates).map(|it| it.split_whitespace().collect::<String>());
    names.filter(|it| !it.is_empty()).collect()
}

fn offer(names: &[impl AsRef<str>]) -> String {
    if names.is_empty() { "none at all".to_owned() } else { words::listed(names, MOST_KNOWN) }
}

//! Values and moves.

use srml_model::{Choices, Domain, Game, ModuleId, Offer, Ordinal, State, VarId, Variable};

use super::lists::set;

/// How to read the table of a run.
pub const STEP_LEGEND: &str = "A star marks a value that has changed since the step before.";

/// A move names all of this many variables, whatever their values.
const FEW_VARIABLES: usize = 4;

/// A module's move: `{a, !b, n = 2}`, or with many Booleans, `only {a, n = 2}`.
pub fn choice(game: &Game, module: ModuleId, ordinals: &[Ordinal]) -> String {
    let variables = game.modules[module].variables.iter().map(|var| &game.variables[var]);
    if has_few_booleans(game, module) {
        return set(variables
            .zip(ordinals)
            .map(|(variable, &ordinal)| literal(variable, ordinal))
            .collect());
    }
    match values(game, module, ordinals) {
        none if none.is_empty() => "all false".to_owned(),
        some => format!("only {}", set(some)),
    }
}

fn has_few_booleans(game: &Game, module: ModuleId) -> bool {
    let variables = game.modules[module].variables.iter();
    variables.filter(|&it| game.variables[it].domain == Domain::Bool).count() <= FEW_VARIABLES
}

/// A player's move by the variables on which its moves differ: `{!ships}`.
pub(super) fn decision(game: &Game, player: ModuleId, from: Option<&State>, to: &State) -> String {
    match decided_values(game, player, from, to) {
        none if none.is_empty() => "a move that changes nothing".to_owned(),
        some => set(some),
    }
}

/// The values in `to` of the variables on which a player's moves differ. Of many such variables, it
/// gives only those that change.
pub(crate) fn decided_values(
    game: &Game,
    player: ModuleId,
    from: Option<&State>,
    to: &State,
) -> Vec<String> {
    let offers = Choices::new(game, player, from).map_or(Vec::new(), |it| it.offers());
    let is_open = |&(position, var): &(usize, VarId)| {
        offers.iter().any(|it| it.free.contains(&var) || it.values[position] != to.ordinal(var))
    };
    let variables = game.modules[player].variables.iter().enumerate();
    let mut open = Vec::from_iter(variables.filter(is_open).map(|it| it.1));
    if open.len() > FEW_VARIABLES {
        open.retain(|&it| from.map_or(0, |from| from.ordinal(it)) != to.ordinal(it));
    }
    open.into_iter().map(|it| literal(&game.variables[it], to.ordinal(it))).collect()
}

/// What a command offers: a [`choice`], or with an `any` and no false Booleans, `{a, n = any}`.
pub fn offer(game: &Game, player: ModuleId, offer: &Offer) -> String {
    if offer.free.is_empty() {
        return choice(game, player, &offer.values);
    }
    let entry = |(var, &ordinal)| match offer.free.contains(&var) {
        true => Some(format!("{} = any", game.variables[var].name)),
        false => value(&game.variables[var], ordinal),
    };
    set(game.modules[player].variables.iter().zip(&offer.values).filter_map(entry).collect())
}

/// As [`value`], but a false Boolean is `!a`.
pub(crate) fn literal(variable: &Variable, ordinal: Ordinal) -> String {
    value(variable, ordinal).unwrap_or_else(|| format!("!{}", variable.name))
}

/// `n = 2`, or the name alone for a true Boolean. A false one is left out.
pub(crate) fn value(Variable { name, domain }: &Variable, ordinal: Ordinal) -> Option<String> {
    match domain {
        Domain::Bool => (ordinal != 0).then(|| name.clone()),
        _ => Some(format!("{name} = {}", domain.value(ordinal))),
    }
}

/// Each of a module's variables, as by [`value`].
fn values(game: &Game, module: ModuleId, ordinals: &[Ordinal]) -> Vec<String> {
    let variables = game.modules[module].variables.iter().zip(ordinals);
    variables.filter_map(|(var, &ordinal)| value(&game.variables[var], ordinal)).collect()
}

/// Names alone need only spaces between them.
pub(crate) fn separator(game: &Game) -> &'static str {
    if is_boolean(game) { " " } else { ", " }
}

fn is_boolean(game: &Game) -> bool {
    game.variables.iter().all(|it| it.domain == Domain::Bool)
}

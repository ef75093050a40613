//! Values and moves.

use srml_model::{Domain, Game, ModuleId, Offer, Ordinal, Variable};

use super::lists::set;
use crate::model::Model;

/// A module's move: `{a, !b, n = 2}`, or with many Booleans, `only {a, n = 2}`.
pub fn choice(game: &Game, module: ModuleId, ordinals: &[Ordinal]) -> String {
    let variables = game.modules[module].variables.iter().map(|var| &game.variables[var]);
    if variables.clone().filter(|it| it.domain == Domain::Bool).count() <= 4 {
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
pub(crate) fn values(game: &Game, module: ModuleId, ordinals: &[Ordinal]) -> Vec<String> {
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

/// How to read the table of a run.
pub fn step_legend(model: Model) -> String {
    let values = match is_boolean(model.game) {
        true => "true variables",
        false => "values, leaving out false ones",
    };
    let name = if model.has_command_labels() { "label or line" } else { "line" };
    format!("A cell lists a module's {values}, then (the {name} of the command that it ran).")
}

//! What a simulation shows in the text: values after variables and measures, and standings after
//! goals and properties.
//!
//! All that one piece of text makes shares one label.

use itertools::Itertools;
use srml_analysis::hir::NodeId;
use srml_model::{Domain, Game, ModuleId, State, VarId};
use srml_report::{Model, words};
use srml_syntax::Unit;

use super::standings::{OF_GOALS, OF_PROPERTIES, tally};
use super::view::LabelView;
use super::walk::Walk;
use crate::answers::render::range;

/// A label pushes the rest of its line aside, so one for more elements only sums them up.
const FEW_ELEMENTS: usize = 4;
const WIDEST: usize = 40;

pub(super) fn labels(model: Model, walk: &Walk, unit: Unit) -> Vec<LabelView> {
    let Model { analysis, game, origins } = model;
    let Some(state) = walk.states.last() else { return Vec::new() };
    let variables = origins.variables.iter_enumerated().map(|(var, it)| (it.node, var));
    let goals = origins.goals.iter().map(|it| it.node).zip(walk.goals.iter().copied());
    let properties =
        origins.properties.iter().map(|it| it.node).zip(walk.properties.iter().copied());
    let measures = origins.measures.iter_enumerated();
    let measures = measures.filter_map(|(player, it)| Some((it.as_ref()?.node, player)));
    by_node(variables, |it| values(game, state, it))
        .chain(by_node(measures, |it| format!("now {}", measure_values(model, walk, it))))
        .chain(by_node(goals, |it| tally(it, OF_GOALS)))
        .chain(by_node(properties, |it| tally(it, OF_PROPERTIES)))
        .sorted_by_key(|(node, _)| analysis.range(*node).end())
        .map(|(node, text)| LabelView { position: range(analysis, node, unit).end, text })
        .collect()
}

/// The present values of some players' measures, as they are written.
pub(super) fn measure_values(model: Model, walk: &Walk, players: &[ModuleId]) -> String {
    let Some(state) = walk.states.last() else { return "open".to_owned() };
    let value = |&player: &ModuleId| {
        let value = model.measure(player, WIDEST).and_then(|it| it.value(state));
        value.map_or("out of range".to_owned(), |it| it.to_string())
    };
    words::clipped(&players.iter().take(WIDEST).map(value).join(", "), WIDEST)
}

fn by_node<T>(
    parts: impl Iterator<Item = (NodeId, T)>,
    describe: impl Fn(&[T]) -> String,
) -> impl Iterator<Item = (NodeId, String)> {
    parts.into_group_map().into_iter().map(move |(node, parts)| (node, describe(&parts)))
}

fn values(game: &Game, state: &State, variables: &[VarId]) -> String {
    let value = |var: &VarId| game.decoder().value(state, *var).to_string();
    let first = &game.variables[variables[0]];
    let text = match variables {
        [only] if first.domain == Domain::Bool => format!("= {}", value(only)),
        // A bare `=` after a type would seem to be about the type's upper bound.
        [only] => format!("{} = {}", first.name, value(only)),
        _ if variables.iter().map(value).all_equal() => format!("each = {}", value(&variables[0])),
        _ if variables.len() > FEW_ELEMENTS && first.domain == Domain::Bool => {
            let count = variables.iter().filter(|&&it| state.is_set(it)).count();
            format!("{count} of {} true", variables.len())
        }
        _ => {
            format!(
                "{} = [{}]",
                first.stem(),
                variables.iter().take(WIDEST).map(value).format(", ")
            )
        }
    };
    words::clipped(&text, WIDEST)
}

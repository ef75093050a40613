//! The text in a node and beside an edge.

use itertools::Itertools;
use srml_model::{Game, ModuleId, Ordinal, State, VarId};

use crate::words;

const WIDTH: usize = 24;
const NODE_LINES: usize = 6;
const EDGE_LINES: usize = 3;
/// A sentence of a caption is a single line.
pub(super) const MOST_NAMES: usize = 4;

/// A line, and the number of values on it.
type Line = (String, usize);

/// The values of some variables, leaving out false ones.
pub(super) fn of_node(game: &Game, variables: &[VarId], values: &State) -> Vec<String> {
    let shown = variables.iter().zip(values.iter());
    let shown = shown.filter_map(|(&var, &ordinal)| words::value(&game.variables[var], ordinal));
    let mut lines = cut_to(NODE_LINES, filled(shown, words::separator(game)));
    lines.extend(lines.is_empty().then(|| "(all false)".to_owned()));
    lines
}

/// What the players change among some variables, and the values that they give to `hidden` ones.
/// A module that runs a `labelled` command is shown by that label instead.
pub(super) fn of_edge(
    game: &Game,
    variables: &[VarId],
    (from, to): (Option<&State>, &State),
    hidden: &[(VarId, Ordinal)],
    labelled: &[(ModuleId, &str)],
) -> Vec<String> {
    let is_news = |&(position, (var, ordinal)): &(usize, (VarId, Ordinal))| match from {
        Some(old) => old[position] != ordinal,
        None => words::value(&game.variables[var], ordinal).is_some(),
    };
    let shown = variables.iter().copied().zip(to.iter().copied()).enumerate();
    let moves = shown.filter(is_news).map(|it| it.1).chain(hidden.iter().copied()).sorted();
    let is_shown_by_values = |module| {
        Some(module) != game.environment
            && labelled.binary_search_by_key(&module, |it| it.0).is_err()
    };
    let moves = moves.filter(|it| is_shown_by_values(game.owner(it.0)));
    // A variable of a family has its player's index, so the player's name would only repeat that.
    let named_owner = |&(var, _): &(VarId, Ordinal)| {
        Some(&game.modules[game.owner(var)]).filter(|it| it.family().is_none()).map(|it| &it.name)
    };
    let mut lines = Vec::from_iter(labelled.iter().map(|&(module, label)| {
        let name = words::clipped(&game.modules[module].name, WIDTH);
        (format!("{name}: {}", words::clipped(label, 2 * WIDTH)), 1)
    }));
    for (name, values) in &moves.chunk_by(named_owner) {
        let mut own = filled(
            values.map(|(var, ordinal)| words::literal(&game.variables[var], ordinal)),
            ", ",
        );
        if let Some((name, (first, _))) = name.zip(own.first_mut()) {
            *first = format!("{}: {first}", words::clipped(name, WIDTH));
        }
        lines.extend(own);
    }
    // Where variables are hidden, a player may move without its showing.
    if lines.is_empty() && variables.len() == game.variables.len() {
        let choosers = game.choosers(from).take(EDGE_LINES).collect_vec();
        if choosers.len() == EDGE_LINES {
            return vec![if from.is_some() { "all stay" } else { "all false" }.to_owned()];
        }
        // To change nothing is a move too, and which one depends on what else was on offer.
        let named = |player: ModuleId| {
            let name = words::clipped(&game.modules[player].name, WIDTH);
            format!("{name}: {}", of_move(game, player, (from, to), None).join(" "))
        };
        return choosers.into_iter().map(named).collect();
    }
    cut_to(EDGE_LINES, lines)
}

/// One player's move: by its command's label, if one is given, and otherwise by the values that it decides.
pub(super) fn of_move(
    game: &Game,
    player: ModuleId,
    (from, to): (Option<&State>, &State),
    label: Option<&str>,
) -> Vec<String> {
    match (label, words::decided_values(game, player, from, to)) {
        (Some(label), _) => vec![words::clipped(label, 2 * WIDTH)],
        (None, none) if none.is_empty() => vec!["no change".to_owned()],
        (None, values) => cut_to(EDGE_LINES, filled(values.into_iter(), ", ")),
    }
}

/// Says which variables are shown, unless all are.
pub(super) fn of_variables(game: &Game, variables: &[VarId]) -> Option<String> {
    let name = |&var: &VarId| words::clipped(&game.variables[var].name, WIDTH);
    let names = words::listed(&variables.iter().map(name).collect_vec(), MOST_NAMES);
    (variables.len() < game.variables.len()).then(|| format!("Projected onto {names}."))
}

fn filled(values: impl Iterator<Item = String>, separator: &str) -> Vec<Line> {
    let fill = |(line, count): Line, next: Line| match line.len() + next.0.len() < WIDTH {
        true => Ok((format!("{line}{separator}{}", next.0), count + 1)),
        false => Err(((line, count), next)),
    };
    values.map(|it| (words::clipped(&it, 2 * WIDTH), 1)).coalesce(fill).collect()
}

fn cut_to(most: usize, lines: Vec<Line>) -> Vec<String> {
    let (mut lines, counts): (Vec<_>, Vec<usize>) = lines.into_iter().unzip();
    if lines.len() > most {
        lines.truncate(most - 1);
        lines.push(format!("and {} more", counts[most - 1..].iter().sum::<usize>()));
    }
    lines
}

//! The labels and tooltips that tell how a run turns out: goals won or lost, measures, and payoffs.

use itertools::{Itertools, MinMaxResult};
use srml_model::{Game, GoalId, ModuleId, Payoff, Trace};
use srml_report::{Model, words};

use super::tooltip::listing;

/// The payoffs of a larger family are given as a range.
const MOST_PAYOFFS: usize = 6;

/// For a model without payoffs, in which a player wins with its one goal.
pub(super) fn won_or_lost(game: &Game, trace: &Trace, players: &[ModuleId]) -> (String, String) {
    let (winners, losers): (Vec<_>, Vec<_>) =
        players.iter().partition(|it| trace.winners.contains(it));
    let label = match (winners.len(), losers.len()) {
        (1, 0) => "✓ won".into(),
        (0, 1) => "✗ lost".into(),
        (2, 0) => "✓ both won".into(),
        (0, 2) => "✗ both lost".into(),
        (all, 0) => format!("✓ all {all} won"),
        (0, all) => format!("✗ all {all} lost"),
        (won, _) => format!("✓ {won} won, ✗ {} lost", words::players(game, &losers, 2)),
    };
    (label, "Whether the run satisfies this goal".into())
}

/// For all the goals that one piece of text makes, in a model with payoffs.
pub(super) fn holding(
    model: Model,
    trace: &Trace,
    goals: &[(ModuleId, GoalId)],
) -> (String, String) {
    let game = model.game;
    let holders = goals.iter().filter(|it| trace.goals[it.1]).map(|it| it.0).collect_vec();
    let is_one_each = goals.iter().map(|it| it.0).all_unique();
    let label = match (holders.len(), goals.len()) {
        (1, 1) => "✓ holds".into(),
        (0, 1) => "✗ false".into(),
        (0, 2) => "✗ neither holds".into(),
        (0, all) => format!("✗ none of {all} holds"),
        (2, 2) => "✓ both hold".into(),
        (count, all) if count == all => format!("✓ all {all} hold"),
        (1 | 2, _) if is_one_each => format!("✓ holds for {}", words::players(game, &holders, 2)),
        (1, all) => format!("✓ 1 of {all} holds"),
        (count, all) => format!("✓ {count} of {all} hold"),
    };
    let line = |&(player, goal): &(ModuleId, GoalId)| {
        let sign = if trace.goals[goal] { '✓' } else { '✗' };
        let (name, worth) = (&game.modules[player].name, game.goals[goal].worth);
        format!("{sign} {name}, worth {worth}: {}", model.goal_name(goal, 60))
    };
    // The list may be cut short, and the goals that count matter most.
    let in_order = goals.iter().sorted_by_key(|it| !trace.goals[it.1]);
    (label, listing("Whether the run satisfies each goal", in_order.map(line)))
}

/// For the measure of a player, or of all members of a family.
pub(super) fn measures(model: Model, trace: &Trace, players: &[ModuleId]) -> (String, String) {
    let measures =
        players.iter().filter_map(|&it| Some((it, model.measure(it, 60)?))).collect_vec();
    let added = measures.iter().map(|it| trace.run.value_of(it.1.measure)).collect_vec();
    let lines = measures.iter().zip(&added).map(|((player, measure), added)| {
        format!("{}: {measure} adds {added}", model.game.modules[*player].name)
    });
    let heading = "What the measure adds to the payoff: the value that it settles on, or else the worst that recurs";
    (amounts(["adds", "adds"], &added), listing(heading, lines))
}

/// For a player, or all members of a family.
pub(super) fn payoffs(game: &Game, trace: &Trace, players: &[ModuleId]) -> (String, String) {
    let totals = players.iter().map(|&it| trace.payoffs[it]).collect_vec();
    let line = |&player: &ModuleId| {
        format!("{} gets {}", game.modules[player].name, trace.payoffs[player])
    };
    let heading = match players.iter().any(|&it| game.has_measure(it)) {
        true => {
            "The payoff on this run: what the measure adds, plus the worths of the goals that hold"
        }
        false => "The payoff on this run: the sum of the worths of the goals that hold",
    };
    (amounts(["payoff", "payoffs"], &totals), listing(heading, players.iter().map(line)))
}

/// One number for each player, after the word for one amount or for several.
fn amounts([one, several]: [&str; 2], numbers: &[Payoff]) -> String {
    match numbers.iter().minmax() {
        MinMaxResult::MinMax(least, most) if least == most => format!("{one} {least} each"),
        MinMaxResult::MinMax(least, most) if numbers.len() > MOST_PAYOFFS => {
            format!("{several} from {least} to {most}")
        }
        MinMaxResult::MinMax(..) => format!("{several} {}", numbers.iter().join(", ")),
        _ => format!("{one} {}", numbers.iter().join("")),
    }
}

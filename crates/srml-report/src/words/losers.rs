//! Why the players who do not win a witness do not deviate from it.

use indexmap::IndexMap;
use srml_model::{Answer, Concept, Game, ModuleId, Payoff, Restraint};

use super::lists::{MOST_NAMES, agreeing};
use super::outcomes::players;

/// That some players who do not win a witness could not have won anyway. With payoffs there is no such
/// sentence: goals often exclude each other, so a player can get its best without winning.
pub(crate) fn never_winners(game: &Game, answer: &Answer) -> Option<String> {
    let is_worth_saying = !game.has_payoffs() && !answer.never_winners.is_empty();
    is_worth_saying.then(|| sentence(game, &answer.never_winners, 0, &Restraint::NoBetterRun))
}

/// Why one player does not deviate from the witness, if it loses and the reason is known.
pub fn restraint(game: &Game, answer: &Answer, player: ModuleId) -> Option<String> {
    let payoff = answer.witness.as_ref()?.payoffs[player];
    Some(sentence(game, &[player], payoff, answer.restraint(player)?))
}

/// A sentence for each group of the `wanted` losers who have the same reason, apart from what
/// [`never_winners`] says.
pub fn restraints(game: &Game, answer: &Answer, wanted: impl Fn(ModuleId) -> bool) -> Vec<String> {
    let Some(witness) = &answer.witness else { return Vec::new() };
    let mut groups: IndexMap<(Payoff, &Restraint), Vec<ModuleId>> = IndexMap::new();
    for (loser, reason) in answer.restraints.iter().filter(|it| wanted(it.0)) {
        if game.has_payoffs() || *reason != Restraint::NoBetterRun {
            groups.entry((witness.payoffs[*loser], reason)).or_default().push(*loser);
        }
    }
    groups.iter().map(|(&(payoff, reason), it)| sentence(game, it, payoff, reason)).collect()
}

/// Whether some losers have been told who holds them back, and others have not.
pub(crate) fn has_unexplained_losers(game: &Game, answer: &Answer) -> bool {
    answer.restraints.iter().any(|it| it.1 != Restraint::NoBetterRun)
        && answer.witness.iter().any(|it| game.losers(it).len() > answer.restraints.len())
}

fn sentence(game: &Game, losers: &[ModuleId], payoff: Payoff, reason: &Restraint) -> String {
    let (names, count) = (players(game, losers, MOST_NAMES), losers.len());
    let (subject, object) = if count == 1 { ("it", "it") } else { ("each", "each of them") };
    let (improve, more, stay, hold) = match game.has_payoffs() {
        true => (
            "gain",
            "a higher payoff",
            format!("would get at most {payoff}"),
            format!("hold {object} to {payoff}"),
        ),
        false => ("win", "winning", "would still lose".into(), format!("make {object} lose")),
    };
    let alone = if matches!(game.concept, Concept::Strong(_)) { " alone" } else { "" };
    let named = |others: &[ModuleId]| match others.len() {
        1 => players(game, others, MOST_NAMES),
        many if many > 2 && many + 1 == game.players().count() => "the others together".to_owned(),
        _ => format!("{} together", players(game, others, MOST_NAMES)),
    };
    let why = match reason {
        Restraint::NoBetterRun if !game.has_payoffs() => {
            let goals = if count == 1 { "its goal" } else { "any of their goals" };
            return format!("{names} can never win: no run of the model satisfies {goals}.");
        }
        Restraint::NoBetterRun => {
            let (get, whom) =
                (agreeing("get", count), if count == 1 { "it" } else { "any of them" });
            return format!("{names} {get} {payoff}, and no run of the model gives {whom} more.");
        }
        Restraint::OpposedBy(others) => {
            let others = named(others);
            return format!("{names} cannot make sure of {more}{alone}: {others} can {hold}.");
        }
        Restraint::NoUsefulDeviation => format!("{subject} {stay}, whatever the others did next"),
        Restraint::PunishedBy(others) => format!("{} can {hold}", named(others)),
    };
    format!("{names} cannot {improve} by deviating{alone}: {why}.")
}

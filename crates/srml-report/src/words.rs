//! The sentences that the command line and the editors share. They are plain text.

use itertools::Itertools;
use srml_model::{Answer, Conflict, Deviation, Game, Question, Verdict};

pub fn question(question: Question) -> &'static str {
    match question {
        Question::NonEmptiness => "Non-emptiness",
        Question::ENash(_) => "E-Nash",
        Question::ANash(_) => "A-Nash",
    }
}

pub fn verdict(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Yes => "yes",
        Verdict::No => "no",
        Verdict::Unknown(_) => "unknown",
    }
}

/// What an answer means.
pub fn headline(answer: &Answer) -> String {
    match (answer.question, &answer.verdict) {
        (_, Verdict::Unknown(reason)) => return format!("Unknown: {reason}"),
        (Question::NonEmptiness, Verdict::Yes) => "Equilibrium exists",
        (Question::NonEmptiness, Verdict::No) => "No equilibrium",
        (Question::ENash(_), Verdict::Yes) => "Holds in some equilibrium",
        (Question::ENash(_), Verdict::No) => "Holds in no equilibrium",
        (Question::ANash(_), Verdict::Yes) if answer.vacuous => {
            "Holds vacuously: there is no equilibrium"
        }
        (Question::ANash(_), Verdict::Yes) => "Holds in every equilibrium",
        (Question::ANash(_), Verdict::No) => "Fails in some equilibrium",
    }
    .to_owned()
}

/// "a, b and c", cut short after `most` names.
pub fn players(game: &Game, players: &[usize], most: usize) -> String {
    let names = game.module_names(players);
    match &names[..] {
        [] => "nobody".to_owned(),
        [only] => (*only).to_owned(),
        _ if names.len() > most => {
            format!("{} and {} more", names[..most - 1].join(", "), names.len() - most + 1)
        }
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

/// "everyone wins", or who does.
pub fn winners(game: &Game, winners: &[usize], most: usize) -> String {
    match winners.len() {
        count if count > 1 && count == game.players().count() => "everyone wins".to_owned(),
        0 | 1 => format!("{} wins", players(game, winners, most)),
        _ => format!("{} win", players(game, winners, most)),
    }
}

pub fn conflict(game: &Game, question: Question, conflict: &Conflict) -> String {
    let runs = match question {
        Question::NonEmptiness => "run",
        Question::ENash(_) => "run that satisfies the property",
        Question::ANash(_) => "run that violates the property",
    };
    let names = players(game, &conflict.players, 12);
    match conflict.players.len() {
        0 => format!("The model has no {runs}, in equilibrium or not."),
        1 => format!("On every {runs}, {names} loses and could win by deviating."),
        count => {
            let all = if count == 2 { "both" } else { "all" };
            format!(
                "{names} cannot {all} be content: on every {runs}, one of them loses and could win by deviating."
            )
        }
    }
}

/// That some of a witness's losers could not have won anyway, which usually points to a slip.
pub fn never_winners(game: &Game, answer: &Answer) -> Option<String> {
    let names = players(game, &answer.never_winners, 12);
    match answer.never_winners.len() {
        0 => None,
        1 => Some(format!("{names} loses on every run: no run of the model satisfies its goal.")),
        _ => Some(format!("{names} lose on every run: no run of the model satisfies their goals.")),
    }
}

/// The reason for a verdict in a sentence or two, or why there is none. A plain yes needs none.
pub fn explanation(game: &Game, answer: &Answer, cut_short: Option<&str>) -> Option<String> {
    match (&answer.witness, &answer.conflict) {
        (_, Some(found)) => Some(conflict(game, answer.question, found)),
        (None, None) => cut_short
            .filter(|_| answer.is_known())
            .map(|why| format!("No explanation is shown: {why}.")),
        (Some(_), None) => {
            let counterexample = (answer.verdict == Verdict::No).then(|| {
                "The property is false on this run, and no player gains by deviating from it."
                    .to_owned()
            });
            counterexample
                .into_iter()
                .chain(never_winners(game, answer))
                .reduce(|a, b| format!("{a} {b}"))
        }
    }
}

/// The captions of the run that a player loses and of the one that it then wins.
pub fn deviation(game: &Game, deviation: &Deviation) -> [String; 2] {
    let (name, step) = (&game.modules[deviation.player].name, deviation.step);
    let values = game.modules[deviation.player].values(deviation.deviation.run.at(step));
    let played = choice(game, deviation.player, values);
    [
        format!("{name} loses this run"),
        format!("{name} plays {played} at step {step} instead, and wins"),
    ]
}

/// A module's move: `{a, !b}`, or with many variables, `only {a, b}`.
pub fn choice(game: &Game, module: usize, values: &[bool]) -> String {
    let names = &game.variables[game.modules[module].variables.clone()];
    let mut literals = names
        .iter()
        .zip(values)
        .map(|(name, &value)| format!("{}{name}", if value { "" } else { "!" }));
    match names.len() {
        ..=4 => format!("{{{}}}", literals.join(", ")),
        _ if !values.contains(&true) => "all false".to_owned(),
        _ => format!("only {}", set(game.true_of(module, values))),
    }
}

/// Some true variables.
pub fn set(names: Vec<&str>) -> String {
    format!("{{{}}}", names.iter().format(", "))
}

/// At most `width` characters, the last an ellipsis if any were dropped.
pub fn clipped(text: &str, width: usize) -> String {
    match text.chars().nth(width) {
        Some(_) => text.chars().take(width - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

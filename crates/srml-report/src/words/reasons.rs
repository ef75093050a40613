//! Why an answer is what it is.

use srml_model::{
    Answer, Concept, Conflict, Deviation, Game, Ground, MachineFault, ModuleId, Question,
    Requirement, Stop, Verdict,
};

use super::lists::{MOST_NAMES, agreeing, both_or_all, listed, set};
use super::losers::{never_winners, restraints};
use super::outcomes::{gains, players, shares};
use super::threats::{empty_threat, late_deviation, move_on, subgame};
use super::verdicts::{concept_meaning, equilibrium, headline};
use crate::model::Model;

/// It stands beside every answer which says that there is no equilibrium, since a student may well
/// expect Nash's theorem to promise one.
pub(crate) fn no_mixed_strategies(answer: &Answer) -> Option<&'static str> {
    let is_empty = answer.question == Question::NonEmptiness && answer.verdict == Verdict::No;
    (is_empty || answer.vacuous || answer.subgame.is_some())
        .then_some("Mixed strategies, which leave a move to chance, are not considered.")
}

/// Whether a yes to A-Nash or a no to E-Nash is so on every run, or only in equilibrium.
pub(crate) fn ground(game: &Game, answer: &Answer) -> Option<String> {
    let verb = match (answer.ground?, answer.question.requirement()?) {
        (Ground::EveryRun, requirement) => return Some(on_every_run(game, requirement)),
        (Ground::Equilibrium, Requirement::Fails(_)) => "violate",
        (Ground::Equilibrium, Requirement::Holds(_) | Requirement::Nothing) => "satisfy",
    };
    let exception = match game.concept {
        _ if answer.vacuous => "the model has no equilibrium at all".to_owned(),
        Concept::Core => "none of them is in the core".to_owned(),
        Concept::Nash | Concept::SubgamePerfect | Concept::Strong(_) | Concept::None => {
            format!("no {} has such a run", equilibrium(game.concept))
        }
    };
    Some(format!("Some runs of the model {verb} the property, but {exception}."))
}

/// That no run at all could be a witness of a question about a property.
fn on_every_run(game: &Game, requirement: Requirement) -> String {
    let verb = if matches!(requirement, Requirement::Fails(_)) { "holds" } else { "fails" };
    let regardless = if game.concept == Concept::None { "" } else { ", in equilibrium or not" };
    format!("The property {verb} on every run of the model{regardless}.")
}

/// Who would leave each run that could be a witness. The sentence names these runs before the players,
/// who may well have no reason to deviate from other runs.
pub fn conflict(game: &Game, requirement: Requirement, conflict: &Conflict) -> String {
    let runs = match requirement {
        Requirement::Nothing => "run",
        Requirement::Holds(_) => "run that satisfies the property",
        Requirement::Fails(_) => "run that violates the property",
    };
    let (names, count) = (players(game, &conflict.players, MOST_NAMES), conflict.players.len());
    let alone = match (deviators_commit(game.concept), game.has_payoffs()) {
        (true, true) => "could make sure of a higher payoff, whatever the others do",
        (true, false) => "loses and could make sure of winning, whatever the others do",
        (false, true) => "could gain by deviating",
        (false, false) => "loses and could win by deviating",
    };
    let temptation = match (count, game.concept.largest_coalition()) {
        (0, _) => return on_every_run(game, requirement),
        (1, _) => format!("{names} {alone}"),
        (_, 1) => format!("at least one of {names} {alone}"),
        (_, limit) => {
            let size = if limit < count { format!("up to {limit}") } else { "several".to_owned() };
            let deed = match deviators_commit(game.concept) {
                true => "make sure of a gain for each member, whatever the others do",
                false => "deviate so that each deviator gains",
            };
            let coalition = match count {
                2 => "both together".to_owned(),
                _ => format!("a coalition of {size} of them"),
            };
            format!("one of {names}, or {coalition}, could {deed}")
        }
    };
    format!("On every {runs}, {temptation}.")
}

/// Whether deviators must gain whatever the others do, and not just against the others' strategies.
fn deviators_commit(concept: Concept) -> bool {
    match concept {
        Concept::Core => true,
        Concept::Nash | Concept::SubgamePerfect | Concept::Strong(_) | Concept::None => false,
    }
}

/// The reasons for a verdict in a few sentences, or why there are none.
pub fn explanation(model: Model, answer: &Answer, cut_short: Option<&Stop>) -> Option<String> {
    let game = model.game;
    match &answer.question {
        question @ (Question::NonEmptiness | Question::ENash(_) | Question::ANash(_)) => {
            search_explanation(model, question.requirement()?, answer, cut_short)
        }
        // Unless a history leads to it, the reason for a no is the caption of its deviation.
        &Question::Profile(profile) if answer.verdict != Verdict::Yes => {
            late_deviation(model, Some(profile), answer.deviation.as_ref()?)
        }
        Question::Profile(_) => Some(match game.concept {
            Concept::None => format!("{}.", headline(game, answer)),
            Concept::Nash | Concept::SubgamePerfect | Concept::Strong(_) | Concept::Core => {
                format!("{}: {}.", headline(game, answer), concept_meaning(game.concept))
            }
        }),
        Question::Force { .. } => None,
    }
}

/// Why a search found no witness, or why nobody leaves the one that it found. A witness that everyone
/// wins needs no explanation.
fn search_explanation(
    model: Model,
    requirement: Requirement,
    answer: &Answer,
    cut_short: Option<&Stop>,
) -> Option<String> {
    let game = model.game;
    let mut sentences = Vec::from_iter(ground(game, answer));
    sentences.extend(answer.subgame.iter().map(|it| subgame(model, it)));
    sentences
        .extend(answer.empty_threat.iter().flat_map(|it| empty_threat(model, requirement, it)));
    match (&answer.witness, &answer.conflict) {
        (_, Some(found)) => sentences.push(conflict(game, requirement, found)),
        (None, None) if answer.has_evidence() => {}
        (None, None) => {
            let amount = if sentences.is_empty() { "No" } else { "No further" };
            let why = cut_short.filter(|_| answer.is_known());
            sentences.extend(why.map(|why| format!("{amount} explanation is shown: {why}.")));
        }
        (Some(_), None) => {
            if answer.verdict == Verdict::No {
                let stability = match game.concept {
                    Concept::None => String::new(),
                    Concept::Nash => ", and no player gains by deviating from it".to_owned(),
                    concept @ (Concept::SubgamePerfect | Concept::Strong(_) | Concept::Core) => {
                        format!(", and {}", concept_meaning(concept))
                    }
                };
                sentences.push(format!("The property is false on this run{stability}."));
            }
            sentences.extend(never_winners(game, answer));
            sentences.extend(restraints(game, answer, |_| true));
        }
    }
    sentences.extend(no_mixed_strategies(answer).map(String::from));
    // If no run meets the requirement, the ground and the conflict both say just that.
    sentences.dedup();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// The captions of the run that some players leave, and of the one on which they gain.
pub fn deviation(model: Model, deviation: &Deviation) -> [String; 2] {
    let game = model.game;
    let (names, count) = (players(game, &deviation.players, MOST_NAMES), deviation.players.len());
    let before = if game.has_payoffs() {
        let shares = shares(game, &deviation.run.payoffs, &deviation.players, MOST_NAMES);
        format!("{shares} on this run")
    } else {
        format!("{names} {} this run", agreeing("lose", count))
    };
    let (step, gains) = (deviation.step, gains(game, deviation, MOST_NAMES));
    let plays = |player: ModuleId| {
        format!(
            "{} plays {}",
            game.modules[player].name,
            move_on(model, &deviation.deviation, player, step)
        )
    };
    let moves = match &Vec::from_iter(deviation.first_movers(game).map(plays))[..] {
        [] => format!("the runs part at step {step}"),
        moves => format!("{} at step {step}", listed(moves, 4)),
    };
    let after = match (deviators_commit(game.concept), &deviation.players[..], game.has_payoffs()) {
        (true, _, false) => {
            format!(
                "{names} can make sure of winning instead, whatever the others do. Here {moves}"
            )
        }
        (true, _, true) => format!(
            "{names} can make sure of a higher payoff, whatever the others do. Here {moves}; then {gains}"
        ),
        (false, [_], false) => format!("{moves} instead, and wins"),
        (false, &[only], true) => format!(
            "{moves}, and gets {} instead of {}",
            deviation.deviation.payoffs[only], deviation.run.payoffs[only]
        ),
        (false, _, true) => format!("{names} deviate together: {moves}; then {gains}"),
        (false, _, false) => {
            format!("{names} deviate together: {moves} instead, and {} win", both_or_all(count))
        }
    };
    [before, after]
}

/// Why a machine describes no strategies.
pub fn machine_fault(game: &Game, node: usize, fault: &MachineFault) -> String {
    let (decoder, name) = (game.decoder(), |player: &ModuleId| &game.modules[*player].name);
    match fault {
        MachineFault::NoSuchNode => format!("node {node} does not exist"),
        MachineFault::NoMove(player) => {
            format!("node {node}: `play` has no move for {}", name(player))
        }
        MachineFault::IllegalMove { player, values, from } => {
            let when = from.as_ref().map_or("at init".into(), |it| {
                format!("in the state {}", set(decoder.entries(it)))
            });
            format!(
                "node {node}: {} cannot play {} {when}",
                name(player),
                set(decoder.entries_of(*player, values))
            )
        }
        MachineFault::NoEdge { state, deviators } => {
            let cause = match deviators.len() {
                0 => "its own moves give".to_owned(),
                _ => format!("{} can bring about", players(game, deviators, MOST_NAMES)),
            };
            format!(
                "node {node}: `next` lacks the state {}, which {cause}",
                set(decoder.entries(state))
            )
        }
    }
}

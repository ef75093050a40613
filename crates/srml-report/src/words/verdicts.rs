//! What an answer means.

use srml_model::{Answer, Concept, Game, ModuleId, Question, Verdict};

use super::lists::{MOST_NAMES, agreeing};
use super::outcomes::players;

/// The title of the run that shows why a coalition cannot force a property.
pub const DEFEAT: &str = "One run on which the other players make the property fail";

pub fn question(question: &Question) -> &'static str {
    match question {
        Question::NonEmptiness => "Non-emptiness",
        Question::ENash(_) => "E-Nash",
        Question::ANash(_) => "A-Nash",
        Question::Profile(_) => "Profile",
        Question::Force { .. } => "Force",
    }
}

pub fn verdict(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Yes => "yes",
        Verdict::No => "no",
        Verdict::Unknown(_) => "unknown",
    }
}

/// What an answer means. It names the game's concept, unless that goes without saying.
pub fn headline(game: &Game, answer: &Answer) -> String {
    headline_naming(game, Some(game.concept).filter(|_| !concept_goes_without_saying(game)), answer)
}

/// For a lens, which names the concept elsewhere. A profile that is no equilibrium says why:
/// "prisoner[0] gains by deviating at step 1".
pub fn short_headline(game: &Game, answer: &Answer) -> String {
    let Some(deviation) = &answer.deviation else { return headline_naming(game, None, answer) };
    let count = deviation.players.len();
    let subgame =
        if deviation.history.is_some_and(|it| it > 0) { ", off the profile's run" } else { "" };
    format!(
        "{} {} by deviating {}at step {}{subgame}",
        players(game, &deviation.players, 4),
        agreeing("gain", count),
        if count > 1 { "together " } else { "" },
        deviation.step
    )
}

fn headline_naming(game: &Game, concept: Option<Concept>, answer: &Answer) -> String {
    let is_yes = match &answer.verdict {
        Verdict::Unknown(reason) => return format!("Unknown: {reason}"),
        Verdict::Yes => true,
        Verdict::No => false,
    };
    let kind = concept.map_or("equilibrium".to_owned(), equilibrium);
    let within = if concept.is_none_or(Concept::has_punishments) { "in" } else { "on" };
    match (&answer.question, is_yes) {
        (Question::NonEmptiness, true) if concept.is_none() => "Equilibrium exists".to_owned(),
        (Question::NonEmptiness, _) if concept == Some(Concept::Core) => {
            format!("The core is {}empty", if is_yes { "not " } else { "" })
        }
        (Question::NonEmptiness, true) => format!("A {kind} exists"),
        (Question::NonEmptiness, false) => format!("No {kind}"),
        (Question::ENash(_), true) => format!("Holds {within} some {kind}"),
        (Question::ENash(_), false) => format!("Holds {within} no {kind}"),
        (Question::ANash(_), true) if answer.vacuous => {
            format!("Holds vacuously: there is no {kind}")
        }
        (Question::ANash(_), true) => format!("Holds {within} every {kind}"),
        (Question::ANash(_), false) => format!("Fails {within} some {kind}"),
        (&Question::Profile(id), _) => membership(game.concept, &game.profiles[id].name, is_yes),
        (Question::Force { players, .. }, _) => forced(game, players, is_yes),
    }
}

/// A model with nothing but plain goals under `nash` has only one kind of equilibrium to speak of.
fn concept_goes_without_saying(game: &Game) -> bool {
    game.concept == Concept::Nash && !game.has_payoffs() && game.profiles.is_empty()
}

/// What counts under a concept, as a noun that can follow "a", "some" or "no".
pub fn equilibrium(concept: Concept) -> String {
    match concept {
        Concept::Nash => "Nash equilibrium".to_owned(),
        Concept::SubgamePerfect => "subgame-perfect equilibrium".to_owned(),
        Concept::Strong(_) => format!("{concept} equilibrium"),
        Concept::Core => "run in the core".to_owned(),
        Concept::None => "run".to_owned(),
    }
}

/// What makes a profile count under a concept, as a clause.
pub fn concept_meaning(concept: Concept) -> String {
    match concept {
        Concept::Strong(Some(limit)) if limit.get() == 1 => concept_meaning(Concept::Nash),
        Concept::Nash => "no player gains by deviating alone".to_owned(),
        Concept::SubgamePerfect => {
            "after no history does a player gain by deviating alone".to_owned()
        }
        Concept::Strong(Some(limit)) => {
            format!("no coalition of at most {limit} can deviate so that all its members gain")
        }
        Concept::Strong(None) => "no coalition can deviate so that all its members gain".to_owned(),
        Concept::Core => {
            "no coalition can make sure that all its members gain whatever the others do".to_owned()
        }
        Concept::None => "every run counts".to_owned(),
    }
}

/// That a profile or a machine counts under a concept, or does not: "grim is in the core".
fn membership(concept: Concept, subject: &str, counts: bool) -> String {
    let is = if counts { "is" } else { "is not" };
    match concept {
        Concept::Core => format!("{subject} {is} in the core"),
        Concept::None if counts => format!("{subject} counts, as all do under the concept none"),
        Concept::None => format!("{subject} does not count"),
        Concept::Nash | Concept::SubgamePerfect | Concept::Strong(_) => {
            format!("{subject} {is} a {}", equilibrium(concept))
        }
    }
}

/// Whether the machine given to `verify` is an equilibrium.
pub(crate) fn machine_verdict(game: &Game, counts: bool) -> String {
    match (concept_goes_without_saying(game), counts) {
        (true, true) => "The machine is an equilibrium".to_owned(),
        (true, false) => "The machine is not an equilibrium".to_owned(),
        (false, _) => membership(game.concept, "The machine", counts),
    }
}

/// Whether some players can force a property.
fn forced(game: &Game, coalition: &[ModuleId], can: bool) -> String {
    let names = players(game, coalition, MOST_NAMES);
    let is_everyone = coalition.len() == game.players().count();
    match can {
        true if coalition.is_empty() => "The property holds whatever anyone does".to_owned(),
        false if coalition.is_empty() => "The property fails on some run".to_owned(),
        true if is_everyone => format!("{names} can make the property hold"),
        false if is_everyone => {
            format!("{names} cannot make the property hold: no run satisfies it")
        }
        true => format!("{names} can make the property hold whatever the others do"),
        false => format!(
            "{names} cannot force the property: whichever strategy is chosen, the other players can make it fail"
        ),
    }
}

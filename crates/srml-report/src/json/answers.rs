//! The answers in the report: to questions, about profiles and machines, and on who can force what.

use serde::Serialize;
use srml_model::{
    Answer, Deviation, Game, Ground, ModuleId, ProfileId, Question, Restraint, Stop, Verdict,
    Verification,
};

use super::runs::{Example, PayoffsJson, RunJson, Step, payoffs_json};
use crate::model::Model;
use crate::words;

fn reason(verdict: &Verdict) -> Option<String> {
    if let Verdict::Unknown(stop) = verdict { Some(stop.to_string()) } else { None }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(extend("oneOf" = [{ "required": ["run"] }, { "required": ["example"] }, { "required": ["reason"] }])))]
pub(super) struct Judgement<'a> {
    concept: String,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<RunJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<Example<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl<'a> Judgement<'a> {
    pub(super) fn new(model: Model<'a>, verification: &Result<Verification, Stop>) -> Self {
        let concept = model.game.concept.to_string();
        let no = Judgement { concept, answer: "no", run: None, example: None, reason: None };
        match verification {
            Ok(Verification::Equilibrium(run)) => {
                Judgement { answer: "yes", run: Some(RunJson::new(model, run)), ..no }
            }
            Ok(Verification::Unstable(example)) => {
                Judgement { example: Some(Example::new(model, example)), ..no }
            }
            Ok(Verification::Malformed { node, fault }) => {
                Judgement { reason: Some(words::machine_fault(model.game, *node, fault)), ..no }
            }
            Err(stop) => Judgement { answer: "unknown", reason: Some(stop.to_string()), ..no },
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(extend("dependentRequired" = { "outcomes": ["outcomes_truncated"] }, "allOf" = [
    { "if": { "properties": { "answer": { "const": "unknown" } } }, "then": { "required": ["reason"] } },
    { "if": { "properties": { "query": { "const": "a-nash" } } }, "then": { "required": ["vacuous"] } }
])))]
pub(super) struct AnswerJson<'a> {
    #[cfg_attr(test, schemars(extend("enum" = ["non-emptiness", "e-nash", "a-nash"])))]
    query: &'static str,
    /// It counts from 0.
    property: Option<usize>,
    /// That of the property, if it has one. An instance of a `for` has its bindings too, as in `safe(i = 0)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    /// Which profiles count as equilibria, such as `nash` or `strong:2`. Later versions may add concepts.
    #[serde(skip_serializing_if = "Option::is_none")]
    concept: Option<String>,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    /// Why the answer is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// For A-Nash: it holds only because there is no equilibrium.
    #[serde(skip_serializing_if = "Option::is_none")]
    vacuous: Option<bool>,
    witness: Option<RunJson<'a>>,
    /// For a yes to A-Nash or a no to E-Nash: `every-run` if the property holds, or fails, on every run
    /// of the model, and `equilibrium` if there are runs of the other kind.
    #[cfg_attr(test, schemars(extend("enum" = ["every-run", "equilibrium"])))]
    #[serde(skip_serializing_if = "Option::is_none")]
    ground: Option<&'static str>,
    /// Why there is no witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Explanation<'a>>,
    /// The players who win neither the witness nor any other run of the model.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    never_winners: Vec<&'a str>,
    /// Why the witness's losers do not deviate, in file order. Some may be missing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    restraints: Vec<RestraintJson<'a>>,
    /// With `--outcomes`: each set of winners that an equilibrium can have.
    #[serde(skip_serializing_if = "Option::is_none")]
    outcomes: Option<Vec<Vec<&'a str>>>,
    /// With `--outcomes`, in a model with payoffs: those that an equilibrium can have, the greatest
    /// total first.
    #[serde(skip_serializing_if = "Option::is_none")]
    outcome_payoffs: Option<Vec<PayoffsJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcomes_truncated: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Explanation<'a> {
    /// On every run that could be a witness, one of these players gains by deviating, or under `strong`
    /// and `core`, a coalition of some of them. With `subgame` or `empty_threat`, it is empty.
    conflict: Vec<&'a str>,
    example: Option<Example<'a>>,
    /// Under `spe`, if there is no equilibrium at all: a history after which there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    subgame: Option<Vec<Step<'a>>>,
    /// Under `spe`, if only Nash equilibria that are not subgame perfect could be a witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    empty_threat: Option<EmptyThreatJson<'a>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct EmptyThreatJson<'a> {
    /// Its `run` is such a Nash equilibrium. Its player gains by leaving that, if all then play a
    /// subgame-perfect equilibrium.
    deviation: Example<'a>,
    /// Its `run` is that deviation with the punishment that deters it. Its player gains by not carrying
    /// the punishment out. It is null if no single step shows this.
    refusal: Option<Example<'a>>,
}

impl<'a> Explanation<'a> {
    fn new(model: Model<'a>, answer: &Answer) -> Option<Self> {
        let (conflict, example) = (answer.conflict.as_ref(), |it| Example::new(model, it));
        (answer.witness.is_none() && answer.has_evidence()).then(|| Explanation {
            conflict: conflict.map_or(Vec::new(), |it| model.game.module_names(&it.players)),
            example: conflict.and_then(|it| it.example.as_ref()).map(example),
            subgame: answer.subgame.as_ref().map(|it| Step::all(model, &it.states, &it.commands)),
            empty_threat: answer.empty_threat.as_ref().map(|it| EmptyThreatJson {
                deviation: example(&it.deviation),
                refusal: it.refusal.as_ref().map(example),
            }),
        })
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct RestraintJson<'a> {
    player: &'a str,
    /// `no-better-run`: no run of the model pays it more. `no-useful-deviation`: once it has deviated
    /// alone, no run does. `punished`: once it has deviated alone, the players in `by` can keep it from
    /// more. `opposed`, in the core: they can do so against each of its strategies.
    #[cfg_attr(test, schemars(extend("enum" = ["no-better-run", "no-useful-deviation", "punished", "opposed"])))]
    kind: &'static str,
    /// A minimal set of players who suffice whatever the rest do. It is empty if nobody is needed.
    by: Vec<&'a str>,
}

impl<'a> RestraintJson<'a> {
    fn new(game: &'a Game, (player, restraint): &(ModuleId, Restraint)) -> Self {
        let (kind, by) = match restraint {
            Restraint::NoBetterRun => ("no-better-run", &[][..]),
            Restraint::NoUsefulDeviation => ("no-useful-deviation", &[][..]),
            Restraint::PunishedBy(others) => ("punished", &others[..]),
            Restraint::OpposedBy(others) => ("opposed", &others[..]),
        };
        RestraintJson { player: &game.modules[*player].name, kind, by: game.module_names(by) }
    }
}

impl<'a> AnswerJson<'a> {
    pub(super) fn new(game: &Game, model: Option<Model<'a>>, answer: &'a Answer) -> Self {
        let verdict = AnswerJson {
            query: answer.question.name(),
            property: answer.question.property().map(|it| it.index()),
            label: model
                .zip(answer.question.property())
                .and_then(|(model, it)| model.property_label(it)),
            concept: Some(game.concept.to_string()),
            answer: words::verdict(&answer.verdict),
            reason: reason(&answer.verdict),
            vacuous: matches!(answer.question, Question::ANash(_)).then_some(answer.vacuous),
            witness: None,
            ground: answer.ground.map(|it| match it {
                Ground::EveryRun => "every-run",
                Ground::Equilibrium => "equilibrium",
            }),
            explanation: None,
            never_winners: Vec::new(),
            restraints: Vec::new(),
            outcomes: None,
            outcome_payoffs: None,
            outcomes_truncated: None,
        };
        let Some(model) = model else { return verdict };
        let names = |players| model.game.module_names(players);
        AnswerJson {
            witness: answer
                .witness
                .as_ref()
                .map(|it| RunJson::new(model, it).with_machine(model, answer.machine.as_ref())),
            explanation: Explanation::new(model, answer),
            never_winners: names(&answer.never_winners),
            restraints: answer
                .restraints
                .iter()
                .map(|it| RestraintJson::new(model.game, it))
                .collect(),
            outcomes: answer
                .outcomes
                .as_ref()
                .map(|it| it.winners.iter().map(|set| names(set)).collect()),
            outcome_payoffs: answer.outcomes.as_ref().filter(|_| model.game.has_payoffs()).map(
                |it| it.payoffs.iter().map(|payoffs| payoffs_json(model.game, payoffs)).collect(),
            ),
            outcomes_truncated: answer.outcomes.as_ref().map(|it| it.truncated),
            ..verdict
        }
    }
}

/// Whether a profile that the model states is an equilibrium.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct ProfileJson<'a> {
    name: &'a str,
    concept: String,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    /// Why the answer is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The run when everyone keeps to the profile. It is null only if the answer is unknown.
    run: Option<RunJson<'a>>,
    /// With `no`.
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<DeviationJson<'a>>,
}

/// The players all gain on `run`, while the others keep to the profile. It first differs from the
/// profile's run at `step`. Under `spe`, `step` is instead the length of a shortest history after which
/// one player gains, and `run` begins with that history.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct DeviationJson<'a> {
    #[cfg_attr(test, schemars(length(min = 1)))]
    players: Vec<&'a str>,
    step: usize,
    run: RunJson<'a>,
    /// Under `spe`: the run that the profile makes of the same history.
    #[serde(skip_serializing_if = "Option::is_none")]
    instead_of: Option<RunJson<'a>>,
}

impl<'a> DeviationJson<'a> {
    pub(super) fn new(model: Model<'a>, found: &Deviation) -> Self {
        DeviationJson {
            players: model.game.module_names(&found.players),
            step: found.history.unwrap_or(found.step),
            run: RunJson::new(model, &found.deviation),
            instead_of: found.history.map(|_| RunJson::new(model, &found.run)),
        }
    }
}

impl<'a> ProfileJson<'a> {
    pub(super) fn new(
        game: &'a Game,
        model: Option<Model<'a>>,
        profile: ProfileId,
        answer: &Answer,
    ) -> Self {
        ProfileJson {
            name: &game.profiles[profile].name,
            concept: game.concept.to_string(),
            answer: words::verdict(&answer.verdict),
            reason: reason(&answer.verdict),
            run: model.zip(answer.witness.as_ref()).map(|(model, run)| RunJson::new(model, run)),
            deviation: model
                .zip(answer.deviation.as_ref())
                .map(|(model, it)| DeviationJson::new(model, it)),
        }
    }
}

/// Whether some players can make a property hold whatever the others do.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct ForceJson<'a> {
    /// In file order.
    by: Vec<&'a str>,
    /// The formula as text.
    property: String,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    /// Why the answer is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// With strategies and a no: a run on which the other players make the formula fail.
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<RunJson<'a>>,
    /// With strategies: the coalition's strategies as a profile, or that run as a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    how: Option<String>,
}

impl<'a> ForceJson<'a> {
    pub(super) fn new(
        game: &'a Game,
        model: Option<Model<'a>>,
        by: &[ModuleId],
        property: String,
        answer: &'a Answer,
    ) -> Self {
        let shown = model.filter(|_| answer.machine.is_some() || answer.witness.is_some());
        ForceJson {
            by: game.module_names(by),
            property,
            answer: words::verdict(&answer.verdict),
            reason: reason(&answer.verdict),
            run: model.zip(answer.defeat()).map(|(model, run)| RunJson::new(model, run)),
            how: shown.map(|model| crate::text::forcing_text(model, answer)),
        }
    }
}

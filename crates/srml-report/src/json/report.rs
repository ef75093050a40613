//! The report as a whole, and its answers.

use indexmap::IndexMap;
use serde::Serialize;
use srml_analysis::{Analysis, Diagnostic, Level};
use srml_model::{Answer, Question, RangeError, Results, Stop, Verdict, Verification};

use super::diagnostics::DiagnosticJson;
use super::runs::{Example, RunJson, Step, ValueJson};
use crate::model::Model;
use crate::words;

const VERSION: u32 = 1;

/// The report of `srml check`, `solve` and `verify`. Later versions may add fields and codes.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub struct Report<'a> {
    #[cfg_attr(test, schemars(extend("const" = VERSION)))]
    version: u32,
    file: &'a str,
    /// The value of each constant that is not a table, unless the model is plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    constants: Option<IndexMap<String, ValueJson>>,
    diagnostics: Vec<DiagnosticJson<'a>>,
    results: Vec<AnswerJson<'a>>,
    /// In decimal, since it can exceed any machine integer.
    #[cfg_attr(test, schemars(pattern("^[1-9][0-9]*$")))]
    #[serde(skip_serializing_if = "Option::is_none")]
    reachable_states: Option<&'a str>,
    /// Why the call ended early.
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_short: Option<String>,
    /// From `verify`.
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Judgement<'a>>,
}

impl<'a> Report<'a> {
    /// A report with no results.
    pub fn new(file: &'a str, analysis: &Analysis, diagnostics: &[Diagnostic]) -> Self {
        let constants = || {
            analysis.constants().iter().map(|it| (it.name.to_owned(), it.value.into())).collect()
        };
        Report {
            version: VERSION,
            file,
            constants: (!analysis.hir().is_plain).then(constants),
            diagnostics: diagnostics.iter().map(|it| DiagnosticJson::new(analysis, it)).collect(),
            results: Vec::new(),
            reachable_states: None,
            cut_short: None,
            verification: None,
        }
    }

    /// A model that goes out of range has this diagnostic, and no results.
    pub fn with_fault(mut self, model: Model<'a>, error: &RangeError, level: Level) -> Self {
        self.diagnostics.extend(model.analysis.range_diagnostic(error, level).map(|diagnostic| {
            let mut json = DiagnosticJson::new(model.analysis, &diagnostic);
            json.run = Some(Step::up_to_fault(model, error));
            json
        }));
        self
    }

    /// Without the model that was solved, the answers are given without their evidence.
    pub fn with_results(self, model: Option<Model<'a>>, results: &'a Results) -> Self {
        Report {
            results: results.answers.iter().map(|answer| AnswerJson::new(model, answer)).collect(),
            reachable_states: results.reachable_states.as_deref(),
            cut_short: results.cut_short.as_ref().map(Stop::to_string),
            ..self
        }
    }

    pub fn with_verification(
        self,
        model: Model<'a>,
        verification: &Result<Verification, Stop>,
    ) -> Self {
        let no = Judgement { answer: "no", run: None, example: None, reason: None };
        let judgement = match verification {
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
        };
        Report { verification: Some(judgement), ..self }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
#[cfg_attr(test, schemars(extend("oneOf" = [{ "required": ["run"] }, { "required": ["example"] }, { "required": ["reason"] }])))]
struct Judgement<'a> {
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<RunJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<Example<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
#[cfg_attr(test, schemars(extend("dependentRequired" = { "outcomes": ["outcomes_truncated"] }, "allOf" = [
    { "if": { "properties": { "answer": { "const": "unknown" } } }, "then": { "required": ["reason"] } },
    { "if": { "properties": { "query": { "const": "a-nash" } } }, "then": { "required": ["vacuous"] } }
])))]
struct AnswerJson<'a> {
    #[cfg_attr(test, schemars(extend("enum" = ["non-emptiness", "e-nash", "a-nash"])))]
    query: &'static str,
    /// It counts from 0.
    property: Option<usize>,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown"])))]
    answer: &'static str,
    /// Why the answer is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// For A-Nash: it holds only because there is no equilibrium.
    #[serde(skip_serializing_if = "Option::is_none")]
    vacuous: Option<bool>,
    witness: Option<RunJson<'a>>,
    /// Why there is no witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Explanation<'a>>,
    /// The witness's losers who lose on every run of the model.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    never_winners: Vec<&'a str>,
    /// With `--outcomes`: each set of winners that an equilibrium can have.
    #[serde(skip_serializing_if = "Option::is_none")]
    outcomes: Option<Vec<Vec<&'a str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outcomes_truncated: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
struct Explanation<'a> {
    /// On every run that could be a witness, one of these players loses and gains by deviating.
    conflict: Vec<&'a str>,
    example: Option<Example<'a>>,
}

impl<'a> AnswerJson<'a> {
    fn new(model: Option<Model<'a>>, answer: &'a Answer) -> Self {
        let verdict = AnswerJson {
            query: answer.question.query().name(),
            property: answer.question.property().map(|it| it.index()),
            answer: words::verdict(&answer.verdict),
            reason: if let Verdict::Unknown(stop) = &answer.verdict {
                Some(stop.to_string())
            } else {
                None
            },
            vacuous: matches!(answer.question, Question::ANash(_)).then_some(answer.vacuous),
            witness: None,
            explanation: None,
            never_winners: Vec::new(),
            outcomes: None,
            outcomes_truncated: None,
        };
        let Some(model) = model else { return verdict };
        let names = |players| model.game.module_names(players);
        AnswerJson {
            witness: answer
                .witness
                .as_ref()
                .map(|it| RunJson::new(model, it).with_machine(model, answer.machine.as_ref())),
            explanation: answer.conflict.as_ref().map(|it| Explanation {
                conflict: names(&it.players),
                example: it.example.as_ref().map(|example| Example::new(model, example)),
            }),
            never_winners: names(&answer.never_winners),
            outcomes: answer
                .outcomes
                .as_ref()
                .map(|it| it.winners.iter().map(|set| names(set)).collect()),
            outcomes_truncated: answer.outcomes.as_ref().map(|it| it.truncated),
            ..verdict
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_schema_is_current() {
        let generator =
            schemars::generate::SchemaSettings::draft2020_12().for_serialize().into_generator();
        let schema =
            serde_json::to_string_pretty(&generator.into_root_schema_for::<super::Report>())
                .unwrap();
        expect_test::expect_file!["../../../../docs/report.schema.json"]
            .assert_eq(&(schema + "\n"));
    }
}

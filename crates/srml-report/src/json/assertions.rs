//! Assertions in the report.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Map, Value};
use srml_analysis::{Analysis, Assertion};
use srml_model::Answer;

use super::answers::DeviationJson;
use super::runs::{RunJson, ValueJson};
use crate::decision::{Decision, Status};
use crate::model::Model;
use crate::words;

/// One assertion, after unfolding.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct AssertionJson {
    /// The name of its test.
    test: String,
    label: Option<String>,
    /// From 1.
    line: u32,
    /// The value of each binder of its `for`.
    bindings: IndexMap<String, ValueJson>,
    /// As it is written, on one line and without its label.
    text: String,
    #[cfg_attr(test, schemars(extend("enum" = ["yes", "no", "unknown", "error"])))]
    answer: &'static str,
    /// With `unknown` and `error`.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// With `yes` and `no`: what was found, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    found: Option<String>,
    #[serde(flatten)]
    #[cfg_attr(test, schemars(with = "EvidenceJson<'static>"))]
    evidence: Map<String, Value>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct EvidenceJson<'a> {
    /// A witness, a counterexample, a profile's run, or a run that would do if it were an equilibrium.
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<RunJson<'a>>,
    /// How some players gain by leaving `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<DeviationJson<'a>>,
    /// With `all but any`: the players who are free on `run`.
    #[serde(skip_serializing_if = "Option::is_none")]
    free: Option<Vec<&'a str>>,
}

pub(crate) fn evidence(model: Model, answer: &Answer) -> Map<String, Value> {
    let example = answer.conflict.as_ref().and_then(|it| it.example.as_ref());
    let deviation = answer
        .deviation
        .as_ref()
        .or(example)
        .or(answer.empty_threat.as_ref().map(|it| &it.deviation));
    let run = answer.witness.as_ref().or(deviation.map(|it| &it.run));
    let json = EvidenceJson {
        run: run.map(|it| RunJson::new(model, it)),
        deviation: deviation.map(|it| DeviationJson::new(model, it)),
        free: run
            .and_then(|it| words::free_players(model.game, it))
            .map(|it| model.game.module_names(&it)),
    };
    serde_json::to_value(json).and_then(serde_json::from_value).expect("evidence is a plain object")
}

impl AssertionJson {
    pub(super) fn new(analysis: &Analysis, assertion: &Assertion, decision: &Decision) -> Self {
        let is_decided = matches!(decision.status, Status::Holds | Status::Fails);
        let bindings = assertion
            .bindings
            .iter()
            .map(|(name, value)| (analysis.hir().name(*name).to_owned(), value.into()));
        AssertionJson {
            test: assertion.test.clone(),
            label: assertion.label.clone(),
            line: analysis.line_of(assertion.node),
            bindings: bindings.collect(),
            text: analysis.assertion_text(assertion.node),
            answer: decision.status.answer(),
            reason: (!is_decided).then(|| decision.finding.clone()),
            found: is_decided.then(|| decision.finding.clone()),
            evidence: decision.evidence.as_ref().map(|it| it.json.clone()).unwrap_or_default(),
        }
    }
}

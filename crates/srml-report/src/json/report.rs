//! The report as a whole.

use indexmap::IndexMap;
use serde::Serialize;
use srml_analysis::{Analysis, Assertion, Diagnostic, Level};
use srml_model::{Question, RangeError, Results, Stop, Verification};

use super::answers::{AnswerJson, ForceJson, Judgement, ProfileJson};
use super::assertions::AssertionJson;
use super::diagnostics::DiagnosticJson;
use super::runs::{Step, ValueJson};
use crate::decision::Decision;
use crate::model::Model;
use crate::words::{Reader, Stall};

pub(super) const VERSION: u32 = 1;

/// The report of `srml check`, `solve`, `verify`, `force` and `test`. Later versions may add fields and codes.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Report<'a> {
    #[cfg_attr(test, schemars(extend("const" = VERSION)))]
    version: u32,
    file: &'a str,
    /// The value of each constant that is not a table, unless the model is plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    constants: Option<IndexMap<String, ValueJson>>,
    diagnostics: Vec<DiagnosticJson<'a>>,
    results: Vec<AnswerJson<'a>>,
    /// The profiles that were judged, in file order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    profiles: Vec<ProfileJson<'a>>,
    /// In decimal, since it can exceed any machine integer.
    #[cfg_attr(test, schemars(pattern("^[1-9][0-9]*$")))]
    #[serde(skip_serializing_if = "Option::is_none")]
    reachable_states: Option<&'a str>,
    /// Why the call ended early.
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_short: Option<String>,
    /// If a budget has left some answer unknown: what the engine was doing when it ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    stalled: Option<StallJson>,
    /// From `verify`.
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Judgement<'a>>,
    /// From `force`.
    #[serde(skip_serializing_if = "Option::is_none")]
    force: Option<ForceJson<'a>>,
    /// From `test`: the assertions, in file order.
    #[serde(skip_serializing_if = "Option::is_none")]
    tests: Option<Vec<AssertionJson>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct StallJson {
    /// Such as `automata`, `encoding`, `exploration`, `punishment` or `search`. Later versions may add phases.
    phase: &'static str,
    /// That of the goal, property, command or module that the phase was working on, from 1.
    line: Option<u32>,
    /// The same in a sentence.
    message: String,
    /// What to try, the most promising first.
    remedies: Vec<String>,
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
            profiles: Vec::new(),
            reachable_states: None,
            cut_short: None,
            stalled: None,
            verification: None,
            force: None,
            tests: None,
        }
    }

    /// The report of a call that gave nothing to solve, with the constants as they were given.
    pub fn of_refusal(file: &'a str, constants: &[(String, String)], why: String) -> Self {
        let given = constants.iter().map(|(name, text)| (name.clone(), ValueJson::of_text(text)));
        let blank = Report::new(file, &Analysis::new(String::new()), &[]);
        Report { constants: Some(given.collect()), cut_short: Some(why), ..blank }
    }

    /// A model that goes out of range, or has an illegal move, has this diagnostic, and no results.
    pub fn with_fault(mut self, model: Model<'a>, error: &RangeError, level: Level) -> Self {
        self.diagnostics.extend(model.analysis.range_diagnostic(error, level).map(|diagnostic| {
            let mut json = DiagnosticJson::new(model.analysis, &diagnostic);
            json.run = Some(Step::all(model, &error.states, &error.commands));
            json
        }));
        self
    }

    /// Only the verdicts are given unless the analysis has the game that the results are about.
    pub fn with_results(mut self, analysis: &'a Analysis, results: &'a Results) -> Self {
        let (game, model) = (&**results.game(), Model::of_results(analysis, results));
        for answer in results.answers() {
            match &answer.question {
                Question::NonEmptiness | Question::ENash(_) | Question::ANash(_) => {
                    self.results.push(AnswerJson::new(game, model, answer));
                }
                &Question::Profile(id) => {
                    self.profiles.push(ProfileJson::new(game, model, id, answer))
                }
                Question::Force { players, property } => {
                    let given = analysis.overrides().properties.get(property.index()).cloned();
                    let text = given
                        .unwrap_or_else(|| game.properties[*property].display(&game.variables));
                    self.force = Some(ForceJson::new(game, model, players, text, answer));
                }
            }
        }
        self.reachable_states = results.reachable_states.as_deref();
        let stall = model.and_then(|it| Stall::of(it, results, Reader::CommandLine));
        self.stalled = stall.map(|it| StallJson {
            phase: it.phase.name(),
            line: it.line,
            message: it.sentence(),
            remedies: it.remedies,
        });
        // The reason why forcing is unknown stands beside its answer.
        let stop = results.cut_short().filter(|_| self.force.is_none());
        self.cut_short_by(stop)
    }

    pub fn with_tests(self, analysis: &Analysis, decided: &[(&Assertion, &Decision)]) -> Self {
        let tests = decided
            .iter()
            .map(|(assertion, decision)| AssertionJson::new(analysis, assertion, decision));
        Report { tests: Some(tests.collect()), ..self }
    }

    pub fn cut_short_by(self, stop: Option<&Stop>) -> Self {
        Report { cut_short: stop.map(Stop::to_string), ..self }
    }

    pub fn with_verification(
        self,
        model: Model<'a>,
        verification: &Result<Verification, Stop>,
    ) -> Self {
        Report { verification: Some(Judgement::new(model, verification)), ..self }
    }
}

#[cfg(test)]
pub(super) fn schema_of<T: schemars::JsonSchema>() -> String {
    let generator =
        schemars::generate::SchemaSettings::draft2020_12().for_serialize().into_generator();
    serde_json::to_string_pretty(&generator.into_root_schema_for::<T>()).unwrap() + "\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_schema_is_current() {
        expect_test::expect_file!["../../../../docs/report.schema.json"]
            .assert_eq(&super::schema_of::<super::Report>());
    }
}

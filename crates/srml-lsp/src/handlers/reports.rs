//! The replies to `srml.solve` and `srml.force`, which are the command line's reports.

use std::sync::Arc;

use serde_json::{Value, json};
use srml_analysis::{Analysis, Diagnostic, Level, Levels, Overrides};
use srml_model::{Game, Stop, Verdict};
use srml_report::{Model, Report};
use tokio::sync::Mutex;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::background::in_background;
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::jobs::context::Context;
use crate::jobs::solve::{Found, Wanted};

/// A document as it was at one moment, so that a report can be about it whatever is typed later.
pub(super) struct ReportedText {
    uri: Url,
    text: String,
    /// The document's, together with those of the request.
    overrides: Overrides,
    /// Those of `srml solve`, which do not depend on what else has finished.
    diagnostics: Vec<Diagnostic>,
    levels: Levels,
    unfolding: Arc<Mutex<()>>,
}

impl ReportedText {
    pub(super) fn of(document: &Document, context: &Context, overrides: Overrides) -> ReportedText {
        let text = &document.text;
        ReportedText {
            uri: text.uri.clone(),
            text: text.analysis.text().to_owned(),
            overrides: text.with_lasting(overrides),
            diagnostics: text.analysis.diagnostics(&[], &context.settings.levels),
            levels: context.settings.levels.clone(),
            unfolding: document.unfolding_for_request.clone(),
        }
    }

    /// Unfolds the text away from the workspace's thread. It fails if the request's formula has errors.
    pub(super) async fn unfold(&self) -> Result<Analysis> {
        let turn = self.unfolding.clone().lock_owned().await;
        let (text, overrides) = (self.text.clone(), self.overrides.clone());
        in_background(move || {
            let mut analysis = Analysis::new(text);
            analysis.set_overrides(overrides).map_err(invalid)?;
            analysis.check_overrides().map_err(invalid)?;
            analysis.game();
            drop(turn);
            Ok(analysis)
        })
        .await
    }

    /// The report on a text that has no game. `analysis` must be of this text.
    pub(super) fn report_errors(&self, analysis: &Analysis) -> Value {
        json!(Report::new(self.uri.as_str(), analysis, &analysis.diagnostics(&[], &self.levels)))
    }

    /// `analysis` must be of this text. If it has not been unfolded, only the verdicts are given.
    pub(super) fn report(&self, analysis: &Analysis, outcome: &Outcome) -> Value {
        let Outcome { game, wanted, found: Found { results, can_force } } = outcome;
        let report = Report::new(self.uri.as_str(), analysis, &self.diagnostics);
        let model = Model::new(analysis);
        let fault = results.cut_short.as_ref().and_then(Stop::range_error).zip(model);
        match (fault, wanted) {
            (Some((error, model)), _) => json!(report.with_fault(model, error, Level::Error)),
            (None, Wanted::Answers { selection, .. }) => {
                let results = results.select(&selection.questions, &selection.profiles);
                json!(match model {
                    Some(_) => report.with_results(model, &results),
                    None => report.with_verdicts(game, &results),
                })
            }
            (None, Wanted::Force { players, formula }) => {
                let verdict = match can_force {
                    Some(true) => Verdict::Yes,
                    Some(false) => Verdict::No,
                    None => Verdict::Unknown(results.cut_short.clone().unwrap_or(Stop::NotReached)),
                };
                json!(report.with_force(game, players, formula, &verdict))
            }
        }
    }

    /// As `report`, away from the workspace's thread. An `earlier` analysis must have this text's
    /// structure, and saves unfolding it again.
    pub(super) async fn report_in_background(
        self,
        earlier: Option<Analysis>,
        outcome: Arc<Outcome>,
    ) -> Result<Value> {
        let is_void = outcome.found.results.cut_short == Some(Stop::ModelChanged);
        let unfolded = match earlier {
            None if !is_void => Some(self.unfold().await?),
            earlier => earlier,
        };
        in_background(move || {
            let mut analysis = unfolded.unwrap_or_else(|| Analysis::deferring(String::new()));
            analysis.set_text(&self.text);
            analysis.set_overrides(self.overrides.clone()).map_err(invalid)?;
            Ok(self.report(&analysis, &outcome))
        })
        .await
    }
}

/// What a request asked of which game, and what has come of it.
pub(super) struct Outcome {
    pub(super) game: Arc<Game>,
    pub(super) wanted: Wanted,
    pub(super) found: Found,
}

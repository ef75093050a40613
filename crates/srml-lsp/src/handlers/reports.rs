//! The replies to `srml.solve` and `srml.force`, which are the command line's reports.

use std::sync::Arc;

use serde_json::{Value, json};
use srml_analysis::{Analysis, Diagnostic, Level, Levels, Overrides};
use srml_model::{Results, Stop};
use srml_report::{Model, Report};
use tokio::sync::Mutex;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::background::in_background;
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::jobs::context::Context;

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
    pub(super) fn report(&self, analysis: &Analysis, results: &Results) -> Value {
        let report = Report::new(self.uri.as_str(), analysis, &self.diagnostics);
        let fault = results.cut_short().and_then(Stop::range_error);
        json!(match fault.zip(Model::of_results(analysis, results)) {
            Some((error, model)) => report.with_fault(model, error, Level::Error),
            None => report.with_results(analysis, results),
        })
    }

    /// As `report`, away from the workspace's thread. An `earlier` analysis must have this text's
    /// structure, and saves unfolding it again.
    pub(super) async fn report_in_background(
        self,
        earlier: Option<Analysis>,
        results: Arc<Results>,
    ) -> Result<Value> {
        let is_void = results.cut_short() == Some(&Stop::ModelChanged);
        let unfolded = match earlier {
            None if !is_void => Some(self.unfold().await?),
            earlier => earlier,
        };
        in_background(move || {
            let mut analysis = unfolded.unwrap_or_else(|| Analysis::deferring(String::new()));
            analysis.set_text(&self.text);
            analysis.set_overrides(self.overrides.clone()).map_err(invalid)?;
            Ok(self.report(&analysis, &results))
        })
        .await
    }
}

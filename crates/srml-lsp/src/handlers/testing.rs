//! Running and listing tests, and the evidence for an assertion.

use serde_json::{Value, json};
use srml_analysis::{Analysis, Level, Overrides};
use srml_ide::Testing;
use srml_ide::commands::{ListTests, RunTests};
use srml_ide::view::{TestView, View};
use srml_report::{Model, Report};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::background::in_background;
use crate::client::errors::{invalid, refusal};
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn list(
    handle: &Handle,
    uri: Url,
    ListTests { text }: ListTests,
) -> Result<Vec<TestView>> {
    match text {
        Some(text) => in_background(move || Ok(srml_ide::tests(&Analysis::deferring(text)))).await,
        None => handle.ask(uri, |document, _| Ok(srml_ide::tests(&document.text.analysis))).await,
    }
}

pub(super) async fn run(handle: &Handle, uri: Url, RunTests { only }: RunTests) -> Result<Value> {
    let names = only.clone();
    let report = move |document: &mut Document, context: &Context| {
        let (text, levels) = (&document.text, &context.settings.levels);
        let report =
            Report::new(text.uri.as_str(), &text.analysis, &text.analysis.diagnostics(&[], levels));
        if let Some((error, model)) =
            document.analysis_job.insight.fault.as_ref().zip(Model::new(&text.analysis))
        {
            return Ok(json!(report.with_fault(model, error, Level::Error)));
        }
        let Testing::Current { assertions, .. } = document.tests.progress() else {
            return Ok(json!(report));
        };
        let named = assertions
            .iter()
            .filter(|it| names.as_ref().is_none_or(|names| names.contains(&it.0.test)));
        let decided = Vec::from_iter(named.filter_map(|it| Some((&it.0, it.1.as_ref()?))));
        Ok(json!(report.with_tests(&text.analysis, &decided)))
    };
    once_decided(handle, uri, only, report).await
}

/// Runs some tests, and then a task on the document. It fails if the text's meaning changes meanwhile.
async fn once_decided<T: Send + 'static>(
    handle: &Handle,
    uri: Url,
    only: Option<Vec<String>>,
    task: impl FnOnce(&mut Document, &Context) -> Result<T> + Send + 'static,
) -> Result<T> {
    let start = move |document: &mut Document, context: &Context| {
        let written = srml_ide::tests(&document.text.analysis);
        if let Some(name) =
            only.iter().flatten().find(|&name| written.iter().all(|it| it.name != *name))
        {
            return Err(invalid(format!("there is no test named {name:?}")));
        }
        document.tests.start(&document.text, context, only, true);
        Ok(document.text.analysis.shared_hir())
    };
    let hir = handle.ask_unfolded(uri.clone(), start).await?;
    until_ended(handle, &uri).await?;
    let finish = move |document: &mut Document, context: &Context| match *hir
        == *document.text.analysis.hir()
    {
        true => task(document, context),
        false => Err(Error::content_modified()),
    };
    handle.ask(uri, finish).await
}

async fn until_ended(handle: &Handle, uri: &Url) -> Result<()> {
    // A request for more tests replaces the run with a larger one.
    while let Some(end) = handle.ask(uri.clone(), |document, _| Ok(document.tests.end())).await? {
        end.cancelled().await;
    }
    Ok(())
}

/// With `cached`, it waits for tests that are running, and fails rather than start any.
pub(super) async fn view(handle: &Handle, uri: Url, number: usize, cached: bool) -> Result<View> {
    let find = move |document: &mut Document, _: &Context| {
        let Testing::Current { assertions, is_running } = document.tests.progress() else {
            return Ok(None);
        };
        let (assertion, decision) = match assertions.get(number) {
            Some((assertion, Some(decision))) => (assertion.clone(), decision.clone()),
            None if !is_running => return Err(invalid(format!("there is no assertion {number}"))),
            Some((_, None)) | None => return Ok(None),
        };
        Ok(Some((
            assertion,
            decision,
            document.text.analysis.text().to_owned(),
            document.text.stamp(),
        )))
    };
    let found = match handle.ask(uri.clone(), find).await? {
        None if cached => {
            until_ended(handle, &uri).await?;
            handle.ask(uri, find).await?
        }
        None => once_decided(handle, uri, None, find).await?,
        found => found,
    };
    let (assertion, decision, text, stamp) = found.ok_or_else(Error::content_modified)?;
    let overrides =
        decision.evidence.as_ref().ok_or_else(|| refusal(&decision.finding))?.overrides.clone();
    in_background(move || {
        let mut analysis = Analysis::new(text);
        analysis.set_overrides(Overrides::clone(&overrides)).map_err(invalid)?;
        srml_ide::assertion_view(&analysis, (number, &assertion, &decision), stamp)
            .ok_or_else(Error::content_modified)
    })
    .await
}

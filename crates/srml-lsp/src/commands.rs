//! `workspace/executeCommand`. `docs/protocol.md` describes each command.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use srml_analysis::Analysis;
use srml_ide::Focus;
use srml_model::{Question, Results};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url, WorkspaceEdit};

use crate::document::Document;
use crate::solve::Order;
use crate::view;
use crate::workspace::{Context, Handle};

pub(crate) const SOLVE: &str = "srml.solve";
const CANCEL: &str = "srml.cancel";
const VIEW: &str = "srml.view";
const OUTCOMES: &str = "srml.outcomes";
const STATE_GRAPH: &str = "srml.stateGraph";
pub(crate) const APPLY_FIX: &str = "srml.applyFix";
pub(crate) const ALL: [&str; 6] = [SOLVE, CANCEL, VIEW, OUTCOMES, STATE_GRAPH, APPLY_FIX];

#[derive(Clone, Deserialize)]
pub(crate) struct Argument {
    pub(crate) uri: Url,
    pub(crate) query: Option<String>,
    pub(crate) property: Option<Property>,
    #[serde(default)]
    strategies: bool,
    #[serde(default)]
    outcomes: bool,
    /// Fail rather than start a solve.
    #[serde(default)]
    pub(crate) cached: bool,
    pub(crate) winners: Option<Vec<String>>,
    pub(crate) play: Option<view::PlayRequest>,
    /// The version of the text that `edit` was made for.
    version: Option<i32>,
    edit: Option<WorkspaceEdit>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "`property` must be a number or a formula")]
pub(crate) enum Property {
    Number(usize),
    Formula(String),
}

pub(crate) async fn execute(handle: &Handle, mut params: ExecuteCommandParams) -> Result<Value> {
    let name = params.command.as_str();
    let invalid = |why: String| Error::invalid_params(format!("{name}: {why}"));
    let argument = params
        .arguments
        .drain(..)
        .next()
        .ok_or_else(|| invalid("expected an argument with a `uri`".into()))?;
    let argument = if argument.is_string() { json!({ "uri": argument }) } else { argument };
    let argument: Argument =
        serde_json::from_value(argument).map_err(|error| invalid(error.to_string()))?;
    match name {
        SOLVE => solve(handle, argument, true).await,
        CANCEL => {
            let cancel = |document: &mut Document, context: &Context| {
                document.cancel(context, None);
                Ok(Value::Null)
            };
            handle.ask(argument.uri, cancel).await
        }
        APPLY_FIX => {
            let edit = argument.edit.ok_or_else(|| invalid("expected an `edit`".into()))?;
            let apply = move |document: &mut Document, context: &Context| {
                if argument.version != Some(document.version) {
                    return Err(Error::content_modified());
                }
                context.outbox.apply_edit(edit);
                Ok(Value::Null)
            };
            handle.ask(argument.uri, apply).await
        }
        VIEW => view::view(handle, argument).await,
        OUTCOMES => view::outcomes(handle, argument).await,
        STATE_GRAPH => view::state_graph(handle, argument).await,
        _ => Err(invalid("there is no such command".into())),
    }
}

/// With `is_explicit`, the user asked: a failed solve is tried again, and the hints follow the property.
pub(crate) async fn solve(handle: &Handle, argument: Argument, is_explicit: bool) -> Result<Value> {
    let uri = argument.uri.clone();
    let start = move |document: &mut Document, context: &Context| {
        let Some(order) = order(document, &argument).map_err(Error::invalid_params)? else {
            let (reply, report) = oneshot::channel();
            _ = reply.send(document.report(context, None, &Results::default()));
            return Ok(report);
        };
        if argument.cached && document.progress().current().is_none() {
            return Err(Error::content_modified());
        }
        let is_explicit = is_explicit && !argument.cached;
        if is_explicit && order.properties.is_empty() {
            document.focus_on(match (&order.questions[..], argument.property) {
                ([only @ (Question::ENash(_) | Question::ANash(_))], _) => Focus::Question(*only),
                (_, Some(Property::Number(property))) => Focus::Property(property),
                _ => Focus::Game,
            });
        }
        Ok(document.request_solve(context, order, is_explicit))
    };
    let mut cancelled = OnCancel(Some((handle, uri.clone())));
    let report =
        async { handle.ask(uri, start).await?.await.map_err(|_| Error::request_cancelled()) }.await;
    cancelled.0 = None;
    report
}

/// tower-lsp cancels a request by dropping its handler.
struct OnCancel<'a>(Option<(&'a Handle, Url)>);

impl Drop for OnCancel<'_> {
    fn drop(&mut self) {
        if let Some((handle, uri)) = self.0.take() {
            handle.post_to(uri, Document::drop_abandoned_solves);
        }
    }
}

/// `None` if the model has errors.
pub(crate) fn order(
    document: &Document,
    argument: &Argument,
) -> std::result::Result<Option<Order>, String> {
    let Some(mut game) = document.game.clone() else { return Ok(None) };
    let mut properties = Vec::new();
    let only = match &argument.property {
        None => None,
        Some(Property::Number(number)) if *number < game.properties.len() => Some(*number),
        Some(Property::Number(number)) => {
            return Err(format!("there is no property {number}; they count from 0"));
        }
        Some(Property::Formula(formula)) => {
            properties.push(formula.clone());
            game = Arc::new(Analysis::with_properties(&game, &properties)?.0);
            Some(0)
        }
    };
    let mut questions = Question::select(argument.query.as_deref(), game.properties.len())?;
    if questions != [Question::NonEmptiness] {
        questions.retain(|question| only.is_none() || question.property() == only);
    }
    Ok(Some(Order {
        game,
        properties,
        questions,
        strategies: argument.strategies,
        outcomes: argument.outcomes,
    }))
}

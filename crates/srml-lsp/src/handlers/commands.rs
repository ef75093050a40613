//! `workspace/executeCommand`.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::ExecuteCommandParams;

use super::argument::{self, Argument};
use super::simulate::simulate;
use super::solve::solve;
use super::{graph, strategies, viewer};
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn execute(handle: &Handle, params: ExecuteCommandParams) -> Result<Value> {
    let name = params.command.as_str();
    let malformed = |why: &str| invalid(format!("{name}: {why}"));
    let argument = match params.arguments.into_iter().next() {
        Some(Value::String(uri)) => json!({ "uri": uri }),
        Some(argument) => argument,
        None => return Err(malformed("expected an argument with a `uri`")),
    };
    let argument: Argument =
        serde_json::from_value(argument).map_err(|error| malformed(&error.to_string()))?;
    match name {
        argument::SOLVE => solve(handle, argument, None).await,
        argument::CANCEL => {
            let cancel = |document: &mut Document, _: &Context| {
                document.cancel();
                Ok(Value::Null)
            };
            handle.ask(argument.uri, cancel).await
        }
        argument::APPLY_FIX => {
            let edit = argument.edit.ok_or_else(|| malformed("expected an `edit`"))?;
            let apply = move |document: &mut Document, context: &Context| {
                if argument.version != Some(document.text.version) {
                    return Err(Error::content_modified());
                }
                context.outbox.apply_edit(edit, None);
                Ok(Value::Null)
            };
            handle.ask(argument.uri, apply).await
        }
        argument::CONSTANTS => {
            handle
                .ask(argument.uri, |document, _| {
                    Ok(json!(srml_ide::constants(&document.text.analysis)))
                })
                .await
        }
        argument::SET_CONSTANT => {
            let name = argument.name.ok_or_else(|| malformed("expected a `name`"))?;
            let value = match argument.value {
                Value::Null => None,
                Value::String(text) => Some(text),
                other => Some(other.to_string()),
            };
            let set = move |document: &mut Document, context: &Context| {
                document.set_constant(context, &name, value).map_err(invalid)?;
                Ok(json!(srml_ide::constants(&document.text.analysis)))
            };
            handle.ask(argument.uri, set).await
        }
        argument::CONCEPTS => {
            let list = |document: &mut Document, _: &Context| {
                Ok(json!(srml_ide::concepts(&document.text.analysis)))
            };
            handle.ask(argument.uri, list).await
        }
        argument::SET_CONCEPT => {
            let concept = argument.concept()?;
            let set = move |document: &mut Document, context: &Context| {
                document.set_concept(context, concept).map_err(invalid)?;
                Ok(json!(srml_ide::concepts(&document.text.analysis)))
            };
            handle.ask(argument.uri, set).await
        }
        argument::PLAYERS => {
            let list = |document: &mut Document, _: &Context| {
                let game = document.text.game()?;
                Ok(json!(game.module_names(&Vec::from_iter(game.players()))))
            };
            handle.ask_unfolded(argument.uri, list).await
        }
        argument::FORCE => {
            let by = argument
                .by
                .clone()
                .ok_or_else(|| malformed("expected a list of players in `by`"))?;
            argument.formula().ok_or_else(|| malformed("expected a formula in `property`"))?;
            solve(handle, argument, Some(by)).await
        }
        argument::SIMULATE => simulate(handle, argument).await,
        argument::VIEW => viewer::view(handle, argument).await,
        argument::OUTCOMES => viewer::outcomes(handle, argument).await,
        argument::STATE_GRAPH => graph::state_graph(handle, argument).await,
        argument::STRATEGIES => strategies::strategies(handle, argument).await,
        argument::INSERT_PROFILE => strategies::insert_profile(handle, argument).await,
        _ => Err(malformed("there is no such command")),
    }
}

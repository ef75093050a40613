//! `workspace/executeCommand`. Each command's handler gets the argument of its own type.

use serde::Deserialize;
use serde_json::{Value, json};
use srml_ide::commands::{
    ApplyFix, Cancel, Command, Export, Force, InsertProfile, InsertStartingModel, ListConcepts,
    ListConstants, ListOutcomes, ListPlayers, ListTests, RunTests, SetConcept, SetConstant,
    ShowStrategies, ShowView, Simulate, Solve, StateGraph,
};
use srml_ide::view::{ConceptsView, ConstantView};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::{argument, export, graph, simulate, solve, strategies, testing, viewer};
use crate::client::errors::{invalid, refusal};
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn execute(handle: &Handle, params: ExecuteCommandParams) -> Result<Value> {
    let name = params.command.as_str();
    let argument = match params.arguments.into_iter().next() {
        Some(Value::String(uri)) => json!({ "uri": uri }),
        Some(argument) => argument,
        None => return Err(invalid(format!("{name}: expected an argument with a `uri`"))),
    };
    let call = Call { handle, argument };
    match name {
        Solve::NAME => call.to(solve::solve).await,
        Force::NAME => call.to(solve::force).await,
        Cancel::NAME => call.to(cancel).await,
        ApplyFix::NAME => call.to(apply_fix).await,
        ListConstants::NAME => call.to(constants).await,
        SetConstant::NAME => call.to(set_constant).await,
        ListConcepts::NAME => call.to(concepts).await,
        SetConcept::NAME => call.to(set_concept).await,
        ListPlayers::NAME => call.to(players).await,
        Simulate::NAME => call.to(simulate::simulate).await,
        ShowView::NAME => call.to(viewer::view).await,
        ListOutcomes::NAME => call.to(viewer::outcomes).await,
        StateGraph::NAME => call.to(graph::state_graph).await,
        ShowStrategies::NAME => call.to(strategies::strategies).await,
        InsertProfile::NAME => call.to(strategies::insert_profile).await,
        RunTests::NAME => call.to(testing::run).await,
        ListTests::NAME => call.to(testing::list).await,
        Export::NAME => call.to(export::export).await,
        InsertStartingModel::NAME => call.to(insert_starting_model).await,
        _ => Err(invalid(format!("{name}: there is no such command"))),
    }
}

struct Call<'a> {
    handle: &'a Handle,
    argument: Value,
}

#[derive(Deserialize)]
struct Address {
    uri: Url,
}

impl<'a> Call<'a> {
    async fn to<C: Command, Reply: Future<Output = Result<C::Reply>>>(
        self,
        handler: fn(&'a Handle, Url, C) -> Reply,
    ) -> Result<Value> {
        let malformed = |error| invalid(format!("{}: {error}", C::NAME));
        let Address { uri } = Address::deserialize(&self.argument).map_err(malformed)?;
        let argument = serde_json::from_value(self.argument).map_err(malformed)?;
        Ok(json!(handler(self.handle, uri, argument).await?))
    }
}

async fn cancel(handle: &Handle, uri: Url, _: Cancel) -> Result<()> {
    let cancel = |document: &mut Document, _: &Context| {
        document.cancel();
        Ok(())
    };
    handle.ask(uri, cancel).await
}

async fn apply_fix(handle: &Handle, uri: Url, ApplyFix { version, edit }: ApplyFix) -> Result<()> {
    let edit =
        serde_json::from_value(edit).map_err(|it| invalid(format!("{}: {it}", ApplyFix::NAME)))?;
    let apply = move |document: &mut Document, context: &Context| {
        if version != Some(document.text.version) {
            return Err(Error::content_modified());
        }
        context.outbox.apply_edit(edit, None);
        Ok(())
    };
    handle.ask(uri, apply).await
}

async fn insert_starting_model(handle: &Handle, uri: Url, _: InsertStartingModel) -> Result<()> {
    let insert = |document: &mut Document, context: &Context| {
        if !context.features.applies_edits {
            return Err(refusal("this client takes no edits from the server"));
        }
        let model = srml_ide::starting_model(&document.text.analysis);
        let model = model.ok_or_else(|| refusal("the file is no longer empty"))?;
        context.outbox.apply_edit(document.text.appending(model, &context.features), None);
        document.is_due_after_edit = true;
        Ok(())
    };
    handle.ask(uri, insert).await
}

async fn constants(handle: &Handle, uri: Url, _: ListConstants) -> Result<Vec<ConstantView>> {
    handle.ask(uri, |document, _| Ok(srml_ide::constants(&document.text.analysis))).await
}

async fn set_constant(
    handle: &Handle,
    uri: Url,
    SetConstant { name, value }: SetConstant,
) -> Result<Vec<ConstantView>> {
    let value = match value {
        Value::Null => None,
        Value::String(text) => Some(text),
        other => Some(other.to_string()),
    };
    let set = move |document: &mut Document, context: &Context| {
        document.set_constant(context, &name, value).map_err(invalid)?;
        Ok(srml_ide::constants(&document.text.analysis))
    };
    handle.ask(uri, set).await
}

async fn concepts(handle: &Handle, uri: Url, _: ListConcepts) -> Result<ConceptsView> {
    handle.ask(uri, |document, _| Ok(srml_ide::concepts(&document.text.analysis))).await
}

async fn set_concept(handle: &Handle, uri: Url, chosen: SetConcept) -> Result<ConceptsView> {
    let concept = argument::concept(chosen.concept.as_deref())?;
    let set = move |document: &mut Document, context: &Context| {
        document.set_concept(context, concept).map_err(invalid)?;
        Ok(srml_ide::concepts(&document.text.analysis))
    };
    handle.ask(uri, set).await
}

async fn players(handle: &Handle, uri: Url, _: ListPlayers) -> Result<Vec<String>> {
    let list = |document: &mut Document, _: &Context| {
        let game = document.text.game()?;
        Ok(game.players().map(|it| game.modules[it].name.clone()).collect())
    };
    handle.ask_unfolded(uri, list).await
}

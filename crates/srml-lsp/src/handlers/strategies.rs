//! `srml.strategies` and `srml.insertProfile`: the strategies behind a witness, as a profile.

use std::sync::Arc;

use srml_engine::{Event, Job, SolveJob};
use srml_ide::commands::{AnswerChoice, InsertProfile, InsertedProfile, ShowStrategies};
use srml_ide::view::StrategiesView;
use srml_model::Game;
use srml_report::{Model, WrittenProfile};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::follow_up::FollowUp;
use crate::client::errors::{invalid, refusal};
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn strategies(
    handle: &Handle,
    uri: Url,
    argument: ShowStrategies,
) -> Result<StrategiesView> {
    let (_, profile) = write_profile(handle, &uri, &argument.0).await?;
    Ok(srml_ide::strategies(&profile))
}

pub(super) async fn insert_profile(
    handle: &Handle,
    uri: Url,
    argument: InsertProfile,
) -> Result<InsertedProfile> {
    let asked_for = argument.version;
    let begin = move |document: &mut Document, context: &Context| {
        if !context.features.applies_edits {
            return Err(refusal("this client takes no edits from the server"));
        }
        unchanged(document, asked_for).map(|()| document.text.version)
    };
    let version = handle.ask(uri.clone(), begin).await?;
    let written = write_profile(handle, &uri, &argument.answer).await;
    let insert = move |document: &mut Document, context: &Context| {
        unchanged(document, Some(version))?;
        let (game, profile) = written?;
        document.text.check_game(&game)?;
        let text = &document.text;
        let edit = text.appending(profile.appendix(text.analysis.text()), &context.features);
        let notice = format!("The profile {} now stands at the end of the model.", profile.name);
        context.outbox.apply_edit(edit, Some(notice));
        document.is_due_after_edit = true;
        Ok(InsertedProfile { name: profile.name })
    };
    handle.ask(uri, insert).await
}

/// Clients drop `ContentModified` without a word, and the user is waiting for this edit.
fn unchanged(document: &Document, version: Option<i32>) -> Result<()> {
    let checked = document.text.check_version(version);
    checked.map_err(|error| refusal(format!("no profile is inserted, since {}", error.message)))
}

async fn write_profile(
    handle: &Handle,
    uri: &Url,
    argument: &AnswerChoice,
) -> Result<(Arc<Game>, WrittenProfile)> {
    let choice = &argument.choice;
    let other_runs = [choice.winners.is_some(), choice.payoffs.is_some(), choice.play.is_some()];
    if choice.profile.is_some() || other_runs.contains(&true) {
        return Err(invalid("strategies are found for a `query` and a `property` alone"));
    }
    let follow_up = FollowUp::begin_or_refuse(handle, uri, argument).await?;
    let no_witness = || refusal("this answer has no witness, and so no strategies");
    follow_up.answer.witness.as_ref().ok_or_else(no_witness)?;
    let question = follow_up.answer.question.clone();
    let job = Job::Solve(SolveJob { strategies: true, ..SolveJob::new(vec![question]) });
    let Some(Event::Answer(answer)) = follow_up.explore(job).await? else {
        return Err(Error::internal_error());
    };
    let game = follow_up.game.clone();
    let write = move |model: Model| {
        WrittenProfile::of_answer(model, &answer).ok_or_else(no_witness)?.map_err(refusal)
    };
    Ok((game, follow_up.describe(handle, uri.clone(), write).await?))
}

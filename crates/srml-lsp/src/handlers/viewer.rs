//! The commands behind a run viewer. Each is answered for one game; if an edit changes the game
//! on the way, the reply is an error and never a mix of old and new.

use serde_json::{Value, json};
use srml_analysis::Diagnostic;
use srml_engine::{Event, Job};
use srml_ide::commands::{AnswerChoice, ListOutcomes, ShowView, ViewReply};
use srml_ide::view::{Choice, OutcomesView, PlayChoice, PropertyChoice};
use srml_ide::{Focus, values_after};
use srml_model::{Answer, ModuleId, Play, Results};
use srml_report::{Model, Report};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::follow_up::FollowUp;
use super::testing;
use crate::client::errors::{invalid, refusal};
use crate::documents::document::Document;
use crate::documents::text::Text;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn view(
    handle: &Handle,
    uri: Url,
    ShowView(mut argument): ShowView,
) -> Result<ViewReply> {
    if let Some(number) = argument.choice.assertion {
        let view = testing::view(handle, uri, number, argument.cached == Some(true)).await?;
        return Ok(ViewReply { view, report: None });
    }
    let Choice { profile, winners, payoffs, play, .. } = &argument.choice;
    if profile.is_some() && (winners.is_some() || payoffs.is_some() || play.is_some()) {
        return Err(invalid(
            "a profile has its own run, and takes no `winners`, `payoffs` or `play`",
        ));
    }
    follow_property(handle, &uri, &mut argument).await?;
    let follow_up = match FollowUp::begin(handle, &uri, &argument).await? {
        Ok(follow_up) => follow_up,
        Err(view) => return Ok(ViewReply { view, report: None }),
    };
    let mut answer = follow_up.answer.clone();
    if let Some(job) = follow_up.search_for(&argument.choice)?
        && let Some(Event::Run(run)) = follow_up.explore(job).await?
    {
        // The losers' reasons and the strategies were found for the answer's own witness.
        if answer.witness.as_ref() != Some(&run) {
            answer.restraints.clear();
            answer.machine = None;
        }
        answer.witness = Some(run);
    }
    let mut play = None;
    if let Some(PlayChoice { player, step, moves }) = argument.choice.play {
        let equilibrium = answer
            .witness
            .clone()
            .ok_or_else(|| refusal("there is no equilibrium to deviate from"))?;
        let player = follow_up.player(&player)?;
        let moves =
            moves.into_iter().map(|it| values_after(&follow_up.game, player, it).map_err(invalid));
        let moves = moves.collect::<Result<_>>()?;
        if let Some(Event::Played(played)) =
            follow_up.explore(Job::Play { equilibrium, player, step, moves }).await?
        {
            play = Some((player, played));
        }
    }
    let wants_report = argument.choice.report == Some(true);
    let render = move |document: &mut Document, context: &Context| {
        let solved =
            document.progress().current().filter(|it| it.results().is_about(&follow_up.game));
        let solved = solved.ok_or_else(Error::content_modified)?;
        let view = srml_ide::view(solved, &answer, play.as_ref(), document.text.stamp());
        let report = wants_report.then(|| {
            let diagnostics = document.text.analysis.diagnostics(&[], &context.settings.levels);
            let results = solved.results().clone();
            report(&document.text, &diagnostics, results, &answer, play.as_ref())
        });
        // A profile has only one run, so it can keep the focus while the model is edited.
        document.solves.focus_on(match answer.question.requirement() {
            Some(_) => Focus::Viewed(Box::new(answer)),
            None => Focus::Question(answer.question),
        });
        Ok(ViewReply { view, report })
    };
    handle.ask(uri, render).await
}

/// Gives `property` the number that it has in the current text, if it was counted in an earlier one.
async fn follow_property(handle: &Handle, uri: &Url, argument: &mut AnswerChoice) -> Result<()> {
    let Choice { among, property, .. } = &mut argument.choice;
    let (Some(earlier), Some(PropertyChoice::Number(number))) = (among.take(), property) else {
        return Ok(());
    };
    let old = *number;
    let renumber = move |document: &mut Document, _: &Context| {
        let model = Model::new(&document.text.analysis);
        model.map_or(Ok(old), |it| srml_ide::renumbered(it, &earlier, old).map_err(invalid))
    };
    *number = handle.ask_unfolded(uri.clone(), renumber).await?;
    Ok(())
}

/// The report of a solve, with `answer` in place of the one to its question, and with the play.
fn report(
    text: &Text,
    diagnostics: &[Diagnostic],
    mut results: Results,
    answer: &Answer,
    play: Option<&(ModuleId, Play)>,
) -> Value {
    let blank = || Report::new(text.uri.as_str(), &text.analysis, diagnostics);
    let of = |results: &Results| json!(blank().with_results(&text.analysis, results));
    results.record(answer.clone());
    let mut report = of(&results);
    if let Some((player, play)) = play {
        // The played run is written as a witness is.
        let mut played = results.select(std::slice::from_ref(&answer.question));
        played.record(Answer { witness: Some(play.trace.clone()), ..answer.clone() });
        let (written, game) = (&of(&played)["results"][0], results.game());
        report["play"] = json!({
            "query": written["query"],
            "property": written["property"],
            "player": game.modules[*player].name,
            "step": play.deviated_at,
            "run": written["witness"],
        });
    }
    report
}

pub(super) async fn outcomes(
    handle: &Handle,
    uri: Url,
    ListOutcomes(argument): ListOutcomes,
) -> Result<OutcomesView> {
    if argument.choice.profile.is_some() {
        return Err(invalid("a profile has one outcome, which srml.view shows"));
    }
    let follow_up = FollowUp::begin_or_refuse(handle, &uri, &argument).await?;
    match follow_up.explore(Job::Outcomes(follow_up.requirement()?)).await? {
        Some(Event::Outcomes(outcomes)) => Ok(srml_ide::outcomes(&follow_up.game, &outcomes)),
        _ => Err(Error::internal_error()),
    }
}

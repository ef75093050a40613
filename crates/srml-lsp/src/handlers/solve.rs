//! `srml.solve` and `srml.force`.
//!
//! A reply is about the text as it was when the request arrived. Before its solve can start, a request
//! may have to wait for the document to unfold, and then to unfold it again with a formula or a concept
//! of its own. If the model changes or the user cancels at any point, the answer is `unknown`.

use std::sync::Arc;

use serde_json::Value;
use srml_analysis::{Analysis, Overrides};
use srml_ide::commands::{Force, Solve};
use srml_ide::view::PropertyChoice;
use srml_ide::{Focus, Progress};
use srml_model::{Game, Question, Results, Stop};
use tokio_util::sync::CancellationToken;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::argument::{Selection, concept};
use super::reports::ReportedText;
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::documents::interruption::Interruption;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;
use crate::jobs::solve::{Ticket, Wanted};

struct Request {
    uri: Url,
    argument: Solve,
    /// For `srml.force`, the players who are to force the formula.
    forcing: Option<Vec<String>>,
    /// What makes the game that is asked about differ from the document's.
    overrides: Overrides,
    interruption: Interruption,
}

/// How far a request has got.
enum Stage {
    /// The model has errors, and this is the report of them.
    Refused(Value),
    /// The document is unfolding until the token is cancelled.
    Unfolding(CancellationToken),
    NeedsOwnGame,
    Solving(Ticket),
    Interrupted(Stop),
}

pub(super) async fn solve(handle: &Handle, uri: Url, argument: Solve) -> Result<Value> {
    answer(handle, uri, argument, None).await
}

pub(super) async fn force(handle: &Handle, uri: Url, argument: Force) -> Result<Value> {
    let Force { by, property, concept, strategies, cached } = argument;
    let PropertyChoice::Formula(_) = property else {
        return Err(invalid("srml.force: expected a formula in `property`"));
    };
    let property = Some(property);
    answer(
        handle,
        uri,
        Solve { property, concept, strategies, cached, ..Solve::default() },
        Some(by),
    )
    .await
}

fn selection(Solve { query, property, profile, .. }: &Solve) -> Selection<'_> {
    Selection { query, property, profile }
}

async fn answer(
    handle: &Handle,
    uri: Url,
    argument: Solve,
    forcing: Option<Vec<String>>,
) -> Result<Value> {
    // A query that does not exist is refused even while the model has errors.
    selection(&argument).query()?;
    let arrive = move |document: &mut Document, context: &Context| {
        let in_force = document.text.analysis.hir().concept_in_force();
        let overrides = Overrides {
            properties: Vec::from_iter(selection(&argument).formula().cloned()),
            concept: concept(argument.concept.as_deref())?.filter(|&it| it != in_force),
            ..Overrides::default()
        };
        let asked = ReportedText::of(document, context, overrides.clone());
        let request = Request {
            uri: document.text.uri.clone(),
            argument,
            forcing,
            overrides,
            interruption: document.interruption(),
        };
        Ok((request.advance(document, context, None)?, Arc::new(request), asked))
    };
    let (mut stage, request, asked) = handle.ask(uri.clone(), arrive).await?;
    let mut own = None::<Analysis>;
    let results = loop {
        match stage {
            Stage::Refused(report) => return Ok(report),
            Stage::Unfolding(ended) => {
                ended.run_until_cancelled(request.interruption.wait()).await;
            }
            Stage::NeedsOwnGame => own = Some(asked.unfold().await?),
            Stage::Solving(ticket) => break request.wait_for(ticket).await,
            // Only the game can tell which questions were asked.
            Stage::Interrupted(stop) if own.is_some() => {
                let game = own.as_ref().and_then(Analysis::game).cloned();
                let game = game.ok_or_else(Error::internal_error)?;
                break request.wanted(game)?.unanswered(stop);
            }
            Stage::Interrupted(_) => own = Some(asked.unfold().await?),
        }
        if let Some(broken) = own.as_ref().filter(|it| it.game().is_none()) {
            return Ok(asked.report_errors(broken));
        }
        let (again, game) = (request.clone(), own.as_ref().and_then(Analysis::game).cloned());
        stage = match request.interruption.reason() {
            Some(stop) => Stage::Interrupted(stop),
            None => {
                handle.ask(uri.clone(), move |it, context| again.advance(it, context, game)).await?
            }
        };
    };
    reply(handle, request, asked, own, Arc::new(results)).await
}

/// Comments may have moved the commands since the request, so the report is about the document's
/// present text as long as that gives the same game.
async fn reply(
    handle: &Handle,
    request: Arc<Request>,
    asked: ReportedText,
    own: Option<Analysis>,
    results: Arc<Results>,
) -> Result<Value> {
    let uri = request.uri.clone();
    if own.is_some() {
        let present = move |document: &mut Document, context: &Context| {
            let is_same = request.interruption.is_about(&document.text.analysis);
            Ok(is_same.then(|| ReportedText::of(document, context, request.overrides.clone())))
        };
        let text = handle.ask(uri, present).await.ok().flatten().unwrap_or(asked);
        return text.report_in_background(own, results).await;
    }
    let shared = results.clone();
    let report = move |document: &mut Document, context: &Context| {
        let analysis = &document.text.analysis;
        let text = || ReportedText::of(document, context, Overrides::default());
        Ok((analysis.game() == Some(shared.game())).then(|| text().report(analysis, &shared)))
    };
    match handle.ask(uri, report).await.ok().flatten() {
        Some(report) => Ok(report),
        None => asked.report_in_background(None, results).await,
    }
}

impl Request {
    /// Starts the solve if it can. `own` is the game under this request's overrides, once that is known.
    fn advance(
        &self,
        document: &mut Document,
        context: &Context,
        own: Option<Arc<Game>>,
    ) -> Result<Stage> {
        if let Some(stop) = self.interruption.reason() {
            return Ok(Stage::Interrupted(stop));
        } else if let Some(ended) = document.unfolding.end() {
            return Ok(Stage::Unfolding(ended));
        }
        let is_of_document = self.overrides == Overrides::default();
        let game = match (document.text.analysis.game(), own) {
            (None, _) => {
                let text = ReportedText::of(document, context, Overrides::default());
                return Ok(Stage::Refused(text.report_errors(&document.text.analysis)));
            }
            (Some(game), _) if is_of_document => game.clone(),
            (Some(_), Some(own)) => own,
            (Some(_), None) => return Ok(Stage::NeedsOwnGame),
        };
        let (wanted, cached) = (self.wanted(game)?, self.argument.cached == Some(true));
        if cached && self.forcing.is_none() {
            require_answers(document)?;
        } else if is_of_document {
            document.solves.focus_on(focus_for(&wanted.questions));
        }
        let (text, overrides) = (&document.text, self.overrides.clone());
        Ok(Stage::Solving(document.solves.request(text, context, overrides, wanted, !cached)))
    }

    fn wanted(&self, game: Arc<Game>) -> Result<Wanted> {
        let questions = match &self.forcing {
            Some(by) => vec![srml_report::force_question(&game, by).map_err(invalid)?],
            None => selection(&self.argument).questions(&game)?,
        };
        let [strategies, outcomes] =
            [self.argument.strategies, self.argument.outcomes].map(|it| it == Some(true));
        Ok(Wanted { game, questions, strategies, outcomes })
    }

    /// The document ends a solve when its own game changes. A formula can also read definitions and
    /// constants that are no part of that game, so its solve ends at any change to the structure.
    async fn wait_for(&self, ticket: Ticket) -> Results {
        let (wanted, has_formula) =
            (ticket.wanted.clone(), selection(&self.argument).formula().is_some());
        tokio::select! {
            biased;
            Stop::ModelChanged = self.interruption.wait(), if has_formula => {
                wanted.unanswered(Stop::ModelChanged)
            }
            found = ticket.redeem() => found,
        }
    }
}

/// Refuses a request with `cached` that would have to start a solve.
pub(super) fn require_answers(document: &Document) -> Result<()> {
    match document.progress() {
        Progress::NotStarted | Progress::Outdated(_) => Err(Error::content_modified()),
        Progress::Running(_) | Progress::Finished(_) | Progress::OutOfRange(..) => Ok(()),
    }
}

fn focus_for(questions: &[Question]) -> Focus {
    if let [only] = questions {
        Focus::Question(only.clone())
    } else if let &[Question::ENash(property), Question::ANash(_), ..] = questions {
        Focus::Property(property)
    } else {
        Focus::Game
    }
}

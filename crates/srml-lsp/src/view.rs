//! The commands behind a run viewer. Each is answered for one game; if an edit changes the game
//! on the way, the reply is an error and never a mix of old and new.

mod render;

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use srml_engine::{Event, Job, Stop};
use srml_ide::Focus;
use srml_model::{Answer, Game, State};
use srml_report::picture::{Graph, Limits};
use tokio::sync::Mutex;
use tokio_util::sync::CancellationToken;
use tower_lsp::jsonrpc::{Error, Result};

use crate::commands::{self, Argument, Property};
use crate::document::Document;
use crate::worker::{Setup, Worker};
use crate::workspace::{Context, Handle, refusal};

/// A state graph is offered only if all of it fits these limits.
const READABLE: Limits = Limits { states: 20, edges: 48 };

#[derive(Clone, Deserialize)]
pub(crate) struct PlayRequest {
    player: String,
    step: usize,
    #[serde(default)]
    moves: Vec<State>,
}

/// A worker that stays for follow-up questions about a document's current game.
#[derive(Default)]
pub(crate) struct Explorer {
    worker: Arc<Mutex<Option<Worker>>>,
    dropped: CancellationToken,
}

impl Drop for Explorer {
    fn drop(&mut self) {
        self.dropped.cancel();
    }
}

/// An answer, and the means to ask more about its game away from the workspace's thread.
struct Snapshot {
    game: Arc<Game>,
    answer: Answer,
    setup: Setup,
    timeout: Duration,
    worker: Arc<Mutex<Option<Worker>>>,
    dropped: CancellationToken,
}

impl Snapshot {
    async fn take(handle: &Handle, argument: &Argument) -> Result<Snapshot> {
        let property = match argument.property {
            Some(Property::Formula(_)) => {
                return Err(Error::invalid_params("`property` must be a number here"));
            }
            Some(Property::Number(number)) => Some(number),
            None => None,
        };
        commands::solve(handle, argument.clone(), false).await?;
        let (uri, argument) = (argument.uri.clone(), argument.clone());
        let take = move |document: &mut Document, context: &Context| {
            let order = commands::order(document, &argument).map_err(Error::invalid_params)?;
            let order = order.ok_or_else(|| refusal("the model has errors"))?;
            let solved = document.progress().current().ok_or_else(Error::content_modified)?;
            let telling = solved.telling(property).filter(|_| argument.query.is_none());
            let question = telling.map_or(order.questions[0], |answer| answer.question);
            Ok(Snapshot {
                game: order.game,
                answer: solved.results.select(&[question]).answers.remove(0),
                setup: document.setup(context, Vec::new()),
                timeout: context.settings.budget.timeout,
                worker: document.solving.explorer.worker.clone(),
                dropped: document.solving.explorer.dropped.clone(),
            })
        };
        handle.ask(uri, take).await
    }

    /// The last event of a job.
    async fn explore(&self, job: Job) -> Result<Option<Event>> {
        let run = async {
            let mut slot = self.worker.lock().await;
            // Out of its slot, the worker dies with this future and leaves no half-read reply behind.
            let mut worker = match slot.take() {
                Some(worker) => worker,
                None => Worker::start(&self.setup).await?,
            };
            let mut last = None;
            worker.run(job, self.timeout, |event| last = Some(event)).await?;
            *slot = Some(worker);
            Ok::<_, Stop>(last)
        };
        let outcome =
            self.dropped.run_until_cancelled(run).await.ok_or_else(Error::content_modified)?;
        outcome.map_err(|stop| refusal(stop.to_string()))
    }

    fn player(&self, name: &str) -> Result<usize> {
        let player = self.game.players().find(|&it| self.game.modules[it].name == name);
        player.ok_or_else(|| Error::invalid_params(format!("there is no player {name:?}")))
    }
}

pub(crate) async fn view(handle: &Handle, argument: Argument) -> Result<Value> {
    let snapshot = Snapshot::take(handle, &argument).await?;
    let mut answer = snapshot.answer.clone();
    if let Some(names) = &argument.winners {
        let mut winners =
            names.iter().map(|name| snapshot.player(name)).collect::<Result<Vec<_>>>()?;
        winners.sort_unstable();
        winners.dedup();
        if let Some(Event::Run(run)) =
            snapshot.explore(Job::RunWith { question: answer.question, winners }).await?
        {
            answer.witness = Some(run);
        }
    }
    let mut play = None;
    if let Some(PlayRequest { player, step, moves }) = argument.play {
        let equilibrium = answer
            .witness
            .clone()
            .ok_or_else(|| refusal("there is no equilibrium to deviate from"))?;
        let (player, moves) =
            (snapshot.player(&player)?, moves.into_iter().map(|it| it.0).collect());
        if let Some(Event::Played(played)) =
            snapshot.explore(Job::Play { equilibrium, player, step, moves }).await?
        {
            play = Some((player, played));
        }
    }
    let render = move |document: &mut Document, _: &Context| {
        let solved = document.progress().current().filter(|it| *it.game == *snapshot.game);
        let view = render::view(
            document,
            solved.ok_or_else(Error::content_modified)?,
            &answer,
            play.as_ref(),
        );
        document.focus_on(Focus::Viewed(Box::new(answer)));
        Ok(view)
    };
    handle.ask(argument.uri, render).await
}

pub(crate) async fn outcomes(handle: &Handle, argument: Argument) -> Result<Value> {
    let snapshot = Snapshot::take(handle, &argument).await?;
    let Some(Event::Outcomes(outcomes)) =
        snapshot.explore(Job::Outcomes(snapshot.answer.question)).await?
    else {
        return Err(Error::internal_error());
    };
    let winners = Vec::from_iter(outcomes.winners.iter().map(|it| snapshot.game.module_names(it)));
    Ok(json!({ "winners": winners, "truncated": outcomes.truncated }))
}

pub(crate) async fn state_graph(handle: &Handle, argument: Argument) -> Result<Value> {
    let game = handle
        .ask(argument.uri, |it, _| it.game.clone().ok_or_else(|| refusal("the model has errors")))
        .await?;
    let draw = move || {
        let graph = Graph::states(&game, READABLE, None);
        json!(graph.left_out.is_none().then(|| graph.draw()))
    };
    tokio::task::spawn_blocking(draw).await.map_err(|_| Error::internal_error())
}

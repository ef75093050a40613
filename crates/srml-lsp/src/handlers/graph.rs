//! `srml.stateGraph`: the states laid out, whole or projected, with a run marked in them.

use std::sync::Arc;
use std::time::Duration;

use srml_analysis::Overrides;
use srml_engine::{Event, Job};
use srml_ide::Progress;
use srml_ide::commands::StateGraph;
use srml_ide::view::RunChoice;
use srml_model::{Game, Projection, Run, Stop};
use srml_report::Model;
use srml_report::picture::{CommandLabels, Drawing, Graph, Limits};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::background::in_background;
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

/// The whole graph is offered only if it fits these limits, and a projection is cut off at them.
const READABLE: Limits = Limits { states: 20, edges: 48 };
/// The viewer's other questions wait for the same worker, so a picture gets no more time than this.
const PATIENCE: Duration = Duration::from_secs(10);

pub(super) async fn state_graph(
    handle: &Handle,
    uri: Url,
    argument: StateGraph,
) -> Result<Option<Drawing>> {
    let drawable = |document: &mut Document, _: &Context| match document.progress() {
        Progress::OutOfRange(..) => Ok(None),
        _ => {
            let labels = Model::new(&document.text.analysis).map(CommandLabels::new);
            document.text.game().map(|game| Some((game, labels.unwrap_or_default())))
        }
    };
    let Some((game, labels)) = handle.ask_unfolded(uri.clone(), drawable).await? else {
        return Ok(None);
    };
    let projection = match argument.variables.as_deref() {
        None | Some([]) => None,
        Some(names) => Some(project(handle, &uri, &game, names).await?),
    };
    let drawn_game = game.clone();
    let draw = move || {
        let run = argument.run.map(|it| checked(&game, it)).transpose()?;
        let wants_tree = argument.tree == Some(true) && projection.is_none();
        if let Some(tree) =
            wants_tree.then(|| Graph::tree(&game, &labels, Limits::SVG, run.as_ref())).flatten()
        {
            return Ok(Some(tree.draw()));
        }
        let graph = match &projection {
            Some(projection) => Some(Graph::projection(&game, &labels, projection)),
            None => Some(Graph::states(&game, &labels, READABLE, None))
                .filter(|it| it.left_out.is_none()),
        };
        Ok(graph.map(|graph| match &run {
            Some(run) => graph.marking(&game, &labels, run).draw(),
            None => graph.draw(),
        }))
    };
    let drawing = in_background(draw).await?;
    handle
        .ask(uri, move |document, _| document.text.check_game(&drawn_game).map(|()| drawing))
        .await
}

/// A small game is listed. A large one goes to the engine, and if that gives up, the part listed stands.
async fn project(
    handle: &Handle,
    uri: &Url,
    game: &Arc<Game>,
    names: &[String],
) -> Result<Projection> {
    let viewpoint = READABLE.onto(srml_report::variables_named(game, names).map_err(invalid)?);
    let (listed_game, listed_viewpoint) = (game.clone(), viewpoint.clone());
    let listed = in_background(move || Ok(listed_game.project(&listed_viewpoint))).await?;
    if listed.is_whole {
        return Ok(listed);
    }
    let game = game.clone();
    let prepare = move |document: &mut Document, context: &Context| {
        document.text.check_game(&game)?;
        let timeout = context.settings.budget.timeout.min(PATIENCE);
        Ok((document.explorer.clone(), document.text.setup(context, Overrides::default()), timeout))
    };
    let (explorer, setup, timeout) = handle.ask(uri.clone(), prepare).await?;
    match explorer.run(&setup, Job::Project(viewpoint), timeout).await {
        Ok(Some(Event::Projected(projection))) => Ok(projection),
        Err(Stop::ModelChanged) => Err(Error::content_modified()),
        _ => Ok(listed),
    }
}

fn checked(game: &Game, RunChoice { states, loop_start }: RunChoice) -> Result<Run> {
    if loop_start >= states.len() || !states.iter().all(|it| srml_ide::simulation::fits(game, it)) {
        return Err(invalid("`run` is no run of this model"));
    }
    let trace = game.replay(Run { states, loop_start });
    trace.map(|it| it.run).map_err(|illegal| invalid(format!("in `run`, {illegal}")))
}

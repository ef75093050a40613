//! `srml.simulate`, which needs no solve and keeps nothing.

use std::hash::{BuildHasher, RandomState};

use srml_ide::commands::Simulate;
use srml_ide::simulation::view::SimulationView;
use srml_ide::simulation::{self, Walk};
use srml_report::Model;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::background::in_background;
use crate::client::errors::invalid;
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;

pub(super) async fn simulate(
    handle: &Handle,
    uri: Url,
    argument: Simulate,
) -> Result<SimulationView> {
    let Simulate { script, profile, version, announce } = argument;
    let current_game = move |document: &mut Document, _: &Context| {
        document.text.check_version(version)?;
        document.text.game()
    };
    let game = handle.ask_unfolded(uri.clone(), current_game).await?;
    let walked_game = game.clone();
    let walk = move || {
        // The standard library's hashers have random keys.
        let seed = script.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        Walk::new(&walked_game, &script, profile.as_deref(), seed).map_err(invalid)
    };
    let walk = in_background(walk).await?;
    let render = move |document: &mut Document, context: &Context| {
        let model = Model::new(&document.text.analysis).filter(|it| *it.game == *game);
        let model = model.ok_or_else(Error::content_modified)?;
        let view = simulation::render(model, &walk, document.text.stamp());
        if announce == Some(true) {
            context.outbox.inform(simulation::announcement(&view));
        }
        Ok(view)
    };
    handle.ask(uri, render).await
}

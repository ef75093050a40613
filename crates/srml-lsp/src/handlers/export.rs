//! `srml.export`: the verdicts as CSV or LaTeX, and the picture of the game, as the command line prints them.

use srml_ide::commands::{AnswerChoice, Export, ExportFormat};
use srml_ide::view::Choice;
use srml_model::Answer;
use srml_report::picture::{CommandLabels, Graph, PictureFormat};
use srml_report::tables::Layout;
use srml_report::{Model, paper};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::follow_up::FollowUp;
use crate::documents::workspace::Handle;

pub(super) async fn export(
    handle: &Handle,
    uri: Url,
    Export { format, answer }: Export,
) -> Result<String> {
    let latex = |model: Model, answers: &[Answer]| {
        paper::verdicts_latex(model, answers)
            + &paper::witnesses_latex(model, answers, Layout::USUAL)
    };
    match format {
        ExportFormat::Csv => tables(handle, uri, answer, paper::verdicts_csv).await,
        ExportFormat::Latex => tables(handle, uri, answer, latex).await,
        ExportFormat::Dot => picture(handle, uri, answer, PictureFormat::Dot).await,
        ExportFormat::Svg => picture(handle, uri, answer, PictureFormat::Svg).await,
        ExportFormat::Tikz => picture(handle, uri, answer, PictureFormat::Tikz).await,
    }
}

async fn tables(
    handle: &Handle,
    uri: Url,
    chosen: AnswerChoice,
    write: fn(Model, &[Answer]) -> String,
) -> Result<String> {
    // With no choice, the request waits for all questions.
    let all = AnswerChoice { choice: Choice::default(), ..chosen };
    let follow_up = FollowUp::begin_or_refuse(handle, &uri, &all).await?;
    let results = follow_up.results.clone();
    follow_up.describe(handle, uri, move |model| Ok(write(model, results.answers()))).await
}

async fn picture(
    handle: &Handle,
    uri: Url,
    chosen: AnswerChoice,
    format: PictureFormat,
) -> Result<String> {
    let follow_up = FollowUp::begin_or_refuse(handle, &uri, &chosen).await?;
    let (answer, reachable) =
        (follow_up.answer.clone(), follow_up.results.reachable_states.clone());
    let draw = move |model: Model| {
        let labels = CommandLabels::new(model);
        Ok(Graph::of_game(model.game, &labels, format, &answer, reachable.as_deref()).print(format))
    };
    follow_up.describe(handle, uri, draw).await
}

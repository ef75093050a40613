//! `srml.solve`.

use serde_json::Value;
use srml_ide::{Focus, Progress};
use srml_model::{Question, Results};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::argument::Argument;
use crate::documents::document::Document;
use crate::documents::solves::report;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;
use crate::jobs::solve::{SolveJob, Wanted};

/// Who wants the answers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asker {
    /// A solve that failed is tried again, and the hints follow the property asked about.
    User,
    Viewer,
}

pub(super) async fn solve(handle: &Handle, argument: Argument, asker: Asker) -> Result<Value> {
    let uri = argument.uri.clone();
    let start = move |document: &mut Document, context: &Context| {
        let Some(questions) = argument.questions(&document.text)? else {
            let (reply, receiver) = oneshot::channel();
            _ = reply.send(report(&document.text, context, None, &Results::default()));
            return Ok(receiver);
        };
        if argument.cached
            && matches!(document.progress(), Progress::NotStarted | Progress::Outdated(_))
        {
            return Err(Error::content_modified());
        }
        let (overrides, is_explicit) =
            (argument.overrides(), asker == Asker::User && !argument.cached);
        if is_explicit && overrides.properties.is_empty() {
            document.solves.focus_on(focus_for(&questions));
        }
        let wanted =
            Wanted { questions, strategies: argument.strategies, outcomes: argument.outcomes };
        Ok(document.solves.request(&document.text, context, overrides, wanted, is_explicit))
    };
    let mut cancelled = OnCancel(Some((handle, uri.clone())));
    let report = async {
        handle.ask_unfolded(uri, start).await?.await.map_err(|_| Error::request_cancelled())
    }
    .await;
    cancelled.0 = None;
    report
}

fn focus_for(questions: &[Question]) -> Focus {
    match *questions {
        [only @ (Question::ENash(_) | Question::ANash(_))] => Focus::Question(only),
        [Question::ENash(property), Question::ANash(_)] => Focus::Property(property),
        _ => Focus::Game,
    }
}

/// tower-lsp cancels a request by dropping its handler.
struct OnCancel<'a>(Option<(&'a Handle, Url)>);

impl Drop for OnCancel<'_> {
    fn drop(&mut self) {
        if let Some((handle, uri)) = self.0.take() {
            handle.post_to(uri, |it, context| {
                it.solves.stop_some(&it.text, context, SolveJob::stop_if_abandoned)
            });
        }
    }
}

//! Messages to the client.
//!
//! The client is awaited only in detached tasks: tower-lsp crashes if a handler that awaits it is
//! cancelled and the reply then arrives.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::runtime::Handle;
use tokio::sync::{Notify, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, Notification, Progress, PublishDiagnostics,
};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, WorkDoneProgressCreate,
};
use tower_lsp::lsp_types::*;

use super::features::ClientFeatures;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// A client that never answers a request to refresh still gets the next one, after this long.
const REFRESH_PATIENCE: Duration = Duration::from_millis(500);

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "srml/status";
}

enum Message {
    Diagnostics(PublishDiagnosticsParams),
    Status(srml_ide::view::Status),
    Notice(MessageType, String),
}

impl Message {
    /// Whether a client that gets this message has no use for an earlier one.
    fn supersedes(&self, earlier: &Message) -> bool {
        match (self, earlier) {
            (Self::Diagnostics(new), Self::Diagnostics(old)) => new.uri == old.uri,
            (Self::Status(new), Self::Status(old)) => new.uri == old.uri,
            (Self::Notice(_, new), Self::Notice(_, old)) => new == old,
            (Self::Diagnostics(_) | Self::Status(_) | Self::Notice(..), _) => false,
        }
    }
}

/// The messages that the client has yet to read. There is one queue, so none overtakes an older one.
#[derive(Default)]
struct Queue {
    messages: Mutex<VecDeque<Message>>,
    has_grown: Notify,
}

impl Queue {
    fn push(&self, message: Message) {
        let mut messages = self.messages.lock().unwrap_or_else(PoisonError::into_inner);
        messages.retain(|earlier| !message.supersedes(earlier));
        messages.push_back(message);
        self.has_grown.notify_one();
    }

    async fn pop(&self) -> Message {
        loop {
            let first = self.messages.lock().unwrap_or_else(PoisonError::into_inner).pop_front();
            match first {
                Some(message) => return message,
                None => self.has_grown.notified().await,
            }
        }
    }
}

pub(crate) struct Outbox {
    pub(crate) client: Client,
    pub(crate) runtime: Handle,
    queue: Arc<Queue>,
    stale_lenses: Arc<Notify>,
    stale_hints: Arc<Notify>,
}

impl Outbox {
    pub(crate) fn new(client: Client) -> Outbox {
        let queue = Arc::new(Queue::default());
        let (sender, messages) = (client.clone(), queue.clone());
        tokio::spawn(async move {
            loop {
                match messages.pop().await {
                    Message::Diagnostics(params) => {
                        sender.send_notification::<PublishDiagnostics>(params).await
                    }
                    Message::Status(it) => sender.send_notification::<Status>(json!(it)).await,
                    Message::Notice(kind, text) => sender.show_message(kind, text).await,
                }
            }
        });
        let stale_lenses = refresher::<CodeLensRefresh>(client.clone());
        let stale_hints = refresher::<InlayHintRefreshRequest>(client.clone());
        Outbox { client, runtime: Handle::current(), queue, stale_lenses, stale_hints }
    }

    pub(crate) fn diagnostics(
        &self,
        uri: &Url,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) {
        let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
        self.queue.push(Message::Diagnostics(params));
    }

    pub(crate) fn status(&self, status: srml_ide::view::Status) {
        self.queue.push(Message::Status(status));
    }

    pub(crate) fn warn(&self, text: String) {
        self.queue.push(Message::Notice(MessageType::WARNING, text));
    }

    pub(crate) fn inform(&self, text: String) {
        self.queue.push(Message::Notice(MessageType::INFO, text));
    }

    pub(crate) fn ask_for_configuration_changes(&self) {
        let (client, method) = (self.client.clone(), DidChangeConfiguration::METHOD.to_owned());
        let registration = Registration { id: method.clone(), method, register_options: None };
        self.runtime.spawn(async move { client.register_capability(vec![registration]).await });
    }

    /// The notice is shown if the client does apply the edit.
    pub(crate) fn apply_edit(&self, edit: WorkspaceEdit, notice: Option<String>) {
        let client = self.client.clone();
        self.runtime.spawn(async move {
            let is_applied = client.apply_edit(edit).await.is_ok_and(|it| it.applied);
            if let Some(notice) = notice.filter(|_| is_applied) {
                client.show_message(MessageType::INFO, notice).await;
            }
        });
    }

    /// Asks the client to fetch lenses and hints again.
    pub(crate) fn refresh(&self, features: &ClientFeatures) {
        if features.refreshes_lenses {
            self.stale_lenses.notify_one();
        }
        if features.refreshes_hints {
            self.stale_hints.notify_one();
        }
    }

    /// Starts a progress bar. It shows each phase sent to the returned channel, and ends with that channel.
    pub(crate) fn progress(&self, token: ProgressToken) -> watch::Sender<String> {
        let (sender, mut phases) = watch::channel(String::new());
        let client = self.client.clone();
        self.runtime.spawn(async move {
            client
                .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
                    token: token.clone(),
                })
                .await
                .ok()?;
            let send = |progress| {
                let value = ProgressParamsValue::WorkDone(progress);
                client.send_notification::<Progress>(ProgressParams { token: token.clone(), value })
            };
            let (title, cancellable) = ("Solving".into(), Some(true));
            send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title,
                cancellable,
                ..Default::default()
            }))
            .await;
            while phases.changed().await.is_ok() {
                let message = Some(phases.borrow_and_update().clone());
                send(WorkDoneProgress::Report(WorkDoneProgressReport {
                    message,
                    ..Default::default()
                }))
                .await;
                tokio::time::sleep(PROGRESS_INTERVAL).await;
            }
            send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
            Some(())
        });
        sender
    }
}

/// Sends a request to refresh whenever it is notified. All notifications that come while the client
/// is still busy with one request lead to a single further one.
fn refresher<R: Request<Params = (), Result = ()> + 'static>(client: Client) -> Arc<Notify> {
    let is_stale = Arc::new(Notify::new());
    let signal = is_stale.clone();
    tokio::spawn(async move {
        loop {
            signal.notified().await;
            let client = client.clone();
            let request = tokio::spawn(async move { client.send_request::<R>(()).await });
            _ = tokio::time::timeout(REFRESH_PATIENCE, request).await;
        }
    });
    is_stale
}

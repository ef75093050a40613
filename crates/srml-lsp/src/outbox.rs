//! Messages to the client.
//!
//! The client is awaited only in detached tasks: tower-lsp crashes if a handler that awaits it is
//! cancelled and the reply then arrives.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::Value;
use tokio::runtime::Handle;
use tokio::sync::{mpsc, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, Notification, Progress, PublishDiagnostics,
};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, WorkDoneProgressCreate,
};
use tower_lsp::lsp_types::*;

use crate::capabilities::ClientFeatures;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// `Url` normalises what it parses, but a client knows a document only as it spelt it.
#[derive(Clone, Default)]
pub(crate) struct Spellings(Arc<Mutex<HashMap<String, String>>>);

impl Spellings {
    fn lock(&self) -> MutexGuard<'_, HashMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn learn(&self, uri: &Value) {
        let Some((sent, Ok(parsed))) = uri.as_str().map(|sent| (sent, Url::parse(sent))) else {
            return;
        };
        if parsed.as_str() == sent {
            self.lock().remove(sent);
        } else {
            self.lock().insert(parsed.into(), sent.to_owned());
        }
    }

    pub(crate) fn restore(&self, message: &mut Value) {
        fn walk(value: &mut Value, spellings: &HashMap<String, String>) {
            match value {
                Value::String(text) => {
                    spellings.get(text).into_iter().for_each(|sent| text.clone_from(sent))
                }
                Value::Array(items) => items.iter_mut().for_each(|item| walk(item, spellings)),
                Value::Object(fields) => {
                    fields.values_mut().for_each(|field| walk(field, spellings));
                    // A workspace edit has URIs as keys.
                    if fields.keys().any(|key| spellings.contains_key(key)) {
                        let respell =
                            |(key, field)| (spellings.get(&key).cloned().unwrap_or(key), field);
                        *fields = std::mem::take(fields).into_iter().map(respell).collect();
                    }
                }
                _ => {}
            }
        }
        let spellings = self.lock();
        if !spellings.is_empty() {
            walk(message, &spellings);
        }
    }
}

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "srml/status";
}

enum Message {
    Diagnostics(PublishDiagnosticsParams),
    Status(Value),
    Warning(String),
}

pub(crate) struct Outbox {
    pub(crate) client: Client,
    pub(crate) runtime: Handle,
    /// One queue, so that newer diagnostics never overtake older ones.
    queue: mpsc::UnboundedSender<Message>,
}

impl Outbox {
    pub(crate) fn new(client: Client) -> Outbox {
        let (queue, mut messages) = mpsc::unbounded_channel();
        let sender = client.clone();
        tokio::spawn(async move {
            while let Some(message) = messages.recv().await {
                match message {
                    Message::Diagnostics(params) => {
                        sender.send_notification::<PublishDiagnostics>(params).await
                    }
                    Message::Status(params) => sender.send_notification::<Status>(params).await,
                    Message::Warning(text) => sender.show_message(MessageType::WARNING, text).await,
                }
            }
        });
        Outbox { client, runtime: Handle::current(), queue }
    }

    pub(crate) fn diagnostics(
        &self,
        uri: &Url,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) {
        let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
        _ = self.queue.send(Message::Diagnostics(params));
    }

    pub(crate) fn status(&self, status: Value) {
        _ = self.queue.send(Message::Status(status));
    }

    pub(crate) fn warn(&self, text: String) {
        _ = self.queue.send(Message::Warning(text));
    }

    pub(crate) fn ask_for_configuration_changes(&self) {
        let (client, method) = (self.client.clone(), DidChangeConfiguration::METHOD.to_owned());
        let registration = Registration { id: method.clone(), method, register_options: None };
        self.runtime.spawn(async move { client.register_capability(vec![registration]).await });
    }

    pub(crate) fn apply_edit(&self, edit: WorkspaceEdit) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.apply_edit(edit).await });
    }

    /// Asks the client to fetch lenses and hints again.
    pub(crate) fn refresh(&self, features: &ClientFeatures) {
        let (for_lenses, for_hints) = (self.client.clone(), self.client.clone());
        if features.refreshes_lenses {
            self.runtime.spawn(async move { for_lenses.send_request::<CodeLensRefresh>(()).await });
        }
        if features.refreshes_hints {
            self.runtime
                .spawn(async move { for_hints.send_request::<InlayHintRefreshRequest>(()).await });
        }
    }

    /// Shows each phase sent through the result, and ends when that is dropped.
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

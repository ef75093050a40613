//! The thread that owns all documents, and the handle through which everything else reaches them.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use serde_json::Value;
use srml_analysis::STACK_BYTES;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ConfigurationItem, Url};

use super::document::Document;
use super::interruption::Interruption;
use crate::client::errors::interrupted;
use crate::client::features::ClientFeatures;
use crate::client::outbox::Outbox;
use crate::client::settings::Settings;
use crate::jobs::context::Context;

/// How long solving on open waits for the client's configuration.
const CONFIGURATION_PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

type Task = Box<dyn FnOnce(&mut Workspace) + Send>;

#[derive(Clone)]
pub(crate) struct Handle(mpsc::Sender<Task>);

pub(crate) struct Workspace {
    handle: Handle,
    pub(crate) documents: HashMap<Url, Document>,
    pub(crate) context: Context,
    pub(crate) folders: Vec<PathBuf>,
    initialization_options: Value,
    /// What the user has been told about bad settings. Clients send all settings whenever any changes.
    complaints: Vec<String>,
}

impl Handle {
    pub(crate) fn start(outbox: Outbox) -> Handle {
        let (sender, tasks) = mpsc::channel::<Task>();
        let (handle, for_jobs) = (Handle(sender.clone()), Handle(sender.clone()));
        let courier = move |uri, job, news| {
            for_jobs.post_to(uri, move |it, context| it.take_news(context, job, news))
        };
        let context = Context::new(outbox, Arc::new(courier));
        let run = move || {
            let (documents, folders) = (HashMap::new(), Vec::new());
            let mut workspace = Workspace {
                handle,
                documents,
                context,
                folders,
                initialization_options: Value::Null,
                complaints: Vec::new(),
            };
            while let Ok(first) = tasks.recv() {
                // Publishing comes last, so a burst of edits is analysed once.
                for task in std::iter::once(first)
                    .chain(tasks.try_iter())
                    .chain([Box::new(Workspace::publish) as Task])
                {
                    _ = catch_unwind(AssertUnwindSafe(|| task(&mut workspace)));
                }
            }
        };
        let thread = std::thread::Builder::new().name("workspace".into()).stack_size(STACK_BYTES);
        thread.spawn(run).expect("the server cannot work without its thread");
        Handle(sender)
    }

    pub(crate) fn post(&self, task: impl FnOnce(&mut Workspace) + Send + 'static) {
        _ = self.0.send(Box::new(task));
    }

    /// Passes the task over if the document has been closed.
    pub(crate) fn post_to(
        &self,
        uri: Url,
        task: impl FnOnce(&mut Document, &Context) + Send + 'static,
    ) {
        self.post(move |workspace| {
            if let Some(document) = workspace.documents.get_mut(&uri) {
                task(document, &workspace.context);
            }
        });
    }

    /// Queues the task at once, not when the result is first awaited: that keeps requests in order
    /// with edits. A panic in it becomes an error reply.
    pub(crate) fn call<T, F>(&self, task: F) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&mut Workspace) -> Result<T> + Send + 'static,
    {
        let (sender, reply) = oneshot::channel();
        self.post(move |workspace| _ = sender.send(task(workspace)));
        async { reply.await.unwrap_or_else(|_| Err(Error::internal_error())) }
    }

    /// As `call`, on a document whose answers have been checked against its latest text.
    pub(crate) fn ask<T, F>(&self, uri: Url, task: F) -> impl Future<Output = Result<T>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&mut Document, &Context) -> Result<T> + Send + 'static,
    {
        self.call(move |workspace| {
            // A request can cross a close. Clients drop a reply with this code without alarm.
            let message = format!("{uri} is not open").into();
            let document = workspace
                .documents
                .get_mut(&uri)
                .ok_or(Error { message, ..Error::content_modified() })?;
            document.settle(&workspace.context);
            task(document, &workspace.context)
        })
    }

    /// As `ask`, for a task that needs the game, which a large model takes a while to unfold to. The
    /// request fails if the model changes meanwhile, so the task never sees a later game.
    pub(crate) async fn ask_unfolded<T, F>(&self, uri: Url, mut task: F) -> Result<T>
    where
        T: Send + 'static,
        F: FnOnce(&mut Document, &Context) -> Result<T> + Send + 'static,
    {
        let mut earlier = None::<Interruption>;
        loop {
            let attempt = move |document: &mut Document, context: &Context| {
                if let Some(stop) = earlier.and_then(|it| it.reason()) {
                    return Err(interrupted(stop));
                }
                match document.unfolding.end() {
                    Some(ended) => Ok(Err((ended, document.interruption(), task))),
                    None => task(document, context).map(Ok),
                }
            };
            let (ended, interruption);
            (ended, interruption, task) = match self.ask(uri.clone(), attempt).await? {
                Ok(result) => return Ok(result),
                Err(later) => later,
            };
            ended.run_until_cancelled(interruption.wait()).await;
            earlier = Some(interruption);
        }
    }
}

impl Workspace {
    fn publish(&mut self) {
        let context = &self.context;
        let changed = self.documents.values_mut().map(|document| document.publish(context));
        if changed.fold(false, |any, it| any | it) {
            context.outbox.refresh(&context.features);
        }
    }

    pub(crate) fn initialize(
        &mut self,
        features: ClientFeatures,
        options: Value,
        folders: Vec<PathBuf>,
    ) {
        (self.context.features, self.initialization_options, self.folders) =
            (features, options, folders);
        self.context.is_configured = !features.configuration;
        self.context.settings = Settings::read([&self.initialization_options, &Value::Null]).0;
    }

    /// Takes the settings that the client sent, or else asks it for them.
    pub(crate) fn reconfigure(&mut self, sent: Value) {
        let has_settings = sent.as_object().is_some_and(|it| {
            it.keys()
                .any(|key| ["srml", "solve", "diagnostics"].iter().any(|it| key.starts_with(it)))
        });
        if has_settings || !self.context.features.configuration {
            return self.configure(&sent);
        }
        let (handle, outbox) = (&self.handle, &self.context.outbox);
        let (client, on_reply, on_silence) =
            (outbox.client.clone(), handle.clone(), handle.clone());
        outbox.runtime.spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("srml".into()) };
            let reply = client.configuration(vec![section]).await.ok().and_then(|mut it| it.pop());
            on_reply.post(move |workspace| workspace.configure(&reply.unwrap_or_default()));
        });
        outbox.runtime.spawn(async move {
            tokio::time::sleep(CONFIGURATION_PATIENCE).await;
            on_silence.post(|workspace| workspace.context.is_configured = true);
        });
    }

    fn configure(&mut self, configuration: &Value) {
        let (settings, complaints) = Settings::read([&self.initialization_options, configuration]);
        for complaint in complaints.iter().filter(|it| !self.complaints.contains(it)) {
            self.context.outbox.warn(complaint.clone());
        }
        self.complaints = complaints;
        (self.context.settings, self.context.is_configured) = (settings, true);
        self.documents.values_mut().for_each(Document::touch);
    }
}

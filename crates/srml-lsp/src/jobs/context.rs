//! What all documents and their jobs share, and the news that jobs send back.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde_json::Value;
use srml_analysis::{Assertion, Receipt};
use srml_engine::Event;
use srml_model::Stop;
use srml_report::Decision;
use tokio::sync::{Semaphore, watch};
use tower_lsp::lsp_types::{ProgressToken, Url};

use crate::client::features::ClientFeatures;
use crate::client::outbox::Outbox;
use crate::client::settings::Settings;

/// Opening many models at once must not start a process for each.
const MOST_SOLVES: usize = 4;
const MOST_ANALYSES: usize = 2;

/// No two jobs share one, so late news of a job that has been dropped finds no taker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct JobId(u64);

impl JobId {
    pub(crate) fn fresh() -> JobId {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        JobId(STARTED.fetch_add(1, Relaxed))
    }

    pub(crate) fn progress_token(self) -> ProgressToken {
        ProgressToken::String(format!("srml/solve/{}", self.0))
    }
}

pub(crate) enum News {
    Event(Event),
    End(Result<(), Stop>),
    Unfolded(Receipt),
    /// All that a run of tests has found in its text.
    Assertions(Vec<Assertion>),
    /// With the place of its assertion among those.
    Decision(usize, Decision),
    /// A request that waited for the job has been cancelled.
    Abandoned,
}

/// Takes a job's news to the document with a URI.
pub(crate) type Courier = Arc<dyn Fn(Url, JobId, News) + Send + Sync>;

pub(crate) struct Context {
    pub(crate) outbox: Outbox,
    pub(crate) features: ClientFeatures,
    pub(crate) settings: Settings,
    /// The client's settings have arrived, or are no longer waited for.
    pub(crate) is_configured: bool,
    pub(super) solve_slots: Arc<Semaphore>,
    pub(super) analysis_slots: Arc<Semaphore>,
    /// The explorer that was asked last, which is the only one that keeps its worker.
    pub(super) latest_explorer: watch::Sender<Option<JobId>>,
    courier: Courier,
}

impl Context {
    pub(crate) fn new(outbox: Outbox, courier: Courier) -> Context {
        Context {
            outbox,
            features: ClientFeatures::new(&Value::Null),
            settings: Settings::default(),
            is_configured: true,
            solve_slots: Arc::new(Semaphore::new(MOST_SOLVES)),
            analysis_slots: Arc::new(Semaphore::new(MOST_ANALYSES)),
            latest_explorer: watch::Sender::new(None),
            courier,
        }
    }

    pub(super) fn reporter(&self, uri: &Url, job: JobId) -> impl Fn(News) + Send + Sync + use<> {
        let (courier, uri) = (self.courier.clone(), uri.clone());
        move |news| courier(uri.clone(), job, news)
    }
}

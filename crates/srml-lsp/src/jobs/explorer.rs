//! A worker that stays for a viewer's follow-up questions, which share their punishment regions.

use std::sync::Arc;
use std::time::Duration;

use srml_engine::{Event, Job};
use srml_model::Stop;
use tokio::sync::Mutex;
use tokio_util::sync::CancellationToken;

use super::worker::{Setup, Worker};

/// It serves one game. Clones share the worker.
#[derive(Clone, Default)]
pub(crate) struct Explorer {
    worker: Arc<Mutex<Option<Worker>>>,
    retired: CancellationToken,
}

impl Explorer {
    /// Ends the work of all clones, and starts afresh.
    pub(crate) fn retire(&mut self) {
        std::mem::take(self).retired.cancel();
    }

    /// The last event of a job.
    pub(crate) async fn run(
        &self,
        setup: &Setup,
        job: Job,
        timeout: Duration,
    ) -> Result<Option<Event>, Stop> {
        let run = async {
            let mut slot = self.worker.lock().await;
            // Out of its slot, the worker dies with this future and leaves no half-read reply behind.
            let mut worker = match slot.take() {
                Some(worker) => worker,
                None => Worker::start(setup).await?,
            };
            let mut last = None;
            worker.run(job, timeout, |event| last = Some(event)).await?;
            *slot = Some(worker);
            Ok(last)
        };
        self.retired.run_until_cancelled(run).await.unwrap_or(Err(Stop::ModelChanged))
    }
}

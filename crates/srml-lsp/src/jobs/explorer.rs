//! A worker that stays for a viewer's follow-up questions, which share their punishment regions.
//!
//! An idle worker can hold as much memory as a busy one. So it ends when another document's explorer
//! is asked, or when no question has come for a while.

use std::sync::Arc;
use std::time::Duration;

use srml_engine::{Event, Job};
use srml_model::Stop;
use tokio::sync::{Mutex, watch};
use tokio_util::sync::{CancellationToken, DropGuard};

use super::context::{Context, JobId};
use super::worker::{Setup, Worker};

const LONGEST_IDLE: Duration = Duration::from_secs(120);

/// It serves one game. Clones share the worker.
#[derive(Clone)]
pub(crate) struct Explorer {
    id: JobId,
    /// The idle worker. Dropping the guard calls off the task that would end it.
    idle: Arc<Mutex<Option<(Worker, DropGuard)>>>,
    retired: CancellationToken,
    latest: watch::Sender<Option<JobId>>,
}

impl Explorer {
    pub(crate) fn new(context: &Context) -> Explorer {
        Explorer {
            id: JobId::fresh(),
            idle: Arc::default(),
            retired: CancellationToken::new(),
            latest: context.latest_explorer.clone(),
        }
    }

    /// Ends the work of all clones, and starts afresh.
    pub(crate) fn retire(&mut self) {
        std::mem::take(&mut self.retired).cancel();
        self.idle = Arc::default();
    }

    /// The last event of a job.
    pub(crate) async fn run(
        &self,
        setup: &Setup,
        job: Job,
        timeout: Duration,
    ) -> Result<Option<Event>, Stop> {
        let run = async {
            self.latest.send_replace(Some(self.id));
            let mut idle = self.idle.lock().await;
            // Out of its slot, the worker dies with this future and leaves no half-read reply behind.
            let mut kept = idle.take().map(|(worker, _)| worker);
            loop {
                let was_kept = kept.is_some();
                let mut worker = match kept.take() {
                    Some(worker) => worker,
                    None => Worker::start(setup).await?,
                };
                let mut last = None;
                // News of a phase can arrive after the result.
                let keep = |event| {
                    if !matches!(event, Event::Progress(_)) {
                        last = Some(event);
                    }
                };
                match worker.run(job.clone(), timeout, keep).await {
                    // It may have been killed while it was idle, which is no fault of this job.
                    Err(Stop::Crashed(_)) if was_kept => continue,
                    outcome => outcome?,
                }
                *idle = Some((worker, self.end_when_unwanted()));
                return Ok(last);
            }
        };
        self.retired.run_until_cancelled(run).await.unwrap_or(Err(Stop::ModelChanged))
    }

    fn end_when_unwanted(&self) -> DropGuard {
        let (id, slot, mut latest) = (self.id, Arc::downgrade(&self.idle), self.latest.subscribe());
        let in_use_again = CancellationToken::new();
        tokio::spawn(in_use_again.clone().run_until_cancelled_owned(async move {
            _ = tokio::time::timeout(LONGEST_IDLE, latest.wait_for(|&it| it != Some(id))).await;
            if let Some(slot) = slot.upgrade() {
                slot.lock().await.take();
            }
        }));
        in_use_again.drop_guard()
    }
}

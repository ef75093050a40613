//! Where the engine's threads note what they are working on, for the thread that watches the budgets.
//!
//! Phases change far more often than anyone could read, so they are not sent as events. The watching
//! thread looks at them many times a second, and once more when it stops a job.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use srml_model::{Activity, Phase, Question};

/// Its clones share one note. What is noted in a default one, nobody reads.
#[derive(Clone, Default)]
pub(crate) struct Progress(Arc<Mutex<Note>>);

#[derive(Default)]
struct Note {
    /// The work that a job has started.
    task: Option<Activity>,
    /// A phase within that work.
    inner: Option<Phase>,
}

/// A phase lasts until this is dropped.
pub(crate) struct During<'a> {
    progress: &'a Progress,
    outer: Option<Phase>,
}

impl Progress {
    fn note(&self) -> MutexGuard<'_, Note> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn start(&self, question: Option<&Question>, phase: Phase) {
        let task = Some(Activity { question: question.cloned(), phase });
        *self.note() = Note { task, inner: None };
    }

    pub(crate) fn during(&self, phase: Phase) -> During<'_> {
        During { progress: self, outer: self.note().inner.replace(phase) }
    }

    /// Forgets the phase in which a computation was interrupted, before that is tried again.
    pub(crate) fn retry(&self) {
        self.note().inner = None;
    }

    pub(crate) fn current(&self) -> Option<Activity> {
        let Note { task, inner } = &*self.note();
        let task = task.clone()?;
        Some(Activity { phase: inner.unwrap_or(task.phase), ..task })
    }
}

impl Drop for During<'_> {
    fn drop(&mut self) {
        // A computation that runs out of memory unwinds, and its phase is the one to report.
        if !std::thread::panicking() {
            self.progress.note().inner = self.outer;
        }
    }
}

//! Telling the requests that wait on a document that they can no longer be answered.
//!
//! A request takes several steps, and edits arrive between them. So it takes an [`Interruption`] when
//! it arrives, and gives up if the document's structure changes or the user cancels.

use std::sync::Arc;

use srml_analysis::Analysis;
use srml_analysis::hir::Hir;
use srml_model::Stop;
use tokio::sync::watch;

/// The document's end. It holds the structure that the waiting requests are about.
#[derive(Default)]
pub(super) struct Interrupter(Option<(Arc<Hir>, watch::Sender<Option<Stop>>)>);

/// A request's end.
#[derive(Clone)]
pub(crate) struct Interruption {
    structure: Arc<Hir>,
    reason: watch::Receiver<Option<Stop>>,
}

impl Interrupter {
    pub(super) fn subscribe(&mut self, analysis: &Analysis) -> Interruption {
        let (structure, sender) =
            self.0.get_or_insert_with(|| (analysis.shared_hir(), watch::Sender::new(None)));
        Interruption { structure: structure.clone(), reason: sender.subscribe() }
    }

    pub(super) fn interrupt(&mut self, reason: Stop) {
        if let Some((_, sender)) = self.0.take() {
            sender.send_replace(Some(reason));
        }
    }

    /// Comments and layout are no part of the structure, and overrides are.
    pub(super) fn interrupt_if_changed(&mut self, analysis: &Analysis) {
        // Comparing a large structure takes time, which is wasted if no request is waiting.
        self.0.take_if(|(_, sender)| sender.is_closed());
        if self.0.as_ref().is_some_and(|(structure, _)| **structure != *analysis.hir()) {
            self.interrupt(Stop::ModelChanged);
        }
    }
}

impl Interruption {
    pub(crate) fn reason(&self) -> Option<Stop> {
        // The sender goes without a word only when its document does.
        let is_gone = self.reason.has_changed().is_err();
        self.reason.borrow().clone().or(is_gone.then_some(Stop::Cancelled))
    }

    /// Whether an analysis has the structure that the request was made for.
    pub(crate) fn is_about(&self, analysis: &Analysis) -> bool {
        *self.structure == *analysis.hir()
    }

    /// Waits until the request is interrupted.
    pub(crate) async fn wait(&self) -> Stop {
        _ = self.reason.clone().wait_for(Option::is_some).await;
        self.reason().unwrap_or(Stop::Cancelled)
    }
}

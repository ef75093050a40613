//! Elaborating a large model on another thread.
//!
//! The work shares only the structure with the database. Were it a salsa query, each edit would have
//! to wait until the other thread had noticed, and had freed all that it had built.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use crate::database::{Elaborated, elaborate_fully};
use crate::hir::Hir;
use crate::scope::{Dependencies, Scope};

/// The elaboration of one structure. Dropping it calls the work off.
pub(crate) struct Deferred {
    pub(crate) hir: Arc<Hir>,
    pub(crate) result: Option<Elaborated>,
    /// The work goes on while this lives, and its receipt points here.
    wanted: Arc<()>,
}

/// The result of deferred work.
pub struct Receipt {
    wanted: std::sync::Weak<()>,
    result: Box<Elaborated>,
}

struct CalledOff;

impl Deferred {
    /// The structure must have no errors. The work gives `None` if it is called off.
    pub(crate) fn start(
        hir: Arc<Hir>,
    ) -> (Deferred, impl FnOnce() -> Option<Receipt> + Send + use<>) {
        let deferred = Deferred { hir: hir.clone(), result: None, wanted: Arc::new(()) };
        let wanted = Arc::downgrade(&deferred.wanted);
        let work = move || {
            let poll = || {
                if wanted.strong_count() == 0 {
                    resume_unwind(Box::new(CalledOff));
                }
            };
            let scope = Scope::new(&hir);
            let dependencies = Dependencies::new(&hir, &scope);
            match catch_unwind(AssertUnwindSafe(|| {
                elaborate_fully((&hir, &scope, &dependencies), &poll)
            })) {
                Ok(result) => (wanted.strong_count() > 0)
                    .then(|| Receipt { wanted, result: Box::new(result) }),
                Err(reason) if reason.is::<CalledOff>() => None,
                Err(panic) => resume_unwind(panic),
            }
        };
        (deferred, work)
    }

    /// A receipt for other work is passed over.
    pub(crate) fn accept(&mut self, receipt: Receipt) {
        if receipt.wanted.ptr_eq(&Arc::downgrade(&self.wanted)) {
            self.result = Some(*receipt.result);
        }
    }
}

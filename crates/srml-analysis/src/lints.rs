//! Warnings and hints, and the errors that the engine finds.

mod environment;
mod eve;
mod faults;
mod findings;
mod labels;
mod next;
mod precedence;
mod redundancy;
mod unfolding;

pub(crate) use faults::describe_range_error;
pub(crate) use findings::describe_findings;

use crate::diagnostics::Note;
use crate::elaborate::Elaboration;
use crate::hir::Hir;
use crate::scope::{Checked, Scope};

/// Those that need no game. EVE cannot read a typed model at all, so only plain ones are compared with it.
pub(crate) fn lint(hir: &Hir, scope: &Scope, has_errors: bool) -> Vec<Note> {
    let mut notes = if hir.is_plain { precedence::lint(hir) } else { Vec::new() };
    // While the text has an error, the other warnings would often only be its consequences.
    if !has_errors {
        notes.extend(environment::lint(hir));
        notes.extend(labels::shared_label(hir));
        notes.extend(hir.is_plain.then(|| eve::lint(hir, scope)).into_iter().flatten());
        notes.extend(redundancy::unread_variables(hir, scope));
    }
    notes
}

/// Those that need the unfolded model, but not the engine.
pub(crate) fn lint_unfolded(checked: Checked, elaboration: &Elaboration) -> Vec<Note> {
    let mut notes = redundancy::duplicate_commands(elaboration);
    if checked.0.has_typed_forms {
        notes.extend(next::lint(checked));
        notes.extend(unfolding::lint(checked, &elaboration.observations));
    }
    notes
}

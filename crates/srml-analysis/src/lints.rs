//! Warnings and hints.

mod environment;
mod eve;
mod findings;
mod precedence;
mod redundancy;

pub(crate) use findings::describe_findings;

use crate::diagnostics::Note;
use crate::elaborate::Elaboration;
use crate::hir::Hir;
use crate::scope::Scope;

pub(crate) fn lint(hir: &Hir, scope: &Scope, elaboration: Option<&Elaboration>) -> Vec<Note> {
    let mut notes = precedence::lint(hir);
    // While the text has an error, the other warnings would often only be its consequences.
    if let Some(elaboration) = elaboration {
        notes.extend(environment::lint(hir));
        notes.extend(eve::lint(hir, scope));
        notes.extend(redundancy::lint(hir, scope, elaboration));
    }
    notes
}

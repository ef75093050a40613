//! The errors that the parser cannot see, and that need no unfolding. A family is checked once, as written.

mod assertions;
mod entries;
mod foreign_functions;
mod labels;
mod measures;
mod names;
mod next_values;
mod payoffs;
mod profiles;
mod structure;
mod suggestions;
mod types;
mod undeclared;

pub(crate) use assertions::check_assertions;
pub(crate) use next_values::with_primes;
pub(crate) use payoffs::ONLY_IN_ASSERTIONS;
pub(crate) use types::{Types, infer_types};

use crate::diagnostics::Note;
use crate::hir::Hir;
use crate::scope::{Dependencies, Scope};

/// All but the type errors, which [`infer_types`] finds.
pub(crate) fn check(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Vec<Note> {
    [
        structure::check(hir),
        names::check(hir, scope, dependencies),
        undeclared::check(hir, scope),
        entries::check(hir, scope, dependencies),
        payoffs::check(hir, scope, dependencies),
        measures::check(hir, scope, dependencies),
        labels::check(hir),
        profiles::check(hir),
    ]
    .concat()
}

//! The queries, and what each may read.

use std::sync::Arc;

use srml_syntax::Parse;

use crate::check::Types;
use crate::diagnostics::{Code, Note};
use crate::elaborate::{self, Checked, Elaboration, Globals, MOST_OPERATORS, QUICK_OPERATORS};
use crate::hir::{Given, Hir, Lowered};
use crate::scope::{Dependencies, Scope};

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    pub(crate) storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

/// The tree is the input, since reparsing needs the edit and salsa sees only values.
#[salsa::input]
pub(crate) struct Source {
    #[returns(ref)]
    pub(crate) parse: Parse,
    #[returns(ref)]
    pub(crate) given: Given,
}

#[salsa::tracked(returns(ref), no_eq)]
pub(crate) fn lowered(db: &dyn salsa::Database, source: Source) -> Lowered {
    crate::hir::lower(source.parse(db), source.given(db))
}

/// Later queries read only this part of lowering. When it is unchanged, none of them runs again.
#[salsa::tracked(returns(ref))]
pub(crate) fn hir(db: &dyn salsa::Database, source: Source) -> Arc<Hir> {
    lowered(db, source).hir.clone()
}

#[salsa::tracked(returns(ref))]
pub(crate) fn scope(db: &dyn salsa::Database, source: Source) -> (Scope, Dependencies) {
    let scope = Scope::new(hir(db, source));
    let dependencies = Dependencies::new(hir(db, source), &scope);
    (scope, dependencies)
}

pub(crate) fn checked(db: &dyn salsa::Database, source: Source) -> Checked<'_> {
    let (scope, dependencies) = scope(db, source);
    (hir(db, source), scope, dependencies)
}

/// Only for a model with typed forms, since everything in a plain one is Boolean.
#[salsa::tracked(returns(ref))]
pub(crate) fn types(db: &dyn salsa::Database, source: Source) -> Types {
    let (hir, scope, dependencies) = checked(db, source);
    crate::check::infer_types(hir, scope, dependencies)
}

/// Those that show in the text as it is written.
#[salsa::tracked(returns(ref))]
pub(crate) fn errors(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    let (hir, scope, dependencies) = checked(db, source);
    let mut errors = crate::check::check(hir, scope, dependencies);
    if hir.has_typed_forms {
        errors.extend(types(db, source).errors.iter().cloned());
    }
    errors
}

/// Those that spoil only one assertion.
#[salsa::tracked(returns(ref))]
pub(crate) fn assertion_errors(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    crate::check::check_assertions(hir(db, source))
}

pub(crate) fn has_errors(db: &dyn salsa::Database, source: Source) -> bool {
    hir(db, source).has_syntax_errors || !errors(db, source).is_empty()
}

#[salsa::tracked(returns(ref))]
pub(crate) fn lints(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    crate::lints::lint(hir(db, source), &scope(db, source).0, has_errors(db, source))
}

#[salsa::tracked(returns(ref))]
pub(crate) fn constants(db: &dyn salsa::Database, source: Source) -> Globals {
    elaborate::evaluate_constants(checked(db, source))
}

#[derive(Default)]
pub(crate) struct Elaborated {
    /// `None` if the text has errors.
    pub(crate) elaboration: Option<Elaboration>,
    /// The warnings about the game, or else the errors that unfolding has found.
    pub(crate) notes: Vec<Note>,
}

#[salsa::tracked(returns(ref), no_eq)]
pub(crate) fn elaboration(db: &dyn salsa::Database, source: Source) -> Elaborated {
    if has_errors(db, source) {
        return Elaborated::default();
    }
    elaborate_fully(checked(db, source), &|| {})
}

/// This can take a second. `poll` may unwind the stack to call it off.
pub(crate) fn elaborate_fully(checked: Checked, poll: &dyn Fn()) -> Elaborated {
    match elaborate::elaborate(checked, MOST_OPERATORS, poll) {
        Ok(elaboration) => {
            let notes = crate::lints::lint_unfolded(checked, &elaboration);
            Elaborated { elaboration: Some(elaboration), notes }
        }
        Err(notes) => Elaborated { elaboration: None, notes },
    }
}

/// Whether [`elaboration`] ends so soon that typing can wait for it.
#[salsa::tracked]
pub(crate) fn unfolds_quickly(db: &dyn salsa::Database, source: Source) -> bool {
    let attempt = elaborate::elaborate(checked(db, source), QUICK_OPERATORS, &|| {});
    attempt.err().is_none_or(|errors| errors.iter().all(|it| it.code != Code::UnfoldsTooFar))
}

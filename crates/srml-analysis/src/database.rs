//! The queries, and what each may read.

use std::sync::Arc;

use srml_syntax::Parse;

use crate::diagnostics::Note;
use crate::elaborate::Elaboration;
use crate::hir::{Hir, Lowered};
use crate::scope::Scope;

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
    /// The formulas given in place of the properties.
    #[returns(ref)]
    pub(crate) properties: Vec<Parse>,
}

#[salsa::tracked(returns(ref), no_eq)]
pub(crate) fn lowered(db: &dyn salsa::Database, source: Source) -> Lowered {
    crate::hir::lower(source.parse(db), source.properties(db))
}

/// Later queries read only this part of lowering. When it is unchanged, none of them runs again.
#[salsa::tracked(returns(ref))]
pub(crate) fn hir(db: &dyn salsa::Database, source: Source) -> Arc<Hir> {
    lowered(db, source).hir.clone()
}

#[salsa::tracked(returns(ref))]
pub(crate) fn scope(db: &dyn salsa::Database, source: Source) -> Scope {
    Scope::new(hir(db, source))
}

#[salsa::tracked(returns(ref))]
pub(crate) fn errors(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    crate::check::check(hir(db, source), scope(db, source))
}

#[salsa::tracked(returns(ref))]
pub(crate) fn elaboration(db: &dyn salsa::Database, source: Source) -> Option<Elaboration> {
    let hir = hir(db, source);
    if hir.has_syntax_errors || !errors(db, source).is_empty() {
        return None;
    }
    crate::elaborate::elaborate(hir, scope(db, source))
}

#[salsa::tracked(returns(ref))]
pub(crate) fn lints(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    crate::lints::lint(hir(db, source), scope(db, source), elaboration(db, source).as_ref())
}

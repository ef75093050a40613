//! The queries, and what each may read.

use std::sync::Arc;

use srml_model::Game;
use srml_syntax::Parse;

use crate::diagnostic::Note;
use crate::hir::Hir;
use crate::lower::Lowered;
use crate::scope::Scope;

#[salsa::db]
#[derive(Clone, Default)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

/// The tree is the input, since reparsing needs the edit and salsa sees only values.
#[salsa::input]
pub(crate) struct Source {
    #[returns(ref)]
    pub(crate) parse: Parse,
}

#[salsa::tracked(returns(ref), no_eq)]
pub(crate) fn lowered(db: &dyn salsa::Database, source: Source) -> Lowered {
    crate::lower::lower(source.parse(db))
}

/// The firewall: when this is unchanged, nothing below runs again.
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
pub(crate) fn game(db: &dyn salsa::Database, source: Source) -> Option<Arc<Game>> {
    let hir = hir(db, source);
    if hir.has_syntax_errors || !errors(db, source).is_empty() {
        return None;
    }
    crate::game::build(hir, scope(db, source)).map(Arc::new)
}

#[salsa::tracked(returns(ref))]
pub(crate) fn lints(db: &dyn salsa::Database, source: Source) -> Vec<Note> {
    crate::lints::lint(hir(db, source), scope(db, source), game(db, source).as_deref())
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use srml_syntax::{TextRange, TextSize};

    use super::*;
    use crate::{Analysis, Levels};

    /// The queries that run after `old` is replaced by `new`.
    fn rerun(old: &str, new: &str) -> Vec<String> {
        let text = "-- note\nmodule m controls a init :: true ~> a' := true; goal :: G a;";
        let log = Arc::new(Mutex::new(Vec::new()));
        let sink = log.clone();
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                sink.lock()
                    .unwrap()
                    .push(format!("{database_key:?}").split('(').next().unwrap().to_owned());
            }
        })));
        let mut analysis = Analysis::with_database(text.into(), Database { storage });
        analysis.diagnostics(&[], &Levels::default());
        log.lock().unwrap().clear();
        let start = TextSize::new(text.find(old).unwrap() as u32);
        analysis.edit(TextRange::at(start, TextSize::of(old)), new);
        analysis.diagnostics(&[], &Levels::default());
        let mut queries = log.lock().unwrap().clone();
        queries.sort();
        queries
    }

    #[test]
    fn an_edit_to_comments_or_layout_stops_at_lowering() {
        assert_eq!(rerun("note", "a longer note"), ["hir", "lowered"]);
        assert_eq!(rerun(" init ", " -- why\n\n  init\n"), ["hir", "lowered"]);
        assert_eq!(rerun("G a", "[] a"), ["hir", "lowered"]);
    }

    #[test]
    fn an_edit_to_the_meaning_goes_through() {
        assert_eq!(rerun("G a", "F a"), ["errors", "game", "hir", "lints", "lowered", "scope"]);
    }
}

//! The errors that the parser cannot see. A model with none of these is a game.

mod entries;
mod structure;
mod undeclared;

use crate::diagnostics::Note;
use crate::hir::Hir;
use crate::scope::Scope;

pub(crate) fn check(hir: &Hir, scope: &Scope) -> Vec<Note> {
    [structure::check(hir, scope), entries::check(hir, scope)].concat()
}

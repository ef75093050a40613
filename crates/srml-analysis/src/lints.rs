//! Warnings that need no solving.

mod environment;
mod eve;
mod precedence;
mod redundancy;

use srml_model::Game;

use crate::diagnostic::Note;
use crate::hir::Hir;
use crate::scope::Scope;

pub(crate) fn lint(hir: &Hir, scope: &Scope, game: Option<&Game>) -> Vec<Note> {
    let mut notes = precedence::lint(hir);
    // With an error in the text, the rest would often be its echo.
    if let Some(game) = game {
        notes.extend(environment::lint(hir));
        notes.extend(eve::lint(hir, scope, game));
        notes.extend(redundancy::lint(hir, scope, game));
    }
    notes
}

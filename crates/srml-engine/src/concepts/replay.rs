//! Every run is checked before it is shown. The plain semantics share no code with the symbolic
//! search, so a mistake in one is unlikely to be repeated in the other.

use srml_model::{Game, Run, Trace};

/// Replays a run through the plain semantics.
///
/// # Panics
/// If the run is illegal. That is an internal error, and must never be shown as an answer.
pub(crate) fn replayed(game: &Game, run: Run) -> Trace {
    game.replay(run).unwrap_or_else(|fault| panic!("in a run that was found, {fault}"))
}

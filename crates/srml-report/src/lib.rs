//! Diagnostics and answers as JSON, text and pictures.

mod excerpt;
mod json;
mod machine;
pub mod picture;
mod strategies;
mod table;
mod text;
pub mod words;

use srml_analysis::Analysis;
use srml_model::Game;

pub use excerpt::excerpts;
pub use json::Report;
pub use machine::read_machine;
pub use table::{STEP_LEGEND, TableLimits};
pub use text::Transcript;

/// A game together with the text that it was read from, for the lines of its commands.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub analysis: &'a Analysis,
    pub game: &'a Game,
}

impl Model<'_> {
    fn command_line(self, module: usize, step: usize, command: usize) -> Option<u32> {
        Some(self.analysis.line_of(self.analysis.hir().command(module, step, command)?.id))
    }
}

//! A game together with the text that it was read from.

use srml_analysis::{Analysis, Origins};
use srml_model::{CommandId, CommandKind, Game, ModuleId};

#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub analysis: &'a Analysis,
    pub game: &'a Game,
    pub origins: &'a Origins,
}

impl<'a> Model<'a> {
    /// `None` if the text has errors.
    pub fn new(analysis: &'a Analysis) -> Option<Model<'a>> {
        let elaboration = analysis.elaboration()?;
        Some(Model { analysis, game: &elaboration.game, origins: &elaboration.origins })
    }

    /// The line of a command that a module runs to reach a step.
    pub(crate) fn command_line(self, module: ModuleId, step: usize, command: CommandId) -> u32 {
        self.analysis
            .line_of(self.origins.commands(module, CommandKind::at_step(step))[command].node)
    }
}

//! A game together with the text that it was read from.

use itertools::Itertools;
use srml_analysis::{Analysis, Origin, Origins};
use srml_model::{CommandId, CommandKind, Game, GoalId, Ltl, ModuleId, PropertyId, Results};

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

    /// `None` unless the text gives the very game that the results are about.
    pub fn of_results(analysis: &'a Analysis, results: &Results) -> Option<Model<'a>> {
        Model::new(analysis).filter(|it| results.is_about(it.game))
    }

    /// A property in the user's terms: with its definitions and quantifiers as they are written.
    pub fn property(self, property: PropertyId, width: usize) -> String {
        self.formula(&self.origins.properties[property], &self.game.properties[property], width)
    }

    /// A goal in the user's terms, without its worth.
    pub fn goal(self, goal: GoalId, width: usize) -> String {
        self.formula(&self.origins.goals[goal], &self.game.goals[goal].formula, width)
    }

    fn formula(self, origin: &Origin, unfolded: &Ltl, width: usize) -> String {
        let hir = self.analysis.hir();
        match hir.entry(origin.node).and_then(|it| it.formula).filter(|_| hir.has_typed_forms) {
            Some(written) => self.analysis.print_instance(written, &origin.bindings, width),
            None => unfolded.display_within(&self.game.variables, width),
        }
    }

    /// Which instance of a family something is, such as `i = 0, j = red`.
    pub fn bindings(self, origin: &Origin) -> String {
        origin
            .bindings
            .iter()
            .map(|(name, value)| format!("{} = {value}", self.analysis.hir().name(*name)))
            .join(", ")
    }

    /// The line of a command that a module runs to reach a step.
    pub(crate) fn command_line(self, module: ModuleId, step: usize, command: CommandId) -> u32 {
        self.analysis
            .line_of(self.origins.commands(module, CommandKind::at_step(step))[command].node)
    }
}

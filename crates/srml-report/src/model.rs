//! A game together with the text that it was read from.

use itertools::Itertools;
use srml_analysis::{Analysis, Origin, Origins};
use srml_model::{CommandId, CommandKind, Game, GoalId, Ltl, ModuleId, PropertyId, Results};

use crate::measure::WrittenMeasure;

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

    pub fn property_label(self, property: PropertyId) -> Option<String> {
        self.analysis.label(&self.origins.properties[property])
    }

    /// A property's label, or else its formula.
    pub(crate) fn property_name(self, property: PropertyId, width: usize) -> String {
        self.property_label(property).unwrap_or_else(|| self.property(property, width))
    }

    /// A goal's label, or else its formula in the user's terms.
    pub fn goal_name(self, goal: GoalId, width: usize) -> String {
        let origin = &self.origins.goals[goal];
        let formula = || self.formula(origin, &self.game.goals[goal].formula, width);
        self.analysis.label(origin).unwrap_or_else(formula)
    }

    /// A player's measure in the user's terms, if it has one.
    pub fn measure(self, player: ModuleId, width: usize) -> Option<WrittenMeasure<'a>> {
        let origin = self.origins.measures[player].as_ref()?;
        let (entry, measure) =
            (self.analysis.hir().entry(origin.node)?, self.game.modules[player].measure.as_ref()?);
        let (direction, expression) = entry.direction.zip(entry.formula)?;
        let written = || self.analysis.print_instance(expression, &origin.bindings, width);
        let name = self.analysis.label(origin).unwrap_or_else(written);
        Some(WrittenMeasure { direction, name, measure })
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

    /// The origin of a command that a module runs to reach a step.
    pub fn command(self, module: ModuleId, step: usize, command: CommandId) -> &'a Origin {
        &self.origins.commands(module, CommandKind::at_step(step))[command]
    }

    pub(crate) fn command_line(self, module: ModuleId, step: usize, command: CommandId) -> u32 {
        self.analysis.line_of(self.command(module, step, command).node)
    }

    pub fn command_label(
        self,
        module: ModuleId,
        step: usize,
        command: CommandId,
    ) -> Option<String> {
        self.analysis.label(self.command(module, step, command))
    }

    /// Whether some command of a module has a label.
    pub(crate) fn has_command_labels(self) -> bool {
        let sections = self.analysis.hir().modules.iter().flat_map(|it| &it.sections);
        let mut commands = sections.filter(|it| !it.kind.holds_claims()).flat_map(|it| &it.entries);
        commands.any(|it| it.label.is_some())
    }
}

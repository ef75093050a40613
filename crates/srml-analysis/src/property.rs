//! Properties given apart from a model's text, as on the command line.

use srml_model::{Game, Ltl};
use srml_syntax::TextSize;

use crate::{Analysis, Level, Levels};

impl Analysis {
    /// The game with other properties in place of its own, and the warnings about them.
    pub fn with_properties(
        game: &Game,
        formulas: &[String],
    ) -> Result<(Game, Vec<String>), String> {
        let (mut game, mut all_warnings) =
            (Game { properties: Vec::new(), ..game.clone() }, Vec::new());
        for formula in formulas {
            let about = |message: String| format!("in the property {formula:?}: {message}");
            let (property, warnings) = Self::property(&game, formula).map_err(about)?;
            game.properties.push(property);
            all_warnings.extend(warnings.into_iter().map(about));
        }
        Ok((game, all_warnings))
    }

    /// Reads a formula over a game's variables. Gives it with its warnings, or the first error.
    fn property(game: &Game, formula: &str) -> Result<(Ltl, Vec<String>), String> {
        if formula.contains("--") {
            return Err("`--` would start a comment; implication is `->`".into());
        }
        // A model that declares the same variables in the same order gives them the same numbers.
        let (all, first) = (game.variables.join(", "), &game.variables[0]);
        let frame =
            format!("module m controls {all} init :: true ~> {first}' := true; property :: ");
        let formula = formula.trim_end().trim_end_matches(';');
        let analysis = Analysis::new(format!("{frame}{formula};"));
        let diagnostics = analysis.diagnostics(&[], &Levels::default());
        if let Some(error) = diagnostics.iter().find(|it| it.level == Level::Error) {
            return Err(error.message.replace("found `;`", "found the end"));
        }
        let about_formula =
            diagnostics.into_iter().filter(|it| it.range.start() >= TextSize::of(&frame));
        match analysis.game().map(|game| (game.modules.len(), &game.properties[..])) {
            Some((1, [property])) => {
                Ok((property.clone(), about_formula.map(|it| it.message).collect()))
            }
            _ => Err("expected a single formula".into()),
        }
    }
}

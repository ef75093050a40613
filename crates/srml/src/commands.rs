//! One file for each command, and how they load a model.

mod check;
mod fmt;
mod graph;
mod solve;
mod verify;

use std::path::Path;
use std::sync::Arc;

use srml_analysis::{Analysis, Code, Diagnostic, Level, Levels};
use srml_model::{Game, Question};
use srml_report::Report;
use srml_syntax::TextRange;

pub(crate) use self::{check::check, fmt::fmt, graph::graph, solve::solve, verify::verify};
use crate::arguments::{Format, Questions};
use crate::files;
use crate::output::{self, Outcome, Status};

/// In JSON format a file that cannot be read still gets a report, so that a script has one to parse.
fn read_model(path: &Path, format: Format) -> Result<files::Input, String> {
    files::read_model(path).inspect_err(|why| {
        if format == Format::Json {
            let (name, empty) = (path.display().to_string(), Analysis::new(String::new()));
            let diagnostic = Diagnostic::new(
                Code::UnreadableFile,
                Level::Error,
                TextRange::default(),
                why.clone(),
            );
            _ = output::print_json(&Report::new(&name, &empty, &[diagnostic]));
        }
    })
}

/// A model with the diagnostics that need no solving.
struct Loaded {
    name: String,
    analysis: Analysis,
    diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    /// In text format, this also shows errors and warnings on standard error.
    fn new(path: &Path, format: Format) -> Result<Loaded, String> {
        let input = read_model(path, format)?;
        let analysis = Analysis::new(input.text);
        let diagnostics = analysis.diagnostics(&[], &Levels::default());
        if format == Format::Text {
            let serious =
                Vec::from_iter(diagnostics.iter().filter(|it| it.level >= Level::Warning).cloned());
            output::remark(&srml_report::excerpts(&input.name, &analysis, &serious));
        }
        Ok(Loaded { name: input.name, analysis, diagnostics })
    }

    fn report(&self) -> Report<'_> {
        Report::new(&self.name, &self.analysis, &self.diagnostics)
    }

    /// The end of a command on a model with errors.
    fn refuse(&self, format: Format) -> Outcome {
        match format {
            Format::Json => output::print_json(&self.report())?,
            Format::Text => {
                output::remark(&format!("error: {} has errors, so it was not solved\n", self.name))
            }
        }
        Ok(Status::Failed)
    }
}

impl Questions {
    /// The game with the properties to ask about, and the questions in their standard order.
    fn about(&self, game: &Arc<Game>) -> Result<(Arc<Game>, Vec<Question>), String> {
        let mut game = game.clone();
        if !self.properties.is_empty() {
            let (changed, warnings) = Analysis::with_properties(&game, &self.properties)?;
            warnings.iter().for_each(|warning| output::remark(&format!("warning: {warning}\n")));
            game = Arc::new(changed);
        }
        let select = |query: &String| Question::select(Some(query), game.properties.len());
        let asked = self.queries.iter().map(select).collect::<Result<Vec<_>, _>>()?.concat();
        let mut questions = Question::all(game.properties.len());
        questions.retain(|question| asked.is_empty() || asked.contains(question));
        if !self.properties.is_empty() && questions == [Question::NonEmptiness] {
            output::remark(
                "warning: --property is ignored, since non-emptiness is about no property; ask `--query e` whether an equilibrium satisfies it\n",
            );
        }
        Ok((game, questions))
    }
}

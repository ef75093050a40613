//! From the paths and options on a command line to models and questions.

use std::path::{Path, PathBuf};

use srml_analysis::{Analysis, Code, Diagnostic, Level, Levels, Overrides};
use srml_files::TextFile;
use srml_model::{Game, Query, Question};
use srml_report::Report;
use srml_syntax::TextRange;

use crate::arguments::{Format, Questions};
use crate::error::Error;
use crate::output::{self, Outcome, Status};

/// The paths, each folder replaced by the models in it.
pub(super) fn find_models(paths: &[PathBuf]) -> Vec<Result<PathBuf, Error>> {
    let mut found = Vec::new();
    for path in paths {
        let before = found.len();
        if path.is_dir() {
            found.extend(srml_files::models_in(path).map(|it| Ok(it?)));
        } else {
            found.push(Ok(path.clone()));
        }
        if found.len() == before {
            found.push(Err(Error::NoModelIn(path.clone())));
        }
    }
    found
}

/// In JSON format a file that cannot be read still gets a report, so that a script has one to parse.
pub(super) fn read_model(path: &Path, format: Format) -> Result<TextFile, Error> {
    srml_files::read_model(path).map_err(|error| {
        if format == Format::Json {
            let (name, empty) = (path.display().to_string(), Analysis::new(String::new()));
            let diagnostic = Diagnostic::new(
                Code::UnreadableFile,
                Level::Error,
                TextRange::default(),
                error.to_string(),
            );
            _ = output::print_json(&Report::new(&name, &empty, &[diagnostic]));
        }
        error.into()
    })
}

/// A model with the diagnostics that need no solving.
pub(super) struct Loaded {
    pub(super) name: String,
    pub(super) analysis: Analysis,
    diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    /// In text format, this also shows errors and warnings on standard error.
    pub(super) fn new(path: &Path, format: Format, properties: &[String]) -> Result<Loaded, Error> {
        let TextFile { name, text, .. } = read_model(path, format)?;
        let mut analysis = Analysis::new(text);
        let diagnostics = analysis.diagnostics(&[], &Levels::default());
        if format == Format::Text {
            let serious =
                Vec::from_iter(diagnostics.iter().filter(|it| it.level >= Level::Warning).cloned());
            output::remark(&srml_report::excerpts(&name, &analysis, &serious));
        }
        if !properties.is_empty() && analysis.game().is_some() {
            let warnings;
            (analysis, warnings) =
                analysis.with_overrides(&Overrides { properties: properties.to_vec() })?;
            warnings.iter().for_each(|warning| output::remark(&format!("warning: {warning}\n")));
        }
        Ok(Loaded { name, analysis, diagnostics })
    }

    pub(super) fn report(&self) -> Report<'_> {
        Report::new(&self.name, &self.analysis, &self.diagnostics)
    }

    /// The end of a command on a model with errors.
    pub(super) fn refuse(&self, format: Format) -> Outcome {
        match format {
            Format::Json => output::print_json(&self.report())?,
            Format::Text => {
                output::remark(&format!("error: {} has errors, so it was not solved\n", self.name))
            }
        }
        Ok(Status::Failed)
    }
}

pub(super) fn questions(asked: &Questions, game: &Game) -> Result<Vec<Question>, Error> {
    let queries: Vec<Query> =
        asked.queries.iter().map(|it| it.parse()).collect::<Result<_, _>>()?;
    let questions = Question::select(game, &queries, None)?;
    if !asked.properties.is_empty() && questions == [Question::NonEmptiness] {
        output::remark(
            "warning: --property is ignored, since non-emptiness is about no property; ask `--query e` whether an equilibrium satisfies it\n",
        );
    }
    Ok(questions)
}

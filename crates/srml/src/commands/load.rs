//! From the paths and options on a command line to models and questions.

use std::ops::RangeBounds;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use srml_analysis::{Analysis, Code, Diagnostic, Level, Levels, OverrideError, Overrides};
use srml_engine::Job;
use srml_files::TextFile;
use srml_model::{Concept, Game, Query, Question, RangeError, Stop};
use srml_report::{Model, Report};
use srml_syntax::TextRange;

use crate::arguments::{Budget, Constants, Followers, Questions};
use crate::error::Error;
use crate::formats::Format;
use crate::output::{self, Outcome, Status};

/// The paths, each pattern replaced by its matches and each folder by the models in it.
pub(super) fn find_models(paths: &[PathBuf]) -> Vec<Result<PathBuf, Error>> {
    let mut found = Vec::new();
    for path in paths.iter().flat_map(|it| srml_files::expand_wildcards(it)) {
        let before = found.len();
        if path.is_dir() {
            found.extend(srml_files::models_in(&path).map(|it| Ok(it?)));
        } else {
            found.push(Ok(path.clone()));
        }
        if found.len() == before {
            found.push(Err(Error::NoModelIn(path)));
        }
    }
    found
}

/// For the commands that take a single file.
pub(super) fn one_file(argument: &Path) -> Result<PathBuf, Error> {
    let found = srml_files::expand_wildcards(argument).into_iter().exactly_one();
    found.map_err(|all| Error::SeveralMatches(argument.to_owned(), all.count()))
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

/// One of several files. A path that leads nowhere is no file, so it gets no report of its own.
pub(super) fn read_listed_model(path: &Path, is_json: bool) -> Result<TextFile, Error> {
    let has_report = is_json && (path.exists() || srml_files::is_stdin(path));
    read_model(path, if has_report { Format::Json } else { Format::Text })
}

/// The text with the constants and the concept given in place of its own, and the warnings about them.
pub(super) fn analyse(
    text: String,
    constants: &[(String, String)],
    concept: Option<Concept>,
) -> Result<(Analysis, Vec<OverrideError>), Error> {
    let (mut analysis, mut warnings) = (Analysis::new(text), Vec::new());
    if !constants.is_empty() || concept.is_some() {
        let overrides =
            Overrides { constants: constants.to_vec(), concept, ..Overrides::default() };
        warnings = analysis.set_overrides(overrides)?;
        warnings.extend(analysis.check_overrides()?);
    }
    Ok((analysis, warnings))
}

/// A model with the diagnostics that need no solving.
pub(super) struct Loaded {
    pub(super) name: String,
    pub(super) analysis: Analysis,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Those about the constants and properties on the command line.
    pub(super) warnings: Vec<OverrideError>,
}

impl Loaded {
    /// This also shows warnings on standard error, and in text format the model's own too.
    pub(super) fn new(
        path: &Path,
        format: Format,
        constants: &Constants,
        concept: Option<Concept>,
        properties: &[String],
    ) -> Result<Loaded, Error> {
        let TextFile { name, text, .. } = read_model(&one_file(path)?, format)?;
        let loaded = Loaded::of_text(name, text, constants.single()?, concept, properties)?;
        if format == Format::Text {
            loaded.excerpts(Level::Warning..).for_each(|it| output::remark_styled(&it));
        }
        loaded.warnings.iter().for_each(|warning| output::remark(&format!("warning: {warning}")));
        Ok(loaded)
    }

    /// As `new`, and prints nothing.
    pub(super) fn of_text(
        name: String,
        text: String,
        constants: &[(String, String)],
        concept: Option<Concept>,
        properties: &[String],
    ) -> Result<Loaded, Error> {
        let (mut analysis, mut warnings) = analyse(text, constants, concept)?;
        let diagnostics = analysis.diagnostics(&[], &Levels::default());
        if !properties.is_empty() && analysis.game().is_some() {
            let overrides =
                Overrides { properties: properties.to_vec(), ..analysis.overrides().clone() };
            let all;
            (analysis, all) = analysis.with_overrides(&overrides)?;
            warnings
                .extend(all.into_iter().filter(|it| matches!(it, OverrideError::Property { .. })));
        }
        Ok(Loaded { name, analysis, diagnostics, warnings })
    }

    /// Binds the players that `--follow` names. `check` looks for faults in the game before that, in which
    /// every strategy must be legal. What it finds is returned, and nobody is bound then.
    pub(super) fn bind(
        &mut self,
        followers: &Followers,
        check: impl FnOnce(&Analysis, &Arc<Game>) -> Result<(), Stop>,
    ) -> Result<Option<Stop>, Error> {
        let Some(game) = self.analysis.game().filter(|_| !followers.lists.is_empty()) else {
            return Ok(None);
        };
        let overrides = Overrides {
            binding: srml_report::binding(game, &followers.lists)?,
            ..self.analysis.overrides().clone()
        };
        if let Err(stop) = check(&self.analysis, game) {
            return Ok(Some(stop));
        }
        self.analysis.set_overrides(overrides)?;
        self.analysis.first_error().map_or(Ok(None), |it| Err(Error::Binding(it)))
    }

    /// As `bind`, under a budget. It gives the end of the command if that cannot go on.
    pub(super) fn bind_or_end(
        &mut self,
        followers: &Followers,
        budget: &Budget,
        format: Format,
    ) -> Result<Option<Outcome>, Error> {
        let Some(stop) =
            self.bind(followers, |_, game| budget.run(game, Job::CheckRanges, |_| {}))?
        else {
            return Ok(None);
        };
        Ok(self.refuse_if_out_of_range(Some(&stop), format).or_else(|| {
            output::remark(&format!(
                "error: the strategies could not be checked for illegal moves: {stop}"
            ));
            let printed = if format == Format::Json {
                output::print_json(&self.report().cut_short_by(Some(&stop)))
            } else {
                Ok(())
            };
            Some(printed.map(|()| Status::Unknown))
        }))
    }

    /// The styled text of each diagnostic of these levels.
    pub(super) fn excerpts(&self, levels: impl RangeBounds<Level>) -> impl Iterator<Item = String> {
        let wanted = self.diagnostics.iter().filter(move |it| levels.contains(&it.level));
        wanted.map(|it| srml_report::excerpts(&self.name, &self.analysis, std::slice::from_ref(it)))
    }

    /// The end of a command that the engine has stopped, if the reason is that the model goes out of range
    /// or has an illegal move.
    pub(super) fn refuse_if_out_of_range(
        &self,
        stop: Option<&Stop>,
        format: Format,
    ) -> Option<Outcome> {
        let (error, model) = stop?.range_error().zip(Model::new(&self.analysis))?;
        Some(match format {
            Format::Json => {
                output::print_json(&self.report().with_fault(model, error, Level::Error))
                    .map(|()| Status::Failed)
            }
            Format::Text => {
                output::remark_styled(&fault_text(&self.name, model, error, Level::Error));
                self.refuse(format)
            }
        })
    }

    pub(super) fn report(&self) -> Report<'_> {
        Report::new(&self.name, &self.analysis, &self.diagnostics)
    }

    /// The end of a command on a model with errors.
    pub(super) fn refuse(&self, format: Format) -> Outcome {
        match format {
            Format::Json => output::print_json(&self.report())?,
            Format::Text => {
                output::remark(&format!("error: {} has errors, so it was not solved", self.name))
            }
        }
        Ok(Status::Failed)
    }
}

/// The diagnostic `out-of-range` or `illegal-move`, then its run.
pub(super) fn fault_text(name: &str, model: Model, error: &RangeError, level: Level) -> String {
    let diagnostic = model.analysis.range_diagnostic(error, level);
    srml_report::excerpts(name, model.analysis, diagnostic.as_slice())
        + &srml_report::fault_text(model, error, output::layout())
}

/// What is asked. This also warns if a property goes unused.
pub(super) fn questions(asked: &Questions, game: &Game) -> Result<Vec<Question>, Error> {
    let questions = questions_in_silence(asked, game)?;
    let is_unused =
        !asked.properties.is_empty() && questions.iter().all(|it| it.property().is_none());
    if is_unused && questions.contains(&Question::NonEmptiness) {
        output::remark(
            "warning: --property is ignored, since non-emptiness is about no property; ask `--query e` whether an equilibrium satisfies it",
        );
    } else if is_unused {
        output::remark(
            "warning: --property is ignored, since --profile asks no question; add `--query e` or `--query a`",
        );
    }
    Ok(questions)
}

pub(super) fn questions_in_silence(asked: &Questions, game: &Game) -> Result<Vec<Question>, Error> {
    let queries: Vec<Query> =
        asked.queries.iter().map(|it| it.parse()).collect::<Result<_, _>>()?;
    Ok(srml_report::select_questions(game, &queries, None, &asked.profiles)?)
}

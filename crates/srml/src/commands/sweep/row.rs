//! Solving one row of a sweep, within the memory that all rows share.

use std::sync::{PoisonError, RwLock};
use std::time::{Duration, Instant};

use srml_analysis::{Analysis, Level};
use srml_engine::{Job, MemoryBudget, SolveJob};
use srml_files::TextFile;
use srml_lsp::{Setup, run_in_worker};
use srml_model::{Question, Results, Stop};
use srml_report::{Model, Report, outcomes_text, printable};

use super::printer::Output;
use super::table::{Contents, diagnostic_row, error_row};
use crate::arguments::Solve;
use crate::commands::expect::Judgement;
use crate::commands::load::{self, Loaded};
use crate::commands::solve::explanation_time;
use crate::error::Error;
use crate::formats::Format;
use crate::interrupt;
use crate::output::{self, Status};

const MOST_AT_ONCE: usize = 4;
/// With a smaller share of the memory, too many rows would have to be solved twice.
const SMALLEST_SHARE_MB: u64 = 256;

pub(super) struct SolvedRow {
    pub(super) constants: Vec<(String, String)>,
    pub(super) output: Output,
    /// Styled text about the model and the options, which other rows may have too.
    pub(super) warnings: Vec<String>,
    pub(super) judgement: Judgement,
}

pub(super) struct RowSolver<'a> {
    arguments: &'a Solve,
    input: &'a TextFile,
    contents: &'a Contents,
    pub(super) at_once: usize,
    share_mb: u64,
    /// A row holds this for reading while it uses its share of the memory, and for writing while it uses all.
    memory: RwLock<()>,
}

impl<'a> RowSolver<'a> {
    pub(super) fn new(arguments: &'a Solve, input: &'a TextFile, contents: &'a Contents) -> Self {
        let budget = MemoryBudget::new(arguments.budget.memory).megabytes;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let at_once = (budget / SMALLEST_SHARE_MB).clamp(1, cores.min(MOST_AT_ONCE) as u64);
        let (share_mb, memory) = (budget / at_once, RwLock::new(()));
        RowSolver { arguments, input, contents, at_once: at_once as usize, share_mb, memory }
    }

    pub(super) fn solve(&self, constants: Vec<(String, String)>) -> SolvedRow {
        let mut warnings = Vec::new();
        let (output, judgement) =
            self.try_to_solve(&constants, &mut warnings).unwrap_or_else(|error| {
                let output = match self.format() {
                    Format::Text => Output::Cells(
                        error_row(&constants, &format!("error: {error}")),
                        String::new(),
                    ),
                    Format::Json => {
                        report(&Report::of_refusal(&self.input.name, &constants, error.to_string()))
                    }
                };
                (output, Judgement::silent(Status::Usage))
            });
        SolvedRow { constants, output, warnings, judgement }
    }

    fn format(&self) -> Format {
        self.arguments.format.basic()
    }

    fn try_to_solve(
        &self,
        constants: &[(String, String)],
        warnings: &mut Vec<String>,
    ) -> Result<(Output, Judgement), Error> {
        let (Solve { questions: asked, concept, expect, .. }, started) =
            (self.arguments, Instant::now());
        let (name, text) = (self.input.name.clone(), self.input.text.clone());
        let mut loaded = Loaded::of_text(name, text, constants, concept.chosen, &asked.properties)?;
        let check = |analysis: &Analysis, _: &_| {
            let checked = Model::new(analysis).map(|it| self.results(it, &[]).0);
            checked.and_then(|it| it.cut_short().cloned()).map_or(Ok(()), Err)
        };
        let unchecked = loaded.bind(&self.arguments.followers, check)?;
        if self.format() == Format::Text {
            warnings.extend(loaded.excerpts(Level::Warning..Level::Error));
        }
        warnings
            .extend(loaded.warnings.iter().map(|it| printable(&format!("warning: {it}")) + "\n"));
        let Some(model) = Model::new(&loaded.analysis) else {
            let output = match self.format() {
                Format::Text => Output::Cells(
                    diagnostic_row(constants, &loaded.analysis, &loaded.diagnostics),
                    String::new(),
                ),
                Format::Json => report(&loaded.report()),
            };
            return Ok((output, Judgement::silent(Status::Failed)));
        };
        let loading_time = started.elapsed();
        let questions = load::questions_in_silence(asked, model.game)?;
        let (results, solving_time) = match unchecked.zip(loaded.analysis.game()) {
            None => self.results(model, &questions),
            Some((stop, game)) => {
                let mut results = Results::new(game.clone(), &questions);
                results.stop(stop);
                (results, Duration::ZERO)
            }
        };
        if let Some(error) = results.cut_short().and_then(Stop::range_error) {
            let diagnostic = model.analysis.range_diagnostic(error, Level::Error);
            let output = match self.format() {
                Format::Text => Output::Cells(
                    diagnostic_row(constants, model.analysis, diagnostic.as_slice()),
                    String::new(),
                ),
                Format::Json => report(&loaded.report().with_fault(model, error, Level::Error)),
            };
            return Ok((output, Judgement::silent(Status::Failed)));
        }
        let output = match self.format() {
            Format::Text => Output::Cells(
                self.contents.row(constants, model, &results, loading_time + solving_time),
                outcomes_text(model, results.answers(), output::layout()),
            ),
            Format::Json => report(&loaded.report().with_results(model.analysis, &results)),
        };
        Ok((output, Judgement::of_results(&results, expect.as_deref())))
    }

    /// A row that outgrows its share of the memory is solved again, alone and with all of it.
    fn results(&self, model: Model, questions: &[Question]) -> (Results, Duration) {
        if self.at_once > 1 {
            let _share = self.memory.read().unwrap_or_else(PoisonError::into_inner);
            let (results, time) = self.results_within(self.share_mb, model, questions);
            if !results.cut_short().is_some_and(Stop::is_lack_of_memory) {
                return (results, time);
            }
        }
        let _all = self.memory.write().unwrap_or_else(PoisonError::into_inner);
        self.results_within(self.arguments.budget.memory, model, questions)
    }

    fn results_within(
        &self,
        memory_mb: u64,
        model: Model,
        questions: &[Question],
    ) -> (Results, Duration) {
        // The table has no room for strategies or explanations.
        let (arguments, is_json) = (self.arguments, self.format() == Format::Json);
        let job = Job::Solve(SolveJob {
            questions: questions.to_vec(),
            strategies: arguments.strategies && is_json,
            outcomes: arguments.outcomes,
            explanation_time: if is_json { explanation_time(arguments) } else { Duration::ZERO },
        });
        let (text, overrides) =
            (model.analysis.text().to_owned(), model.analysis.overrides().clone());
        let setup = Setup { text, overrides, memory_mb, has_low_priority: false };
        let game = model.analysis.game().expect("a model has a game");
        let (mut results, started) = (Results::new(game.clone(), questions), Instant::now());
        let outcome =
            run_in_worker(&setup, job, arguments.budget.timeout, interrupt::defer(), |event| {
                event.record_in(&mut results)
            });
        if let Err(reason) = outcome {
            results.stop(reason);
        }
        (results, started.elapsed())
    }
}

fn report(report: &Report) -> Output {
    Output::Report(output::json_line(report))
}

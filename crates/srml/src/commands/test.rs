//! `srml test`.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use srml_analysis::{Assertion, Level};
use srml_engine::MemoryBudget;
use srml_lsp::{Setup, TestRun};
use srml_model::{RangeError, Stop};
use srml_report::ci::{self, Junit};
use srml_report::words::counted;
use srml_report::{Decision, Model};

use super::load::{self, Loaded};
use crate::arguments::Test;
use crate::budget::spinner;
use crate::error::Error;
use crate::formats::TestFormat;
use crate::interrupt;
use crate::output::{self, Outcome, Status};

const MOST_WORKERS: u64 = 4;
/// With a smaller share of the memory, too many games would have to be solved twice.
const SMALLEST_SHARE_MB: u64 = 512;

pub(crate) fn test(arguments: &Test) -> Outcome {
    let mut tester =
        Tester { arguments, junit: Junit::default(), statuses: Vec::new(), broken_models: 0 };
    let mut is_misused = false;
    for path in load::find_models(&arguments.paths) {
        let outcome = path.and_then(|it| tester.test_file(&it)).map(|()| Status::Done);
        is_misused |= output::status_of(outcome) == Status::Usage;
        if interrupt::has_happened() {
            break;
        }
    }
    let Tester { junit, statuses, broken_models, .. } = tester;
    if statuses.is_empty() && broken_models == 0 && !is_misused {
        return Err(if arguments.only.is_empty() {
            Error::NoAssertion
        } else {
            Error::NoSuchTest(arguments.only.clone())
        });
    }
    match arguments.format {
        TestFormat::Json => {}
        TestFormat::Junit => output::print_bytes(junit.finish().as_bytes())?,
        TestFormat::Text | TestFormat::Github => {
            let tally = srml_report::Status::tally(statuses.iter().copied());
            let assertions = (!statuses.is_empty())
                .then(|| format!("{}: {tally}.", counted(statuses.len(), "assertion")));
            let broken = (broken_models > 0)
                .then(|| format!("{} could not be tested.", counted(broken_models, "model")));
            let summary = assertions.into_iter().chain(broken).join(" ");
            if !summary.is_empty() {
                output::print_line(&summary)?;
            }
        }
    }
    Ok(match statuses.into_iter().max() {
        _ if is_misused => Status::Usage,
        _ if broken_models > 0 => Status::Failed,
        Some(srml_report::Status::Error) => Status::Failed,
        Some(srml_report::Status::Fails) => Status::Unexpected,
        Some(srml_report::Status::Unknown) => Status::Unknown,
        Some(srml_report::Status::Holds) | None => Status::Done,
    })
}

struct Tester<'a> {
    arguments: &'a Test,
    junit: Junit,
    /// Those of all assertions so far.
    statuses: Vec<srml_report::Status>,
    broken_models: usize,
}

impl Tester<'_> {
    fn test_file(&mut self, path: &Path) -> Result<(), Error> {
        let Test { format, constants, only, .. } = self.arguments;
        let input = load::read_listed_model(path, *format == TestFormat::Json)?;
        let written = srml_analysis::Analysis::new(input.text.clone());
        // A syntax error may hide a test.
        if written.hir().tests.is_empty() && !written.hir().has_syntax_errors {
            return Ok(());
        }
        let loaded = Loaded::of_text(input.name, input.text, constants.single()?, None, &[])?;
        loaded.warnings.iter().for_each(|it| output::remark(&format!("warning: {it}")));
        if loaded.analysis.game().is_none() {
            return self.refuse(&loaded, None);
        }
        let is_named = |it: &Assertion| {
            only.is_empty()
                || only.contains(&it.test)
                || it.label.iter().any(|it| only.contains(it))
        };
        let assertions = loaded.analysis.assertions().into_iter().filter(is_named).collect_vec();
        if assertions.is_empty() {
            return Ok(());
        }
        let decisions = match self.decide(&loaded, &assertions) {
            Ok(decisions) => decisions,
            Err(fault) => return self.refuse(&loaded, Some(&fault)),
        };
        self.statuses.extend(decisions.iter().map(|it| it.status));
        let (Loaded { name, analysis, .. }, decided) =
            (&loaded, assertions.iter().zip(&decisions).collect_vec());
        match format {
            TestFormat::Text => output::print_styled(&srml_report::tests_text(
                name,
                analysis,
                &decided,
                self.arguments.tables.layout(),
            )),
            TestFormat::Json => output::print_json(&loaded.report().with_tests(analysis, &decided)),
            TestFormat::Github => {
                output::print_bytes(ci::test_annotations(name, analysis, &decided).as_bytes())
            }
            TestFormat::Junit => {
                self.junit.add_tests(name, analysis, &decided);
                Ok(())
            }
        }
    }

    /// Ctrl-C keeps the decisions that have been made so far.
    fn decide(
        &self,
        loaded: &Loaded,
        assertions: &[Assertion],
    ) -> Result<Vec<Decision>, Box<RangeError>> {
        let (Test { budget, explanation_timeout, .. }, spinner) = (self.arguments, spinner());
        let decisions = Mutex::new(vec![None; assertions.len()]);
        let on_decision = |number: usize, decision| {
            let mut all = decisions.lock().unwrap_or_else(PoisonError::into_inner);
            spinner.inc(all[number].replace(decision).is_none().into());
            spinner.set_message(format!(
                "{} of {} decided",
                spinner.position(),
                counted(all.len(), "assertion")
            ));
        };
        spinner.set_message(format!("deciding {}", counted(assertions.len(), "assertion")));
        let (memory_mb, cores) = (
            MemoryBudget::new(budget.memory).megabytes,
            std::thread::available_parallelism().map_or(1, usize::from),
        );
        let (text, overrides) =
            (loaded.analysis.text().to_owned(), loaded.analysis.overrides().clone());
        let run = TestRun {
            setup: Setup { text, overrides, memory_mb, has_low_priority: false },
            assertions: assertions.iter().enumerate().collect(),
            timeout: budget.timeout,
            time_left: budget.time_left(),
            explanation_time: *explanation_timeout,
            workers: cores.min((memory_mb / SMALLEST_SHARE_MB).clamp(1, MOST_WORKERS) as usize),
            layout: self.arguments.tables.layout(),
            cancelled: interrupt::defer(),
            on_decision: &on_decision,
        };
        let outcome = run.decide_all();
        spinner.finish_and_clear();
        let all = decisions.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter();
        outcome.map(|()| {
            all.map(|it| it.unwrap_or_else(|| Decision::unknown(Stop::NotReached))).collect()
        })
    }

    /// Reports a model that has errors in its text, or else this fault.
    fn refuse(&mut self, loaded: &Loaded, fault: Option<&RangeError>) -> Result<(), Error> {
        self.broken_models += 1;
        let (Loaded { name, analysis, diagnostics, .. }, model) =
            (loaded, Model::new(&loaded.analysis));
        let errors = diagnostics.iter().filter(|it| it.level == Level::Error).cloned();
        let errors = errors
            .chain(fault.and_then(|it| analysis.range_diagnostic(it, Level::Error)))
            .collect_vec();
        match (self.arguments.format, fault.zip(model)) {
            (TestFormat::Text, None) => {
                output::print_styled(&srml_report::excerpts(name, analysis, &errors))
            }
            (TestFormat::Text, Some((error, model))) => {
                output::print_styled(&load::fault_text(name, model, error, Level::Error))
            }
            (TestFormat::Json, None) => output::print_json(&loaded.report()),
            (TestFormat::Json, Some((error, model))) => {
                output::print_json(&loaded.report().with_fault(model, error, Level::Error))
            }
            (TestFormat::Github, _) => {
                output::print_bytes(ci::diagnostic_annotations(name, analysis, &errors).as_bytes())
            }
            (TestFormat::Junit, _) => {
                self.junit.add_error(name, errors.iter().map(|it| &it.message).join("; "));
                Ok(())
            }
        }
    }
}

//! `srml check`.

use std::path::Path;

use srml_analysis::{Level, Levels};
use srml_engine::{DEFAULT_MEMORY_MB, Event, Job};
use srml_model::Stop;
use srml_report::words::counted;
use srml_report::{Model, Report, ci};

use super::load;
use crate::arguments::{Budget, Check};
use crate::error::Error;
use crate::formats::CheckFormat;
use crate::interrupt;
use crate::output::{self, Outcome, Status};

pub(crate) fn check(arguments: &Check) -> Outcome {
    let mut levels = Levels::default();
    for setting in &arguments.levels {
        let (code, level) =
            setting.split_once('=').ok_or_else(|| Error::LevelSyntax(setting.clone()))?;
        levels.set(code, level)?;
    }
    let (mut status, mut checked, mut found) = (Status::Done, 0, Vec::new());
    for path in load::find_models(&arguments.paths) {
        let outcome = path.and_then(|path| check_file(&path, arguments, &levels, &mut found));
        checked += usize::from(outcome.is_ok());
        status = status.max(output::status_of(outcome));
        interrupt::die_if_interrupted();
    }
    if arguments.format != CheckFormat::Json && checked > 0 {
        let count = |level, noun| counted(found.iter().filter(|&&it| it == level).count(), noun);
        let (errors, warnings) = (count(Level::Error, "error"), count(Level::Warning, "warning"));
        output::print_line(&format!(
            "Checked {}: {errors}, {warnings}.",
            counted(checked, "file")
        ))?;
    }
    Ok(status)
}

fn check_file(path: &Path, arguments: &Check, levels: &Levels, found: &mut Vec<Level>) -> Outcome {
    let input = load::read_listed_model(path, arguments.format == CheckFormat::Json)?;
    let (analysis, warnings) = load::analyse(input.text, arguments.constants.single()?, None)?;
    warnings.iter().for_each(|warning| output::remark(&format!("warning: {warning}")));
    let (mut findings, mut cut_short) = (Vec::new(), None);
    if let Some(game) = analysis.game() {
        let budget = Budget::new(arguments.timeout, DEFAULT_MEMORY_MB);
        let outcome = budget.run(game, Job::Analyse { describe: false }, |event| {
            if let Some(Event::Finding(finding)) = event {
                findings.push(finding);
            }
        });
        cut_short = outcome.err();
    }
    let diagnostics = analysis.diagnostics(&findings, levels);
    let stop = cut_short.take_if(|it| it.range_error().is_some());
    let error = stop.as_ref().and_then(Stop::range_error);
    let level = error.and_then(|it| levels.of(analysis.range_diagnostic(it, Level::Error)?.code));
    let fault = error.zip(Model::new(&analysis)).zip(level);
    match arguments.format {
        CheckFormat::Github => {
            let fault =
                fault.and_then(|((error, _), level)| analysis.range_diagnostic(error, level));
            let all = [&diagnostics[..], fault.as_slice()].concat();
            output::print_bytes(
                ci::diagnostic_annotations(&input.name, &analysis, &all).as_bytes(),
            )?;
        }
        CheckFormat::Json => {
            let mut report =
                Report::new(&input.name, &analysis, &diagnostics).cut_short_by(cut_short.as_ref());
            if let Some(((error, model), level)) = fault {
                report = report.with_fault(model, error, level);
            }
            output::print_json(&report)?;
        }
        CheckFormat::Text => {
            output::print_styled(&srml_report::excerpts(&input.name, &analysis, &diagnostics))?;
            if let Some(((error, model), level)) = fault {
                output::print_styled(&load::fault_text(&input.name, model, error, level))?;
            }
            if let Some(why) = &cut_short {
                output::remark(&format!(
                    "note: some warnings about {} may be missing: {why}",
                    input.name
                ));
            }
        }
    }
    let shown = Vec::from_iter(diagnostics.iter().map(|it| it.level).chain(fault.map(|it| it.1)));
    found.extend(&shown);
    let least_failing = if arguments.deny_warnings { Level::Warning } else { Level::Error };
    let has_errors = analysis.game().is_none() || stop.is_some();
    let fails = has_errors || shown.iter().any(|&it| it >= least_failing);
    if has_errors && !shown.contains(&Level::Error) {
        output::remark(&format!("note: {} has errors that --level lowers or hides", input.name));
    }
    Ok(match () {
        () if fails => Status::Failed,
        () if arguments.deny_warnings && cut_short.is_some() => Status::Unknown,
        () => Status::Done,
    })
}

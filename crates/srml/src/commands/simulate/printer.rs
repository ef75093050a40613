//! Printing a run while it grows.

use srml_analysis::Level;
use srml_model::{RangeError, Simulation};
use srml_report::tables::{Layout, SimulationTable};
use srml_report::{Model, SimulationJson, words};

use crate::arguments::Simulate;
use crate::commands::load::Loaded;
use crate::error::Error;
use crate::formats::Format;
use crate::output::{self, Outcome, Status};

pub(super) struct Printer<'a> {
    model: Model<'a>,
    form: Form<'a>,
    printed: usize,
}

/// Each with the output that has yet to be printed.
enum Form<'a> {
    Text(SimulationTable<'a>, String),
    Json(SimulationJson<'a>, Vec<u8>),
}

impl<'a> Printer<'a> {
    pub(super) fn start(
        file: &str,
        model: Model<'a>,
        arguments: &Simulate,
        step_count: usize,
    ) -> Self {
        let layout = Layout { shows_lines: arguments.lines, ..output::layout() };
        let form = match arguments.format {
            Format::Text => {
                Form::Text(SimulationTable::new(model, step_count, layout), String::new())
            }
            Format::Json => Form::Json(
                SimulationJson::new(model),
                output::escaped_json(SimulationJson::opening(file)).into(),
            ),
        };
        Printer { model, form, printed: 0 }
    }

    /// Prints the new steps, and tells whether anybody is still reading.
    pub(super) fn catch_up(&mut self, simulation: &Simulation) -> Result<bool, Error> {
        let steps = self.printed..simulation.step_count();
        self.printed = steps.end;
        match &mut self.form {
            Form::Text(table, pending) => {
                table.steps(simulation, steps, pending);
                output::print_part(pending.drain(..).as_str().as_bytes())
            }
            Form::Json(json, pending) => {
                json.steps(simulation, steps, pending);
                output::print_part(pending.drain(..).as_slice())
            }
        }
    }

    /// In text, the seed is named only if it is news to the user.
    pub(super) fn finish(
        self,
        loaded: &Loaded,
        (seed, is_news): (u64, bool),
        fault: Option<&RangeError>,
    ) -> Outcome {
        let analysis = self.model.analysis;
        let error =
            Vec::from_iter(fault.and_then(|it| analysis.range_diagnostic(it, Level::Error)));
        match self.form {
            Form::Json(json, mut pending) => {
                pending.extend(
                    output::escaped_json(
                        json.closing(seed, &[&loaded.diagnostics[..], &error].concat()),
                    )
                    .bytes(),
                );
                output::print_bytes(&pending)?;
            }
            Form::Text(..) => {
                if self.printed > 1 {
                    output::print_styled(&format!("\n{}\n", words::STEP_LEGEND))?;
                }
                if is_news {
                    output::remark(&format!("note: `--seed {seed}` gives this run again"));
                }
                output::remark_styled(&srml_report::excerpts(&loaded.name, analysis, &error));
            }
        }
        Ok(if fault.is_some() { Status::Failed } else { Status::Done })
    }
}

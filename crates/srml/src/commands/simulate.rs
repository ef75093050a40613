//! `srml simulate`. `walk` moves at random, `dialogue` asks the user through `prompts`, and `printer`
//! writes the run.

mod dialogue;
mod printer;
mod prompts;
mod walk;

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::time::Duration;

use srml_engine::DEFAULT_MEMORY_MB;
use srml_model::Simulation;
use srml_report::{Model, profile_named};

use self::printer::Printer;
use self::walk::{MOST_MB, go_on, most_steps};
use super::load::Loaded;
use crate::arguments::{Budget, Simulate};
use crate::interrupt;
use crate::output::{self, Outcome, Status};

/// Without `--steps`, and with nobody to ask.
const USUAL_STEPS: usize = 20;
/// Steps are printed in batches of this many.
const BATCH: usize = 128;
/// With `--follow`, the strategies are first checked for illegal moves.
const TIME_FOR_CHECKING: Duration = Duration::from_secs(300);

pub(crate) fn simulate(arguments: &Simulate) -> Outcome {
    let mut loaded =
        Loaded::new(&arguments.file, arguments.format, &arguments.constants, None, &[])?;
    let budget = Budget::new(TIME_FOR_CHECKING, DEFAULT_MEMORY_MB);
    if let Some(end) = loaded.bind_or_end(&arguments.followers, &budget, arguments.format)? {
        return end;
    }
    let Some(model) = Model::new(&loaded.analysis) else { return loaded.refuse(arguments.format) };
    let profile = arguments.profile.as_ref().map(|it| profile_named(model.game, it)).transpose()?;
    // A short seed is easy to type again.
    let seed = arguments.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000);
    let mut simulation = Simulation::new(model.game, profile);

    let has_user =
        io::stdin().is_terminal() && io::stdout().is_terminal() && io::stderr().is_terminal();
    if has_user && arguments.steps.is_none() {
        let fault = dialogue::converse(&loaded.name, model, &mut simulation, seed)?;
        let mut printer = Printer::start(&loaded.name, model, arguments, simulation.step_count());
        printer.catch_up(&simulation)?;
        return printer.finish(&loaded, (seed, false), fault.as_deref());
    }

    let wanted = arguments.steps.unwrap_or(USUAL_STEPS);
    let mut printer = Printer::start(&loaded.name, model, arguments, wanted);
    let (last, mut fault) = (wanted.min(most_steps(model.game)), None);
    interrupt::defer();
    while simulation.step_count() < last && fault.is_none() && !interrupt::has_happened() {
        let count = BATCH.min(last - simulation.step_count());
        fault = go_on(&mut simulation, seed, count);
        if !printer.catch_up(&simulation)? && fault.is_none() {
            return Ok(Status::Done);
        }
    }
    let is_seed_news = arguments.seed.is_none() && profile.is_none();
    let status = printer.finish(&loaded, (seed, is_seed_news), fault.as_deref())?;
    if fault.is_none() && last < wanted && !interrupt::has_happened() {
        output::remark(&format!("error: stopped after {last} steps, which fill {MOST_MB} MB"));
        return Ok(Status::Unknown);
    }
    Ok(status)
}

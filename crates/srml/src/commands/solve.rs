//! `srml solve`.

mod profile;

use std::time::{Duration, Instant};

use srml_engine::{DEFAULT_EXPLANATION_TIME, Job};
use srml_model::{Question, Results};
use srml_report::{Model, Selection, Transcript};

use super::expect::Judgement;
use super::load::{self, Loaded};
use crate::arguments::{Solve, SolveFormat};
use crate::error::Error;
use crate::output::{self, Outcome, Status};

/// With `--expect`, the caller is waiting for the exit status and not for reasons.
const EXPLANATION_TIME_IN_CI: Duration = Duration::from_millis(500);
/// Verdicts after the first wait this long for the details above them, which keeps a quick solve's
/// details beside their verdicts.
const WAIT_FOR_DETAILS: Duration = Duration::from_millis(500);

pub(crate) fn solve(arguments: &Solve) -> Outcome {
    let mut loaded = Loaded::new(
        &arguments.file,
        arguments.format.basic(),
        &arguments.constants,
        arguments.concept.chosen,
        &arguments.questions.properties,
    )?;
    loaded.name = arguments.name.clone().unwrap_or(loaded.name);
    let Some((game, model)) = loaded.analysis.game().zip(Model::new(&loaded.analysis)) else {
        return loaded.refuse(arguments.format.basic());
    };
    let Selection { mut questions, mut profiles } = load::selection(&arguments.questions, game)?;
    let is_for_profile = arguments.format == SolveFormat::Srml;
    if is_for_profile && arguments.expect.is_none() {
        profiles.clear();
        // If non-emptiness has no witness, no question has one.
        if questions.first() == Some(&Question::NonEmptiness) {
            questions.truncate(1);
        }
    }
    let job = Job::Solve {
        profiles: profiles.clone(),
        questions: questions.clone(),
        strategies: arguments.strategies || is_for_profile,
        outcomes: arguments.outcomes && !is_for_profile,
        explanation_time: match is_for_profile {
            true => Duration::ZERO,
            false => explanation_time(arguments),
        },
    };

    let mut printer =
        (arguments.format == SolveFormat::Text).then(|| Printer::new(model, questions.len()));
    let watch = |so_far: &Results| printer.iter_mut().for_each(|it| it.follow(so_far));
    let results = arguments.budget.solve(game, job, watch).select(&questions, &profiles);
    if let Some(end) =
        loaded.refuse_if_out_of_range(results.cut_short.as_ref(), arguments.format.basic())
    {
        return end;
    }
    match printer {
        Some(printer) => printer.finish(&results)?,
        None if is_for_profile => match profile::print(model, &results)? {
            Status::Done => {}
            other => return Ok(other),
        },
        None => output::print_json(&loaded.report().with_results(Some(model), &results))?,
    }
    Ok(Judgement::of_results(game, &results, arguments.expect.as_deref()).announce(""))
}

pub(super) fn explanation_time(arguments: &Solve) -> Duration {
    let usual =
        if arguments.expect.is_some() { EXPLANATION_TIME_IN_CI } else { DEFAULT_EXPLANATION_TIME };
    arguments.explanation_timeout.unwrap_or(usual)
}

/// Prints verdicts while the engine is still at work.
struct Printer<'a> {
    transcript: Transcript<'a>,
    question_count: usize,
    started: Instant,
    outcome: Result<(), Error>,
}

impl<'a> Printer<'a> {
    fn new(model: Model<'a>, question_count: usize) -> Self {
        Printer {
            transcript: Transcript::new(model),
            question_count,
            started: Instant::now(),
            outcome: Ok(()),
        }
    }

    fn follow(&mut self, results: &Results) {
        let most = if self.started.elapsed() < WAIT_FOR_DETAILS { 1 } else { usize::MAX };
        let due = &results.answers[..results.answers.len().min(most)];
        if due.len() > self.transcript.verdict_count() && self.outcome.is_ok() {
            self.outcome = output::print_styled(&self.transcript.advance(due));
        }
        let are_profiles_due = self.transcript.verdict_count() == self.question_count
            && self.started.elapsed() >= WAIT_FOR_DETAILS;
        if are_profiles_due && self.outcome.is_ok() {
            self.outcome =
                output::print_styled(&self.transcript.advance_profiles(&results.profiles));
        }
    }

    fn finish(self, results: &Results) -> Result<(), Error> {
        self.outcome?;
        output::print_styled(&self.transcript.finish(results))
    }
}

//! `srml solve`.

mod profile;

use std::time::{Duration, Instant};

use srml_engine::{DEFAULT_EXPLANATION_TIME, SolveJob};
use srml_model::{Question, Results};
use srml_report::tables::Layout;
use srml_report::{Model, Transcript, paper, summary_text};

use super::expect::Judgement;
use super::load::{self, Loaded};
use crate::arguments::{Budget, Solve};
use crate::error::Error;
use crate::formats::{Format, SolveFormat};
use crate::output::{self, Outcome, Status};

/// With `--expect`, the caller is waiting for the exit status and not for reasons.
const EXPLANATION_TIME_IN_CI: Duration = Duration::from_millis(500);
/// Verdicts after the first wait this long for the details above them, which keeps a quick solve's
/// details beside their verdicts.
const WAIT_FOR_DETAILS: Duration = Duration::from_millis(500);

/// How answers are printed.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Transcript(Layout),
    Summary(Layout),
    Json,
    Csv,
    LatexVerdicts,
    LatexWithWitnesses(Layout),
}

impl Form {
    fn basic(self) -> Format {
        if matches!(self, Form::Json) { Format::Json } else { Format::Text }
    }
}

/// `None` for a printed profile. It refuses options that the format has no place for.
pub(super) fn form(arguments: &Solve) -> Result<Option<Form>, Error> {
    let (Solve { format, brief, strategies, outcomes, .. }, layout) =
        (arguments, arguments.tables.layout());
    let unusable: &[_] = match format {
        SolveFormat::Text => &[],
        SolveFormat::Json | SolveFormat::Srml => &[(*brief, "--brief")],
        SolveFormat::Csv | SolveFormat::Latex => {
            &[(*strategies, "--strategies"), (*outcomes, "--outcomes")]
        }
    };
    if let Some((_, option)) = unusable.iter().find(|it| it.0) {
        return Err(Error::NotInFormat(option, format.name()));
    }
    Ok(match (format, brief) {
        (SolveFormat::Text, false) => Some(Form::Transcript(layout)),
        (SolveFormat::Text, true) => Some(Form::Summary(layout)),
        (SolveFormat::Json, _) => Some(Form::Json),
        (SolveFormat::Csv, _) => Some(Form::Csv),
        (SolveFormat::Latex, true) => Some(Form::LatexVerdicts),
        (SolveFormat::Latex, false) => Some(Form::LatexWithWitnesses(layout)),
        (SolveFormat::Srml, _) => None,
    })
}

pub(crate) fn solve(arguments: &Solve) -> Outcome {
    let form = form(arguments)?;
    let mut loaded = Loaded::new(
        &arguments.file,
        arguments.format.basic(),
        &arguments.constants,
        arguments.concept.chosen,
        &arguments.questions.properties,
    )?;
    loaded.name = arguments.name.clone().unwrap_or(loaded.name);
    if arguments.format == SolveFormat::Srml && !arguments.followers.lists.is_empty() {
        return Err(Error::FollowersAsProfile);
    } else if let Some(end) =
        loaded.bind_or_end(&arguments.followers, &arguments.budget, arguments.format.basic())?
    {
        return end;
    }
    let Some(game) = loaded.analysis.game() else {
        return loaded.refuse(arguments.format.basic());
    };
    let mut questions = load::questions(&arguments.questions, game)?;
    if let Some(form) = form {
        let (strategies, outcomes) = (arguments.strategies, arguments.outcomes);
        let job = SolveJob {
            questions,
            strategies,
            outcomes,
            explanation_time: explanation_time(arguments),
        };
        return answer(&loaded, job, &arguments.budget, form, arguments.expect.as_deref());
    }
    if arguments.expect.is_none() {
        questions.retain(|it| it.requirement().is_some());
        // If non-emptiness has no witness, no question has one.
        if questions.first() == Some(&Question::NonEmptiness) {
            questions.truncate(1);
        }
    }
    answer_with_profile(&loaded, questions, &arguments.budget, arguments.expect.as_deref())
}

/// Decides some questions about the loaded model, and prints only the strategies behind the first answer that has any.
pub(super) fn answer_with_profile(
    loaded: &Loaded,
    questions: Vec<Question>,
    budget: &Budget,
    expected: Option<&str>,
) -> Outcome {
    let Some((game, model)) = loaded.analysis.game().zip(Model::new(&loaded.analysis)) else {
        return loaded.refuse(Format::Text);
    };
    let job = SolveJob { strategies: true, ..SolveJob::new(questions) };
    let results = budget.solve(game, job, |_| {});
    if let Some(end) = loaded.refuse_if_out_of_range(results.cut_short(), Format::Text) {
        return end;
    }
    Ok(match profile::print(model, &results)? {
        Status::Done => Judgement::of_results(&results, expected).announce(""),
        other => other,
    })
}

/// Decides a job's questions about the loaded model, and prints the answers.
pub(super) fn answer(
    loaded: &Loaded,
    job: SolveJob,
    budget: &Budget,
    form: Form,
    expected: Option<&str>,
) -> Outcome {
    let format = form.basic();
    let Some((game, model)) = loaded.analysis.game().zip(Model::new(&loaded.analysis)) else {
        return loaded.refuse(format);
    };
    let mut printer =
        if let Form::Transcript(layout) = form { Some(Printer::new(model, layout)) } else { None };
    let results =
        budget.solve(game, job, |so_far| printer.iter_mut().for_each(|it| it.follow(so_far)));
    if let Some(end) = loaded.refuse_if_out_of_range(results.cut_short(), format) {
        return end;
    }
    let answers = results.answers();
    match form {
        Form::Transcript(_) => printer.map_or(Ok(()), |it| it.finish(&results)),
        Form::Summary(layout) => output::print_styled(&summary_text(model, answers, layout)),
        Form::Json => output::print_json(&loaded.report().with_results(&loaded.analysis, &results)),
        Form::Csv => output::print_bytes(paper::verdicts_csv(model, answers).as_bytes()),
        Form::LatexVerdicts => {
            output::print_bytes(paper::verdicts_latex(model, answers).as_bytes())
        }
        Form::LatexWithWitnesses(layout) => {
            let tables = paper::verdicts_latex(model, answers)
                + &paper::witnesses_latex(model, answers, layout);
            output::print_bytes(tables.as_bytes())
        }
    }?;
    Ok(Judgement::of_results(&results, expected).announce(""))
}

pub(super) fn explanation_time(arguments: &Solve) -> Duration {
    if arguments.brief || matches!(arguments.format, SolveFormat::Csv | SolveFormat::Latex) {
        return Duration::ZERO;
    }
    let usual =
        if arguments.expect.is_some() { EXPLANATION_TIME_IN_CI } else { DEFAULT_EXPLANATION_TIME };
    arguments.explanation_timeout.unwrap_or(usual)
}

/// Prints verdicts while the engine is still at work, in the order of the questions.
struct Printer<'a> {
    transcript: Transcript<'a>,
    started: Instant,
    outcome: Result<(), Error>,
}

impl<'a> Printer<'a> {
    fn new(model: Model<'a>, layout: Layout) -> Self {
        Printer {
            transcript: Transcript::new(model, layout),
            started: Instant::now(),
            outcome: Ok(()),
        }
    }

    fn follow(&mut self, results: &Results) {
        let most = if self.started.elapsed() < WAIT_FOR_DETAILS { 1 } else { usize::MAX };
        let written = self.transcript.verdict_count();
        let waiting = results.answers().iter().take(most).skip(written);
        let due = waiting.take_while(|it| it.is_known()).count();
        if due > 0 && self.outcome.is_ok() {
            self.outcome = output::print_styled(&self.transcript.advance(results, written + due));
        }
    }

    fn finish(self, results: &Results) -> Result<(), Error> {
        self.outcome?;
        output::print_styled(&self.transcript.finish(results))
    }
}

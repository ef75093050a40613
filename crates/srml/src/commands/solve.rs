use srml_model::Answer;
use srml_report::{Model, words};

use super::Loaded;
use crate::arguments::{Format, Solve};
use crate::output::{self, Outcome, Status};

pub(crate) fn solve(arguments: &Solve) -> Outcome {
    let loaded = Loaded::new(&arguments.file, arguments.format)?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(arguments.format) };
    let (game, questions) = arguments.questions.about(game)?;
    let results =
        arguments.budget.solve(&game, &questions, arguments.strategies, arguments.outcomes);
    let model = Model { analysis: &loaded.analysis, game: &game };
    match arguments.format {
        Format::Json => output::print_json(&loaded.report().with_results(Some(model), &results))?,
        Format::Text => output::print(&model.results_text(&results))?,
    }
    if !results.answers.iter().all(Answer::is_known) {
        return Ok(Status::Unknown);
    }
    let Some(expected) = &arguments.expect else { return Ok(Status::Done) };
    let Some(other) = results.answers.iter().find(|it| words::verdict(&it.verdict) != expected)
    else {
        return Ok(Status::Done);
    };
    output::remark(&format!(
        "error: expected {expected}, but {} is {}\n",
        other.question.query(),
        words::verdict(&other.verdict)
    ));
    Ok(Status::Unexpected)
}

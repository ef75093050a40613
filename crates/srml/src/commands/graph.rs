//! `srml graph`.

use std::sync::Arc;
use std::time::Duration;

use srml_engine::{Event, Job, SolveJob};
use srml_model::{Game, Projection, Question, Results, Viewpoint};
use srml_report::picture::{self, CommandLabels, PictureFormat};
use srml_report::{Model, words};

use super::load::{self, Loaded};
use crate::arguments::{Budget, Graph, Questions};
use crate::formats::Format;
use crate::output::{self, Outcome, Status};

/// A witness that nobody asked for is not worth a long wait, and neither is the number of all states.
const SHORT_WAIT: Duration = Duration::from_secs(2);

pub(crate) fn graph(arguments: &Graph) -> Outcome {
    let loaded = Loaded::new(
        &arguments.file,
        Format::Text,
        &arguments.constants,
        arguments.concept.chosen,
        &arguments.questions.properties,
    )?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(Format::Text) };
    let questions = load::questions(&arguments.questions, game)?;
    let format = PictureFormat::from(arguments.format);
    let limits = format.limits();
    let viewpoint = limits.onto(match &arguments.project[..] {
        [] => game.variables.indices().collect(),
        lists => srml_report::variables_named(game, lists)?,
    });
    // A picture of a model that goes out of range would show steps that do not exist.
    if (loaded.analysis.hir().has_typed_forms || !game.profiles.is_empty())
        && let Err(stop) = arguments.budget.run(game, Job::CheckRanges, |_| {})
    {
        return loaded.refuse_if_out_of_range(Some(&stop), Format::Text).unwrap_or_else(|| {
            output::remark(&format!("Unknown: {stop}; there is nothing to draw."));
            Ok(Status::Unknown)
        });
    }
    let labels = &Model::new(&loaded.analysis).map(CommandLabels::new).unwrap_or_default();
    let graph = if arguments.witness {
        let results = find_witness(arguments, game, questions);
        let answer = &results.answers()[0];
        match (&answer.deviation, &answer.witness) {
            (Some(deviation), _) => picture::Graph::deviation(game, labels, deviation, &viewpoint),
            (None, Some(run)) => picture::Graph::trace(game, labels, run, &viewpoint),
            (None, None) => {
                output::remark(&format!(
                    "{}; there is no witness to draw.",
                    words::headline(game, answer)
                ));
                return Ok(if answer.is_known() { Status::Done } else { Status::Unknown });
            }
        }
    } else {
        let projection = (viewpoint.variables.len() < game.variables.len())
            .then(|| project(&arguments.budget, game, viewpoint));
        let results = find_witness(arguments, game, questions);
        let (answer, reachable) = (&results.answers()[0], results.reachable_states.as_deref());
        match &projection {
            Some(projection) => picture::Graph::projection(game, labels, projection)
                .showing(game, labels, format, answer),
            None if arguments.states || !arguments.project.is_empty() => {
                picture::Graph::states(game, labels, limits, reachable)
                    .showing(game, labels, format, answer)
            }
            None => picture::Graph::of_game(game, labels, format, answer, reachable),
        }
    };
    let advice = match (arguments.witness, graph.is_tree()) {
        (true, _) => "",
        (false, true) => " --states draws the game's states in its place.",
        (false, false) => " --project onto a few variables shows less.",
    };
    if let Some(note) = &graph.left_out {
        output::remark(&format!("note: {note}{advice}"));
    } else if format == PictureFormat::Dot && graph.is_dense() {
        output::remark(&format!(
            "note: The graph has so many edges that only the marked ones have labels.{advice}"
        ));
    }
    output::print_bytes(graph.print(format).as_bytes()).map(|()| Status::Done)
}

/// If the engine's budget runs out, listing the first states still gives a part of the picture.
fn project(budget: &Budget, game: &Arc<Game>, viewpoint: Viewpoint) -> Projection {
    let found = budget.find(game, Job::Project(viewpoint.clone()), |event| match event {
        Event::Projected(projection) => Some(projection),
        _ => None,
    });
    found.unwrap_or_else(|_| game.project(&viewpoint))
}

/// The answer for the first profile named, or else for the first question.
fn find_witness(arguments: &Graph, game: &Arc<Game>, mut questions: Vec<Question>) -> Results {
    let Questions { queries, properties, profiles } = &arguments.questions;
    if !profiles.is_empty() {
        questions.retain(|it| matches!(it, Question::Profile(_)));
    } else if !properties.is_empty() && queries.is_empty() {
        questions.retain(|it| it.property().is_some());
    }
    questions.truncate(1);
    let is_asked_for = arguments.witness
        || arguments.concept.chosen.is_some()
        || [queries, properties, profiles].iter().any(|it| !it.is_empty());
    let brief = Budget::new(SHORT_WAIT, arguments.budget.memory);
    let is_brief = !is_asked_for && arguments.budget.time_left() > SHORT_WAIT;
    let budget = if is_brief { &brief } else { &arguments.budget };
    budget.solve(game, SolveJob::new(questions), |_| {})
}

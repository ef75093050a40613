//! `srml graph`.

use std::sync::Arc;
use std::time::Duration;

use srml_engine::{Event, Job};
use srml_model::{Deviation, Game, Projection, Trace, Viewpoint};
use srml_report::picture::{self, Limits};
use srml_report::{Selection, words};

use super::load::{self, Loaded};
use crate::arguments::{Budget, Format, Graph, PictureFormat, Questions};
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
    let selection = load::selection(&arguments.questions, game)?;
    let limits = if arguments.format == PictureFormat::Svg { Limits::SVG } else { Limits::DOT };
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
    let graph = if arguments.witness {
        let witness = Witness::find(arguments, game, selection);
        match (&witness.deviation, &witness.run) {
            (Some(deviation), _) => picture::Graph::deviation(game, deviation, &viewpoint),
            (None, Some(run)) => picture::Graph::trace(game, run, &viewpoint),
            (None, None) => {
                output::remark(&format!("{}; there is no witness to draw.", witness.headline));
                return Ok(if witness.is_known { Status::Done } else { Status::Unknown });
            }
        }
    } else {
        let projection = (viewpoint.variables.len() < game.variables.len())
            .then(|| project(&arguments.budget, game, viewpoint));
        let witness = Witness::find(arguments, game, selection);
        let graph = match &projection {
            Some(projection) => picture::Graph::projection(game, projection),
            None => picture::Graph::states(game, limits, witness.reachable_states.as_deref()),
        };
        let is_svg = arguments.format == PictureFormat::Svg;
        witness.mark_in(game, if is_svg { graph.sampled(Limits::SAMPLE) } else { graph })
    };
    if let Some(note) = &graph.left_out {
        let advice =
            if arguments.witness { "" } else { " --project onto a few variables shows less." };
        output::remark(&format!("note: {note}{advice}"));
    }
    let picture =
        if arguments.format == PictureFormat::Svg { graph.draw().svg() } else { graph.dot() };
    output::print_bytes(picture.as_bytes()).map(|()| Status::Done)
}

/// If the engine's budget runs out, listing the first states still gives a part of the picture.
fn project(budget: &Budget, game: &Arc<Game>, viewpoint: Viewpoint) -> Projection {
    let found = budget.find(game, Job::Project(viewpoint.clone()), |event| match event {
        Event::Projected(projection) => Some(projection),
        _ => None,
    });
    found.unwrap_or_else(|_| game.project(&viewpoint))
}

/// The runs of the first profile named, or else the witness of the first question.
struct Witness {
    run: Option<Trace>,
    deviation: Option<Deviation>,
    /// What the run is, in words.
    subject: String,
    headline: String,
    is_known: bool,
    reachable_states: Option<String>,
}

impl Witness {
    fn find(arguments: &Graph, game: &Arc<Game>, selection: Selection) -> Witness {
        let Selection { mut questions, mut profiles } = selection;
        let Questions { queries, properties, profiles: named } = &arguments.questions;
        if !properties.is_empty() && queries.is_empty() {
            questions.retain(|question| question.property().is_some());
        }
        profiles.truncate(usize::from(!named.is_empty()));
        questions.truncate(usize::from(named.is_empty()));
        let is_asked_for = arguments.witness
            || arguments.concept.chosen.is_some()
            || [queries, properties, named].iter().any(|it| !it.is_empty());
        let job = Job::Solve {
            profiles: profiles.clone(),
            questions: questions.clone(),
            strategies: false,
            outcomes: false,
            explanation_time: Duration::ZERO,
        };
        let brief = Budget::new(SHORT_WAIT, arguments.budget.memory);
        let is_brief = !is_asked_for && arguments.budget.time_left() > SHORT_WAIT;
        let budget = if is_brief { &brief } else { &arguments.budget };
        let mut results = budget.solve(game, job, |_| {}).select(&questions, &profiles);
        let reachable_states = results.reachable_states.take();
        match results.profiles.pop() {
            Some(answer) => Witness {
                subject: format!("the run of {}", game.profiles[answer.profile].name),
                headline: words::profile_verdict(game, &answer),
                is_known: false,
                run: answer.run,
                deviation: answer.deviation,
                reachable_states,
            },
            None => {
                let answer = results.answers.remove(0);
                Witness {
                    subject: format!("the witness of {}", answer.question.query().name()),
                    headline: words::headline_in(game, &answer),
                    is_known: answer.is_known(),
                    run: answer.witness,
                    deviation: None,
                    reachable_states,
                }
            }
        }
    }

    fn mark_in(&self, game: &Game, graph: picture::Graph) -> picture::Graph {
        match &self.run {
            Some(trace) => {
                graph.noting(format!("Blue marks {}.", self.subject)).marking(game, &trace.run)
            }
            None => graph.noting(format!("{}; no witness is marked.", self.headline)),
        }
    }
}

//! `srml force`.

use srml_engine::SolveJob;

use super::load::Loaded;
use super::solve::{Form, answer, answer_with_profile};
use crate::arguments::Force;
use crate::error::Error;
use crate::formats::ForceFormat;
use crate::output::Outcome;

pub(crate) fn force(arguments: &Force) -> Outcome {
    let (properties, format) =
        (std::slice::from_ref(&arguments.property), arguments.format.basic());
    let mut loaded = Loaded::new(&arguments.file, format, &arguments.constants, None, properties)?;
    if arguments.format == ForceFormat::Srml && !arguments.followers.lists.is_empty() {
        return Err(Error::FollowersAsProfile);
    } else if let Some(end) = loaded.bind_or_end(&arguments.followers, &arguments.budget, format)? {
        return end;
    }
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(format) };
    let (questions, expected) =
        (vec![srml_report::force_question(game, &arguments.by)?], arguments.expect.as_deref());
    if arguments.format == ForceFormat::Srml {
        return answer_with_profile(&loaded, questions, &arguments.budget, expected);
    }
    let job = SolveJob { strategies: arguments.strategies, ..SolveJob::new(questions) };
    let form = if arguments.format == ForceFormat::Json {
        Form::Json
    } else {
        Form::Transcript(arguments.tables.layout())
    };
    answer(&loaded, job, &arguments.budget, form, expected)
}

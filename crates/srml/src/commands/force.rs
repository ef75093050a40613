//! `srml force`.

use srml_engine::SolveJob;

use super::load::Loaded;
use super::solve::answer;
use crate::arguments::Force;
use crate::output::Outcome;

pub(crate) fn force(arguments: &Force) -> Outcome {
    let properties = std::slice::from_ref(&arguments.property);
    let loaded =
        Loaded::new(&arguments.file, arguments.format, &arguments.constants, None, properties)?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(arguments.format) };
    let job = SolveJob::new(vec![srml_report::force_question(game, &arguments.by)?]);
    answer(&loaded, job, &arguments.budget, arguments.format, arguments.expect.as_deref())
}

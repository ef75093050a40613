//! `srml force`.

use srml_engine::{Event, Job};
use srml_model::{PropertyId, Verdict};

use super::expect::Judgement;
use super::load::Loaded;
use crate::arguments::{Force, Format};
use crate::output::{self, Outcome};

pub(crate) fn force(arguments: &Force) -> Outcome {
    let properties = std::slice::from_ref(&arguments.property);
    let loaded =
        Loaded::new(&arguments.file, arguments.format, &arguments.constants, None, properties)?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(arguments.format) };
    let players = srml_report::coalition(game, &arguments.by)?;

    // The formula stands in place of the file's properties, so it is the first.
    let job = Job::Force { players: players.clone(), property: PropertyId::new(0) };
    let answer = arguments.budget.find(game, job, |event| match event {
        Event::Forced(can) => Some(if can { Verdict::Yes } else { Verdict::No }),
        _ => None,
    });
    if let Some(end) = loaded.refuse_if_out_of_range(answer.as_ref().err(), arguments.format) {
        return end;
    }
    let verdict = answer.unwrap_or_else(Verdict::Unknown);
    match arguments.format {
        Format::Json => output::print_json(&loaded.report().with_force(
            game,
            &players,
            &arguments.property,
            &verdict,
        ))?,
        Format::Text => output::print_styled(&srml_report::force_text(game, &players, &verdict))?,
    }
    let verdicts = [("the answer".to_owned(), &verdict)];
    Ok(Judgement::new(&verdicts, arguments.expect.as_deref()).announce(""))
}

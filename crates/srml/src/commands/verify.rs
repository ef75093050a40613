use srml_engine::{Event, Job};
use srml_model::Verification;
use srml_report::Model;

use super::Loaded;
use crate::arguments::{Format, Verify};
use crate::files;
use crate::output::{self, Outcome, Status};

pub(crate) fn verify(arguments: &Verify) -> Outcome {
    if files::is_stdin(&arguments.file) && files::is_stdin(&arguments.machine) {
        return Err("the model and the machine cannot both come from standard input".into());
    }
    let loaded = Loaded::new(&arguments.file, arguments.format)?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(arguments.format) };
    let input = files::read_machine(&arguments.machine)?;
    let machine = srml_report::read_machine(game, &input.text)
        .map_err(|fault| format!("{}: {fault}", input.name))?;

    let mut verification = None;
    let outcome = arguments.budget.run(game, Job::Verify(machine), |event| {
        if let Some(Event::Verified(result)) = event {
            verification = Some(result);
        }
    });
    let reason = outcome.err().map(|stop| stop.to_string()).unwrap_or_default();
    let verification = verification.as_ref().ok_or(reason.as_str());
    let status = match verification {
        Ok(Verification::Equilibrium(_)) => Status::Done,
        Ok(_) => Status::Failed,
        Err(_) => Status::Unknown,
    };
    let model = Model { analysis: &loaded.analysis, game };
    match (arguments.format, verification) {
        (Format::Json, verification) => {
            output::print_json(&loaded.report().with_verification(model, verification))?
        }
        (_, Ok(Verification::Malformed(fault))) => {
            output::remark(&format!("error: {}: {fault}\n", input.name))
        }
        (_, Ok(verification)) => {
            output::print(&model.verification_text(verification).unwrap_or_default())?
        }
        (_, Err(reason)) => output::print(&format!("Unknown: {reason}\n"))?,
    }
    Ok(status)
}

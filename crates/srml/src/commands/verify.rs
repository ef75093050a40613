//! `srml verify`.

use srml_engine::{Event, Job};
use srml_files::is_stdin;
use srml_model::Verification;
use srml_report::{Model, concept_of_report, verification_text, words};

use super::load::{self, Loaded};
use crate::arguments::Verify;
use crate::error::Error;
use crate::formats::Format;
use crate::output::{self, Outcome, Status};

pub(crate) fn verify(arguments: &Verify) -> Outcome {
    if is_stdin(&arguments.file) && is_stdin(&arguments.machine) {
        return Err(Error::TwoStandardInputs);
    }
    let loaded = Loaded::new(
        &arguments.file,
        arguments.format,
        &arguments.constants,
        arguments.concept.chosen,
        &[],
    )?;
    let Some((game, model)) = loaded.analysis.game().zip(Model::new(&loaded.analysis)) else {
        return loaded.refuse(arguments.format);
    };
    let input = srml_files::read_machine(&load::one_file(&arguments.machine)?)?;
    let machine = srml_report::read_machine(game, &input.text)
        .map_err(|error| Error::Machine(input.name.clone(), error))?;

    let verification = arguments.budget.find(game, Job::Verify(machine), |event| match event {
        Event::Verified(verification) => Some(verification),
        _ => None,
    });
    if let Some(end) = loaded.refuse_if_out_of_range(verification.as_ref().err(), arguments.format)
    {
        return end;
    }
    match (arguments.format, &verification) {
        (Format::Json, _) => {
            output::print_json(&loaded.report().with_verification(model, &verification))?
        }
        (_, Ok(Verification::Malformed { node, fault })) => output::remark(&format!(
            "error: {}: {}",
            input.name,
            words::machine_fault(game, *node, fault)
        )),
        (_, Ok(verification)) => output::print_styled(
            &verification_text(model, verification, arguments.tables.layout()).unwrap_or_default(),
        )?,
        (_, Err(reason)) => output::print_line(&format!("Unknown: {reason}"))?,
    }
    if matches!(verification, Ok(Verification::Malformed { .. }))
        && let Some(made_under) = concept_of_report(&input.text).filter(|&it| it != game.concept)
    {
        output::remark(&format!(
            "note: the report was made under `{made_under}`, and is judged under `{}`; try `--concept {made_under}`",
            game.concept
        ));
    }
    Ok(match verification {
        Ok(Verification::Equilibrium(_)) => Status::Done,
        Ok(_) => Status::Failed,
        Err(_) => Status::Unknown,
    })
}

//! `--format srml`: the strategies behind the first witness, or those that force a property, to be added to the model.

use srml_model::{Answer, Question, Results, Stop, Verdict};
use srml_report::{Model, WrittenProfile, words};

use crate::output::{self, Outcome, Status};

/// Without a profile, standard output stays empty, so that appending it does no harm.
pub(super) fn print(model: Model, results: &Results) -> Outcome {
    let mut searched =
        results.answers().iter().filter(|it| !matches!(it.question, Question::Profile(_)));
    let forces =
        |it: &Answer| matches!(it.question, Question::Force { .. }) && it.verdict == Verdict::Yes;
    let may_have_witness =
        |it: &&Answer| it.equilibrium().is_some() || forces(it) || !it.is_known();
    let Some(answer) = searched.clone().find(may_have_witness) else {
        let reason = match searched.next() {
            Some(answer) => words::headline(model.game, answer),
            None => "No question was asked".to_owned(),
        };
        output::remark(&format!("{reason}; there is no witness, and so no profile to print."));
        return Ok(Status::Done);
    };
    let reason = match (WrittenProfile::of_answer(model, answer), &answer.verdict) {
        (Some(Ok(profile)), _) => {
            let text = profile.appendix(model.analysis.text());
            return output::print_bytes(text.as_bytes()).map(|()| Status::Done);
        }
        (Some(Err(refusal)), _) => refusal.to_string(),
        (None, Verdict::Unknown(stop)) => stop.to_string(),
        (None, _) => results.cut_short().unwrap_or(&Stop::NotReached).to_string(),
    };
    output::remark(&format!("No profile is printed: {reason}."));
    Ok(Status::Unknown)
}

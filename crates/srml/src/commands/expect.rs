//! The exit status of a command that gives verdicts, and what `--expect` has to say about them.

use srml_model::{Question, Results};
use srml_report::words;

use crate::output::{self, Status};

pub(super) struct Judgement {
    pub(super) status: Status,
    /// A level such as `error`, and a message.
    remark: Option<(&'static str, String)>,
}

impl Judgement {
    pub(super) fn silent(status: Status) -> Judgement {
        Judgement { status, remark: None }
    }

    /// An unknown verdict is neither expected nor unexpected.
    pub(super) fn of_results(results: &Results, expected: Option<&str>) -> Judgement {
        let answers = results.answers();
        let mut judgement = Judgement::silent(if results.unknown_count() > 0 {
            Status::Unknown
        } else {
            Status::Done
        });
        let Some(expected) = expected else { return judgement };
        let other = answers.iter().find(|it| words::verdict(&it.verdict) != expected);
        if let Some(other) = other.filter(|_| judgement.status == Status::Done) {
            let subject = match other.question {
                Question::NonEmptiness | Question::ENash(_) | Question::ANash(_) => {
                    other.question.name().to_owned()
                }
                Question::Profile(id) => format!("profile {}", results.game().profiles[id].name),
                Question::Force { .. } => "the answer".to_owned(),
            };
            let found = words::verdict(&other.verdict);
            judgement.remark =
                Some(("error", format!("expected {expected}, but {subject} is {found}")));
            judgement.status = Status::Unexpected;
        } else if expected == "yes" && answers.iter().any(|it| it.vacuous) {
            let message = "a-nash holds only vacuously, since there is no equilibrium";
            judgement.remark = Some(("warning", message.to_owned()));
        }
        judgement
    }

    /// Prints the remark. `circumstance` stands before its message, as in "with N=3, ".
    pub(super) fn announce(self, circumstance: &str) -> Status {
        if let Some((level, message)) = self.remark {
            output::remark(&format!("{level}: {circumstance}{message}"));
        }
        self.status
    }
}

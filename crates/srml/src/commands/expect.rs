//! The exit status of a command that gives verdicts, and what `--expect` has to say about them.

use srml_model::{Game, Results, Verdict};
use srml_report::words;

use crate::output::{self, Status};

pub(super) struct Judgement {
    pub(super) status: Status,
    /// A level such as `error`, and a message.
    remark: Option<(&'static str, String)>,
}

impl Judgement {
    /// Each verdict comes with what it is about. An unknown one is neither expected nor unexpected.
    pub(super) fn new(verdicts: &[(String, &Verdict)], expected: Option<&str>) -> Judgement {
        if verdicts.iter().any(|(_, verdict)| matches!(verdict, Verdict::Unknown(_))) {
            return Judgement::silent(Status::Unknown);
        }
        let Some(expected) = expected else { return Judgement::silent(Status::Done) };
        let Some((subject, other)) = verdicts.iter().find(|it| words::verdict(it.1) != expected)
        else {
            return Judgement::silent(Status::Done);
        };
        let message = format!("expected {expected}, but {subject} is {}", words::verdict(other));
        Judgement { status: Status::Unexpected, remark: Some(("error", message)) }
    }

    pub(super) fn silent(status: Status) -> Judgement {
        Judgement { status, remark: None }
    }

    pub(super) fn of_results(game: &Game, results: &Results, expected: Option<&str>) -> Judgement {
        let answers = results.answers.iter();
        let answers = answers.map(|it| (it.question.query().name().into(), &it.verdict));
        let profiles = results.profiles.iter();
        let profiles =
            profiles.map(|it| (format!("profile {}", game.profiles[it.profile].name), &it.verdict));
        let mut judgement = Judgement::new(&Vec::from_iter(answers.chain(profiles)), expected);
        if expected == Some("yes") && results.answers.iter().any(|it| it.vacuous) {
            let message = "a-nash holds only vacuously, since there is no equilibrium";
            judgement.remark.get_or_insert(("warning", message.to_owned()));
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

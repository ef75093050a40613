//! How an assertion has turned out.

use std::sync::Arc;

use itertools::Itertools;
use srml_analysis::Overrides;
use srml_model::{Question, Results};

use crate::words::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Holds,
    Unknown,
    Fails,
    Error,
}

/// It outlives the game that decided it, so its evidence is written out already.
#[derive(Clone)]
pub struct Decision {
    pub status: Status,
    /// What was found, as a sentence. If nothing was, the reason, as a clause.
    pub finding: String,
    pub evidence: Option<Evidence>,
}

#[derive(Clone)]
pub struct Evidence {
    /// The text gives the game of the results under these.
    pub overrides: Arc<Overrides>,
    pub results: Arc<Results>,
    /// The one whose answer decides the assertion.
    pub question: Question,
    /// For a terminal. It is empty unless the assertion fails.
    pub(crate) text: String,
    /// The fields of the report.
    pub(crate) json: serde_json::Map<String, serde_json::Value>,
}

impl Status {
    /// The `answer` in a report.
    pub(crate) fn answer(self) -> &'static str {
        match self {
            Self::Holds => "yes",
            Self::Unknown => "unknown",
            Self::Fails => "no",
            Self::Error => "error",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Unknown => "unknown",
            Self::Fails => "fails",
            Self::Error => "error",
        }
    }

    /// Such as "3 hold, 1 fails".
    pub fn tally(all: impl Iterator<Item = Status>) -> String {
        let describe = |(count, status)| match (status, count) {
            (Self::Holds, 1) => "1 holds".to_owned(),
            (Self::Holds, _) => format!("{count} hold"),
            (Self::Fails, 1) => "1 fails".to_owned(),
            (Self::Fails, _) => format!("{count} fail"),
            (Self::Unknown, _) => format!("{count} unknown"),
            (Self::Error, _) => counted(count, "error"),
        };
        all.sorted().dedup_with_count().map(describe).join(", ")
    }
}

impl Decision {
    pub fn error(reason: String) -> Decision {
        Decision { status: Status::Error, finding: reason, evidence: None }
    }

    pub fn unknown(reason: impl ToString) -> Decision {
        Decision { status: Status::Unknown, finding: reason.to_string(), evidence: None }
    }

    /// Whether a viewer would have a run to show.
    pub fn has_run(&self) -> bool {
        let answer = self.evidence.as_ref().and_then(|it| it.results.answer(&it.question));
        answer.is_some_and(|it| {
            let has_example = it.conflict.as_ref().is_some_and(|it| it.example.is_some());
            let has_history = it.subgame.as_ref().is_some_and(|it| !it.states.is_empty());
            it.witness.is_some() || it.empty_threat.is_some() || has_example || has_history
        })
    }
}

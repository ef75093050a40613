//! What the engine can be asked, and what it reports on the way.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use srml_model::{
    Answer, Finding, Machine, Outcomes, Play, Question, Results, Trace, Verification,
};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// Reports every verdict first, and then each answer again as it gains details.
    Solve {
        questions: Vec<Question>,
        strategies: bool,
        outcomes: bool,
        /// Explanations come last and get only this long, since they can cost far more than verdicts.
        explanation_time: Duration,
    },
    /// Reports the findings that are warnings, and with `describe`, those that hovers show.
    Analyse {
        describe: bool,
    },
    Verify(Machine),
    Outcomes(Question),
    /// An equilibrium for this question with exactly these winners, which must be an outcome.
    RunWith {
        question: Question,
        winners: Vec<usize>,
    },
    /// A loser of an equilibrium follows it before `step`, and then makes these moves.
    Play {
        equilibrium: Trace,
        player: usize,
        step: usize,
        moves: Vec<Vec<bool>>,
    },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Event {
    Progress(String),
    ReachableStates(String),
    /// All that remains of a solve is to explain its answers.
    Explaining,
    Answer(Box<Answer>),
    Finding(Finding),
    Verified(Verification),
    Outcomes(Outcomes),
    Run(Trace),
    Played(Play),
}

impl Event {
    /// Adds what a [`Job::Solve`] reports to its results.
    pub fn record_in(self, results: &mut Results) {
        match self {
            Event::Answer(answer) => results.record(*answer),
            Event::ReachableStates(count) => results.reachable_states = Some(count),
            _ => {}
        }
    }
}

/// Why a job ended early.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Stop {
    #[error("the time budget of {0} s ran out")]
    Time(f64),
    #[error("the memory budget of {0} MB ran out")]
    Memory(u64),
    #[error("the search for an explanation was cut short after {0} s")]
    ExplanationTime(f64),
    #[error("the system refused more memory")]
    AllocationFailed,
    #[error("cancelled")]
    Cancelled,
    #[error("{0}")]
    Refused(String),
    #[error("internal error, please report it with the model: {0}")]
    Internal(String),
}

//! What the engine can be asked, and what it reports on the way.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use srml_model::{
    Activity, Answer, Finding, Game, Machine, ModuleId, Ordinal, Outcomes, Payoffs, Play,
    Projection, Question, Requirement, Results, Trace, Verification, Viewpoint,
};

/// Some questions, and the details that their answers are to have.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SolveJob {
    pub questions: Vec<Question>,
    pub strategies: bool,
    pub outcomes: bool,
    /// Explanations come last and get only this long, since they can cost more than verdicts.
    pub explanation_time: Duration,
}

impl SolveJob {
    /// Asks for the verdicts and their witnesses, and for no further details.
    pub fn new(questions: Vec<Question>) -> SolveJob {
        SolveJob { questions, strategies: false, outcomes: false, explanation_time: Duration::ZERO }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// Reports each verdict as soon as it is known, and then each answer again as it gains details.
    Solve(SolveJob),
    /// Reports the findings that are warnings, and with `describe`, those that hovers show.
    Analyse {
        describe: bool,
    },
    Verify(Machine),
    Outcomes(Requirement),
    /// An equilibrium that meets the requirement and has exactly these winners, which must be an outcome.
    RunWith {
        requirement: Requirement,
        winners: Vec<ModuleId>,
    },
    /// Likewise, with exactly these payoffs.
    RunPaying {
        requirement: Requirement,
        payoffs: Payoffs,
    },
    /// A player of an equilibrium follows it before `step`, and then makes these moves.
    Play {
        equilibrium: Trace,
        player: ModuleId,
        step: usize,
        moves: Vec<Vec<Ordinal>>,
    },
    /// Only looks for something that goes out of range or an illegal move, as every job does first.
    CheckRanges,
    /// A plain Boolean game with the same answers.
    Expand,
    /// The state graph as some variables show it.
    Project(Viewpoint),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Event {
    /// It comes whenever the work has changed, but at most a few dozen times a second.
    Progress(Activity),
    ReachableStates(String),
    /// All that remains of a solve is to explain its answers. This starts the clock for
    /// explanations, and is not passed on to the caller.
    Explaining,
    Answer(Box<Answer>),
    Finding(Finding),
    Verified(Verification),
    Outcomes(Outcomes),
    Run(Trace),
    Played(Play),
    Projected(Projection),
    #[serde(skip)]
    Expanded(Arc<Game>),
}

/// Sends an event to the engine's caller.
pub(crate) type Emit<'a> = &'a (dyn Fn(Event) + Sync);

impl Event {
    /// Adds what a [`Job::Solve`] reports to its results.
    pub fn record_in(self, results: &mut Results) {
        match self {
            Event::Answer(answer) => results.record(*answer),
            Event::ReachableStates(count) => results.reachable_states = Some(count),
            Event::Progress(activity) => results.activity = Some(activity),
            Event::Explaining
            | Event::Finding(_)
            | Event::Verified(_)
            | Event::Outcomes(_)
            | Event::Run(_)
            | Event::Played(_)
            | Event::Projected(_)
            | Event::Expanded(_) => {}
        }
    }
}

//! The answer to one question, with its evidence.

use serde::{Deserialize, Serialize};

use crate::ids::ModuleId;
use crate::machine::{Machine, MachineTooLarge};
use crate::payoff::Payoffs;
use crate::question::Question;
use crate::run::{Deviation, History, Trace};
use crate::stop::Stop;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Yes,
    No,
    Unknown(Stop),
}

impl From<bool> for Verdict {
    fn from(is_yes: bool) -> Verdict {
        if is_yes { Verdict::Yes } else { Verdict::No }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub question: Question,
    pub verdict: Verdict,
    /// A-Nash holds only because there is no equilibrium.
    pub vacuous: bool,
    /// The run of an equilibrium that meets the question's requirement, or a profile's own run.
    pub witness: Option<Trace>,
    /// For a profile that is no equilibrium: a run on which the deviators all gain, while the others
    /// keep to the profile.
    pub deviation: Option<Deviation>,
    /// Whether a property has no witness because of the model alone, or because of equilibrium.
    pub ground: Option<Ground>,
    /// Why there is no witness.
    pub conflict: Option<Conflict>,
    /// If no profile is subgame perfect: a history after which none is.
    pub subgame: Option<History>,
    /// If there are subgame-perfect equilibria, but only other Nash equilibria could be a witness:
    /// one of those, and the threat that it needs.
    pub empty_threat: Option<Box<EmptyThreat>>,
    /// The witness's losers who lose on every run of the model.
    pub never_winners: Vec<ModuleId>,
    /// Why the witness's losers do not deviate, in file order. Some may be missing.
    pub restraints: Vec<(ModuleId, Restraint)>,
    pub outcomes: Option<Outcomes>,
    /// The strategies behind the witness, or why they were refused.
    pub machine: Option<Result<Machine, MachineTooLarge>>,
}

impl Answer {
    /// A verdict with no evidence yet.
    pub fn new(question: Question, verdict: Verdict) -> Answer {
        Answer {
            question,
            verdict,
            vacuous: false,
            witness: None,
            deviation: None,
            ground: None,
            conflict: None,
            subgame: None,
            empty_threat: None,
            never_winners: Vec::new(),
            restraints: Vec::new(),
            outcomes: None,
            machine: None,
        }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self.verdict, Verdict::Unknown(_))
    }

    /// Whether the verdict comes with its witness, or with the reason why there is none.
    pub fn has_evidence(&self) -> bool {
        self.witness.is_some()
            || self.conflict.is_some()
            || self.subgame.is_some()
            || self.empty_threat.is_some()
    }

    /// The witness, unless it is only the run of a written profile.
    pub fn equilibrium(&self) -> Option<&Trace> {
        self.question.requirement().and(self.witness.as_ref())
    }

    /// If a coalition cannot force a property, the run on which the other players make it fail.
    pub fn defeat(&self) -> Option<&Trace> {
        self.witness.as_ref().filter(|_| matches!(self.question, Question::Force { .. }))
    }

    /// Whether a punishment is known to keep some player from leaving the witness.
    pub fn rests_on_a_punishment(&self) -> bool {
        self.restraints.iter().any(|it| matches!(it.1, Restraint::PunishedBy(_)))
    }

    pub fn restraint(&self, loser: ModuleId) -> Option<&Restraint> {
        self.restraints.iter().find(|it| it.0 == loser).map(|it| &it.1)
    }
}

/// What a yes to A-Nash, or a no to E-Nash, rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ground {
    /// The property holds, or fails, on every run of the model.
    EveryRun,
    /// The model has runs of the other kind, but no equilibrium has one.
    Equilibrium,
}

/// Why a player who does not win a witness does not deviate from it. A list of players is in file order, is
/// never empty, and has nobody who could be left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Restraint {
    /// No run of the model pays it more.
    NoBetterRun,
    /// No run that it alone makes part from the witness pays it more, so nobody needs to punish it.
    NoUsefulDeviation,
    /// Once it has left the witness alone, these players can keep it from more, whatever the rest do.
    PunishedBy(Vec<ModuleId>),
    /// In the core: against any strategies of it and the rest, these players can keep it from more.
    OpposedBy(Vec<ModuleId>),
}

/// A minimal set of players whose deviations rule out every run that meets the requirement. On each
/// such run, one of them can gain, or under `strong` and `core` a coalition of some of them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    /// Empty if no run could be a witness at all.
    pub players: Vec<ModuleId>,
    /// Its deviators are among `players`.
    pub example: Option<Deviation>,
}

/// Why a Nash equilibrium is not subgame perfect.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EmptyThreat {
    /// Its `run` is the equilibrium's. One player leaves that, and gains if everyone answers with
    /// subgame-perfect strategies.
    pub deviation: Deviation,
    /// Its `run` is that player's deviation and the punishment that deters it. Its player is a punisher,
    /// who gains by not carrying the punishment out. It is `None` if no single step shows this.
    pub refusal: Option<Deviation>,
}

/// The sets of winners that equilibria can have, largest first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcomes {
    pub winners: Vec<Vec<ModuleId>>,
    /// In a model with payoffs, those that equilibria can have, the greatest total first.
    pub payoffs: Vec<Payoffs>,
    pub truncated: bool,
}

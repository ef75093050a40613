//! Questions about equilibria, and their answers.

use serde::{Deserialize, Serialize};

use crate::{Game, Ltl, Machine, Trace};

/// The numbers index [`Game::properties`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    NonEmptiness,
    ENash(usize),
    ANash(usize),
}

impl Question {
    /// Non-emptiness, then E-Nash and A-Nash for each property.
    pub fn all(properties: usize) -> Vec<Question> {
        let about_properties = (0..properties).flat_map(|it| [Self::ENash(it), Self::ANash(it)]);
        std::iter::once(Self::NonEmptiness).chain(about_properties).collect()
    }

    /// The questions of one kind, or all. The kinds are those of [`Question::query`], or EVE's
    /// initials for them. The error says why there is no such question.
    pub fn select(query: Option<&str>, properties: usize) -> Result<Vec<Question>, String> {
        let Some(query) = query else { return Ok(Self::all(properties)) };
        let is_asked = |it: &Question| it.query() == query || it.query()[..1] == *query;
        if !Self::all(1).iter().any(is_asked) {
            return Err(format!("{query:?} is not a query: use non-emptiness, e-nash or a-nash"));
        }
        let asked: Vec<_> = Self::all(properties).into_iter().filter(is_asked).collect();
        if asked.is_empty() {
            Err(format!("the query {query} needs a property, and there is none"))
        } else {
            Ok(asked)
        }
    }

    pub fn property(self) -> Option<usize> {
        match self {
            Self::NonEmptiness => None,
            Self::ENash(property) | Self::ANash(property) => Some(property),
        }
    }

    /// The name in reports and arguments.
    pub fn query(self) -> &'static str {
        match self {
            Self::NonEmptiness => "non-emptiness",
            Self::ENash(_) => "e-nash",
            Self::ANash(_) => "a-nash",
        }
    }

    /// What the run of a witness must satisfy.
    pub fn claim(self, game: &Game) -> Ltl {
        match self {
            Self::NonEmptiness => Ltl::TRUE,
            Self::ENash(property) => game.properties[property].clone(),
            Self::ANash(property) => game.properties[property].clone().negated(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    Yes,
    No,
    /// With the reason.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub question: Question,
    pub verdict: Verdict,
    /// A-Nash holds only because there is no equilibrium.
    pub vacuous: bool,
    pub witness: Option<Trace>,
    /// Why there is no witness.
    pub conflict: Option<Conflict>,
    /// The witness's losers who lose on every run of the model.
    pub never_winners: Vec<usize>,
    pub outcomes: Option<Outcomes>,
    /// The strategies behind the witness, or why they were refused.
    pub machine: Option<Result<Machine, String>>,
}

impl Answer {
    /// A verdict with no evidence yet.
    pub fn new(question: Question, verdict: Verdict) -> Answer {
        Answer {
            question,
            verdict,
            vacuous: false,
            witness: None,
            conflict: None,
            never_winners: Vec::new(),
            outcomes: None,
            machine: None,
        }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self.verdict, Verdict::Unknown(_))
    }

    /// Whether the verdict comes with its witness or its conflict.
    pub fn has_evidence(&self) -> bool {
        self.witness.is_some() || self.conflict.is_some()
    }
}

/// A minimal set of players who cannot all be content on a run that could be a witness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conflict {
    /// Empty if no run could be a witness at all.
    pub players: Vec<usize>,
    pub example: Option<Deviation>,
}

/// A player loses `run`, but wins `deviation`, which first differs from it at `step`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Deviation {
    pub run: Trace,
    pub player: usize,
    pub step: usize,
    pub deviation: Trace,
}

/// The sets of winners that equilibria can have, largest first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcomes {
    pub winners: Vec<Vec<usize>>,
    pub truncated: bool,
}

/// All that one call of the solver has found so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Results {
    pub answers: Vec<Answer>,
    /// In decimal, since it can exceed any machine integer.
    pub reachable_states: Option<String>,
    /// Why the call ended early. Verdicts that were reached stand, but may lack their evidence.
    pub cut_short: Option<String>,
}

impl Results {
    pub fn get(&self, question: Question) -> Option<&Answer> {
        self.answers.iter().find(|answer| answer.question == question)
    }

    /// Adds an answer, or replaces an earlier one to the same question.
    pub fn record(&mut self, answer: Answer) {
        match self.answers.iter_mut().find(|old| old.question == answer.question) {
            Some(old) => *old = answer,
            None => self.answers.push(answer),
        }
    }

    /// The answers to these questions, in their order; those not reached are `unknown`.
    pub fn select(&self, questions: &[Question]) -> Results {
        let reason = self.cut_short.as_deref().unwrap_or("not solved yet");
        let unknown = |question| Answer::new(question, Verdict::Unknown(reason.to_owned()));
        Results {
            answers: questions
                .iter()
                .map(|&it| self.get(it).cloned().unwrap_or_else(|| unknown(it)))
                .collect(),
            reachable_states: self.reachable_states.clone(),
            cut_short: self.cut_short.clone(),
        }
    }
}

/// Whether a strategy machine is an equilibrium.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verification {
    Equilibrium(Trace),
    Unstable(Box<Deviation>),
    /// The message names the node.
    Malformed(String),
}

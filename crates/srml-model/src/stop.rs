//! Why work can end before it is done. Each message is a clause, so that it fits into a sentence.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::concept::Concept;
use crate::range::RangeError;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Stop {
    #[error("the time budget of {} s ran out", .0.as_secs_f64())]
    Time(Duration),
    #[error("the memory budget of {0} MB ran out")]
    Memory(u64),
    /// With the size of that memory, which other processes share.
    #[error("the memory of this machine or container ({0} MB) ran out")]
    SystemMemory(u64),
    #[error("the search for an explanation was cut short after {} s", .0.as_secs_f64())]
    ExplanationTime(Duration),
    #[error("the system refused more memory")]
    AllocationFailed,
    #[error("the model goes out of range")]
    OutOfRange(Box<RangeError>),
    #[error("cancelled")]
    Cancelled,
    #[error("the model changed while it was being solved")]
    ModelChanged,
    #[error("not solved yet")]
    NotReached,
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// With the system's own words.
    #[error("cannot start the engine: {0}")]
    CannotStart(String),
    /// With the exit status.
    #[error("the engine's process ended unexpectedly ({0})")]
    Crashed(String),
    /// With the message of a panic.
    #[error("internal error, please report it with the model: {0}")]
    Internal(String),
}

impl Stop {
    pub fn range_error(&self) -> Option<&RangeError> {
        match self {
            Self::OutOfRange(error) => Some(error),
            Self::Time(_)
            | Self::Memory(_)
            | Self::SystemMemory(_)
            | Self::ExplanationTime(_)
            | Self::AllocationFailed
            | Self::Cancelled
            | Self::ModelChanged
            | Self::NotReached
            | Self::Refused(_)
            | Self::CannotStart(_)
            | Self::Crashed(_)
            | Self::Internal(_) => None,
        }
    }

    pub fn is_lack_of_memory(&self) -> bool {
        matches!(self, Self::Memory(_) | Self::SystemMemory(_) | Self::AllocationFailed)
    }

    /// Whether the same work under the same budget would only stop again.
    pub fn is_budget(&self) -> bool {
        matches!(
            self,
            Self::Time(_) | Self::Memory(_) | Self::ExplanationTime(_) | Self::AllocationFailed
        )
    }
}

/// A request that is well formed, but asks for something that this game does not have.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Refusal {
    #[error("no equilibrium has these winners")]
    NoSuchWinners,
    #[error("no equilibrium has these payoffs")]
    NoSuchPayoffs,
    #[error(
        "under the concept `{0}`, an equilibrium is just a run, and nobody answers a deviation"
    )]
    NoPunishments(Concept),
    #[error("plain SRML cannot express payoffs, profiles, or a concept other than `nash`")]
    NotPlain,
    #[error("only a player who loses the run has a reason to leave it")]
    NotALoser,
    #[error("that move is not enabled at step {0}")]
    MoveNotEnabled(usize),
    #[error("the play does not repeat within {0} steps")]
    PlayTooLong(usize),
    #[error("a plain model with the same answers would be larger than 16 MiB")]
    ExpansionTooLarge,
}

//! Variables, and their values at one step.

use std::ops::{Deref, DerefMut};

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::ids::VarId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
}

pub type Variables = IndexVec<VarId, Variable>;

/// A value for every variable. It is serialised as a string of `0` and `1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct State(pub Vec<bool>);

impl State {
    pub fn value(&self, var: VarId) -> bool {
        self.0[var.index()]
    }
}

impl Deref for State {
    type Target = [bool];

    fn deref(&self) -> &[bool] {
        &self.0
    }
}

impl DerefMut for State {
    fn deref_mut(&mut self) -> &mut [bool] {
        &mut self.0
    }
}

#[derive(Debug, thiserror::Error)]
#[error("values are written as `0` and `1`, not {0:?}")]
pub struct NotADigit(char);

impl TryFrom<String> for State {
    type Error = NotADigit;

    fn try_from(digits: String) -> Result<Self, NotADigit> {
        let value = |digit| match digit {
            '0' | '1' => Ok(digit == '1'),
            _ => Err(NotADigit(digit)),
        };
        digits.chars().map(value).collect::<Result<_, _>>().map(Self)
    }
}

impl From<State> for String {
    fn from(state: State) -> Self {
        state.iter().map(|&value| if value { '1' } else { '0' }).collect()
    }
}

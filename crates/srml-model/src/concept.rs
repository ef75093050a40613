//! Solution concepts: which strategy profiles count as equilibria.

use std::fmt;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

/// It is written and serialised as in SRML, such as `strong:2`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Concept {
    /// No player gains by changing its strategy while the others keep theirs.
    #[default]
    Nash,
    /// No player does so after any history, so every threat would be carried out.
    SubgamePerfect,
    /// No coalition gains by deviating together, or with a limit, none of at most that many players.
    Strong(Option<NonZeroUsize>),
    /// No coalition has strategies with which all its members gain whatever the others do.
    Core,
    /// Every profile counts.
    None,
}

/// A row of [`CONCEPTS`].
pub struct ConceptName {
    /// How it is written. `:K` stands for a limit on the size of coalitions.
    pub spelling: &'static str,
    /// The concept itself, or if it takes a limit, the usual example.
    pub concept: Concept,
    /// When a profile counts as an equilibrium, in a few words.
    pub summary: &'static str,
}

/// The one list of the concepts' names, for the parser, messages, completion, help and reports.
pub const CONCEPTS: [ConceptName; 6] = [
    ConceptName {
        spelling: "nash",
        concept: Concept::Nash,
        summary: "no player gains by deviating alone",
    },
    ConceptName {
        spelling: "spe",
        concept: Concept::SubgamePerfect,
        summary: "no player gains by deviating alone, after any history",
    },
    ConceptName {
        spelling: "strong",
        concept: Concept::Strong(None),
        summary: "no players all gain by deviating together",
    },
    ConceptName {
        spelling: "strong:K",
        concept: Concept::Strong(NonZeroUsize::new(2)),
        summary: "no K or fewer players all gain by deviating together",
    },
    ConceptName {
        spelling: "core",
        concept: Concept::Core,
        summary: "no players all gain whatever the others do",
    },
    ConceptName { spelling: "none", concept: Concept::None, summary: "every profile counts" },
];

impl ConceptName {
    pub fn takes_limit(&self) -> bool {
        self.spelling.ends_with(":K")
    }

    /// The spellings of the rows that pass a test, as in "`nash`, `core` or `none`".
    pub fn list(quote: &str, is_listed: impl Fn(&ConceptName) -> bool) -> String {
        let rows = CONCEPTS.iter().filter(|it| is_listed(it));
        let mut names = Vec::from_iter(rows.map(|it| format!("{quote}{}{quote}", it.spelling)));
        let last = names.pop().unwrap_or_default();
        format!("{} or {last}", names.join(", "))
    }
}

impl Concept {
    /// The most players who may deviate together.
    pub fn largest_coalition(self) -> usize {
        match self {
            Self::None => 0,
            Self::Nash | Self::SubgamePerfect => 1,
            Self::Strong(Some(limit)) => limit.get(),
            Self::Strong(None) | Self::Core => usize::MAX,
        }
    }

    /// Whether an equilibrium's strategies answer a deviation. Otherwise they are just its run.
    pub fn has_punishments(self) -> bool {
        match self {
            Self::Nash | Self::SubgamePerfect | Self::Strong(_) => true,
            Self::Core | Self::None => false,
        }
    }

    /// Whether the strategies must be rational after every history. They then have a move for every
    /// player whatever has happened, and answer a winner's deviation too.
    pub fn covers_every_history(self) -> bool {
        match self {
            Self::SubgamePerfect => true,
            Self::Nash | Self::Strong(_) | Self::Core | Self::None => false,
        }
    }
}

impl fmt::Display for Concept {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (plain, limit) = match *self {
            Self::Strong(limit) => (Self::Strong(None), limit),
            Self::Nash | Self::SubgamePerfect | Self::Core | Self::None => (*self, None),
        };
        let row = CONCEPTS.iter().find(|it| it.concept == plain);
        out.write_str(row.expect("each concept has a row in `CONCEPTS`").spelling)?;
        limit.map_or(Ok(()), |limit| write!(out, ":{limit}"))
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ConceptError {
    #[error("{:?} is not a concept: use {}", .0, ConceptName::list("", |_| true))]
    Unknown(String),
    #[error(
        "the K of strong:K is the most players who deviate together, so it is 1 or more, not {0:?}"
    )]
    Limit(String),
}

impl std::str::FromStr for Concept {
    type Err = ConceptError;

    fn from_str(text: &str) -> Result<Concept, ConceptError> {
        if let Some(limit) = text.strip_prefix("strong:") {
            let parsed = limit.parse().map_err(|_| ConceptError::Limit(limit.to_owned()))?;
            return Ok(Self::Strong(Some(parsed)));
        }
        let row = CONCEPTS.iter().find(|it| it.spelling == text);
        row.map(|it| it.concept).ok_or_else(|| ConceptError::Unknown(text.to_owned()))
    }
}

impl TryFrom<String> for Concept {
    type Error = ConceptError;

    fn try_from(text: String) -> Result<Concept, ConceptError> {
        text.parse()
    }
}

impl From<Concept> for String {
    fn from(concept: Concept) -> String {
        concept.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_concept_reads_as_it_is_written() {
        for text in ["nash", "spe", "strong", "strong:2", "core", "none"] {
            assert_eq!(text.parse::<Concept>().unwrap().to_string(), text);
        }
        assert_eq!("strong:0".parse::<Concept>(), Err(ConceptError::Limit("0".into())));
        assert_eq!("core:2".parse::<Concept>(), Err(ConceptError::Unknown("core:2".into())));
    }
}

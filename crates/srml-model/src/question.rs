//! What can be asked about a game.

use serde::{Deserialize, Serialize};

use crate::formula::Ltl;
use crate::game::Game;
use crate::ids::{ModuleId, ProfileId, PropertyId};

/// Something to decide about a game. Each question has an answer of yes or no.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    /// Is there an equilibrium?
    NonEmptiness,
    /// Does the property hold in some equilibrium?
    ENash(PropertyId),
    /// Does the property hold in every equilibrium?
    ANash(PropertyId),
    /// Is this written profile an equilibrium?
    Profile(ProfileId),
    /// Can these players make the property hold, whatever the others do? They commit first.
    Force { players: Vec<ModuleId>, property: PropertyId },
}

/// The first three kinds of question are decided by searching for an equilibrium, the *witness*.
/// This is what the witness's run must satisfy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Requirement {
    Nothing,
    Holds(PropertyId),
    Fails(PropertyId),
}

/// One of those three kinds, as a user names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    NonEmptiness,
    ENash,
    ANash,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum QueryError {
    #[error("{0:?} is not a query: use non-emptiness, e-nash or a-nash")]
    Unknown(String),
    #[error("the query {} needs a property, and there is none", .0.name())]
    NeedsProperty(Query),
    #[error("there is no property {0}; they count from 0")]
    NoSuchProperty(usize),
}

impl Question {
    /// The questions that a model asks by itself: non-emptiness, then E-Nash and A-Nash for each
    /// property, and then each profile.
    pub fn all(game: &Game) -> Vec<Question> {
        let properties =
            game.properties.indices().flat_map(|it| [Self::ENash(it), Self::ANash(it)]);
        let profiles = game.profiles.indices().map(Self::Profile);
        std::iter::once(Self::NonEmptiness).chain(properties).chain(profiles).collect()
    }

    /// `None` if the question is not decided by searching for an equilibrium.
    pub fn requirement(&self) -> Option<Requirement> {
        match *self {
            Self::NonEmptiness => Some(Requirement::Nothing),
            Self::ENash(property) => Some(Requirement::Holds(property)),
            Self::ANash(property) => Some(Requirement::Fails(property)),
            Self::Profile(_) | Self::Force { .. } => None,
        }
    }

    /// The property whose truth in equilibrium is in question.
    pub fn property(&self) -> Option<PropertyId> {
        self.requirement()?.property()
    }

    /// The name of its kind, in reports and in the protocol.
    pub fn name(&self) -> &'static str {
        match self {
            Self::NonEmptiness => Query::NonEmptiness.name(),
            Self::ENash(_) => Query::ENash.name(),
            Self::ANash(_) => Query::ANash.name(),
            Self::Profile(_) => "profile",
            Self::Force { .. } => "force",
        }
    }
}

impl Requirement {
    pub fn property(self) -> Option<PropertyId> {
        match self {
            Self::Nothing => None,
            Self::Holds(property) | Self::Fails(property) => Some(property),
        }
    }

    /// The kind of question that a witness with this requirement decides.
    pub fn query(self) -> Query {
        match self {
            Self::Nothing => Query::NonEmptiness,
            Self::Holds(_) => Query::ENash,
            Self::Fails(_) => Query::ANash,
        }
    }

    pub fn formula(self, game: &Game) -> Ltl {
        match self {
            Self::Nothing => Ltl::TRUE,
            Self::Holds(property) => game.properties[property].clone(),
            Self::Fails(property) => game.properties[property].clone().negated(),
        }
    }
}

impl Query {
    /// The name in reports and arguments.
    pub fn name(self) -> &'static str {
        match self {
            Self::NonEmptiness => "non-emptiness",
            Self::ENash => "e-nash",
            Self::ANash => "a-nash",
        }
    }
}

impl std::str::FromStr for Query {
    type Err = QueryError;

    /// EVE's initials are taken too.
    fn from_str(text: &str) -> Result<Query, QueryError> {
        let is_meant = |query: &Query| query.name() == text || query.name()[..1] == *text;
        let found = [Self::NonEmptiness, Self::ENash, Self::ANash].into_iter().find(is_meant);
        found.ok_or_else(|| QueryError::Unknown(text.to_owned()))
    }
}

//! Which methods solve a game under its concept, and which shortcuts are sound for that concept.
//!
//! This is the only place in the engine that looks at the concept. Everything else matches on the
//! enums here, so a new concept cannot be given another concept's answers by accident.

use srml_model::{Concept, Game};

use crate::encoding::monitors::is_one_shot;
use crate::tuning::Tuning;

#[derive(Clone, Copy)]
pub(crate) struct Methods {
    pub(crate) finder: Finder,
    /// `None` if every run belongs to an equilibrium.
    pub(crate) stability: Option<StabilityCheck>,
    /// `None` if an equilibrium's strategies are just its run.
    pub(crate) punishment: Option<PunishmentKind>,
    pub(crate) deviations: Deviations,
    /// Whether a run that all players win always belongs to an equilibrium. Such a run is looked
    /// for first, since that needs no game to be solved.
    pub(crate) trusts_unanimous_runs: bool,
}

/// How an equilibrium is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finder {
    /// Any run that meets the requirement will do.
    AnyRun,
    /// Each player wins or loses, and deviates alone. One fixpoint then finds every equilibrium.
    OneFixpoint,
    /// The search of `concepts::search`, which tries the runs with the best payoffs first.
    Search,
}

/// Which implementation of `Stability` decides whether a run belongs to an equilibrium.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StabilityCheck {
    Nash,
    SubgamePerfect,
    Strong,
    Core,
    OneShot,
}

/// How the strategies answer the players who leave an equilibrium's run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PunishmentKind {
    OfOnePlayer,
    OfCoalitions,
    /// With an equilibrium of the subgame, whoever has deviated.
    Credible,
}

/// Which deviations count against a profile. This is what written profiles and machines are
/// checked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Deviations {
    Nothing,
    /// Up to this many players change their strategies, while the others keep theirs.
    AgainstProfile(usize),
    /// One player changes its strategy after any history, while the others keep theirs.
    AfterAnyHistory,
    /// Any number of players, who must all gain whatever the others do.
    Blocking,
}

impl Methods {
    pub(crate) fn of(game: &Game, tuning: &Tuning) -> Methods {
        Methods::under(game.concept, game, tuning)
    }

    pub(crate) fn under(concept: Concept, game: &Game, tuning: &Tuning) -> Methods {
        let unless_one_shot =
            |check| Some(if is_one_shot(game, tuning) { StabilityCheck::OneShot } else { check });
        let nash = Methods {
            finder: if game.has_payoffs() { Finder::Search } else { Finder::OneFixpoint },
            stability: match game.has_payoffs() {
                true => unless_one_shot(StabilityCheck::Nash),
                false => Some(StabilityCheck::Nash),
            },
            punishment: Some(PunishmentKind::OfOnePlayer),
            deviations: Deviations::AgainstProfile(1),
            trusts_unanimous_runs: true,
        };
        match concept {
            Concept::Nash => nash,
            // A subgame off the run may have no equilibrium, however well the run pays.
            Concept::SubgamePerfect => Methods {
                finder: Finder::Search,
                stability: unless_one_shot(StabilityCheck::SubgamePerfect),
                punishment: Some(PunishmentKind::Credible),
                deviations: Deviations::AfterAnyHistory,
                trusts_unanimous_runs: false,
            },
            Concept::Strong(Some(limit)) if limit.get() == 1 => nash,
            Concept::Strong(limit) => Methods {
                finder: Finder::Search,
                stability: unless_one_shot(StabilityCheck::Strong),
                punishment: Some(PunishmentKind::OfCoalitions),
                deviations: Deviations::AgainstProfile(limit.map_or(usize::MAX, usize::from)),
                trusts_unanimous_runs: true,
            },
            Concept::Core => Methods {
                finder: Finder::Search,
                stability: unless_one_shot(StabilityCheck::Core),
                punishment: None,
                deviations: Deviations::Blocking,
                trusts_unanimous_runs: true,
            },
            Concept::None => Methods {
                finder: Finder::AnyRun,
                stability: None,
                punishment: None,
                deviations: Deviations::Nothing,
                trusts_unanimous_runs: true,
            },
        }
    }

    /// Whether the encoding needs the frozen bits for payoffs and coalitions.
    pub(crate) fn needs_scores(self) -> bool {
        match self.finder {
            Finder::AnyRun | Finder::Search => true,
            Finder::OneFixpoint => false,
        }
    }
}

impl Deviations {
    /// The most players who may deviate together.
    pub(crate) fn most(self) -> usize {
        match self {
            Self::Nothing => 0,
            Self::AgainstProfile(most) => most,
            Self::AfterAnyHistory => 1,
            Self::Blocking => usize::MAX,
        }
    }
}

//! What the engine is working on. It is shown as progress, and it says where a solve has stalled.

use serde::{Deserialize, Serialize};

use crate::game::{CommandKind, Game};
use crate::ids::{CommandId, GoalId, ModuleId, PropertyId};
use crate::question::Question;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Activity {
    /// `None` for the work that all questions share.
    pub question: Option<Question>,
    pub phase: Phase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    TranslatingGoal(GoalId),
    TranslatingProperty(PropertyId),
    /// Building one automaton, or one sum, for all of a player's goals.
    CombiningGoals(ModuleId),
    EncodingCommand(ModuleId, CommandKind, CommandId),
    /// Joining a module's commands, or following its strategy.
    EncodingModule(ModuleId),
    Ordering,
    Exploring,
    CheckingRanges,
    Searching,
    Punishing(ModuleId),
    Negotiating(ModuleId),
    Induction,
    Coalitions,
    Judging,
    Forcing,
    Outcomes,
    Strategies,
    Explaining,
    Analysing,
}

impl Phase {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::TranslatingGoal(_) | Self::TranslatingProperty(_) | Self::CombiningGoals(_) => {
                "automata"
            }
            Self::EncodingCommand(..) | Self::EncodingModule(_) | Self::Ordering => "encoding",
            Self::Exploring | Self::CheckingRanges => "exploration",
            Self::Searching => "search",
            Self::Punishing(_) | Self::Negotiating(_) => "punishment",
            Self::Induction => "induction",
            Self::Coalitions => "coalitions",
            Self::Judging => "profile",
            Self::Forcing => "force",
            Self::Outcomes => "outcomes",
            Self::Strategies => "strategies",
            Self::Explaining => "explanation",
            Self::Analysing => "analysis",
        }
    }

    /// What is being done, in words that can follow "while".
    pub fn describe(self, game: &Game) -> String {
        let name = |module: ModuleId| &game.modules[module].name;
        match self {
            Self::TranslatingGoal(goal) => {
                let owner = game.modules.iter().find(|it| it.goals.contains(&goal));
                format!("building the automaton for a goal of {}", owner.map_or("", |it| &it.name))
            }
            Self::TranslatingProperty(_) => "building the automaton for a property".into(),
            Self::CombiningGoals(player) => format!("encoding the goals of {}", name(player)),
            Self::EncodingCommand(module, ..) => format!("encoding a command of {}", name(module)),
            Self::EncodingModule(module) => format!("encoding the moves of {}", name(module)),
            Self::Ordering => "choosing an order for the variables".into(),
            Self::Exploring => "exploring the reachable states".into(),
            Self::CheckingRanges => "checking that nothing goes out of range".into(),
            Self::Searching => "searching for a run".into(),
            Self::Punishing(player) => format!("finding out how {} can be punished", name(player)),
            Self::Negotiating(player) => {
                format!("finding the credible threats against {}", name(player))
            }
            Self::Induction => "solving the game by backward induction".into(),
            Self::Coalitions => "finding out what coalitions can gain".into(),
            Self::Judging => "looking for a deviation from a profile".into(),
            Self::Forcing => "solving the game of the players against the rest".into(),
            Self::Outcomes => "listing the outcomes".into(),
            Self::Strategies => "building the strategies".into(),
            Self::Explaining => "explaining the answers".into(),
            Self::Analysing => "looking for likely mistakes".into(),
        }
    }
}

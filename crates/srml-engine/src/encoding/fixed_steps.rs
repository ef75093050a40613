//! Goals at fixed steps, such as one for each round of a repeated game. One running sum can stand
//! for all of them.

use itertools::Itertools;
use srml_automata::Reward;
use srml_model::{Game, Ltl, ModuleId, Payoff, Prop, common_divisor};

use crate::tuning::Tuning;

/// A player's goals at fixed steps are worth `costs` plus `unit` times the rewards that it earns.
pub(super) struct RunningSum {
    pub(super) rewards: Vec<Reward>,
    pub(super) unit: Payoff,
    /// The sum of the negative worths. Each of those goals gives a reward for failing.
    pub(super) costs: Payoff,
}

impl RunningSum {
    /// `None` if the player has too few such goals to gain from it, or has them all at one step.
    pub(super) fn of(game: &Game, player: ModuleId, tuning: &Tuning) -> Option<RunningSum> {
        let goals = game.goals_of(player).filter(|it| it.worth != 0);
        let goals =
            goals.filter_map(|it| Some((at_fixed_step(&it.formula)?, it.worth))).collect_vec();
        if goals.len() < tuning.summed_goals || goals.iter().map(|((step, _), _)| step).all_equal()
        {
            return None;
        }
        let unit = goals.iter().map(|it| it.1.abs()).fold(0, common_divisor);
        let costs = goals.iter().map(|it| it.1.min(0)).sum();
        let reward = |((step, holds), worth): ((usize, Prop), Payoff)| Reward {
            step,
            condition: if worth > 0 { holds } else { Prop::Not(Box::new(holds)) },
            amount: (worth / unit).unsigned_abs(),
        };
        Some(RunningSum { rewards: goals.into_iter().map(reward).collect(), unit, costs })
    }
}

/// The step and the proposition of a formula that says only that this proposition holds at this step.
pub(super) fn at_fixed_step(formula: &Ltl) -> Option<(usize, Prop)> {
    match formula {
        Ltl::Now(prop) => Some((0, prop.clone())),
        Ltl::Next(inner) => at_fixed_step(inner).map(|(step, prop)| (step + 1, prop)),
        Ltl::Not(inner) => {
            at_fixed_step(inner).map(|(step, prop)| (step, Prop::Not(Box::new(prop))))
        }
        Ltl::Chain(..)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => None,
    }
}

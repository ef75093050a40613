//! What players get from their goals and measures.

use std::borrow::Cow;
use std::sync::Arc;

use oxc_index::IndexVec;

use crate::expression::{Connective, Prop, Relation};
use crate::formula::{Earnings, Ltl, PayoffTest};
use crate::game::{Game, Goal};
use crate::ids::ModuleId;
use crate::value::{Number, Payoff};

/// Each player's payoff, with 0 for the environment.
pub type Payoffs = IndexVec<ModuleId, Payoff>;

/// The greatest common divisor of two numbers that are not negative.
pub fn common_divisor(first: Payoff, second: Payoff) -> Payoff {
    if second == 0 { first } else { common_divisor(second, first % second) }
}

impl Game {
    /// A module that states no goal and no measure has the goal `true`, which is worth 1.
    pub fn goals_of(&self, module: ModuleId) -> impl Iterator<Item = &Goal> + Clone {
        static INDIFFERENT: Goal = Goal::plain(Ltl::TRUE);
        let stated = &self.modules[module].goals;
        let is_indifferent = stated.is_empty() && !self.has_measure(module);
        stated.iter().map(|&it| &self.goals[it]).chain(is_indifferent.then_some(&INDIFFERENT))
    }

    /// A player with a measure neither wins nor loses. It only has a payoff.
    pub fn has_measure(&self, player: ModuleId) -> bool {
        self.modules[player].measure.is_some()
    }

    /// Whether some player has anything but one goal worth 1.
    pub fn has_payoffs(&self) -> bool {
        self.modules.iter().any(|it| it.goals.len() > 1 || it.measure.is_some())
            || self.goals.iter().any(|it| it.worth != 1)
    }

    /// No run pays a player more than this. Without a measure it is the sum of the player's positive
    /// worths, which is the payoff with which the player wins.
    pub fn best_payoff(&self, player: ModuleId) -> Payoff {
        self.goals_of(player).map(|it| it.worth.max(0)).sum::<Payoff>()
            + self.modules[player].measure.as_ref().map_or(0, |it| it.high)
    }

    /// No run pays a player less than this. Without a measure it is the sum of the player's costs.
    pub fn worst_payoff(&self, player: ModuleId) -> Payoff {
        self.goals_of(player).map(|it| it.worth.min(0)).sum::<Payoff>()
            + self.modules[player].measure.as_ref().map_or(0, |it| it.low)
    }

    /// Any two payoffs of the player differ by a multiple of this number, which is positive.
    pub fn payoff_unit(&self, player: ModuleId) -> Payoff {
        let varies = self.modules[player].measure.as_ref().is_some_and(|it| it.low < it.high);
        self.goals_of(player).map(|it| it.worth.abs()).fold(varies.into(), common_divisor).max(1)
    }

    pub fn winners(&self, payoffs: &Payoffs) -> Vec<ModuleId> {
        self.players()
            .filter(|&it| !self.has_measure(it) && payoffs[it] == self.best_payoff(it))
            .collect()
    }

    /// The formula `wins(player)`. Without payoffs, it is the player's goal.
    pub fn winning(&self, player: ModuleId) -> Cow<'_, Ltl> {
        if self.has_measure(player) {
            return Cow::Owned(Ltl::Now(Prop::Const(false)));
        }
        let mut wanted: Vec<Cow<Ltl>> = Vec::new();
        for Goal { formula, worth } in self.goals_of(player) {
            match worth.signum() {
                1 => wanted.push(Cow::Borrowed(formula)),
                -1 => wanted.push(Cow::Owned(formula.clone().negated())),
                _ => {}
            }
        }
        if wanted.len() <= 1 {
            return wanted.pop().unwrap_or(Cow::Owned(Ltl::TRUE));
        }
        Cow::Owned(Ltl::chain(Connective::And, wanted.into_iter().map(Cow::into_owned).collect()))
    }

    pub fn earnings(&self, player: ModuleId) -> Earnings {
        let (goals, worths) =
            self.goals_of(player).map(|it| (it.formula.clone(), it.worth)).unzip();
        let module = &self.modules[player];
        Earnings {
            player,
            name: module.name.clone(),
            goals,
            worths,
            measure: module.measure.clone(),
        }
    }

    /// The formula `payoff(player) RELATION bound`.
    pub fn paying(&self, player: ModuleId, relation: Relation, bound: Number) -> Ltl {
        let mut test = PayoffTest { earnings: self.earnings(player), relation, bound };
        let (&[worth], None) = (&test.earnings.worths[..], &test.earnings.measure) else {
            return Ltl::Payoff(Arc::new(test));
        };
        match (test.accepts(0), test.accepts(worth)) {
            (false, true) => test.earnings.goals.remove(0),
            (true, false) => test.earnings.goals.remove(0).negated(),
            (always, _) => Ltl::Now(Prop::Const(always)),
        }
    }
}

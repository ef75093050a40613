//! A *score* is a value for the frozen bits that foretell every player's payoff: the digits of the
//! sum of its settling goals and its measure, and one bit for each of its other goals. A payoff is a weighted sum
//! of these bits, so a set of payoff vectors is one BDD.

use std::collections::HashMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Number, Payoff, PayoffComparison, PayoffTest, Payoffs, Relation};

use crate::circuit::expression::Circuit;
use crate::circuit::word::{Arithmetic, Word, width};
use crate::encoding::symbolic::SymbolicGame;

/// A set of scores narrows a search only if it makes the diagram of the points at most this many times larger.
const NARROWING_GROWTH: usize = 4;

impl SymbolicGame<'_> {
    /// Each bit of a player's score, and what it adds to the low end of the player's scale.
    pub(crate) fn weights(&self, player: ModuleId) -> Vec<(u32, Payoff)> {
        let (layout, recurring) = (&self.layout, &self.payoff_monitor(player).recurring);
        let (bits, scale) = (&layout.players[player], &layout.players[player].scale);
        let digits = bits.digits.iter().enumerate().rev().map(|(at, &it)| (it, scale.unit << at));
        digits
            .chain(recurring.iter().map(|&(id, worth)| (layout.monitors[id].wins, worth)))
            .collect()
    }

    /// The set by which a search is cut down to some scores. The bits of a score lie among those of the
    /// state, so an irregular set of scores would multiply the size of every other set. It is then left out.
    pub(crate) fn narrowing(&self, scores: Bdd) -> Bdd {
        let points = &self.joint_graph().points;
        let most_pairs = NARROWING_GROWTH * (points.size() + scores.size());
        match points.conjunction_is_within(&scores, most_pairs) {
            true => scores,
            false => self.manager.constant(true),
        }
    }

    /// The levels of all scores' bits, in an order that does not depend on the layout.
    pub(crate) fn score_bits(&self) -> Vec<u32> {
        self.game.players().flat_map(|it| self.weights(it)).map(|it| it.0).unique().collect()
    }

    /// The payoff that the score gives a player.
    pub(crate) fn scored_payoff(&self, player: ModuleId) -> Word<Bdd> {
        let low = Word::constant(self.layout.players[player].scale.low.into());
        let bits = self.weights(player).into_iter();
        self.payoff_from(player, low, bits.map(|(bit, weight)| (self.layout.is_set(bit), weight)))
    }

    /// A player's payoff, as the sum of a number and of the worths of the sets that hold a point.
    pub(super) fn payoff_from(
        &self,
        player: ModuleId,
        number: Word<Bdd>,
        worths: impl Iterator<Item = (Bdd, Payoff)>,
    ) -> Word<Bdd> {
        let manager = &self.manager;
        let sum = worths.fold(number, |sum, (set, worth)| {
            let bit = Word { low: 0, high: 1, digits: vec![set] };
            manager.sum(&sum, &manager.product(&bit, &Word::constant(worth.into())))
        });
        self.as_payoff(player, &sum)
    }

    /// The same number, with the player's worst and best payoffs as its interval. No run has a payoff
    /// outside these bounds, and only within them is the arithmetic known to fit.
    pub(crate) fn as_payoff(&self, player: ModuleId, word: &Word<Bdd>) -> Word<Bdd> {
        let [low, high] =
            [self.game.worst_payoff(player), self.game.best_payoff(player)].map(Number::from);
        Word { low, high, digits: self.manager.digits_from(word, low, width(low, high)) }
    }

    /// The scores that pass a comparison of several payoffs.
    pub(crate) fn satisfying(&self, comparison: &PayoffComparison) -> Bdd {
        let payoffs =
            comparison.players.iter().map(|it| (it.player, self.scored_payoff(it.player)));
        Circuit::of_payoffs(self.manager.clone(), payoffs.collect()).holds(&comparison.condition)
    }

    /// The scores in which the player gets more than `threshold`.
    pub(crate) fn pays_more(&self, player: ModuleId, threshold: impl Into<Number>) -> Bdd {
        let needed = threshold.into().saturating_sub(self.layout.players[player].scale.low.into());
        // With the large weights first, the rest soon cannot change the result.
        let weights =
            self.weights(player).into_iter().sorted_by_key(|it| -it.1.abs()).collect_vec();
        self.exceeds(&weights, needed, &mut FxHashMap::default())
    }

    fn exceeds(
        &self,
        weights: &[(u32, Payoff)],
        threshold: Number,
        known: &mut FxHashMap<(usize, Number), Bdd>,
    ) -> Bdd {
        let sum = |pick: fn(Payoff, Payoff) -> Payoff| {
            Number::from(weights.iter().map(|it| pick(it.1, 0)).sum::<Payoff>())
        };
        if threshold < sum(Payoff::min) || threshold >= sum(Payoff::max) {
            return self.manager.constant(threshold < sum(Payoff::min));
        }
        if let Some(set) = known.get(&(weights.len(), threshold)) {
            return set.clone();
        }
        let ((bit, weight), rest) = (weights[0], &weights[1..]);
        let with = self.exceeds(rest, threshold - Number::from(weight), known);
        let set = self.layout.is_set(bit).ite(&with, &self.exceeds(rest, threshold, known));
        known.entry((weights.len(), threshold)).or_insert(set).clone()
    }

    /// The scores that pass a comparison.
    pub(crate) fn passes(&self, test: &PayoffTest) -> Bdd {
        let reaches = self.pays_more(test.earnings.player, test.bound.saturating_sub(1));
        let exceeds = self.pays_more(test.earnings.player, test.bound);
        match test.relation {
            Relation::AtLeast => reaches,
            Relation::Greater => exceeds,
            Relation::Less => !reaches,
            Relation::AtMost => !exceeds,
            Relation::Equal => reaches.minus(&exceeds),
            Relation::NotEqual => !reaches | exceeds,
        }
    }

    /// A score of a set that is not empty, with its payoffs. They have the greatest total, and
    /// among such scores, the bits of earlier players pay first.
    pub(crate) fn best_score(&self, scores: &Bdd) -> (Bdd, Payoffs) {
        let game = self.game;
        let bits = game.players().flat_map(|it| self.weights(it)).collect_vec();
        let weights = bits.iter().copied().into_grouping_map().sum();
        let (mut rest, mut values) = (scores.clone(), FxHashMap::default());
        let mut known = FxHashMap::default();
        let mut allowed_loss = least_loss(&rest, &weights, &mut known);
        for (bit, _) in bits.into_iter().unique_by(|it| it.0) {
            let weight = weights[&bit];
            let given = |value| rest.restrict(&self.manager.literal(bit, value));
            let is_best = least_loss(&given(weight >= 0), &weights, &mut known) == allowed_loss;
            let value = (weight >= 0) == is_best;
            if !is_best {
                allowed_loss = allowed_loss.map(|it| it - weight.abs());
            }
            rest = given(value);
            values.insert(bit, value);
        }
        let mut payoffs: Payoffs = game.modules.iter().map(|_| 0).collect();
        for player in game.players() {
            let earned = self.weights(player).into_iter().filter(|it| values[&it.0]).map(|it| it.1);
            payoffs[player] = self.layout.players[player].scale.low + earned.sum::<Payoff>();
        }
        (self.manager.cube(values), payoffs)
    }

    /// The payoffs that a player has in a set of scores, from the highest down.
    pub(crate) fn payoffs_in(
        &self,
        player: ModuleId,
        mut scores: Bdd,
    ) -> impl Iterator<Item = Payoff> {
        let weights = self.weights(player).into_iter().into_grouping_map().sum();
        let most = self.layout.players[player].scale.low
            + weights.values().map(|&it| it.max(0)).sum::<Payoff>();
        std::iter::from_fn(move || {
            let payoff = most - least_loss(&scores, &weights, &mut FxHashMap::default())?;
            scores = scores.minus(&self.pays_more(player, payoff - 1));
            Some(payoff)
        })
    }
}

/// How little a point of the set can fall short of the greatest weighted sum of bits that there is.
/// This is a shortest path in the diagram. `None` if the set is empty.
fn least_loss(
    set: &Bdd,
    weights: &HashMap<u32, Payoff>,
    known: &mut FxHashMap<Bdd, Option<Payoff>>,
) -> Option<Payoff> {
    let Some((bit, if_set, if_clear)) = set.top() else { return set.is_true().then_some(0) };
    if let Some(&loss) = known.get(set) {
        return loss;
    }
    let weight = weights.get(&bit).copied().unwrap_or(0);
    let branches = [(if_set, (-weight).max(0)), (if_clear, weight.max(0))];
    let losses =
        branches.iter().filter_map(|(rest, loss)| Some(least_loss(rest, weights, known)? + loss));
    let loss = losses.min();
    *known.entry(set.clone()).or_insert(loss)
}

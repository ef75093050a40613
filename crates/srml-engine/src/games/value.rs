//! The value of a game at each point, from the games that ask whether it is at most some threshold.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff};

use crate::circuit::word::{Arithmetic, Word};
use crate::encoding::symbolic::SymbolicGame;

/// For each of some points, the least payoff of the player for which `at_most` has that point. It must
/// have them all for the player's best payoff. The interval of payoffs is halved wherever its two ends
/// give different sets, so the number of games follows the number of distinct values.
pub(crate) fn least_threshold(
    symbolic: &SymbolicGame,
    player: ModuleId,
    points: &Bdd,
    at_most: impl Fn(Payoff) -> Bdd,
) -> Word<Bdd> {
    let SymbolicGame { game, manager, .. } = symbolic;
    let (worst, unit) = (game.worst_payoff(player), game.payoff_unit(player));
    let whole = (game.best_payoff(player) - worst) / unit;
    // Each entry has an interval of multiples of the unit, and the points whose values lie in it.
    let (mut pending, mut cases) = (vec![(0, whole, points.clone())], Vec::new());
    while let Some((low, high, points)) = pending.pop() {
        if points.is_false() {
            continue;
        } else if low == high {
            cases.push((points, Word::constant((worst + low * unit).into())));
            continue;
        }
        let middle = low + (high - low) / 2;
        let lower = at_most(worst + middle * unit);
        pending.extend([(middle + 1, high, points.minus(&lower)), (low, middle, points & lower)]);
    }
    symbolic.as_payoff(player, &manager.one_of(&cases))
}

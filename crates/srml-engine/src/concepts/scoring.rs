//! How a search knows the payoffs of a run before it has found the run.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, Payoffs};

use crate::emptiness::cases::feasible_cases;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::product::Product;
use crate::encoding::symbolic::SymbolicGame;

/// A way to give each run a *score*, which tells every player's payoff.
pub(crate) trait Scoring {
    /// What ties a run to its score. Only the `open` scores matter, if these are given.
    fn constraints(&self, open: Option<Bdd>) -> RunConstraints;

    /// The scores of the accepted runs.
    fn feasible(&self, product: &Product, hull: &Bdd) -> Bdd;

    /// One of some scores with the greatest total payoff, and its payoffs.
    fn best(&self, scores: &Bdd) -> (Bdd, Payoffs);

    /// The points with which the runs of one score start.
    fn first_points(&self, product: &Product, score: &Bdd) -> Bdd;

    fn pays_exactly(&self, player: ModuleId, payoff: Payoff) -> Bdd;
}

/// In general a score is a value for the frozen bits of `encoding::scores`.
impl Scoring for SymbolicGame<'_> {
    fn constraints(&self, open: Option<Bdd>) -> RunConstraints {
        RunConstraints {
            scored: self.game.players().collect(),
            within: Vec::from_iter(open.map(|it| self.narrowing(it))),
            ..RunConstraints::default()
        }
    }

    fn feasible(&self, product: &Product, hull: &Bdd) -> Bdd {
        feasible_cases(product, hull)
    }

    fn best(&self, scores: &Bdd) -> (Bdd, Payoffs) {
        self.best_score(scores)
    }

    fn first_points(&self, product: &Product, score: &Bdd) -> Bdd {
        product.first_points(score)
    }

    fn pays_exactly(&self, player: ModuleId, payoff: Payoff) -> Bdd {
        self.pays_more(player, payoff - 1).minus(&self.pays_more(player, payoff))
    }
}

//! States what an equilibrium demands of a run as constraints for the emptiness check.

use srml_model::{ModuleId, Question};

use crate::concepts::nash::punishment::Nash;
use crate::emptiness::product::{Constraint, Product};
use crate::encoding::layout::MonitorId;
use crate::encoding::relation::Part;

/// What a run must do for one player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    /// The player's goal holds. This needs no punishment.
    Wins,
    /// Every step is secure for the player, whether or not its goal holds.
    Secure,
    /// `Wins` if the player's `wins` bit is set, and `Secure` otherwise. The bit is frozen, so one
    /// fixpoint covers every set of winners.
    Content,
    /// As `Content`, and the goal also fails if the bit is clear.
    ContentExactly,
}

/// Accepts the runs that meet the question's requirement and the demands.
pub(crate) fn product<'a>(
    nash: Nash<'a>,
    question: Question,
    demands: impl IntoIterator<Item = (ModuleId, Demand)>,
) -> Product<'a> {
    let symbolic = nash.symbolic;
    let players = demands.into_iter().map(|(player, demand)| constraint(nash, player, demand));
    let requirement = symbolic.requirement(question).map(|it| Constraint::holds(symbolic, it));
    Product::new(symbolic, players.chain(requirement))
}

/// As [`product`], with one demand for all players.
pub(crate) fn product_for_all(nash: Nash<'_>, question: Question, demand: Demand) -> Product<'_> {
    product(nash, question, nash.symbolic.game.players().map(|it| (it, demand)))
}

fn constraint(nash: Nash, player: ModuleId, demand: Demand) -> Constraint {
    let (symbolic, goal) = (nash.symbolic, MonitorId::of_goal(player));
    let tracking = Constraint::tracking(goal);
    match demand {
        Demand::Wins => Constraint::holds(symbolic, goal),
        Demand::Secure => match secure_steps(nash, player) {
            Some(secure) => Constraint { steps: Some(secure.clone()), ..tracking },
            // Empty bounds end the search before it takes a step.
            None => Constraint { within: Some(symbolic.manager.constant(false)), ..tracking },
        },
        Demand::Content | Demand::ContentExactly => {
            let bit = symbolic.layout.wins_bit(player);
            let wins = symbolic.layout.is_set(bit);
            let constraint = match secure_steps(nash, player) {
                Some(secure) => Constraint {
                    steps: Some(Part::new(&wins | &secure.bdd)),
                    fails_if: (demand == Demand::ContentExactly).then(|| !&wins),
                    holds_if: Some(wins),
                    ..tracking
                },
                // The player cannot be content as a loser, so it must win.
                None => Constraint { within: Some(wins), ..Constraint::holds(symbolic, goal) },
            };
            Constraint { case_bit: Some(bit), ..constraint }
        }
    }
}

/// The steps that are secure for a player, or `None` if no run even starts with one.
fn secure_steps(nash: Nash<'_>, player: ModuleId) -> Option<&Part> {
    let punishment = nash.punishment(player);
    punishment.region().holds(&nash.symbolic.layout.origin()).then_some(&punishment.secure)
}

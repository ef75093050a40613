//! Turns each player's *role* in an equilibrium into a constraint for the emptiness check.

use itertools::Itertools;
use srml_model::{ModuleId, Requirement};

use crate::concepts::nash::punishment::Nash;
use crate::emptiness::cases::feasible_cases;
use crate::emptiness::constraint::{Constraint, RunConstraints};
use crate::emptiness::hull::hull;
use crate::emptiness::product::Product;
use crate::encoding::monitors::MonitorId;
use crate::encoding::relation::Part;
use crate::encoding::symbolic::SymbolicGame;

/// What a run must do for one player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The player's goal holds. This needs no punishment.
    Wins,
    /// Every step is secure for the player, whether or not its goal holds.
    Secure,
    /// `Wins` if the player's `wins` bit is set, and `Secure` otherwise. The bit is frozen, so one
    /// fixpoint covers every set of winners.
    WinsOrSecure,
    /// As `WinsOrSecure`, and the goal also fails if the bit is clear.
    WinsOrLosesSecurely,
}

/// Accepts the runs that meet the question's requirement and give these players their roles.
pub(crate) fn product<'a>(
    nash: Nash<'a>,
    requirement: Requirement,
    roles: impl IntoIterator<Item = (ModuleId, Role)>,
) -> Product<'a> {
    let symbolic = nash.symbolic;
    let players = roles.into_iter().map(|(player, role)| constraint(nash, player, role));
    let constraints = RunConstraints::from(players).answering(symbolic, requirement);
    Product::new(symbolic, constraints.without_scores(symbolic))
}

/// As [`product`], with one role for all players.
pub(crate) fn product_for_all(nash: Nash<'_>, requirement: Requirement, role: Role) -> Product<'_> {
    product(nash, requirement, nash.symbolic.game.players().map(|it| (it, role)))
}

/// The players who are in every conflict. A player is if some run meets the requirement, and no other
/// player can gain by leaving that run. A frozen bit for each player excuses it from its role, so one
/// fixpoint asks this about all of them.
pub(crate) fn indispensable(
    nash: Nash,
    requirement: Requirement,
    players: &[ModuleId],
) -> Vec<ModuleId> {
    let SymbolicGame { layout, manager, .. } = nash.symbolic;
    let bit = |player: ModuleId| layout.monitors[MonitorId::of_winning(player)].excused;
    let (mut none, mut one) = (manager.constant(true), manager.constant(false));
    for level in players.iter().map(|&it| bit(it)).sorted().rev() {
        one = layout.is_set(level).ite(&none, &one);
        none = none.minus(&layout.is_set(level));
    }
    let unless_excused = |&player: &ModuleId| {
        let (content, excused) =
            (constraint(nash, player, Role::WinsOrSecure), layout.is_set(bit(player)));
        Constraint {
            holds_if: content.holds_if.map(|it| it.minus(&excused)),
            steps: content.steps.map(|it| Part::new(it.bdd | &excused)),
            // An excused player counts as a winner, so that it makes one case and not two.
            within: Some(
                content
                    .within
                    .unwrap_or_else(|| !&excused | layout.is_set(layout.wins_bit(player))),
            ),
            case_bit: Some(bit(player)),
            ..content
        }
    };
    let mut constraints = players.iter().map(unless_excused).collect_vec();
    constraints[0].within = constraints[0].within.take().map(|it| it & one);
    let product = Product::new(
        nash.symbolic,
        RunConstraints::from(constraints).answering(nash.symbolic, requirement),
    );
    let cases = feasible_cases(&product, &hull(&product));
    players.iter().copied().filter(|&it| cases.intersects(&layout.is_set(bit(it)))).collect()
}

fn constraint(nash: Nash, player: ModuleId, role: Role) -> Constraint {
    let (symbolic, goal) = (nash.symbolic, MonitorId::of_winning(player));
    let tracking = Constraint::tracking(goal);
    match role {
        Role::Wins => Constraint::holds(symbolic, goal),
        Role::Secure => match secure_steps(nash, player) {
            Some(secure) => Constraint { steps: Some(secure), ..tracking },
            // Empty bounds end the search before it takes a step.
            None => Constraint { within: Some(symbolic.manager.constant(false)), ..tracking },
        },
        Role::WinsOrSecure | Role::WinsOrLosesSecurely => {
            let bit = symbolic.layout.wins_bit(player);
            let wins = symbolic.layout.is_set(bit);
            let constraint = match secure_steps(nash, player) {
                Some(secure) => Constraint {
                    steps: Some(Part::new(&wins | &secure.bdd)),
                    fails_if: (role == Role::WinsOrLosesSecurely).then(|| !&wins),
                    holds_if: Some(wins),
                    ..tracking
                },
                // No run is secure for the player, so it must win.
                None => Constraint { within: Some(wins), ..Constraint::holds(symbolic, goal) },
            };
            Constraint { case_bit: Some(bit), ..constraint }
        }
    }
}

/// The steps that are secure for a player, or `None` if no run even starts with one.
fn secure_steps(nash: Nash, player: ModuleId) -> Option<Part> {
    let punishment = nash.defeat(player);
    punishment.region().holds(&nash.symbolic.layout.origin()).then(|| punishment.secure.clone())
}

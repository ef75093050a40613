//! Who could gain by deviating, and a run on which a coalition does.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, Payoffs, Run};

use crate::emptiness::cases::feasible_from;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::hull::hull;
use crate::emptiness::lasso::run_towards;
use crate::emptiness::product::Product;
use crate::encoding::layout::Layout;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::players_of;

/// Players who might deviate, each with its *threshold*: the payoff that it has to beat.
pub(crate) type Thresholds = Vec<(ModuleId, Payoff)>;

/// Those of `players` who do not win with these payoffs, each with its payoff as its threshold.
pub(crate) fn losers_among(
    symbolic: &SymbolicGame,
    players: &[ModuleId],
    payoffs: &Payoffs,
) -> Thresholds {
    let (game, thresholds) = (symbolic.game, players.iter().map(|&it| (it, payoffs[it])));
    thresholds
        .filter(|&(player, threshold)| {
            game.has_measure(player) || threshold < game.best_payoff(player)
        })
        .collect()
}

/// As [`losers_among`], but it also has each winner who could get less on another run. Its threshold
/// is then just below its best payoff.
pub(crate) fn possible_losers(
    symbolic: &SymbolicGame,
    players: &[ModuleId],
    payoffs: &Payoffs,
) -> Thresholds {
    let thresholds =
        players.iter().map(|&it| (it, payoffs[it].min(symbolic.game.best_payoff(it) - 1)));
    thresholds
        .filter(|&(player, threshold)| threshold >= symbolic.game.worst_payoff(player))
        .collect()
}

/// The scores that give no member of some coalition more than its threshold. `able` has the
/// coalitions whose members can all beat their thresholds, and `pays_more` the scores in which a
/// player does.
pub(crate) fn blocked_scores(
    layout: &Layout,
    able: Bdd,
    thresholds: &Thresholds,
    pays_more: impl Fn(ModuleId, Payoff) -> Bdd,
) -> Bdd {
    thresholds.iter().fold(able, |set, &(player, threshold)| {
        let is_eligible = !(layout.is_member(player) & pays_more(player, threshold));
        set.and_exists(&is_eligible, &layout.manager.variable_set([layout.players[player].member]))
    })
}

/// A coalition with no smaller one inside it, and a run on which each member beats its threshold.
/// The run stays `within` a set, and starts with a point of `from`, or else with `init`. Both sets
/// may read the bits of membership.
pub(crate) fn gainful_run(
    symbolic: &SymbolicGame,
    thresholds: &Thresholds,
    within: Bdd,
    from: Option<Bdd>,
) -> Option<(Vec<ModuleId>, Run)> {
    let layout = &symbolic.layout;
    let players = players_of(thresholds);
    let gains = thresholds.iter().map(|&(player, threshold)| {
        symbolic.pays_more(player, threshold) | !layout.is_member(player)
    });
    let constraints = RunConstraints {
        scored: players.clone(),
        case_bits: players.iter().map(|&it| layout.players[it].member).collect(),
        within: gains.chain([within]).collect(),
        ..RunConstraints::default()
    };
    let product = Product::new(symbolic, constraints.without_scores(symbolic));
    let from = from.unwrap_or_else(|| product.all_first_points());
    let hull = hull(&product);
    let feasible = feasible_from(&product, &from, &hull).non_empty()?;
    let members = layout.least_coalition(&feasible, &players);
    let run = run_towards(&product, from & layout.coalition(&players, &members) & feasible, &hull);
    Some((members, run.expect("this coalition is feasible")))
}

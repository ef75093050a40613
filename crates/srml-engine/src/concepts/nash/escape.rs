//! Where one player can leave a run and gain.

use srml_model::{Deviation, ModuleId, Ordinal, Trace};

use crate::concepts::gain::gainful_run;
use crate::concepts::monitored_run::{self, MonitoredRun};
use crate::concepts::nash::punishment::{Nash, Punishment, Threshold};
use crate::concepts::replay::checked_deviation;
use crate::emptiness::constraint::Constraint;
use crate::emptiness::lasso::run_from;
use crate::emptiness::product::Product;
use crate::encoding::layout::Point;
use crate::encoding::monitors::MonitorId;
use crate::encoding::symbolic::SymbolicGame;

pub(crate) fn cannot_gain(nash: Nash, trace: &Trace, player: ModuleId) -> bool {
    escape(nash, trace, player).is_none()
}

/// A run on which the player leaves this one where it cannot be punished, and gains.
pub(crate) fn deviation(nash: Nash, trace: &Trace, player: ModuleId) -> Option<Deviation> {
    let (symbolic, threshold) = (nash.symbolic, trace.payoffs[player]);
    let (step, point) = escape(nash, trace, player)?;
    let punishment = nash.punishment(player, Threshold::Payoff(threshold));
    let (from, is_free) = (punishment.game.graph.only(symbolic, &point), !punishment.region());
    let rest = if symbolic.monitors.has_one_goal(player) {
        let wins = Constraint::holds(symbolic, MonitorId::of_winning(player));
        run_from(&Product::new(symbolic, [Constraint { within: Some(is_free), ..wins }]), from)
    } else {
        let within = is_free & symbolic.layout.is_member(player);
        gainful_run(symbolic, &vec![(player, threshold)], within, Some(from)).map(|(_, run)| run)
    };
    let rest = rest.expect("the player gains from outside its punishment region");
    Some(checked_deviation(symbolic.game, &trace.run, vec![player], step, rest))
}

/// A step at which a player can leave the run unpunished, and the point that it then reaches.
fn escape(nash: Nash, trace: &Trace, player: ModuleId) -> Option<(usize, Point)> {
    if trace.winners.contains(&player) {
        return None;
    }
    let punishment = nash.punishment(player, Threshold::Payoff(trace.payoffs[player]));
    let monitored = MonitoredRun::new(nash.symbolic, &trace.run, &[player]);
    monitored.most_instructive_step(|step| escape_at(nash.symbolic, &punishment, &monitored, step))
}

/// The player's first few moves are tried on explicit states, and any others all at once.
fn escape_at(
    symbolic: &SymbolicGame,
    punishment: &Punishment,
    monitored: &MonitoredRun,
    step: usize,
) -> Option<Point> {
    let SymbolicGame { game, manager, tuning, .. } = symbolic;
    manager.stop_if_asked();
    let (player, from, chosen) =
        (punishment.game.player, monitored.run.before(step), monitored.run.at(step));
    let escape_by = |values: &[Ordinal]| {
        let state = Some(game.deviate(from, chosen, player, values)).filter(|it| it != chosen)?;
        Some(monitored_run::point(symbolic, &state, &monitored.latches[step]))
            .filter(|it| !punishment.region().holds(it))
    };
    let mut moves = game.moves(player, from);
    let listed = moves.by_ref().take(tuning.listed_moves).find_map(|it| escape_by(&it.values));
    if listed.is_some() || moves.next().is_none() {
        return listed;
    }
    let changed = punishment.escape(symbolic, monitored.point_before(step), chosen)?;
    Some(escape_by(game.modules[player].values(&changed)).expect("this move leaves the region"))
}

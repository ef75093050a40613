//! Explains why a player who does not win a witness puts up with it.
//!
//! The players who hold it back are found by games in which everyone else takes its side. So they
//! suffice whatever the rest do, and more of them never do worse, which is what halving needs.

use std::collections::BTreeSet;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Game, ModuleId, Payoff, Restraint, Trace, VarId};

use crate::concepts::monitored_run::MonitoredRun;
use crate::emptiness::cases::has_run;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::product::Product;
use crate::encoding::symbolic::SymbolicGame;
use crate::explain::quickxplain::minimal_addition;
use crate::games::graph::{GameGraph, some_move_of};
use crate::games::punishment::PunishmentGame;
use crate::games::zielonka::Objective;

/// Whether some run of the model pays a player more than this. The game must have payoffs.
pub(crate) fn can_get_more(symbolic: &SymbolicGame, player: ModuleId, payoff: Payoff) -> bool {
    let within = vec![symbolic.pays_more(player, payoff)];
    let constraints = RunConstraints { scored: vec![player], within, ..RunConstraints::default() };
    has_run(&Product::new(symbolic, constraints.without_scores(symbolic)))
}

/// In the core: who can keep a loser of an equilibrium from more, whatever it does. Some run of the
/// model must pay it more.
pub(crate) fn opponents(symbolic: &SymbolicGame, witness: &Trace, loser: ModuleId) -> Restraint {
    let _span = tracing::info_span!("restraint").entered();
    let punishment_game = PunishmentGame::new(symbolic, loser);
    let others = symbolic.game.players().filter(|&it| it != loser).collect_vec();
    let gains = punishment_game.gaining(symbolic, witness.payoffs[loser], true);
    let suffice = |opponents: &[ModuleId]| {
        let answering = opponents.iter().copied();
        !region(symbolic, &punishment_game.graph, answering, &gains)
            .holds(&symbolic.layout.origin())
    };
    Restraint::OpposedBy(minimal_addition(&[], &others, &suffice))
}

/// Who can punish a loser of an equilibrium for leaving it. Some run of the model must pay it more.
pub(crate) fn punishers(symbolic: &SymbolicGame, witness: &Trace, loser: ModuleId) -> Restraint {
    let _span = tracing::info_span!("restraint").entered();
    let (game, punishment_game) = (symbolic.game, PunishmentGame::new(symbolic, loser));
    let others = game.players().filter(|&it| it != loser).collect_vec();
    let monitored = MonitoredRun::new(symbolic, &witness.run, &[loser]);
    let gains_nothing = punishment_game.gaining(symbolic, witness.payoffs[loser], false);
    let suffice = |punishers: &[ModuleId]| {
        let answering = game.players().filter(|it| !punishers.contains(it));
        let punished = region(symbolic, &punishment_game.graph, answering, &gains_nothing);
        let escapes = punishment_game.graph.leaving(symbolic, &punished);
        (0..monitored.latches.len()).all(|step| {
            let (point, chosen) = (monitored.point_before(step), witness.run.at(step));
            punishment_game.lone_change(symbolic, point, &escapes, chosen).is_none()
        })
    };
    if suffice(&[]) {
        return Restraint::NoUsefulDeviation;
    }
    // Among many players, those whose variables the loser's payoff reads usually suffice, and are few.
    let read = variables_read_by(game, loser);
    let is_read = |it: &ModuleId| game.modules[*it].variables.iter().any(|var| read.contains(&var));
    let close = others.iter().copied().filter(is_read).collect_vec();
    let are_enough = !close.is_empty() && 4 * close.len() <= others.len() && suffice(&close);
    Restraint::PunishedBy(minimal_addition(
        &[],
        if are_enough { &close } else { &others },
        &suffice,
    ))
}

fn variables_read_by(game: &Game, player: ModuleId) -> BTreeSet<VarId> {
    let of_measure = game.modules[player].measure.iter().flat_map(|it| it.term.variables());
    game.goals_of(player).flat_map(|it| it.formula.variables()).chain(of_measure).collect()
}

/// Where the players who commit first meet their objective, however these players answer.
fn region(
    symbolic: &SymbolicGame,
    graph: &GameGraph,
    answering: impl Iterator<Item = ModuleId>,
    objective: &Objective,
) -> Bdd {
    let some_answer = some_move_of(symbolic, answering);
    let some_joint_move = some_move_of(symbolic, symbolic.game.players());
    let can_force =
        |set: &Bdd| some_joint_move.apply(!some_answer.apply(graph.leaving(symbolic, set)));
    graph.solve(symbolic, &graph.region, objective, can_force).won.clone()
}

//! The game of a coalition that commits to each of its moves before the other players answer. What it
//! can win here, it can make sure of whatever the others do. This decides `srml force` and blocking in
//! the core.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, PropertyId};

use crate::encoding::monitors::{MonitorId, Statement};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::{ConditionBuilder, players_of};
use crate::games::graph::{GameGraph, objective_of, some_move_alone, some_move_of};
use crate::games::zielonka::Objective;

/// Who is in the coalition.
#[derive(Clone, Copy)]
enum Members<'a> {
    Exactly(&'a [ModuleId]),
    /// Those of these players whose frozen bits say so. One game then tries every coalition.
    Among(&'a [ModuleId]),
}

fn winning_region(
    symbolic: &SymbolicGame,
    graph: &GameGraph,
    part: &Bdd,
    members: Members,
    objective: &Objective,
) -> Bdd {
    let (Members::Exactly(players) | Members::Among(players)) = members;
    let some_answer =
        some_move_of(symbolic, symbolic.game.players().filter(|it| !players.contains(it)));
    let can_force = |set: &Bdd| {
        let mut spoiled = some_answer.apply(graph.leaving(symbolic, set));
        if let Members::Among(players) = members {
            for &player in players {
                let as_outsider = some_move_alone(symbolic, player, &spoiled);
                spoiled = symbolic.layout.is_member(player).ite(&spoiled, &as_outsider);
            }
        }
        players.iter().fold(!spoiled, |set, &player| some_move_alone(symbolic, player, &set))
    };
    graph.solve(symbolic, part, objective, can_force).won.clone()
}

fn forces(
    symbolic: &SymbolicGame,
    graph: &GameGraph,
    players: &[ModuleId],
    objective: &Objective,
) -> bool {
    let won = winning_region(symbolic, graph, &graph.region, Members::Exactly(players), objective);
    won.holds(&symbolic.layout.origin())
}

/// The points and coalitions from which the members can each force more than their thresholds. A
/// coalition has at least one of these players, and at most `most`.
pub(crate) fn where_all_gain(
    symbolic: &SymbolicGame,
    thresholds: &[(ModuleId, Payoff)],
    most: usize,
) -> Bdd {
    let _span = tracing::info_span!("coalition_game", players = thresholds.len()).entered();
    let players = players_of(thresholds);
    let graph = GameGraph::new(symbolic, &players, &[]);
    let conditions = ConditionBuilder { symbolic, region: &graph.region };
    let part = symbolic.layout.coalitions(&players, 1..=most) & &graph.region;
    winning_region(
        symbolic,
        &graph,
        &part,
        Members::Among(&players),
        &conditions.objective(conditions.members_gain(thresholds), true),
    )
}

/// Whether a player has a strategy that wins against all strategies of the others.
pub(crate) fn wins_alone(symbolic: &SymbolicGame, player: ModuleId) -> bool {
    let goal = MonitorId::of_winning(player);
    forces(
        symbolic,
        &GameGraph::new(symbolic, &[], &[goal]),
        &[player],
        &objective_of(symbolic, goal, true),
    )
}

/// The most that a player can make sure of.
pub(crate) fn guarantee(symbolic: &SymbolicGame, player: ModuleId) -> Payoff {
    let graph = GameGraph::new(symbolic, &[player], &[]);
    let conditions = ConditionBuilder { symbolic, region: &graph.region };
    let (mut sure, mut most) =
        (symbolic.game.worst_payoff(player), symbolic.game.best_payoff(player));
    while sure < most {
        let middle = sure + (most - sure) / 2;
        match forces(
            symbolic,
            &graph,
            &[player],
            &conditions.objective(conditions.more(player, middle.into()), true),
        ) {
            true => sure = middle + 1,
            false => most = middle,
        }
    }
    sure
}

/// Whether some players can make a property hold. Its monitors must be deterministic.
pub(crate) fn can_force(
    symbolic: &SymbolicGame,
    players: &[ModuleId],
    property: PropertyId,
) -> bool {
    let game = PropertyGame::new(symbolic, property);
    forces(symbolic, &game.graph, players, &game.objective(true))
}

/// The graph on which a property is decided. Its monitors must be deterministic.
pub(crate) struct PropertyGame<'a> {
    symbolic: &'a SymbolicGame<'a>,
    statement: &'a Statement,
    pub(crate) graph: GameGraph,
}

impl<'a> PropertyGame<'a> {
    pub(crate) fn new(symbolic: &'a SymbolicGame<'a>, property: PropertyId) -> Self {
        let statement = &symbolic.monitors.properties[property];
        let (mut paid, mut monitors, mut pending) = (Vec::new(), Vec::new(), vec![statement]);
        while let Some(part) = pending.pop() {
            match part {
                Statement::Holds(id) => monitors.push(*id),
                Statement::Pays(test) => paid.push(test.earnings.player),
                Statement::Compares(it) => paid.extend(it.players.iter().map(|it| it.player)),
                Statement::Not(inner) => pending.push(inner),
                Statement::Chain(_, operands) => pending.extend(operands),
            }
        }
        PropertyGame { symbolic, statement, graph: GameGraph::new(symbolic, &paid, &monitors) }
    }

    /// The objective that the property has this value.
    pub(crate) fn objective(&self, value: bool) -> Objective {
        let conditions = ConditionBuilder { symbolic: self.symbolic, region: &self.graph.region };
        match self.statement {
            &Statement::Holds(id) => objective_of(self.symbolic, id, value),
            Statement::Pays(_)
            | Statement::Compares(_)
            | Statement::Not(_)
            | Statement::Chain(..) => {
                conditions.objective(conditions.stating(self.statement, true), value)
            }
        }
    }
}

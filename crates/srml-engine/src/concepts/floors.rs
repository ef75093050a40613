//! A player's *floor* at a point is the least that the others can hold it to from there. Under `nash`
//! they may use any strategies for that, and under `spe` only those of a subgame-perfect equilibrium.
//!
//! Its *temptation* in a step is the highest floor that it can reach by changing its own move. The step is
//! secure for it if its payoff is at least that. Under both concepts, a run belongs to an equilibrium
//! exactly when every step is secure for every player.

use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{IndexVec, ModuleId, Number, Ordinal, Relation, State, Trace};

use crate::circuit::word::{Arithmetic, Word};
use crate::concepts::monitored_run::MonitoredRun;
use crate::emptiness::constraint::RunConstraints;
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::graph::move_levels;
use crate::games::stage::Stage;

/// A payoff for each module.
pub(crate) type Words = IndexVec<ModuleId, Word<Bdd>>;

pub(crate) struct StageFloors {
    pub(crate) stage: Rc<Stage>,
    /// The floors after each joint move.
    pub(crate) next: Words,
    pub(crate) temptations: Words,
}

impl StageFloors {
    pub(crate) fn new(stage: Rc<Stage>, next: Words) -> StageFloors {
        let temptations = next.iter_enumerated().map(|(it, word)| stage.best_answer(it, word));
        StageFloors { temptations: temptations.collect(), stage, next }
    }

    /// The points, joint moves and scores for which the step is secure for a player.
    pub(crate) fn secure_for(&self, symbolic: &SymbolicGame, player: ModuleId) -> Bdd {
        let payoff = symbolic.scored_payoff(player);
        symbolic.manager.compare(&self.temptations[player], Relation::AtMost, &payoff)
    }
}

/// The floors in all of a game.
pub(crate) struct Floors {
    pub(crate) stages: Vec<StageFloors>,
    /// For each stage, the points of it and of all earlier stages at which the game has not ended.
    up_to_stage: Vec<Bdd>,
}

/// A player's move at one step, and the floor that the player reaches by it.
pub(crate) struct BestMove {
    pub(crate) values: Vec<Ordinal>,
    pub(crate) floor: Number,
}

/// Whether a search for a player's best move also considers the move that it is meant to make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Among {
    AllMoves,
    Deviations,
}

impl Floors {
    pub(crate) fn new(stages: Vec<StageFloors>, ends: &Bdd) -> Floors {
        let mut up_to_stage: Vec<Bdd> = Vec::new();
        for open in stages.iter().map(|it| it.stage.points.minus(ends)) {
            up_to_stage.push(up_to_stage.last().map_or(open.clone(), |earlier| earlier | open));
        }
        Floors { stages, up_to_stage }
    }

    /// The first stage that has a point, unless the game has ended there.
    pub(crate) fn stage_of(&self, point: &Point) -> Option<usize> {
        Some(self.up_to_stage.partition_point(|it| !it.holds(point)))
            .filter(|&it| it < self.stages.len())
    }

    /// The move that takes a player to its highest floor, if the others move as in `chosen`. It is as close
    /// to `chosen` as it can be. There is none if the game has ended, or no move is left to consider.
    pub(crate) fn best_move(
        &self,
        symbolic: &SymbolicGame,
        player: ModuleId,
        mut point: Point,
        chosen: &State,
        among: Among,
    ) -> Option<BestMove> {
        let SymbolicGame { game, layout, .. } = symbolic;
        let word = &self.stages[self.stage_of(&point)?].next[player];
        layout.set_next(&mut point, chosen);
        let others = move_levels(symbolic, game.players().filter(|&it| it != player));
        let fixed = symbolic.joint_graph().only(layout, &point) & layout.cube(&point, &others);
        let mut moves = symbolic.arena().moves[player].restrict(&fixed);
        if among == Among::Deviations {
            moves =
                moves.minus(&layout.cube(&point, &move_levels(symbolic, [player]))).non_empty()?;
        }
        let mut floor = word.low;
        for (place, digit) in word.digits.iter().enumerate().rev() {
            if let Some(better) = (digit.restrict(&fixed) & &moves).non_empty() {
                (moves, floor) = (better, floor + (1 << place));
            }
        }
        let values = game.modules[player].values(&layout.next_state_in(&moves, chosen)).to_vec();
        Some(BestMove { values, floor })
    }

    /// In a game that ends: the constraints that a run meets if none of these players ever has a move to a
    /// higher floor than the one that it makes. Then their floors never fall, so none of them can gain. This
    /// leaves out the runs that need a reward later on, but it needs no scores.
    pub(crate) fn runs_without_temptation(
        &self,
        symbolic: &SymbolicGame,
        players: &[ModuleId],
    ) -> RunConstraints {
        let (SymbolicGame { manager, .. }, graph) = (symbolic, symbolic.joint_graph());
        let (mut steps, mut open) = (Vec::new(), manager.constant(false));
        for StageFloors { stage, next, temptations } in &self.stages {
            let choosers = players.iter().filter(|&&it| stage.has_choice(it));
            let moves =
                choosers.map(|&it| manager.compare(&temptations[it], Relation::AtMost, &next[it]));
            steps.push(&stage.points & manager.all(moves));
            open |= &stage.points;
        }
        RunConstraints {
            scored: symbolic.game.players().collect(),
            steps: vec![(manager.any(steps) | !open).simplified(&graph.points)],
            reads_payoffs_at_the_end: true,
            ..RunConstraints::default()
        }
    }

    /// Each step of a run at which one of these players can leave it for a floor above its payoff, with
    /// that player and its move. The earliest step comes first.
    pub(crate) fn gainful_moves<'a>(
        &'a self,
        symbolic: &'a SymbolicGame,
        trace: &'a Trace,
        players: &'a [ModuleId],
    ) -> impl Iterator<Item = (usize, ModuleId, Vec<Ordinal>)> + 'a {
        let monitored =
            MonitoredRun::new(symbolic, &trace.run, &symbolic.game.players().collect_vec());
        (0..monitored.latches.len()).flat_map(move |step| {
            let (mut point, chosen) = (monitored.point_before(step), trace.run.at(step));
            symbolic.layout.set_next(&mut point, chosen);
            let stage = self.stage_of(&point).map(|it| &self.stages[it]);
            players.iter().filter_map(move |&player| {
                let payoff = Number::from(trace.payoffs[player]);
                if value_at(&stage?.temptations[player], &point) <= payoff {
                    return None;
                }
                let best =
                    self.best_move(symbolic, player, point.clone(), chosen, Among::Deviations)?;
                (best.floor > payoff).then_some((step, player, best.values))
            })
        })
    }
}

pub(crate) fn value_at(word: &Word<Bdd>, point: &Point) -> Number {
    word.low + word.digits.iter().rfold(0, |higher, it| 2 * higher + Number::from(it.holds(point)))
}

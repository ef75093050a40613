//! Backward induction, for Nash and subgame-perfect equilibria of a game that ends.
//!
//! Layer by layer from the last, each player gets a floor at every point, and a *ceiling*, which no
//! equilibrium from there exceeds. A joint move is *plausible* if nobody's temptation is above the ceiling
//! that the move leads to. Every secure move is plausible, and all this is done with numbers.
//!
//! Where players are indifferent, a point can have several equilibria, and which moves are secure depends
//! on how the game goes on. That needs the set of the equilibria's scores at each point, which costs far
//! more. So those sets are found only where they are asked for, and only along plausible moves.

use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{IndexVec, ModuleId, Relation};

use crate::circuit::word::{Arithmetic, Word};
use crate::concepts::floors::{Floors, StageFloors, Words};
use crate::concepts::layer_scores::{LayerScores, Plausible};
use crate::encoding::ending::Ending;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::stage::{Extreme, Pruner, Stage, extreme};

/// How the others may answer a deviation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Threats {
    /// With any strategies, as in a Nash equilibrium.
    Any,
    /// Only with an equilibrium of the subgame.
    Credible,
}

pub(crate) struct Induction {
    pub(crate) floors: Floors,
    pub(crate) scores: LayerScores,
}

/// One player's floor and ceiling at the points of one layer.
struct Bounds {
    floor: Word<Bdd>,
    ceiling: Word<Bdd>,
    pruners: [Pruner; 2],
}

impl Induction {
    /// Only the `deviators` may deviate, and only their scores are tracked. With credible threats this fails
    /// if some subgame has no equilibrium. The error has points at which such a subgame starts, and all of
    /// whose own subgames have one.
    pub(crate) fn new(
        symbolic: &SymbolicGame,
        ending: &Ending,
        stages: &[Rc<Stage>],
        deviators: &[ModuleId],
        threats: Threats,
    ) -> Result<Induction, Bdd> {
        let _span = tracing::info_span!("induction").entered();
        let at_the_ends = |(module, payoff): (ModuleId, &Word<Bdd>)| {
            let payoff = if deviators.contains(&module) {
                payoff.clone()
            } else {
                Word::constant(payoff.low)
            };
            Bounds { floor: payoff.clone(), ceiling: payoff, pruners: Default::default() }
        };
        let mut bounds = ending.payoffs.iter_enumerated().map(at_the_ends).collect();
        let (mut floors, mut scores) = (Vec::new(), LayerScores::new(deviators, stages.len()));
        for (layer, stage) in stages.iter().enumerate().rev() {
            let (found, plausible) = step_back(symbolic, stage, deviators, threats, &mut bounds);
            let (moves, doubts) = (plausible.moves.clone(), plausible.doubts.clone());
            scores.add_layer(symbolic, layer, plausible);
            floors.push(found);
            if threats == Threats::Any {
                continue;
            }
            // Where no plausible move is in doubt, all of them are secure, so the bounds are exact already.
            let mut unsolvable = stage.points.minus(&stage.some_joint_move(moves));
            if !doubts.is_false() {
                let found = scores.at(symbolic, ending, layer, &doubts);
                unsolvable |= doubts
                    .minus(&found.exists(&symbolic.manager.variable_set(symbolic.score_bits())));
                deviators.iter().for_each(|&it| bounds[it].correct(symbolic, it, &doubts, &found));
            }
            if !unsolvable.is_false() {
                return Err(unsolvable);
            }
        }
        floors.reverse();
        Ok(Induction { floors: Floors::new(floors, &ending.ends), scores })
    }
}

/// Takes the bounds from the next layer to the points of this stage.
fn step_back(
    symbolic: &SymbolicGame,
    stage: &Rc<Stage>,
    deviators: &[ModuleId],
    threats: Threats,
    bounds: &mut IndexVec<ModuleId, Bounds>,
) -> (StageFloors, Plausible) {
    let manager = &symbolic.manager;
    let floors = StageFloors::new(
        stage.clone(),
        bounds.iter().map(|it| stage.after_the_round(&it.floor)).collect(),
    );
    let ceilings: Words = bounds.iter().map(|it| stage.after_the_round(&it.ceiling)).collect();
    let choosers = deviators.iter().copied().filter(|&it| stage.has_choice(it)).collect_vec();
    let is_within = |player, bounds: &Words| {
        manager.compare(&floors.temptations[player], Relation::AtMost, &bounds[player])
    };
    let moves =
        manager.all(choosers.iter().map(|&it| is_within(it, &ceilings))).simplified(&stage.points);
    let (mut doubtful, mut doubts) = (Vec::new(), manager.constant(false));
    for player in choosers.into_iter().filter(|&it| ceilings[it].digits != floors.next[it].digits) {
        let in_doubt = stage.some_joint_move(moves.minus(&is_within(player, &floors.next)));
        if let Some(points) = (in_doubt & &stage.points).non_empty() {
            doubtful.push((player, floors.temptations[player].clone()));
            doubts |= points;
        }
    }
    for &player in deviators {
        let floor = match threats {
            Threats::Any => stage.over_joint_moves(
                &floors.temptations[player],
                manager.constant(true),
                Extreme::Least,
            ),
            Threats::Credible => {
                stage.over_joint_moves(&floors.next[player], moves.clone(), Extreme::Least)
            }
        };
        bounds[player].set(
            stage,
            floor,
            stage.over_joint_moves(&ceilings[player], moves.clone(), Extreme::Greatest),
        );
    }
    (floors, Plausible { stage: stage.clone(), moves, doubtful, doubts })
}

impl Bounds {
    fn set(&mut self, stage: &Stage, floor: Word<Bdd>, ceiling: Word<Bdd>) {
        self.floor = self.pruners[0].pruned(stage, floor);
        // If they are the same diagrams, all later work on them is shared.
        self.ceiling = match stage.agree(&self.floor, &ceiling) {
            true => self.floor.clone(),
            false => self.pruners[1].pruned(stage, ceiling),
        };
    }

    /// Makes a player's bounds exact at some points, given the scores of the equilibria there.
    fn correct(&mut self, symbolic: &SymbolicGame, player: ModuleId, points: &Bdd, scores: &Bdd) {
        let own = symbolic.weights(player).into_iter().map(|it| it.0).collect_vec();
        let others = symbolic.score_bits().into_iter().filter(|it| !own.contains(it));
        let scores = scores.exists(&symbolic.manager.variable_set(others));
        let (own, payoff) = (symbolic.manager.variable_set(own), symbolic.scored_payoff(player));
        for (word, which) in
            [(&mut self.floor, Extreme::Least), (&mut self.ceiling, Extreme::Greatest)]
        {
            let exact = extreme(&payoff, scores.clone(), which, |it| it.exists(&own));
            for (digit, exact) in word.digits.iter_mut().zip(exact.digits) {
                // A bound that was right already keeps its smaller diagram.
                if !points.is_subset(&digit.iff(&exact)) {
                    *digit = points.ite(&exact, digit);
                }
            }
        }
    }
}

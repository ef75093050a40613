//! The scores of the equilibria from the points of a game that ends. They are found on demand: forwards
//! along the plausible moves to the ends, and then backwards again with the scores.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Relation};

use crate::circuit::word::{Arithmetic, Word};
use crate::emptiness::constraint::RunConstraints;
use crate::encoding::ending::Ending;
use crate::encoding::relation::closure;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::stage::Stage;

/// The plausible moves of one layer. Every move that starts an equilibrium is among them.
pub(crate) struct Plausible {
    pub(crate) stage: Rc<Stage>,
    pub(crate) moves: Bdd,
    /// The players for whom some of them are secure only if the game goes on well enough, each with its
    /// temptation.
    pub(crate) doubtful: Vec<(ModuleId, Word<Bdd>)>,
    /// The points that have such a move.
    pub(crate) doubts: Bdd,
}

struct Layer {
    plausible: Plausible,
    /// The points that the next two fields cover.
    known: Bdd,
    /// The points, each with the scores of its equilibria.
    scores: Bdd,
    /// Likewise, with the first joint moves of those equilibria.
    moves: Bdd,
}

pub(crate) struct LayerScores {
    /// The players whose scores are tracked.
    players: Vec<ModuleId>,
    /// They are filled in from the last.
    layers: RefCell<Vec<Option<Layer>>>,
}

fn filled(layer: &mut Option<Layer>) -> &mut Layer {
    layer.as_mut().expect("backward induction has come this far")
}

impl LayerScores {
    pub(crate) fn new(players: &[ModuleId], count: usize) -> LayerScores {
        LayerScores {
            players: players.to_vec(),
            layers: RefCell::new((0..count).map(|_| None).collect()),
        }
    }

    pub(crate) fn add_layer(
        &mut self,
        symbolic: &SymbolicGame,
        number: usize,
        plausible: Plausible,
    ) {
        let nothing = symbolic.manager.constant(false);
        let layer =
            Layer { plausible, known: nothing.clone(), scores: nothing.clone(), moves: nothing };
        self.layers.get_mut()[number] = Some(layer);
    }

    /// Some points of a layer, each with the scores of its equilibria.
    pub(crate) fn at(
        &self,
        symbolic: &SymbolicGame,
        ending: &Ending,
        first: usize,
        points: &Bdd,
    ) -> Bdd {
        let (mut layers, mut ahead, mut unknown) =
            (self.layers.borrow_mut(), points.clone(), Vec::new());
        for Layer { plausible, known, .. } in layers[first..].iter_mut().map(filled) {
            let Some(points) = ahead.minus(known).non_empty() else { break };
            let moves = plausible.stage.legal(&points & &plausible.moves);
            ahead = symbolic.joint_graph().successors(&symbolic.layout, &moves);
            unknown.push((points, moves));
        }
        for (offset, (points, moves)) in unknown.into_iter().enumerate().rev() {
            let later = layers.get_mut(first + offset + 1).map(|it| filled(it).scores.clone());
            let layer = filled(&mut layers[first + offset]);
            let moves = self.secure_moves(symbolic, ending, &layer.plausible, moves, later);
            layer.scores |= layer.plausible.stage.some_joint_move(moves.clone());
            layer.moves |= moves;
            layer.known |= points;
        }
        &filled(&mut layers[first]).scores & points
    }

    /// As [`LayerScores::at`], with the first joint moves of those equilibria.
    pub(crate) fn first_moves(
        &self,
        symbolic: &SymbolicGame,
        ending: &Ending,
        layer: usize,
        points: &Bdd,
    ) -> Bdd {
        self.at(symbolic, ending, layer, points)
            & &filled(&mut self.layers.borrow_mut()[layer]).moves
    }

    /// Those of some plausible moves that start an equilibrium, each with the scores of such equilibria.
    /// `later` has the scores in the next layer, unless all these moves end the game.
    fn secure_moves(
        &self,
        symbolic: &SymbolicGame,
        ending: &Ending,
        Plausible { stage, doubtful, .. }: &Plausible,
        mut moves: Bdd,
        later: Option<Bdd>,
    ) -> Bdd {
        match later {
            Some(scores) => moves &= stage.leading_into(&scores),
            None => {
                let bits = self.players.iter().flat_map(|&it| &ending.scores[it]);
                for (bit, ends) in bits.sorted_by_key(|it| it.0).rev() {
                    moves &= symbolic.layout.is_set(*bit).iff(&stage.leading_into(ends));
                }
            }
        }
        for (player, temptation) in doubtful {
            moves &= symbolic.manager.compare(
                temptation,
                Relation::AtMost,
                &symbolic.scored_payoff(*player),
            );
        }
        moves
    }

    /// The constraints that just the equilibria's runs meet. They make the tracked scores true.
    pub(crate) fn runs(&self, symbolic: &SymbolicGame, ending: &Ending) -> RunConstraints {
        let _span = tracing::info_span!("equilibrium_runs").entered();
        let (SymbolicGame { layout, manager, .. }, graph) = (symbolic, symbolic.joint_graph());
        let score_bits = manager.variable_set(symbolic.score_bits());
        let mut points = match ending.layers.is_empty() {
            false => self.at(symbolic, ending, 0, &graph.start),
            true => {
                let bits = self.players.iter().flat_map(|&it| &ending.scores[it]);
                manager.cube(bits.map(|(bit, ends)| (*bit, ends.holds(&layout.origin()))))
                    & &graph.start
            }
        };
        let (mut steps, mut region) = (manager.constant(false), graph.start.clone());
        let first_scores = points.clone();
        for layer in self.layers.borrow_mut().iter_mut().map(filled) {
            let moves = points & &layer.moves;
            points = graph.successors(layout, &moves);
            region |= points.exists(&score_bits);
            steps |= moves;
        }
        // Once the game has ended, every step is secure.
        let ends = closure(&region & &ending.ends, &ending.ends, |it| graph.successors(layout, it));
        RunConstraints {
            scored: symbolic.game.players().collect(),
            steps: vec![(steps | &ends) & (first_scores | !&graph.start)],
            reads_payoffs_at_the_end: true,
            region: Some(region | ends),
            ..RunConstraints::default()
        }
    }
}

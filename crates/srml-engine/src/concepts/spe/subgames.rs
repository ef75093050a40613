//! The subgame-perfect equilibria of one encoded game: their runs, their strategies, and if there are
//! none, a subgame that is to blame.

use std::cell::OnceCell;

use itertools::Itertools;
use srml_bdd::Bdd;
use srml_model::{Deviation, ModuleId, Ordinal, Phase, State, Trace};

use crate::concepts::floors::Floors;
use crate::concepts::induction::{Induction, Threats};
use crate::concepts::replay::checked_deviation;
use crate::concepts::search::Stability;
use crate::concepts::spe::negotiated::Negotiated;
use crate::concepts::strategies::{CrediblePunisher, Plan, Promise, Response, Strategies};
use crate::emptiness::constraint::RunConstraints;
use crate::encoding::layout::Point;
use crate::encoding::relation::closure;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::graph::legal_move;
use crate::games::stage::stages;

/// The equilibria of all subgames, or some points whose subgames have none. All questions share this.
#[derive(Default)]
pub(crate) struct SolvedSubgames(OnceCell<Result<Method, Bdd>>);

enum Method {
    Induction(Induction),
    Negotiation(Negotiated),
}

#[derive(Clone, Copy)]
pub(crate) struct SubgamePerfect<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) solved: &'a SolvedSubgames,
}

impl SubgamePerfect<'_> {
    fn solution(&self) -> &Result<Method, Bdd> {
        let symbolic = self.symbolic;
        self.solved.0.get_or_init(|| match symbolic.ending() {
            Some(ending) => {
                let _phase = symbolic.progress.during(Phase::Induction);
                let (stages, players) =
                    (stages(symbolic, ending), symbolic.game.players().collect_vec());
                Induction::new(symbolic, ending, &stages, &players, Threats::Credible)
                    .map(Method::Induction)
            }
            None => Negotiated::new(symbolic, symbolic.joint_graph().points.clone())
                .map(Method::Negotiation),
        })
    }

    /// There must be an equilibrium.
    fn method(&self) -> &Method {
        self.solution().as_ref().ok().expect("every subgame has an equilibrium")
    }

    /// There must be an equilibrium.
    pub(crate) fn floors(&self) -> &Floors {
        match self.method() {
            Method::Induction(induction) => &induction.floors,
            Method::Negotiation(negotiated) => &negotiated.floors,
        }
    }

    /// The run on which a player makes another move at one step, after which all play an equilibrium
    /// that holds it to its floor. That floor must be above its payoff.
    pub(crate) fn answered_credibly(
        &self,
        trace: &Trace,
        (step, player, values): (usize, ModuleId, Vec<Ordinal>),
    ) -> Option<Deviation> {
        let strategies = Strategies::new(self.symbolic, trace, Response::CrediblePunishment(self));
        let play = strategies.play(player, step, &[values]).ok()?;
        Some(checked_deviation(self.symbolic.game, &trace.run, vec![player], 0, play.trace.run))
    }

    /// A history after which there is no equilibrium, unless the game has one. It is the first that was found.
    pub(crate) fn unsolvable_subgame(&self) -> Option<Vec<State>> {
        let points = self.solution().as_ref().err()?;
        Some(self.symbolic.joint_graph().history_into(&self.symbolic.layout, points).0)
    }

    /// Likewise, but every subgame that cannot lead back to this one has an equilibrium.
    pub(crate) fn last_unsolvable_subgame(&self) -> Option<Vec<State>> {
        let (layout, graph) = (&self.symbolic.layout, self.symbolic.joint_graph());
        let mut unsolvable = self.solution().as_ref().err()?.clone();
        loop {
            let (history, point) = graph.history_into(layout, &unsolvable);
            // Backward induction has solved all later subgames before it fails.
            if self.symbolic.ending().is_some() {
                return Some(history);
            }
            let here = graph.only(layout, &point);
            let ahead = closure(here.clone(), &graph.points, |it| graph.successors(layout, it));
            let later = ahead.minus(&closure(here, &ahead, |it| graph.predecessors(layout, it)));
            let found = (&later & &unsolvable).non_empty();
            match found.or_else(|| Negotiated::new(self.symbolic, later.non_empty()?).err()) {
                Some(points) => unsolvable = points,
                None => return Some(history),
            }
        }
    }
}

impl Stability for SubgamePerfect<'_> {
    fn stable_runs(&self, _: &[ModuleId]) -> Option<RunConstraints> {
        let symbolic = self.symbolic;
        Some(match self.solution() {
            Ok(Method::Induction(induction)) => induction.scores.runs(symbolic, symbolic.ending()?),
            Ok(Method::Negotiation(negotiated)) => negotiated.runs(symbolic),
            Err(_) => RunConstraints {
                within: vec![symbolic.manager.constant(false)],
                ..RunConstraints::default()
            },
        })
    }

    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        self.floors().gainful_moves(self.symbolic, trace, deviators).next().is_none()
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        let mut moves = self.floors().gainful_moves(self.symbolic, trace, deviators);
        self.answered_credibly(trace, moves.next()?)
    }
}

impl CrediblePunisher for SubgamePerfect<'_> {
    fn promise(&self, deviator: ModuleId, point: Point, earlier: Option<&Plan>) -> Promise {
        let symbolic @ SymbolicGame { layout, .. } = self.symbolic;
        let (scores, promise) = match self.method() {
            Method::Negotiation(negotiated) => {
                negotiated.promise(symbolic, deviator, &point, earlier)
            }
            Method::Induction(induction) => {
                let Some((layer, ending)) =
                    induction.floors.stage_of(&point).zip(symbolic.ending())
                else {
                    return Promise::default();
                };
                let here = symbolic.joint_graph().only(layout, &point);
                let scores = induction.scores.at(symbolic, ending, layer, &here).restrict(&here);
                let least = symbolic.scored_payoff(deviator).digits.into_iter();
                let least =
                    least.rfold(scores, |set, it| set.minus(&it).non_empty().unwrap_or(set));
                (least, Promise::default())
            }
        };
        // Of the equilibria that punish the deviator, the one that pays most in all is the most natural.
        let mut best = layout.origin();
        layout.pull_in(&symbolic.best_score(&scores).0, &mut best);
        Promise {
            score: symbolic.score_bits().into_iter().map(|it| best[it as usize]).collect(),
            ..promise
        }
    }

    fn plan(&self, promise: &Promise, mut point: Point, near: &State) -> (State, Plan) {
        let (symbolic, bits) = (self.symbolic, self.symbolic.score_bits());
        bits.iter().zip(&promise.score).for_each(|(&bit, &value)| point[bit as usize] = value);
        let here = symbolic.joint_graph().only(&symbolic.layout, &point)
            & symbolic.layout.cube(&point, &bits);
        match self.method() {
            Method::Negotiation(negotiated) => {
                negotiated.plan(symbolic, promise, point, &here, near)
            }
            Method::Induction(induction) => {
                match induction.floors.stage_of(&point).zip(symbolic.ending()) {
                    Some((layer, ending)) => {
                        let only = symbolic.joint_graph().only(&symbolic.layout, &point);
                        let moves = induction.scores.first_moves(symbolic, ending, layer, &only);
                        let chosen = legal_move(symbolic, &here, [&moves], near);
                        (chosen, Plan { promise: promise.clone(), aim: None })
                    }
                    None => (legal_move(symbolic, &here, [], near), Plan::default()),
                }
            }
        }
    }
}

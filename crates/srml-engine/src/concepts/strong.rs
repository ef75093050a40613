//! Strong equilibria: no coalition gains by deviating while the others keep their strategies.
//!
//! A step is *secure* if every departure from it leads to where the others win the deviator game. A run
//! belongs to a strong equilibrium just if all its steps are secure for its payoffs. Such a run is
//! also a Nash equilibrium's and in the core. Those games are smaller, so their learned constraints are tried
//! first.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Substitution};
use srml_model::{Deviation, ModuleId, Payoffs, Phase, State, Trace};

use crate::concepts::core::Core;
use crate::concepts::gain::{Thresholds, gainful_run, losers_among};
use crate::concepts::monitored_run::MonitoredRun;
use crate::concepts::nash::punishment::Nash;
use crate::concepts::replay::checked_deviation;
use crate::concepts::search::{LearnedConstraint, SearchScope, Stability};
use crate::concepts::strategies::Punisher;
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::deviator::{DeviatorGame, Joining};
use crate::games::graph::move_levels;

/// The deviator games that have been solved, shared by all questions.
#[derive(Default)]
pub(crate) struct SolvedDeviatorGames {
    games: RefCell<FxHashMap<(Thresholds, Joining), Rc<DeviatorGame>>>,
    /// For some players and a set, the proposals to which every answer leads into that set. They are kept, since a strategy keeps aiming at the same few sets.
    confining: RefCell<FxHashMap<(Vec<ModuleId>, Bdd), Bdd>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Strong<'a> {
    pub(crate) nash: Nash<'a>,
    pub(crate) core: Core<'a>,
    pub(crate) solved: &'a SolvedDeviatorGames,
}

impl Strong<'_> {
    fn deviator_game(&self, thresholds: &Thresholds, joining: Joining) -> Rc<DeviatorGame> {
        let symbolic = self.nash.symbolic;
        let solve = || {
            let _phase = symbolic.progress.during(Phase::Coalitions);
            Rc::new(DeviatorGame::new(symbolic, thresholds, self.core.most, joining))
        };
        self.solved
            .games
            .borrow_mut()
            .entry((thresholds.clone(), joining))
            .or_insert_with(solve)
            .clone()
    }

    /// A step that is not secure, with the coalitions that can leave the run there and gain, and the points
    /// that they reach by doing so.
    fn escapes(&self, trace: &Trace, thresholds: &Thresholds) -> Option<(usize, Bdd)> {
        // A lone player has nobody to join it, and the check for Nash equilibria has covered it.
        if thresholds.len() < 2 {
            return None;
        }
        let (symbolic, deviator_game) =
            (self.nash.symbolic, self.deviator_game(thresholds, Joining::Anyone));
        let monitored = MonitoredRun::new(symbolic, &trace.run, &deviator_game.players);
        monitored.most_instructive_step(|step| {
            let reached = departures(
                symbolic,
                &deviator_game,
                monitored.point_before(step),
                trace.run.at(step),
            );
            (reached & &deviator_game.lost).non_empty()
        })
    }
}

/// The points that each coalition can reach from `point` by changing its part of the move `chosen`.
fn departures(
    symbolic: &SymbolicGame,
    deviator_game: &DeviatorGame,
    mut point: Point,
    chosen: &State,
) -> Bdd {
    let SymbolicGame { game, layout, manager, .. } = symbolic;
    layout.set_next(&mut point, chosen);
    let as_chosen = |player| layout.cube(&point, &move_levels(symbolic, [player]));
    let may_play = |player| match deviator_game.players.contains(&player) {
        true => as_chosen(player) | layout.is_member(player),
        false => as_chosen(player),
    };
    let moves = manager
        .all(game.players().map(may_play))
        .minus(&manager.all(game.players().map(as_chosen)));
    let (before, here) = (
        deviator_game.graph.only(symbolic, &point),
        deviator_game.graph.leaving_from(symbolic, &point),
    );
    let after = symbolic.arena().round.iter().fold(moves, |set, it| set & it.bdd.restrict(&before));
    (after & here.restrict(&before)).substitute(&layout.to_now)
}

impl Stability for Strong<'_> {
    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        let thresholds = losers_among(self.nash.symbolic, deviators, &trace.payoffs);
        self.nash.is_stable(trace, deviators) && self.escapes(trace, &thresholds).is_none()
    }

    fn learn(&self, trace: &Trace, scope: &SearchScope) -> LearnedConstraint {
        if !self.nash.is_stable(trace, scope.deviators) {
            return self.nash.learn(trace, scope);
        }
        if let Some(scores) = self.core.excluded_scores(&trace.payoffs, scope) {
            return LearnedConstraint::Scores(scores);
        }
        let symbolic @ SymbolicGame { layout, .. } = self.nash.symbolic;
        let thresholds = scope.covered(symbolic, &trace.payoffs);
        let deviator_game = self.deviator_game(&thresholds, Joining::ByPermit);
        let secure = deviator_game
            .confining(symbolic, &!&deviator_game.lost)
            .restrict(&layout.coalition(&deviator_game.players, &[]));
        // The game was solved for every set of players who are permitted to deviate. The score now picks that
        // set: a player who gets at most its threshold gains from whatever beats that threshold.
        let permits = thresholds.iter().map(|&(it, threshold)| {
            (layout.players[it].permit, !symbolic.pays_more(it, threshold))
        });
        LearnedConstraint::Steps(vec![
            secure.simplified(&deviator_game.graph.region).substitute(&Substitution::new(permits)),
        ])
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        if let Some(alone) = self.nash.deviation(trace, deviators) {
            return Some(alone);
        }
        let symbolic @ SymbolicGame { game, layout, manager, .. } = self.nash.symbolic;
        let thresholds = losers_among(symbolic, deviators, &trace.payoffs);
        let (step, escapes) = self.escapes(trace, &thresholds)?;
        let deviator_game = self.deviator_game(&thresholds, Joining::Anyone);
        // Usually one coalition gains whatever the others' strategies are. Otherwise who joins the
        // first deviators depends on those strategies, and the example shows one case.
        let by_one_coalition =
            gainful_run(symbolic, &thresholds, deviator_game.lost.clone(), Some(escapes.clone()));
        let (members, rest) = by_one_coalition.unwrap_or_else(|| {
            let first = layout.least_coalition(&escapes, &deviator_game.players);
            let from = escapes.restrict(&layout.coalition(&deviator_game.players, &first));
            let sizes = layout.coalitions(&deviator_game.players, 1..=self.core.most);
            let within = manager.all(first.iter().map(|&it| layout.is_member(it))) & sizes;
            gainful_run(symbolic, &thresholds, within, Some(from))
                .expect("the deviators win from there")
        });
        Some(checked_deviation(game, &trace.run, members, step, rest))
    }
}

impl Punisher for Strong<'_> {
    fn punish(
        &self,
        payoffs: &Payoffs,
        deviators: &[ModuleId],
        mut point: Point,
        near: &State,
        memory: &[usize],
    ) -> (State, Vec<usize>) {
        let symbolic @ SymbolicGame { game, layout, .. } = self.nash.symbolic;
        let deviator_game = self.deviator_game(
            &losers_among(symbolic, &game.players().collect_vec(), payoffs),
            Joining::Anyone,
        );
        deviators.iter().for_each(|&it| point[layout.players[it].member as usize] = true);
        let (target, memory) = deviator_game.solution.advise(&point, memory);
        let mut known = self.solved.confining.borrow_mut();
        let confining = known
            .entry((deviator_game.players.clone(), target))
            .or_insert_with_key(|(_, it)| deviator_game.confining(symbolic, it));
        let allowed = confining.restrict(&layout.coalition(&deviator_game.players, deviators));
        (deviator_game.graph.joint_move(symbolic, &point, &allowed, near), memory)
    }
}

//! The *negotiation game* of Brice, Raskin and van den Bogaard, "On the complexity of SPEs in parity
//! games" (2022), for players who move at once.
//!
//! It asks how low the others can hold one player with threats that they would carry out. They *promise*
//! a score, and propose joint moves that are secure for it. The player takes its part of each move or
//! deviates, and after a deviation the others promise anew. They win if the player gets no more than a
//! threshold, and their last promise comes true, if there is a last one.
//!
//! The promise is held in the frozen bits of the score, so a new promise quantifies them. The player's
//! bit of membership says that the promise has just been made.

use std::rc::Rc;

use itertools::Itertools;
use srml_automata::Acceptance;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, Relation};

use crate::emptiness::cases::viable_points;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::product::Product;
use crate::encoding::relation::{Elimination, Part};
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::ConditionBuilder;
use crate::games::stage::Stage;
use crate::games::zielonka::{self, Objective, Solution};

pub(crate) struct Negotiation {
    stage: Rc<Stage>,
    /// A joint move is secure for a score if it meets all these conditions.
    pub(crate) secure: Vec<Bdd>,
    some_secure_move: Elimination,
    /// The points, each with the scores of the runs from it whose steps are all secure.
    pub(crate) promises: Bdd,
    score_bits: Bdd,
}

impl Negotiation {
    /// No round may leave the stage.
    pub(crate) fn new(symbolic: &SymbolicGame, stage: Rc<Stage>, secure: Vec<Bdd>) -> Negotiation {
        let scored = symbolic.game.players().collect();
        let runs = RunConstraints { scored, steps: secure.clone(), ..RunConstraints::default() };
        let conditions = secure.iter().cloned().map(Part::new).collect_vec();
        Negotiation {
            promises: viable_points(&Product::new(symbolic, runs)) & &stage.points,
            some_secure_move: stage.some_joint_move_among(symbolic, &conditions),
            score_bits: symbolic.manager.variable_set(symbolic.score_bits()),
            stage,
            secure,
        }
    }

    /// The points from which no run has only secure steps.
    pub(crate) fn points_without_a_promise(&self) -> Bdd {
        self.stage.points.minus(&self.promises.exists(&self.score_bits))
    }

    /// Where and how the others can hold the player to a threshold. Every point must have a promise.
    pub(crate) fn solve(
        &self,
        symbolic: &SymbolicGame,
        player: ModuleId,
        threshold: Payoff,
    ) -> Rc<Solution> {
        let conditions = ConditionBuilder { symbolic, region: &self.stage.points };
        let held = conditions.objective(conditions.more(player, threshold.into()), false);
        let never_a_last_promise = Acceptance::Inf(symbolic.layout.is_member(player));
        let honest = Acceptance::Any(vec![never_a_last_promise, self.promise_comes_true(symbolic)]);
        let objective =
            Objective { acceptance: Acceptance::All(vec![held.acceptance, honest]), ..held };
        let can_force =
            |set: &Bdd| self.some_secure_move.apply(self.confining(symbolic, player, set));
        zielonka::solve(&symbolic.manager, &self.promises, &objective, &can_force)
    }

    /// The points, promises and proposals to which every answer of the player can be led into a set.
    pub(crate) fn confining(&self, symbolic: &SymbolicGame, player: ModuleId, set: &Bdd) -> Bdd {
        let is_new = symbolic.layout.is_member(player);
        let kept = self.stage.leading_into(&(set.restrict(&!&is_new) & &self.promises));
        let renewed = self.stage.leading_into(&self.with_some_new_promise(symbolic, player, set));
        kept.minus(&self.stage.some_move_of(player, !renewed))
    }

    /// The points at which some new promise lies in a set.
    pub(crate) fn with_some_new_promise(
        &self,
        symbolic: &SymbolicGame,
        player: ModuleId,
        set: &Bdd,
    ) -> Bdd {
        set.restrict(&symbolic.layout.is_member(player))
            .and_exists(&self.promises, &self.score_bits)
    }

    /// Every player gets at least what the score gives it, if the score changes only finitely often.
    fn promise_comes_true(&self, symbolic: &SymbolicGame) -> Acceptance<Bdd> {
        let SymbolicGame { game, layout, manager, .. } = symbolic;
        let monitors = game.players().map(|it| symbolic.payoff_monitor(it));
        let too_low = monitors.clone().map(|it| {
            it.against_score(layout, Relation::Less, &self.stage.points) & &self.promises
        });
        let goals = monitors.flat_map(|it| &it.recurring).map(|&(id, worth)| (id, worth > 0));
        let goals = goals.unique().map(|(id, value)| {
            let is_promised = manager.literal(layout.monitors[id].wins, value);
            only_if(&is_promised, &symbolic.monitor(id).acceptance(layout, value))
        });
        Acceptance::All(goals.chain([Acceptance::Fin(manager.any(too_low))]).collect())
    }
}

/// Asks a condition only of the plays that end up in a set.
fn only_if(set: &Bdd, condition: &Acceptance<Bdd>) -> Acceptance<Bdd> {
    let each = |operands: &[Acceptance<Bdd>]| operands.iter().map(|it| only_if(set, it)).collect();
    match condition {
        Acceptance::Inf(visited) => Acceptance::Inf(visited | !set),
        Acceptance::Fin(visited) => Acceptance::Fin(visited & set),
        Acceptance::All(operands) => Acceptance::All(each(operands)),
        Acceptance::Any(operands) if operands.is_empty() => Acceptance::Fin(set.clone()),
        Acceptance::Any(operands) => Acceptance::Any(each(operands)),
    }
}

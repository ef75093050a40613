//! Goals with their worths, and `wins` and `payoff`, which stand for them.

use std::ops::ControlFlow;

use itertools::Itertools;
use srml_model::{Game, Goal, Ltl, MOST_WORTH, ModuleId, Payoff, Relation, Value};

use super::budget::COST_OF_ITEM;
use super::logic::folded;
use super::origins::Origin;
use super::references::indexed_name;
use super::unfolded::Unfolded;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Module, NodeId};

impl Unfolder<'_> {
    /// Each instance of each goal of one member of a module.
    pub(super) fn goals(&mut self, module: &Module) -> Unfolding<Vec<(Goal, Origin)>> {
        let mut goals = Vec::new();
        for entry in module.goals() {
            let formula = entry.formula.ok_or(Failure::Echo)?;
            let mut unfold = |it: &mut Self, _: &[Value]| {
                it.spend(COST_OF_ITEM, entry.id)?;
                let formula = it.ltl(formula)?;
                let worth = entry.worth.map_or(Ok(1), |worth| it.worth(worth))?;
                it.add_worth(worth, entry.worth.unwrap_or(entry.id))?;
                goals.push((Goal { formula, worth }, it.origin(entry.id)));
                Ok(ControlFlow::Continue(()))
            };
            self.attempt(|it| it.instances(&entry.binders, &mut unfold))?;
        }
        // Such a player has the goal `true`, which is worth 1.
        if goals.is_empty() && !module.is_environment {
            self.attempt(|it| it.add_worth(1, module.name.unwrap_or(module.id)))?;
        }
        Ok(goals)
    }

    fn worth(&mut self, node: NodeId) -> Unfolding<Payoff> {
        let (worth, provenance) = self.traced(|it| it.number(node, "a worth"));
        if let Some(rounding) = provenance.rounding {
            self.observations.rounded_worths.entry(rounding.node).or_insert((rounding, node));
        }
        worth
    }

    fn add_worth(&mut self, worth: Payoff, at: NodeId) -> Unfolding<()> {
        self.total_worth = self.total_worth.saturating_add(worth.unsigned_abs());
        if self.total_worth <= MOST_WORTH.unsigned_abs() {
            return Ok(());
        }
        // Counting afresh keeps the small worths after this one from being blamed too.
        self.total_worth = 0;
        let message = "with this goal, the sizes of all worths add up to more than 2^53 - 1";
        self.fail(Code::InvalidArithmetic, at, message)
    }

    /// `name` is the player's name in the text, and `indices` are the values of its indices.
    pub(super) fn player(&self, name: NodeId, indices: &[Value]) -> Unfolding<ModuleId> {
        let Some(players) = &self.players else {
            return self.fail(
                Code::MisplacedPayoff,
                name,
                "only a property can use `wins` or `payoff`",
            );
        };
        let (family, full_name) = (self.hir.name(name), indexed_name(self.hir.name(name), indices));
        players.named(&full_name).map(Ok).unwrap_or_else(|| {
            let written = self.hir.modules_named(name).map(|it| self.hir.modules[it].indices.len());
            let advice = match written.into_iter().all_equal_value() {
                Ok(0) => format!("; `{family}` has no index"),
                Ok(1..) if indices.is_empty() => {
                    format!("; `{family}` is a family, so give an index")
                }
                _ => String::new(),
            };
            self.fail(Code::NoSuchPlayer, name, format!("there is no player `{full_name}`{advice}"))
        })
    }

    pub(super) fn wins(&mut self, call: NodeId) -> Unfolding<Unfolded> {
        self.about_goals(call, |game, player| game.winning(player).into_owned())
    }

    /// `call RELATION bound`, where the call is one of `payoff`.
    pub(super) fn payoff_test(
        &mut self,
        call: NodeId,
        relation: Relation,
        bound: NodeId,
    ) -> Unfolding<Unfolded> {
        let bound = self.number(bound, "what a payoff is compared with")?;
        self.about_goals(self.hir.unwrapped(call), |game, player| {
            game.paying(player, relation, bound.into())
        })
    }

    /// Each use holds a copy of the player's goals, and costs as much as they did.
    fn about_goals(
        &mut self,
        call: NodeId,
        formula: impl FnOnce(&Game, ModuleId) -> Ltl,
    ) -> Unfolding<Unfolded> {
        let [_, argument] = self.children(call)?;
        let (name, indices) = self.hir.place(argument);
        let indices: Vec<Value> =
            indices.into_iter().map(|it| self.constant(it, "a player's index")).try_collect()?;
        let player = self.player(name, &indices)?;
        let size = self.players.as_ref().ok_or(Failure::Echo)?.goal_sizes[player.index()];
        self.below(2, call, |it| it.spend_again(size, call))?;
        Ok(folded(formula(&self.players.as_ref().ok_or(Failure::Echo)?.game, player)))
    }
}

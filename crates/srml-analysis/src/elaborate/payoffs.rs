//! Goals with their worths, measures, and `wins` and `payoff`, which stand for them.

use std::ops::ControlFlow;
use std::sync::Arc;

use itertools::Itertools;
use srml_model::{Game, Goal, MOST_WORTH, Measure, ModuleId, Payoff, Term, Value};

use super::budget::COST_OF_ITEM;
use super::logic::folded;
use super::origins::Origin;
use super::possible::interval;
use super::references::indexed_name;
use super::unfolded::Unfolded;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Direction, Module, NodeId};

impl Unfolder<'_> {
    /// Each instance of each goal of one member of a module.
    pub(super) fn goals(&mut self, module: &Module) -> Unfolding<Vec<(Goal, Origin)>> {
        let mut goals = Vec::new();
        for entry in module.goals().filter(|it| it.direction.is_none()) {
            let formula = entry.formula.ok_or(Failure::Echo)?;
            let mut unfold = |it: &mut Self, _: &[Value]| {
                it.spend(COST_OF_ITEM, entry.id)?;
                let formula = it.claim(formula)?;
                let worth = entry.worth.map_or(Ok(1), |worth| it.worth(worth))?;
                it.add_worth(worth, entry.worth.unwrap_or(entry.id))?;
                goals.push((Goal { formula, worth }, it.origin(entry.id)));
                Ok(ControlFlow::Continue(()))
            };
            self.attempt(|it| it.instances(&entry.binders, &mut unfold))?;
        }
        // Such a player has the goal `true`, which is worth 1.
        if goals.is_empty() && !module.is_environment && module.measures().next().is_none() {
            self.attempt(|it| it.add_worth(1, module.name.unwrap_or(module.id)))?;
        }
        Ok(goals)
    }

    /// The measure of one member of a module, if it has one.
    pub(super) fn measure(&mut self, module: &Module) -> Unfolding<Option<(Measure, Origin)>> {
        let Some(entry) = module.measures().next() else { return Ok(None) };
        self.attempt(|it| {
            let node = entry.formula.ok_or(Failure::Echo)?;
            it.spend(COST_OF_ITEM, entry.id)?;
            let value = it.expression(node)?;
            let (mut term, _) = it.as_term(value, node)?;
            if entry.direction == Some(Direction::Minimize) {
                term = Term::Negated(Arc::new(term));
            }
            let (low, high) = interval(&term).ok_or(Failure::Echo)?;
            if !it.fits_limit(low.unsigned_abs().max(high.unsigned_abs())) {
                let message = "by the types of its variables, this measure and the sizes of all worths could add up to more than 2^53 - 1";
                return it.fail(Code::InvalidArithmetic, node, message);
            }
            Ok((Measure { term, low: low as Payoff, high: high as Payoff }, it.origin(entry.id)))
        })
    }

    fn worth(&mut self, node: NodeId) -> Unfolding<Payoff> {
        let (worth, provenance) = self.traced(|it| it.number(node, "a worth"));
        if let Some(rounding) = provenance.rounding {
            self.observations.rounded_worths.entry(rounding.node).or_insert((rounding, node));
        }
        worth
    }

    /// Adds the size of a worth or a measure to the total, and tells whether that is within the limit.
    fn fits_limit(&mut self, size: u128) -> bool {
        let total = size.saturating_add(self.total_worth.into());
        let fits = total <= MOST_WORTH.unsigned_abs().into();
        // Counting afresh keeps the small worths after this one from being blamed too.
        self.total_worth = if fits { total as u64 } else { 0 };
        fits
    }

    fn add_worth(&mut self, worth: Payoff, at: NodeId) -> Unfolding<()> {
        if self.fits_limit(worth.unsigned_abs().into()) {
            return Ok(());
        }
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
        let player = self.player_in(call)?;
        let game = self.game()?;
        if game.has_measure(player) {
            let name = &game.modules[player].name;
            let message = format!(
                "`{name}` has a measure, so it neither wins nor loses; compare its payoff, as in `payoff({name}) >= 2`"
            );
            return self.fail(Code::MisplacedPayoff, call, message);
        }
        Ok(folded(game.winning(player).into_owned()))
    }

    pub(super) fn payoff(&mut self, call: NodeId) -> Unfolding<Unfolded> {
        let player = self.player_in(call)?;
        let name = self.game()?.modules[player].name.as_str().into();
        Ok(Unfolded::Term(Term::Payoff(player, name), self.largest_payoff(player)?))
    }

    /// A bound on the size of a player's payoff.
    fn largest_payoff(&self, player: ModuleId) -> Unfolding<u128> {
        let game = self.game()?;
        let ends = [game.worst_payoff(player), game.best_payoff(player)].map(Payoff::unsigned_abs);
        Ok(ends[0].max(ends[1]).into())
    }

    /// The game with its modules and goals, once these are complete.
    pub(super) fn game(&self) -> Unfolding<&Game> {
        Ok(&self.players.as_ref().ok_or(Failure::Echo)?.game)
    }

    /// The player that a call names.
    pub(super) fn argument_of(&mut self, call: NodeId) -> Unfolding<ModuleId> {
        let [_, argument] = self.children(call)?;
        let (name, indices) = self.hir.place(argument);
        let indices: Vec<Value> =
            indices.into_iter().map(|it| self.constant(it, "a player's index")).try_collect()?;
        self.player(name, &indices)
    }

    /// The player in a call of `wins` or `payoff`. Each use holds a copy of the player's goals, and
    /// costs as much as they did.
    fn player_in(&mut self, call: NodeId) -> Unfolding<ModuleId> {
        let player = self.argument_of(call)?;
        let size = self.players.as_ref().ok_or(Failure::Echo)?.goal_sizes[player.index()];
        self.below(2, call, |it| it.spend_again(size, call))?;
        Ok(player)
    }
}

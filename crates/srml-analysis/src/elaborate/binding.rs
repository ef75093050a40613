//! Players who are bound to their strategies, and `follows`, which speaks of them.

use std::sync::Arc;

use oxc_index::{IndexVec, index_vec};
use srml_model::{
    BoundGame, CommandSource, Comparison, Connective, Followers, Game, Ltl, ModuleId, Prop,
    Relation, Renumbering, Term, Value, VariableSource,
};

use super::origins::{Origin, Origins};
use super::unfolded::Unfolded;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::check::ONLY_IN_ASSERTIONS;
use crate::diagnostics::Code;
use crate::hir::{Binding, Hir, NodeId};

/// The game as the text gives it, of which the elaboration's game is the bound form.
#[derive(Debug)]
pub(super) struct Unbound {
    pub(super) game: Game,
    pub(super) renumbering: Renumbering,
}

/// `None` if a name is no player's or no profile's.
pub(super) fn followers(hir: &Hir, game: &Game, binding: &Binding) -> Option<Followers> {
    let mut profiles = index_vec![None; game.modules.len()];
    for (player, profile) in &binding.followers {
        let place =
            hir.profiles.iter().position(|it| it.name.is_some_and(|it| hir.name(it) == profile))?;
        profiles[game.player_named(player)?] = Some(place.into());
    }
    Some(Followers { profiles, may_be_free: binding.most_free.is_some() })
}

impl Unfolder<'_> {
    pub(super) fn follows(&mut self, call: NodeId) -> Unfolding<Unfolded> {
        let player = self.argument_of(call)?;
        match &self.followers {
            None => self.fail(Code::MisplacedPayoff, call, ONLY_IN_ASSERTIONS),
            Some((followers, count)) if followers.may_be_free => {
                Ok(Unfolded::Prop(Prop::Not(Box::new(Prop::Var(Game::freedom(*count, player))))))
            }
            Some((followers, _)) => {
                Ok(Unfolded::Const(Value::Bool(followers.profiles[player].is_some())))
            }
        }
    }

    /// Keeps a formula to the runs on which at most `most` players are free. On the other runs it has the value `otherwise`.
    pub(super) fn with_few_free(&self, formula: Ltl, most: u32, otherwise: bool) -> Unfolding<Ltl> {
        let &(_, count) = self.followers.as_ref().ok_or(Failure::Echo)?;
        let is_free = |player| Term::Truth(Arc::new(Prop::Var(Game::freedom(count, player))));
        let (left, right) =
            (Term::Sum(self.game()?.players().map(is_free).collect()), Term::Number(most.into()));
        let are_few = Ltl::Now(Prop::Compare(Arc::new(Comparison {
            left,
            relation: Relation::AtMost,
            right,
        })));
        Ok(Ltl::chain(
            if otherwise { Connective::Implies } else { Connective::And },
            vec![are_few, formula],
        ))
    }

    /// Replaces a game and its origins by their bound forms, if anybody is bound.
    pub(super) fn bind_players(
        &mut self,
        game: &mut Game,
        origins: &mut Origins,
    ) -> Unfolding<Option<Unbound>> {
        let Some((followers, _)) = self.followers.clone() else { return Ok(None) };
        let Some(&profile) = followers.profiles.iter().flatten().next() else { return Ok(None) };
        self.spend(game.cost_of_binding(&followers), origins.profiles[profile].node)?;
        let BoundGame { game: bound, renumbering, variables, commands } = game.bound(&followers);
        let variable = |source| match source {
            VariableSource::Variable(old) => origins.variables[old].clone(),
            VariableSource::Memory(profile, place) => origins.memory[profile][place].clone(),
            VariableSource::Freedom(player) => origins.modules[player].clone(),
        };
        origins.variables = variables.into_iter().map(variable).collect();
        let section = |module: ModuleId, kind: usize| -> IndexVec<_, _> {
            let own = &origins.modules[module];
            let origin = |source: &CommandSource| match *source {
                CommandSource::Command(old) => origins.commands[module][kind][old].clone(),
                CommandSource::Idling(rule) => Origin {
                    node: rule.map_or(own.node, |it| origins.sites[it]),
                    bindings: Vec::new(),
                },
            };
            commands[module][kind].iter().map(origin).collect()
        };
        origins.commands = commands.indices().map(|it| [section(it, 0), section(it, 1)]).collect();
        Ok(Some(Unbound { game: std::mem::replace(game, bound), renumbering }))
    }
}

//! The whole game, phase by phase: constants, then modules and variables, then commands and goals,
//! and last the properties and profiles, which speak of the players.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

use srml_model::{Decoder, Followers, Game, IndexVec, Ltl, Module, PropertyId, Value};

use super::assertions::Participants;
use super::binding::{Unbound, followers};
use super::budget::{Budget, MOST_OPERATORS, QUICK_OPERATORS};
use super::declarations::{Declared, Member};
use super::observations::Observations;
use super::origins::{Bindings, Origins};
use super::unfolded::{Globals, Unfolded};
use super::unfolder::{Failure, Players, Size, Unfolder, Unfolding};
use crate::diagnostics::{Code, Note};
use crate::hir::{Assertion, Entry, NodeId, SectionKind};
use crate::scope::Checked;

#[derive(Debug)]
pub struct Elaboration {
    pub game: Arc<Game>,
    pub origins: Origins,
    pub(crate) globals: Globals,
    pub(crate) observations: Observations,
    goal_sizes: Vec<Size>,
    /// `None` where `follows` cannot stand.
    followers: Option<Followers>,
    /// `None` unless some player is bound.
    unbound: Option<Unbound>,
}

impl Elaboration {
    pub fn decoder(&self) -> Decoder<'_> {
        self.game.decoder()
    }

    fn unfolder<'a>(
        &'a self,
        (hir, scope, dependencies): Checked<'a>,
        bindings: &Bindings,
    ) -> Unfolder<'a> {
        let game = self.unbound.as_ref().map_or(&*self.game, |it| &it.game);
        let mut unfolder =
            Unfolder::new(hir, scope, dependencies, Budget::new(MOST_OPERATORS / 50, &|| {}));
        unfolder.followers = self.followers.clone().map(|it| (it, game.variables.len()));
        unfolder.globals = Cow::Borrowed(&self.globals);
        unfolder.players = Some(Players::new(Cow::Borrowed(game), Cow::Borrowed(&self.goal_sizes)));
        unfolder.bind(bindings);
        unfolder
    }

    /// One instance of a part of a claim. `None` if it does not exist there, or is very large.
    pub(crate) fn formula(
        &self,
        checked: Checked,
        node: NodeId,
        bindings: &Bindings,
    ) -> Option<Ltl> {
        let formula = self.unfolder(checked, bindings).claim(node).ok()?;
        Some(match &self.unbound {
            Some(unbound) => unbound.renumbering.formula(&formula),
            None => formula,
        })
    }

    /// Unfolds a part of an assertion under the whole budget. The error is a message.
    fn attempt<T>(
        &self,
        checked: Checked,
        bindings: &Bindings,
        work: impl FnOnce(&mut Unfolder) -> Unfolding<T>,
    ) -> Result<T, String> {
        let mut unfolder = self.unfolder(checked, bindings);
        unfolder.budget = Budget::new(MOST_OPERATORS, &|| {});
        work(&mut unfolder).map_err(|failure| {
            let first = unfolder.into_errors(failure).into_iter().next();
            first.map_or("the assertion cannot be unfolded".into(), |it| it.message)
        })
    }

    pub(crate) fn instances_of_assertion(
        &self,
        checked: Checked,
        entry: &Entry,
    ) -> Result<Vec<Bindings>, String> {
        self.attempt(checked, &Vec::new(), |it| it.instances_of_assertion(entry))
    }

    /// What an assertion gives a constant, as `--const` takes it.
    pub(crate) fn given_value(
        &self,
        checked: Checked,
        value: NodeId,
        bindings: &Bindings,
    ) -> Result<String, String> {
        self.attempt(checked, bindings, |it| it.given_value(value))
    }

    pub(crate) fn participants(
        &self,
        checked: Checked,
        (entry, assertion): (&Entry, &Assertion),
        bindings: &Bindings,
    ) -> Result<Participants, String> {
        self.attempt(checked, bindings, |it| {
            it.participants(entry, assertion, self.game.variables.len())
        })
    }

    /// The value of an expression that is a constant under some bindings.
    pub(crate) fn constant(
        &self,
        checked: Checked,
        node: NodeId,
        bindings: &Bindings,
    ) -> Option<Value> {
        match self.unfolder(checked, bindings).expression(node) {
            Ok(Unfolded::Const(value)) => Some(value),
            _ => None,
        }
    }

    /// Up to `most` ways to extend some bindings by some binders.
    pub(crate) fn instances(
        &self,
        checked: Checked,
        binders: &[NodeId],
        bindings: &Bindings,
        most: usize,
    ) -> Vec<Bindings> {
        let mut found = Vec::new();
        _ = self.unfolder(checked, bindings).instances(binders, &mut |it, _| {
            found.push(it.bindings());
            Ok(if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        found
    }
}

/// For a structure without errors. `poll` may unwind the stack to call the work off.
pub(crate) fn elaborate(
    (hir, scope, dependencies): Checked,
    limit: u64,
    poll: &dyn Fn(),
) -> Result<Elaboration, Vec<Note>> {
    // A plain model unfolds to no more than is written.
    let limit = if hir.has_typed_forms { limit } else { u64::MAX };
    let mut unfolder = Unfolder::new(hir, scope, dependencies, Budget::new(limit, poll));
    unfolder.elaboration().map_err(|failure| unfolder.into_errors(failure))
}

/// The constants and types that can be evaluated quickly, whatever is wrong elsewhere.
pub(crate) fn evaluate_constants((hir, scope, dependencies): Checked) -> Globals {
    let mut unfolder =
        Unfolder::new(hir, scope, dependencies, Budget::new(10 * QUICK_OPERATORS, &|| {}));
    _ = unfolder.evaluate_constants();
    unfolder.globals.into_owned()
}

impl Unfolder<'_> {
    fn elaboration(&mut self) -> Unfolding<Elaboration> {
        let symbols = self.evaluate_constants()?;
        self.end_phase()?;
        let mut declared = self.declare_modules()?;
        // Until now, variables have had no types to judge a comparison by.
        self.observations.decided.clear();

        let environment = declared.members.position(|it| it.written.is_environment);
        let concept = self.hir.concept_in_force();
        let (mut game, mut origins) =
            (Game { symbols, environment, concept, ..Game::default() }, Origins::default());
        let mut goal_sizes = Vec::new();
        for member in &declared.members {
            self.bind(&member.origin.bindings);
            self.member = (!member.written.indices.is_empty()).then(|| member.name.clone());
            goal_sizes.push(self.module(&declared, member, &mut game, &mut origins)?);
        }
        (self.member, self.locals) = (None, Vec::new());
        self.players = Some(Players::new(Cow::Owned(game), Cow::Owned(goal_sizes)));
        let (binding, is_asserted) =
            (&self.hir.given_binding, !self.hir.given_assertions.is_empty());
        if is_asserted || !binding.followers.is_empty() {
            let followers = followers(self.hir, self.game()?, binding).ok_or(Failure::Echo)?;
            self.followers = Some((followers, declared.variables.len()));
        }
        let properties = match is_asserted {
            true => self.asserted_formulas(&mut origins)?,
            false => self.properties(&mut origins)?,
        };
        let mut profiles = IndexVec::new();
        for written in &self.hir.profiles {
            let (profile, memory) = self.profile(written, &mut declared)?;
            profiles.push(profile);
            origins.profiles.push(self.origin(written.id));
            origins.memory.push(memory);
        }
        self.end_phase()?;
        let Players { game, goal_sizes, .. } = self.players.take().ok_or(Failure::Echo)?;
        let mut game =
            Game { properties, profiles, variables: declared.variables, ..game.into_owned() };
        if game.players().next().is_none() {
            let family =
                self.hir.modules.iter().find_map(|it| it.indices.first()).ok_or(Failure::Echo)?;
            return self.fail(
                Code::NoPlayer,
                *family,
                "the model has no player, since this family has no members",
            );
        }
        (origins.variables, origins.sites) =
            (declared.variable_origins, std::mem::take(&mut self.sites));
        let unbound = self.bind_players(&mut game, &mut origins)?;
        if is_asserted {
            self.keep_judged_profiles(&mut game, &mut origins);
        }
        let globals = std::mem::take(&mut self.globals).into_owned();
        Ok(Elaboration {
            game: Arc::new(game),
            origins,
            globals,
            observations: std::mem::take(&mut self.observations),
            goal_sizes: goal_sizes.into_owned(),
            followers: self.followers.take().map(|it| it.0),
            unbound,
        })
    }

    fn properties(&mut self, origins: &mut Origins) -> Unfolding<IndexVec<PropertyId, Ltl>> {
        let asked: Vec<&Entry> = match &self.hir.given_properties {
            Some(given) => given.entries.iter().collect(),
            None => self.hir.properties().collect(),
        };
        let mut properties = IndexVec::new();
        for entry in asked {
            for (property, origin) in self.claims(entry)? {
                properties.push(property);
                origins.properties.push(origin);
            }
        }
        Ok(properties)
    }

    /// Gives the size of its goals and its measure.
    fn module(
        &mut self,
        declared: &Declared,
        member: &Member,
        game: &mut Game,
        origins: &mut Origins,
    ) -> Unfolding<Size> {
        let init = self.section(declared, member, SectionKind::Init)?;
        let update = self.section(declared, member, SectionKind::Update)?;
        let ((goals, measure), size) =
            self.with_size(|it| Ok((it.goals(member.written)?, it.measure(member.written)?)))?;
        let (measure, measure_origin) = measure.unzip();
        origins.measures.push(measure_origin);
        if let Some(second) = init.origins.raw.get(1).filter(|_| member.written.is_environment) {
            let message = "the environment has no choice, so it has one `init` command, but this makes several";
            self.attempt(|it| it.fail::<()>(Code::EnvironmentInits, second.node, message))?;
        }
        let goals = goals
            .into_iter()
            .map(|(goal, origin)| {
                origins.goals.push(origin);
                game.goals.push(goal)
            })
            .collect();
        origins.modules.push(member.origin.clone());
        origins.commands.push([init.origins, update.origins]);
        game.modules.push(Module {
            measure,
            name: member.name.clone(),
            variables: member.variables,
            init: init.commands,
            update: update.commands,
            goals,
        });
        Ok(size)
    }
}

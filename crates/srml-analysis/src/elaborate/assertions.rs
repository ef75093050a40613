//! The parts of an assertion: its instances, the constants that it gives, its players and its formula.

use std::ops::ControlFlow;

use itertools::Itertools;
use srml_model::{Game, IndexVec, Ltl, ModuleId, PropertyId, Value};

use super::binding::followers;
use super::origins::{Bindings, Origins};
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Assertion, AssertionInstance, Binding, Entry, Hir, Kind, NodeId, Statement, Who};

/// One `for` makes at most this many assertions.
const MOST_INSTANCES: usize = 10_000;

/// The players that an assertion names.
pub(crate) struct Participants {
    pub(crate) binding: Binding,
    /// Those who are to force its formula.
    pub(crate) coalition: Vec<ModuleId>,
}

impl Unfolder<'_> {
    pub(super) fn instances_of_assertion(&mut self, entry: &Entry) -> Unfolding<Vec<Bindings>> {
        let mut found = Vec::new();
        self.instances(&entry.binders, &mut |it, _| {
            found.push(it.bindings());
            Ok(if found.len() > MOST_INSTANCES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        if found.len() > MOST_INSTANCES {
            return self.fail(
                Code::UnfoldsTooFar,
                entry.id,
                "this `for` makes more than 10,000 assertions",
            );
        }
        Ok(found)
    }

    /// A constant's value or table, as `--const` takes it.
    pub(super) fn given_value(&mut self, node: NodeId) -> Unfolding<String> {
        if self.hir.kind(node) != Kind::Table {
            return Ok(self.constant(node, "a given value")?.to_string());
        }
        let rows: Vec<String> =
            self.hir.children(node).map(|it| self.given_value(it)).try_collect()?;
        Ok(format!("[{}]", rows.join(", ")))
    }

    /// This also makes sure that the assertion's formula can be unfolded.
    pub(super) fn participants(
        &mut self,
        entry: &Entry,
        assertion: &Assertion,
        variable_count: usize,
    ) -> Unfolding<Participants> {
        let mut binding = Binding::default();
        for (who, profile) in &assertion.followers {
            for player in self.group(who)? {
                let name = self.game()?.modules[player].name.clone();
                if binding.followers.iter().any(|it| it.0 == name) {
                    return self.fail(
                        Code::InvalidTest,
                        who.id,
                        format!("`{name}` is bound twice"),
                    );
                }
                binding.followers.push((name, self.hir.name(*profile).to_owned()));
            }
            if let Some(node) = who.most_free {
                let most = self.number(node, "the number of free players")?;
                if most < 0 {
                    return self.fail(
                        Code::InvalidTest,
                        node,
                        format!("the number of free players is {most}, and cannot be negative"),
                    );
                }
                binding.most_free = Some(most.try_into().unwrap_or(u32::MAX));
            }
        }
        binding.followers.sort();
        let coalition = match assertion.statement.as_ref().ok_or(Failure::Echo)? {
            Statement::Force { who, .. } => self.group(who)?,
            Statement::Some(_) | Statement::No(_) | Statement::Every(_) | Statement::Is { .. } => {
                Vec::new()
            }
        };
        self.followers = followers(self.hir, self.game()?, &binding).map(|it| (it, variable_count));
        entry.formula.map(|it| self.claim(it)).transpose()?;
        Ok(Participants { binding, coalition })
    }

    /// In file order. A family's name stands for all its members.
    fn group(&mut self, who: &Who) -> Unfolding<Vec<ModuleId>> {
        let mut listed = Vec::new();
        for (name, indices) in &who.listed {
            let (game, family) = (self.game()?, self.hir.name(*name));
            let is_family =
                self.hir.modules_named(*name).any(|it| !self.hir.modules[it].indices.is_empty());
            if indices.is_empty() && is_family {
                let is_member = |&it: &ModuleId| {
                    game.modules[it].family().unwrap_or(&game.modules[it].name) == family
                };
                listed.extend(game.players().filter(is_member));
                continue;
            }
            self.instances(indices, &mut |it, values| {
                listed.push(it.player(*name, values)?);
                Ok(ControlFlow::Continue(()))
            })?;
        }
        Ok(self.game()?.players().filter(|it| listed.contains(it) != who.is_complement).collect())
    }

    /// The properties of the game that some assertions are about. With `all but any`, each assertion has one.
    pub(super) fn asserted_formulas(
        &mut self,
        origins: &mut Origins,
    ) -> Unfolding<IndexVec<PropertyId, Ltl>> {
        let (hir, mut properties) = (self.hir, IndexVec::new());
        let written = hir.assertions().collect_vec();
        for instance in &hir.given_assertions {
            let &(_, entry, assertion) = written.get(instance.entry).ok_or(Failure::Echo)?;
            self.bind(&instance.bindings(hir, entry, self.game()?).ok_or(Failure::Echo)?);
            let mut formula = entry.formula.map(|it| self.claim(it)).transpose()?;
            if let Some(most) = hir.given_binding.most_free {
                let is_universal = matches!(assertion.statement, Some(Statement::Every(_)));
                formula =
                    Some(self.with_few_free(formula.unwrap_or(Ltl::TRUE), most, is_universal)?);
            }
            if let Some(formula) = formula {
                properties.push(formula);
                origins.properties.push(self.origin(entry.id));
            }
        }
        self.locals.clear();
        Ok(properties)
    }

    /// Each profile costs the engine a check for illegal moves, so only those that the assertions judge are kept.
    pub(super) fn keep_judged_profiles(&self, game: &mut Game, origins: &mut Origins) {
        let written = self.hir.assertions().collect_vec();
        let statements = self
            .hir
            .given_assertions
            .iter()
            .filter_map(|it| written.get(it.entry)?.2.statement.as_ref());
        let judged = statements.filter_map(|it| match it {
            Statement::Is { profile, .. } => Some(self.hir.name(*profile)),
            Statement::Some(_)
            | Statement::No(_)
            | Statement::Every(_)
            | Statement::Force { .. } => None,
        });
        let judged = judged.collect_vec();
        for id in game.profiles.indices().rev() {
            if !judged.contains(&game.profiles[id].name.as_str()) {
                game.profiles.remove(id);
                origins.profiles.remove(id);
                origins.memory.remove(id);
            }
        }
    }
}

impl AssertionInstance {
    fn bindings(&self, hir: &Hir, entry: &Entry, game: &Game) -> Option<Bindings> {
        let value = |text: &String| {
            let symbol =
                || game.symbols.iter().find(|it| *it.name == **text).cloned().map(Value::Symbol);
            text.parse().map(Value::Bool).or(text.parse().map(Value::Number)).ok().or_else(symbol)
        };
        let names = entry.binders.iter().map(|&it| hir.children(it).next());
        names.zip(&self.values).map(|(name, text)| name.zip(value(text))).collect()
    }
}

//! Building the game.

use std::sync::Arc;

use srml_model::{Command, Decoder, Game, IndexVec, Ltl, Module, Prop, VarId, VarRange, Variable};

use super::origins::{Origin, Origins};
use crate::hir::{Entry, Hir, Kind, NodeId, SectionKind};
use crate::scope::Scope;

#[derive(Debug, PartialEq, Eq)]
pub struct Elaboration {
    pub game: Arc<Game>,
    pub origins: Origins,
}

impl Elaboration {
    pub fn decoder(&self) -> Decoder<'_> {
        self.game.decoder()
    }
}

pub(crate) fn elaborate(hir: &Hir, scope: &Scope) -> Option<Elaboration> {
    let origin = |entry: &Entry| Origin { node: entry.id };
    let claim = |entry: &Entry| formula(hir, scope, entry.formula?);
    let prop = |node| formula(hir, scope, node)?.into_prop();
    let command = |entry: &Entry| {
        let assignments = entry.assignments.iter();
        let assignments = assignments
            .map(|it| Some((VarId::new(scope.resolve(hir, it.target)?), prop(it.value?)?)));
        Some(Command {
            guard: prop(entry.formula?)?,
            assignments: assignments.collect::<Option<_>>()?,
        })
    };
    let (mut modules, mut goals, mut origins) =
        (IndexVec::new(), IndexVec::new(), Origins::default());
    let mut environment = None;
    for module in &hir.modules {
        let first = origins.variables.len();
        origins.variables.extend(module.variables.iter().map(|&node| Origin { node }));
        origins.modules.push(Origin { node: module.id });
        origins.commands.push(
            [SectionKind::Init, SectionKind::Update]
                .map(|it| module.entries(it).map(origin).collect()),
        );
        origins.goals.extend(module.goal().map(origin));
        let id = modules.push(Module {
            name: hir.name(module.name?).to_owned(),
            variables: VarRange::new(first..origins.variables.len()),
            init: module.entries(SectionKind::Init).map(command).collect::<Option<_>>()?,
            update: module.entries(SectionKind::Update).map(command).collect::<Option<_>>()?,
            goal: match module.goal() {
                Some(goal) => Some(goals.push(claim(goal)?)),
                None => None,
            },
        });
        environment = environment.or(module.is_environment.then_some(id));
    }
    let asked: Vec<&Entry> = match &hir.given_properties {
        Some(given) => given.entries.iter().collect(),
        None => hir.properties().collect(),
    };
    origins.properties = asked.iter().copied().map(origin).collect();
    let game = Game {
        variables: scope.names.iter().map(|name| Variable { name: name.clone() }).collect(),
        modules,
        environment,
        goals,
        properties: asked.into_iter().map(claim).collect::<Option<_>>()?,
    };
    Some(Elaboration { game: Arc::new(game), origins })
}

fn formula(hir: &Hir, scope: &Scope, node: NodeId) -> Option<Ltl> {
    let operands = || hir.children(node).map(|it| formula(hir, scope, it));
    let only = || operands().collect::<Option<Vec<_>>>()?.pop();
    Some(match hir.kind(node) {
        Kind::Name(..) => Ltl::Now(Prop::Var(VarId::new(scope.resolve(hir, node)?))),
        Kind::Literal(value) => Ltl::Now(Prop::Const(value)),
        Kind::Paren => only()?,
        Kind::Not => operands().next()??.negated(),
        Kind::Next => Ltl::Next(Box::new(only()?)),
        Kind::Eventually => Ltl::Eventually(Box::new(only()?)),
        Kind::Always => Ltl::Always(Box::new(only()?)),
        Kind::Until => Ltl::Until(operands().collect::<Option<_>>()?),
        Kind::Chain(connective) => Ltl::chain(connective, operands().collect::<Option<_>>()?),
        Kind::Primed | Kind::Missing | Kind::Structure => return None,
    })
}

//! A checked [`Hir`] to a [`Game`].

use srml_model::{Command, Game, Ltl, Module, Prop};

use crate::hir::{Entry, Hir, Id, Kind, SectionKind};
use crate::scope::Scope;

pub(crate) fn build(hir: &Hir, scope: &Scope) -> Option<Game> {
    let claim = |entry: &Entry| formula(hir, scope, entry.formula?);
    let command = |entry: &Entry| {
        let assignments = entry.assignments.iter();
        let assignments = assignments
            .map(|it| Some((scope.resolve(hir, it.target)?, prop(hir, scope, it.value?)?)));
        Some(Command {
            guard: prop(hir, scope, entry.formula?)?,
            assignments: assignments.collect::<Option<_>>()?,
        })
    };
    let mut modules = Vec::new();
    for module in &hir.modules {
        let first = scope.resolve(hir, *module.variables.first()?)?;
        modules.push(Module {
            name: hir.name(module.name?).to_owned(),
            variables: first..first + module.variables.len(),
            init: module.entries(SectionKind::Init).map(command).collect::<Option<_>>()?,
            update: module.entries(SectionKind::Update).map(command).collect::<Option<_>>()?,
            goal: module.goal().map_or(Some(Ltl::TRUE), claim)?,
        });
    }
    Some(Game {
        variables: scope.names.clone(),
        modules,
        environment: hir.modules.iter().position(|module| module.is_environment),
        properties: hir.properties().map(claim).collect::<Option<_>>()?,
    })
}

fn prop(hir: &Hir, scope: &Scope, node: Id) -> Option<Prop> {
    formula(hir, scope, node)?.into_prop()
}

pub(crate) fn formula(hir: &Hir, scope: &Scope, node: Id) -> Option<Ltl> {
    let operands = || hir.children(node).map(|it| formula(hir, scope, it));
    let only = || operands().collect::<Option<Vec<_>>>()?.pop();
    Some(match hir.kind(node) {
        Kind::Name(..) => Ltl::Now(Prop::Var(scope.resolve(hir, node)?)),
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

//! Names, elements and calls.

use std::sync::Arc;

use itertools::Itertools;
use srml_model::{Element, Number, Prop, Term, Value, VarId};

use super::reads::Reads;
use super::unfolded::{Elements, Evaluated, Unfolded};
use super::unfolder::{Failure, Local, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{ItemKind, NodeId};
use crate::scope::{Builtin, Global, GlobalId, GlobalKind, Meaning};

/// As reports write it, with no spaces.
pub(super) fn indexed_name(name: &str, indices: &[Value]) -> String {
    if indices.is_empty() {
        name.to_owned()
    } else {
        format!("{name}[{}]", indices.iter().format(","))
    }
}

/// Stands for any variable while constants are evaluated. A constant may mention one, as `x and false`
/// does, and all that matters then is that it is no constant itself.
fn some_variable() -> Unfolded {
    Unfolded::Prop(Prop::Var(VarId::new(0)))
}

impl Unfolder<'_> {
    pub(super) fn name(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        match self.scope.meaning(self.hir, node) {
            Some(Meaning::Global(id)) => match &self.globals[id] {
                Some(Evaluated::Single(value)) => {
                    self.provenances.read(self.scope.globals[id].node);
                    Ok(value.clone())
                }
                Some(_) => self.fail(
                    Code::NoSuchElement,
                    node,
                    format!(
                        "there is no `{}`, since its family has no members",
                        self.hir.name(node)
                    ),
                ),
                _ if self.is_early_variable(id) => Ok(some_variable()),
                _ => self.definition(node, id, &[]),
            },
            Some(Meaning::Local(declaration)) => {
                self.provenances.read(declaration);
                match self.locals.iter().rfind(|it| it.0 == declaration) {
                    Some((_, Local::Value(value))) => {
                        if self.provenances.has_parts()
                            && let Some(binder) = self.hir.headed_by(declaration)
                        {
                            let set =
                                self.scope.written_set(self.hir, self.children::<2>(binder)?[1]);
                            self.provenances.read_part(set, &[value.number()]);
                        }
                        Ok(Unfolded::Const(value.clone()))
                    }
                    Some((_, Local::Argument(argument))) => self.copy(&*argument.clone()?, node),
                    None => Err(Failure::Echo),
                }
            }
            _ => Err(Failure::Echo),
        }
    }

    /// A variable with a prime.
    pub(super) fn next_value(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let [place] = self.children(node)?;
        let (name, indices) = self.hir.place(place);
        let global = self.scope.global(self.hir, name);
        if global.is_some_and(Global::is_variable) {
            for index in indices {
                self.traced(|it| it.constant(index, "an index of a primed variable")).0?;
            }
        }
        self.expression(place)?.primed().map(Ok).unwrap_or_else(|| {
            let message = format!(
                "only a variable has a next value, and `{}` is none; put the prime on each variable, or read a whole formula at the next step with `X`",
                self.hir.print(place)
            );
            self.fail(Code::MisplacedPrime, node, message)
        })
    }

    /// An index that is no constant.
    fn index(&self, value: Unfolded, at: NodeId) -> Unfolding<Term> {
        let (term, _) = self.as_term(value, at)?;
        let reads = Reads::of(&term);
        if reads.next_values {
            let message = "an index cannot read a next value; to read the whole element at the next step, write `X` before the comparison";
            self.fail(Code::MisplacedPrime, at, message)
        } else if !reads.payoffs.is_empty() {
            let message = "an index cannot read a payoff; tell the cases apart with `if`";
            self.fail(Code::MisplacedPayoff, at, message)
        } else {
            Ok(term)
        }
    }

    /// Whether it is a variable that has no id yet.
    fn is_early_variable(&self, id: GlobalId) -> bool {
        self.globals[id].is_none() && self.scope.globals[id].is_variable()
    }

    pub(super) fn call(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let [name] = self.children(node)?;
        let arguments = self.hir.children(node).skip(1).collect_vec();
        match self.scope.meaning(self.hir, name) {
            Some(Meaning::Global(id)) => self.definition(name, id, &arguments),
            Some(Meaning::Builtin(Builtin::Wins)) => self.wins(node),
            Some(Meaning::Builtin(Builtin::Payoff)) => self.payoff(node),
            Some(Meaning::Builtin(Builtin::Follows)) => self.follows(node),
            Some(Meaning::Builtin(function)) => self.builtin(node, function, &arguments),
            _ => Err(Failure::Echo),
        }
    }

    fn definition(
        &mut self,
        name: NodeId,
        id: GlobalId,
        arguments: &[NodeId],
    ) -> Unfolding<Unfolded> {
        let GlobalKind::Item(ItemKind::Definition, index) = self.scope.globals[id].kind else {
            return Err(Failure::Echo);
        };
        let item = &self.hir.items[index];
        let is_usable =
            !self.dependencies.of_global(id).is_cyclic && item.parameters.len() == arguments.len();
        let body = item.body.filter(|_| is_usable).ok_or(Failure::Echo)?;
        let declaration = self.scope.globals[id].node;
        if let Some(known) = self.definitions.get(&id) {
            self.provenances.read(declaration);
            return Ok(Unfolded::Const(known.clone()));
        }
        let (mut bound, mut provenances) = (Vec::new(), Vec::new());
        for (&parameter, &argument) in item.parameters.iter().zip(arguments) {
            let (shared, provenance) = self.traced(|it| it.share(|it| it.expression(argument)));
            provenances.push((parameter, provenance));
            bound.push((
                parameter,
                match shared {
                    Err(limit @ Failure::Limit(_)) => return Err(limit),
                    other => match other.as_ref().ok().and_then(|it| it.constant()) {
                        Some(value) => Local::Value(value.clone()),
                        None => Local::Argument(other),
                    },
                },
            ));
        }
        let outer = self.locals.len();
        self.locals.extend(bound);
        // Only now, since an argument may call this definition too.
        provenances.into_iter().for_each(|(name, it)| self.provenances.declare(name, it));
        let (result, provenance) =
            self.traced(|it| it.blaming(name, |it| it.below(1, name, |it| it.expression(body))));
        self.provenances.include(provenance);
        self.locals.truncate(outer);
        if let (Ok(Unfolded::Const(value)), []) = (&result, arguments) {
            self.definitions.insert(id, value.clone());
            self.provenances.declare(declaration, provenance);
        }
        result
    }

    pub(super) fn element(&mut self, node: NodeId) -> Unfolding<Unfolded> {
        let [name] = self.children(node)?;
        let id = self.scope.global_id(self.hir, name).ok_or(Failure::Echo)?;
        if self.is_early_variable(id) {
            return Ok(some_variable());
        }
        let nodes = self.hir.children(node).skip(1);
        let indices: Vec<Unfolded> =
            self.traced(|it| nodes.map(|index| it.expression(index)).try_collect()).0?;
        let declaration = self.scope.globals[id].node;
        self.provenances.read(declaration);
        let fixed = indices.iter().map(Unfolded::constant);
        match fixed.clone().map(|it| it.cloned()).collect::<Option<Vec<Value>>>() {
            Some(values) => {
                if self.provenances.has_parts() {
                    let key = values.iter().map(Value::number).collect_vec();
                    self.provenances.read_part(declaration, &key);
                }
                self.element_at(node, name, &values)
            }
            None => {
                let fixed = fixed.map(|it| it.map(Value::number)).collect_vec();
                self.varying_element(node, name, indices, &fixed)
            }
        }
    }

    fn elements(&self, name: NodeId) -> Unfolding<&Elements> {
        match self.scope.global_id(self.hir, name).and_then(|id| self.globals[id].as_ref()) {
            Some(Evaluated::Elements(elements)) => Ok(elements),
            _ => Err(Failure::Echo),
        }
    }

    /// `whole` is the name with its indices, which are constants with these values.
    pub(super) fn element_at(
        &self,
        whole: NodeId,
        name: NodeId,
        indices: &[Value],
    ) -> Unfolding<Unfolded> {
        let found = self.elements(name)?.get(&indices.iter().map(Value::number).collect_vec());
        let message = || format!("there is no `{}`", indexed_name(self.hir.name(name), indices));
        found.map_or_else(|| self.fail(Code::NoSuchElement, whole, message()), Ok)
    }

    /// Only the elements that agree with the indices that are `fixed` remain candidates.
    fn varying_element(
        &mut self,
        node: NodeId,
        name: NodeId,
        indices: Vec<Unfolded>,
        fixed: &[Option<Number>],
    ) -> Unfolding<Unfolded> {
        let Elements { all, magnitude } = self.elements(name)?.clone();
        let leading = fixed.iter().map_while(|it| *it).collect_vec();
        let from = &all[all.partition_point(|(key, _)| *key < leading)..];
        let stretch = &from[..from.partition_point(|(key, _)| key.starts_with(&leading))];
        self.spend(stretch.len() as u64, node)?;
        let agrees = |(key, _): &&(Vec<Number>, Term)| {
            key.iter().zip(fixed).all(|(it, wanted)| wanted.is_none_or(|wanted| wanted == *it))
        };
        let elements = if fixed.iter().all(Option::is_none) {
            all.clone()
        } else {
            stretch.iter().filter(agrees).cloned().collect()
        };
        if elements.is_empty() {
            return self.fail(
                Code::NoSuchElement,
                node,
                format!("`{}` has no element with these constant indices", self.hir.name(name)),
            );
        }
        let nodes = self.hir.children(node).skip(1);
        let indices = indices
            .into_iter()
            .zip(nodes)
            .map(|(value, at)| self.index(value, at))
            .collect::<Unfolding<_>>()?;
        let element =
            Element { site: self.site(node), name: self.hir.name(name).into(), indices, elements };
        Ok(Unfolded::from_term(Term::Element(Arc::new(element)), magnitude))
    }
}

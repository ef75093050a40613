//! The types of names, elements and calls, which come from a signature.

use super::checker::{BOOL, Checker, NUMBER, Signature, counted};
use super::unifier::Type;
use crate::diagnostics::{Code, Note};
use crate::hir::{ItemKind, Kind, NodeId, Role};
use crate::scope::{Builtin, GlobalKind, Meaning};

impl Checker<'_> {
    /// A name as a value, with its indices. `whole` covers both.
    pub(super) fn reference(&mut self, whole: NodeId, name: NodeId, indices: &[NodeId]) -> Type {
        let text = self.hir.name(name);
        let found_type = || format!("expected a value, found the type `{text}`");
        let signature = match self.scope.meaning(self.hir, name) {
            Some(Meaning::Local(declaration)) => {
                self.locals.get(&declaration).copied().map(Signature::bare)
            }
            Some(Meaning::Global(id)) => {
                match (&self.scope.globals[id].kind, self.signatures[id].clone()) {
                    (GlobalKind::Item(ItemKind::Type, _), _) => {
                        let advice = format!("`x in {text}` asks whether a value is of it");
                        return self.error(name, format!("{}; {advice}", found_type()));
                    }
                    (GlobalKind::Item(ItemKind::Definition, _), Some(it))
                        if indices.is_empty() || !it.arguments.is_empty() =>
                    {
                        return self.call(whole, name, &[]);
                    }
                    (_, signature) => signature,
                }
            }
            Some(Meaning::Builtin(_)) => return self.error(name, found_type()),
            None => None,
        };
        self.apply(whole, name, signature, indices, ["index", "indices"])
    }

    pub(super) fn call(&mut self, whole: NodeId, name: NodeId, arguments: &[NodeId]) -> Type {
        let numbers = |count| Some(Signature { result: NUMBER, arguments: vec![NUMBER; count] });
        let signature = match self.scope.meaning(self.hir, name) {
            None => None,
            Some(Meaning::Builtin(Builtin::Wins | Builtin::Follows)) => {
                return self.about_player(whole, name, arguments, BOOL);
            }
            Some(Meaning::Builtin(Builtin::Payoff)) => {
                return self.about_player(whole, name, arguments, NUMBER);
            }
            Some(Meaning::Builtin(Builtin::Abs)) => numbers(1),
            Some(Meaning::Builtin(Builtin::Min | Builtin::Max)) => numbers(arguments.len()),
            Some(Meaning::Global(id))
                if matches!(
                    self.scope.globals[id].kind,
                    GlobalKind::Item(ItemKind::Definition, _)
                ) =>
            {
                self.signatures[id].as_ref().map(|it| {
                    let mut types =
                        self.unifier.instantiate(it.arguments.iter().copied().chain([it.result]));
                    Signature { result: types.pop().unwrap_or(Type::Broken), arguments: types }
                })
            }
            Some(_) => {
                let message = format!(
                    "`{}` is no definition, so an operator is missing before the `(`; an index is written `[i]`",
                    self.hir.name(name)
                );
                self.errors.push(Note::new(Code::Syntax, name, message));
                None
            }
        };
        self.apply(
            whole,
            name,
            signature,
            arguments,
            ["argument in round brackets", "arguments in round brackets"],
        )
    }

    /// A call of `wins`, `payoff` or `follows`. Whether the indices name a player shows when they unfold.
    fn about_player(
        &mut self,
        whole: NodeId,
        function: NodeId,
        arguments: &[NodeId],
        result: Type,
    ) -> Type {
        let hir = self.hir;
        if let &[only] = arguments
            && let (name, indices) = hir.place(only)
            && matches!(hir.kind(name), Kind::Name(_, Role::Player))
        {
            self.infer_each(&indices);
            return result;
        }
        let function = hir.name(function);
        self.error(
            whole,
            format!("`{function}` takes one player, as in `{function}(m)` or `{function}(m[0])`"),
        )
    }

    /// Checks the indices or arguments that are given. `nouns` is what an error calls one and many of them.
    fn apply(
        &mut self,
        whole: NodeId,
        name: NodeId,
        signature: Option<Signature>,
        given: &[NodeId],
        nouns: [&str; 2],
    ) -> Type {
        if let Some(id) = self.scope.global_id(self.hir, name).filter(|_| signature.is_some()) {
            self.uses.push((id, whole, given.len()));
        }
        match signature {
            Some(Signature { result, arguments }) if arguments.len() == given.len() => {
                given.iter().zip(arguments).for_each(|(&node, ty)| self.expect(node, ty));
                result
            }
            other => {
                self.infer_each(given);
                let Some(wanted) = other.map(|it| it.arguments.len()) else { return Type::Broken };
                let wanted = counted(wanted, nouns);
                self.error(
                    whole,
                    format!(
                        "`{}` takes {wanted}, and has {} here",
                        self.hir.name(name),
                        given.len()
                    ),
                )
            }
        }
    }
}

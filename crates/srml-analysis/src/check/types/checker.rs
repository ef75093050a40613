//! The state of type checking.

use oxc_index::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use srml_model::Sort;

use super::unifier::{Type, Unifier};
use crate::diagnostics::{Code, Note};
use crate::hir::{Hir, NodeId};
use crate::scope::{GlobalId, Scope};

pub(super) const BOOL: Type = Type::Known(Sort::Bool);
pub(super) const NUMBER: Type = Type::Known(Sort::Number);
pub(super) const SYMBOL: Type = Type::Known(Sort::Symbol);

/// The type of a global's values, and of its indices or parameters.
#[derive(Clone)]
pub(super) struct Signature {
    pub(super) result: Type,
    pub(super) arguments: Vec<Type>,
}

impl Signature {
    /// That of a name which takes no indices and no arguments.
    pub(super) fn bare(result: Type) -> Signature {
        Signature { result, arguments: Vec::new() }
    }
}

pub(super) struct Checker<'a> {
    pub(super) hir: &'a Hir,
    pub(super) scope: &'a Scope,
    pub(super) unifier: Unifier,
    /// `None` for a global with an error in its declaration.
    pub(super) signatures: IndexVec<GlobalId, Option<Signature>>,
    pub(super) locals: FxHashMap<NodeId, Type>,
    pub(super) inferred: Vec<(NodeId, Type)>,
    /// Each use of a global, with the number of its indices or arguments.
    pub(super) uses: Vec<(GlobalId, NodeId, usize)>,
    pub(super) errors: Vec<Note>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(hir: &'a Hir, scope: &'a Scope) -> Self {
        Checker {
            hir,
            scope,
            unifier: Unifier::default(),
            signatures: index_vec![None; scope.globals.len()],
            locals: FxHashMap::default(),
            inferred: Vec::new(),
            uses: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub(super) fn error(&mut self, node: NodeId, message: String) -> Type {
        self.errors.push(Note::new(Code::TypeMismatch, node, message));
        Type::Broken
    }
}

pub(super) fn counted(count: usize, [one, many]: [&str; 2]) -> String {
    match count {
        0 => format!("no {one}"),
        1 => format!("1 {one}"),
        _ => format!("{count} {many}"),
    }
}

//! The structure of a text, without positions, comments or spellings. It may hold errors.

mod kind;
mod lower;
mod print;
mod tree;

pub use kind::{Kind, Operator, Quantifier, Role, Spelling};
pub(crate) use lower::{Given, Lowered, lower};
pub use tree::{
    Assignment, Entry, Hir, Item, ItemKind, Module, NodeId, Section, SectionKind, Variable,
};

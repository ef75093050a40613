//! The structure of a text, without positions, comments or spellings. It may hold errors.

mod contextual;
mod kind;
mod lower;
mod operators;
mod print;
mod tree;

pub use kind::{Kind, NameSpace, Operator, Quantifier, Role, Spelling};
pub(crate) use lower::{Given, Lowered, lower};
pub(crate) use print::Replacement;
pub use tree::{
    Assertion, AssertionInstance, Assignment, Binding, Direction, Entry, Hir, Item, ItemKind,
    Module, NamedConcept, NodeId, Profile, Section, SectionKind, Statement, Strategy, Test,
    Variable, Who,
};

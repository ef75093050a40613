//! The structure of a text, without positions, comments or spellings. It may hold errors.

mod lower;
mod print;
mod tree;

pub(crate) use lower::{Lowered, lower};
pub use tree::{
    Assignment, Entry, Hir, Kind, Module, NodeId, Role, Section, SectionKind, Spelling,
};

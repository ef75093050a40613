//! Which declaration a name means.

mod dependencies;
mod names;

pub(crate) use dependencies::Dependencies;
pub use names::{Builtin, Global, GlobalId, GlobalKind, Meaning, Scope};

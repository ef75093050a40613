//! Which declaration a name means.

mod dependencies;
mod names;

pub(crate) use dependencies::Dependencies;
pub use names::{Builtin, Global, GlobalId, GlobalKind, Meaning, Scope};

/// A structure with its names resolved.
pub(crate) type Checked<'a> = (&'a crate::hir::Hir, &'a Scope, &'a Dependencies);

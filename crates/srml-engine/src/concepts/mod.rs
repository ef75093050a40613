//! Solution concepts. Each is one folder that says which runs are stable, by solving `games` and
//! handing constraints to `emptiness`. `replay` and `minimise` serve all of them.

pub(crate) mod minimise;
pub(crate) mod nash;
pub(crate) mod replay;

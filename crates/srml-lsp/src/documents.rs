//! Open documents, and keeping what is shown about each in step with its text.

pub(crate) mod document;
mod draft;
pub(crate) mod interruption;
mod renaming;
pub(crate) mod solves;
mod testing;
pub(crate) mod text;
pub(crate) mod workspace;

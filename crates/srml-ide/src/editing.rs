//! Features that change the text.

pub(crate) mod actions;
pub(crate) mod completion;
pub(crate) mod constants;
mod expected;
pub(crate) mod rename;
pub(crate) mod signature;
mod snippets;

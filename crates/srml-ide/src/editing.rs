//! Features that change the text.

pub(crate) mod actions;
pub(crate) mod completion;
pub(crate) mod rename;
pub(crate) mod signature;
pub(crate) mod start;

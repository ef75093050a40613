//! Editor features in the protocol's types.

mod answers;
mod editing;
pub(crate) mod highlighting;
pub(crate) mod navigation;

//! Requests and commands. Each turns the protocol's types into a call of `srml-ide`, and back.

mod answers;
mod argument;
pub(crate) mod backend;
mod capabilities;
mod commands;
mod editing;
mod highlighting;
mod navigation;
mod solve;
mod viewer;

//! Requests and commands. Each turns the protocol's types into a call of `srml-ide`, and back.

mod answers;
mod argument;
pub(crate) mod backend;
mod background;
mod capabilities;
mod commands;
mod editing;
mod export;
mod follow_up;
mod graph;
mod highlighting;
mod navigation;
mod reports;
mod simulate;
mod solve;
mod strategies;
mod symbols;
mod testing;
mod viewer;

//! The language server: protocol, positions, documents and scheduling.
//!
//! One thread owns all documents and takes requests in the order of their arrival (`workspace`).
//! tower-lsp's handlers only pass messages to it, and the engine runs in child processes (`worker`),
//! so neither typing nor cancelling ever waits for a solve.

mod analysing;
mod capabilities;
mod commands;
mod document;
mod draft;
mod features;
mod framing;
mod outbox;
mod server;
mod settings;
mod solve;
mod solving;
mod transport;
mod view;
mod worker;
mod workspace;

pub use transport::serve;
pub use worker::{WORKER_COMMAND, work};

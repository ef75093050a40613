//! The language server: protocol, positions, documents and scheduling.
//!
//! One thread owns all documents and takes requests in the order of their arrival. tower-lsp's
//! handlers only pass messages to it, and the engine runs in child processes, so neither typing nor
//! cancelling ever waits for a solve. This crate must not know how a feature works. Each folder uses
//! only those above it:
//!
//! | Folder | Holds |
//! |---|---|
//! | `client` | What the client can do, its settings, and messages to it |
//! | `jobs` | Work in child processes, which reports back as plain news |
//! | `documents` | Open texts, what is shown about each, and the thread that owns them |
//! | `handlers` | Requests and commands, in the protocol's types |
//! | `transport` | Standard input and output, and the ways round tower-lsp's habits |

mod client;
mod documents;
mod handlers;
mod jobs;
mod transport;

pub use jobs::testing::TestRun;
pub use jobs::worker::{Setup, WORKER_COMMAND, WorkerError, run_in_worker, work};
pub use transport::stdio::serve;

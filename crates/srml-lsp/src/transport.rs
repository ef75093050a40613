//! Bytes to messages, and back.

mod framing;
mod spellings;
pub(crate) mod stdio;

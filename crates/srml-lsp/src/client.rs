//! The editor at the other end.

pub(crate) mod errors;
pub(crate) mod features;
pub(crate) mod outbox;
pub(crate) mod settings;

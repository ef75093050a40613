//! The formatter.

mod layout;
mod writer;

pub use layout::format;

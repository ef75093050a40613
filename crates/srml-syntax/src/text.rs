//! Plain text, before any of it is understood.

mod encoding;
mod lines;

pub use encoding::{Encoding, NotText, decode};
pub use lines::{Lines, Unit, line_ending};

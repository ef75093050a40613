//! Tokens to a tree.
//!
//! `::` and the structure keywords are *boundaries*. No rule reads past one while it parses a
//! command or a claim, so a mistake stays inside its entry, and an entry can be parsed again alone.

mod cursor;
mod entries;
mod formulas;
mod items;
mod parse;
mod reparse;

pub use parse::{MAX_FILE_BYTES, Parse};

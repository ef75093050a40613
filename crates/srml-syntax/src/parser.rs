//! Tokens to a tree.
//!
//! `::` and the keywords that open an item or a section are *boundaries*. No rule reads past one while it parses a
//! command or a claim, so a mistake stays inside its entry, and an entry can be parsed again alone.

mod actions;
mod assertions;
mod brackets;
mod cursor;
mod declarations;
mod entries;
mod foreign;
mod formulas;
mod habits;
mod items;
mod operands;
mod parse;
mod profiles;
mod reparse;
mod values;

pub use habits::prefix as foreign_prefix;
pub use parse::{MAX_FILE_BYTES, Parse};

//! Finding and reading models, for the command line and the server alike.
//!
//! This crate must not know what a model means. `read` turns one file into text, and `find`, which
//! uses it, searches folders.

mod find;
mod read;

pub use find::{FindError, models_in};
pub use read::{ReadError, TextFile, is_stdin, read_machine, read_model};

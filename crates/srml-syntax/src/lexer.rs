//! Text to tokens.

mod context;
mod long_arrow;
mod raw;

pub(crate) use context::{Tokens, lex};
pub(crate) use raw::{Token, raw_tokens};
pub use raw::{is_reserved, is_well_formed_name};

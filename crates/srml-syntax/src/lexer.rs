//! Text to tokens.

mod assertions;
mod context;
mod long_arrow;
mod raw;
mod words;

pub(crate) use context::{Extent, Tokens, lex};
pub(crate) use raw::{Token, raw_tokens};
pub use raw::{is_contextual_word, is_reserved, is_well_formed_name};
pub use words::prefix_meant_by;

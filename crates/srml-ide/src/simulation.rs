//! The simulator. Nothing is kept between requests: a client sends the moves so far, by names and
//! values, and gets back all that it shows. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `view` | What a client sends and gets |
//! | `walk` | Replaying the moves and going on, which needs only the game |
//! | `standings` | Goals met and lost, in words |
//! | `labels` | What stands beside variables, goals and properties |
//! | `render` | A walk as a view, in the positions of one text |

mod labels;
mod render;
mod standings;
pub mod view;
mod walk;

pub use render::{announcement, render};
pub use walk::{ScriptError, Walk};

pub use crate::answers::entries::fits;

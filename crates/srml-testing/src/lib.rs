//! For tests and benchmarks: seeded games and edits, families of models, and a language client.

mod client;
mod damage;
pub mod families;
mod print;
pub mod processes;
mod seeded;

pub use client::{Client, eventually, position};
pub use damage::Edit;
pub use print::print;
pub use seeded::Seeded;

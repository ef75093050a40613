//! Seeded formulas, games and edits, and families of models that grow with a size.

mod damage;
pub mod families;
mod print;
mod seeded;

pub use damage::Edit;
pub use print::print;
pub use seeded::Seeded;

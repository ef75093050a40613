//! What a terminal shows. The text holds ANSI styles, which the caller strips where unwanted.

mod excerpt;
mod strategies;
mod table;
mod transcript;

pub use excerpt::excerpts;
pub use table::{STEP_LEGEND, TableLimits, run_table};
pub use transcript::{Transcript, verification_text};

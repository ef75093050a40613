//! What a terminal shows. The text holds ANSI styles, which the caller strips where unwanted.

mod assertions;
mod excerpt;
mod judgement;
mod page;
mod plain;
mod printable;
mod stepping;
mod strategies;
mod transcript;

pub use assertions::{assertion_name, tests_text};
pub use excerpt::excerpts;
pub use judgement::{fault_text, verification_text};
pub use plain::plain_model;
pub use printable::printable;
pub use stepping::{offer_text, position_text};
pub use transcript::{Transcript, outcomes_text, summary_text};
pub(crate) use transcript::{evidence, forcing_text};

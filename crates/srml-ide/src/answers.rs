//! The engine's answers, as the editor shows them. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `solved` | Where solving stands, and which answer is shown |
//! | `view` | What a viewer draws and can ask for |
//! | `faults` | The words for going out of range and for an illegal move |
//! | `tooltip`, `goal_hints`, `hints` | The shown run, inline |
//! | `lenses` | The verdicts above the model, its properties and its profiles |
//! | `overrides` | Other constants and concepts to try |
//! | `strategies` | The strategies behind a witness |
//! | `entries`, `offers` | Moves as `name=value`, which outlast edits, and those that a player is offered |
//! | `properties` | Finding a property again after an edit |
//! | `timeline`, `runs`, `render` | A formula, a run and an answer as values of `view` |
//! | `assertions` | Where tests stand, and the evidence for an assertion |
//! | `keeping` | The offer to keep a verdict as a test |

pub(crate) mod assertions;
pub(crate) mod entries;
pub(crate) mod faults;
mod goal_hints;
pub(crate) mod hints;
pub(crate) mod keeping;
pub(crate) mod lenses;
pub(crate) mod offers;
pub(crate) mod overrides;
pub(crate) mod properties;
pub(crate) mod render;
pub(crate) mod runs;
pub(crate) mod solved;
pub(crate) mod strategies;
pub(crate) mod timeline;
mod tooltip;
pub mod view;

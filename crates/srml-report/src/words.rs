//! The sentences that the command line and the editors share. They are plain text, and each is true
//! under the game's concept. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `lists` | Lists, sets and counts |
//! | `states` | Values and moves |
//! | `outcomes` | Players, and what they get |
//! | `verdicts` | What an answer means |
//! | `losers` | Why a loser does not deviate from a witness |
//! | `threats` | Histories, subgames and threats that are not credible |
//! | `reasons` | Why an answer is what it is |
//! | `assertions` | What was found about an assertion |
//! | `stalls` | Where a budget ran out, and what to try |

mod assertions;
mod lists;
mod losers;
mod outcomes;
mod reasons;
mod stalls;
mod states;
mod threats;
mod verdicts;

pub use assertions::instance;
pub(crate) use assertions::{finding, free_players};
pub(crate) use lists::listed;
pub use lists::{counted, set};
pub(crate) use losers::{has_unexplained_losers, never_winners};
pub use losers::{restraint, restraints};
pub(crate) use outcomes::{gains, payoffs};
pub use outcomes::{outcome, players, winners};
pub use reasons::{conflict, deviation, explanation, machine_fault};
pub(crate) use reasons::{ground, no_mixed_strategies};
pub use srml_model::print::{clipped, shortened};
pub use stalls::{Reader, Stall};
pub use states::{STEP_LEGEND, choice, offer};
pub(crate) use states::{decided_values, literal, separator, value};
pub use threats::{
    CaptionedRun, empty_threat, late_deviation, may_rest_on_an_empty_threat, runs_of_threat,
    subgame,
};
pub(crate) use verdicts::machine_verdict;
pub use verdicts::{
    DEFEAT, concept_meaning, equilibrium, headline, question, short_headline, verdict,
};

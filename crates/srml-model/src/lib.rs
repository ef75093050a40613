//! A game and what can be said about it, as plain values.
//!
//! This is the vocabulary that the front end, the engine and the reports share. It must not know
//! source positions or BDDs. Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `ids` | An id type for each of a game's tables |
//! | `value` | Values and their types |
//! | `state` | Variables and states |
//! | `print` | The one formula printer, which the syntax tree uses too |
//! | `expression` | Propositions and terms about one state, and their values |
//! | `step` | Comparisons that read next values |
//! | `formula` | Formulas about a run, and measures |
//! | `display` | Both as text |
//! | `concept` | Solution concepts |
//! | `game` | Modules, commands, goals and profiles |
//! | `renumbering`, `binding` | The game in which some players must follow a profile |
//! | `payoff` | What players get from their goals |
//! | `decoder` | A state in the user's terms, and back |
//! | `semantics` | One round, on explicit states |
//! | `run` | Lassos, and LTL evaluated on them |
//! | `range` | Going out of range |
//! | `following` | Following a profile, on explicit states |
//! | `simulation` | Stepping through a game, by choice or at random |
//! | `projection` | The state graph, as some variables show it |
//! | `machine` | Strategies as finite machines |
//! | `stop` | Why work can end early |
//! | `question`, `answer` | What can be asked, and the answer with its evidence |
//! | `activity` | What the engine is working on |
//! | `results` | Some questions about one game, and their answers so far |
//! | `facts` | What analysis finds out about goals and commands |

// A new operator or concept must not fall silently into an old case.
#![warn(clippy::wildcard_enum_match_arm)]

mod activity;
mod answer;
mod binding;
mod concept;
mod decoder;
mod display;
mod expression;
mod facts;
mod following;
mod formula;
mod game;
mod ids;
mod machine;
mod payoff;
pub mod print;
mod projection;
mod question;
mod range;
mod renumbering;
mod results;
mod run;
mod semantics;
mod simulation;
mod state;
mod step;
mod stop;
mod value;

pub use activity::{Activity, Phase};
pub use answer::{Answer, Conflict, EmptyThreat, Ground, Outcomes, Restraint, Verdict};
pub use binding::{BoundGame, CommandSource, Followers, VariableSource};
pub use concept::{CONCEPTS, Concept, ConceptError, ConceptName};
pub use decoder::{Decoder, EntryError};
pub use expression::{
    Comparison, Connective, Element, Fault, FaultKind, Prop, Relation, Term, Valuation,
};
pub use facts::{Class, Finding, FormulaFacts, Power, Subject, Triviality};
pub use formula::{Earnings, Ltl, Measure, PayoffComparison, PayoffTest};
pub use game::{Assigned, Command, CommandKind, Game, Goal, Module, Profile, Rule, Strategy};
pub use ids::{CommandId, GoalId, ModuleId, ProfileId, PropertyId, SiteId, VarId, VarRange};
pub use machine::{Machine, MachineFault, MachineNode, MachineTooLarge, Play, Verification};
pub use oxc_index::IndexVec;
pub use payoff::{Payoffs, common_divisor};
pub use projection::{ProjectedEdge, Projection, Successor, Viewpoint};
pub use question::{Query, QueryError, Question, Requirement};
pub use range::RangeError;
pub use renumbering::Renumbering;
pub use results::Results;
pub use run::{Deviation, History, IllegalStep, Run, Trace};
pub use semantics::Move;
pub use simulation::{Choices, Halt, Offer, Pick, Simulation, Standing};
pub use state::{State, Variable, Variables};
pub use stop::{Refusal, Stop};
pub use value::{Domain, MOST_WORTH, Number, Ordinal, Payoff, Sort, Symbol, Value};

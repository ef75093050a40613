//! A resolved game and what can be said about it, as plain values without source positions.

mod answer;
mod facts;
mod formula;
mod game;
mod machine;
mod run;
mod semantics;

pub use answer::{Answer, Conflict, Deviation, Outcomes, Question, Results, Verdict, Verification};
pub use facts::{Class, Finding, FormulaFacts, Power, Subject, Triviality};
pub use formula::{Connective, Ltl, Prop, Var};
pub use game::{Command, Game, Module, State};
pub use machine::{Machine, MachineNode, Play};
pub use run::{IllegalStep, Run, Trace};
pub use semantics::Move;

//! Expressions as Boolean circuits over the binary digits of the variables' ordinals.
//!
//! `logic` says what a circuit is made of, `word` does arithmetic, `expression` translates
//! propositions and terms with the help of `memo`, and `faults` says where a module goes out of
//! range. The same code makes BDDs for solving, formulas for a plain model, and the proof that the
//! types rule out every fault.

pub(crate) mod expression;
pub(crate) mod faults;
pub(crate) mod logic;
mod memo;
pub(crate) mod word;

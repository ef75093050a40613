//! Whether some run of the game meets given constraints, and a short run that does.
//!
//! `constraint` says what is asked, `product` makes a Streett automaton of it on the points from
//! `reach`, and `hull` finds its
//! accepted cycles. From the hull, `cases` decides whether there is a run and `lasso` builds one,
//! both with the searches of `rings`. Before all that, `standstill` looks for the simplest runs,
//! and `hill_climbing` for those on which each player heads straight for its goal.
//! Nothing here knows why a constraint is wanted, so every solution concept can use it.

pub(crate) mod cases;
pub(crate) mod constraint;
mod hill_climbing;
pub(crate) mod hull;
pub(crate) mod lasso;
pub(crate) mod product;
mod reach;
mod rings;
mod standstill;

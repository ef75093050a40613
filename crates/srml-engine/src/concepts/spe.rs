//! Subgame-perfect equilibria: after no history can a player gain by deviating.
//!
//! A run belongs to one exactly when every subgame has one, and every step is secure for the floors
//! that subgame-perfect equilibria give. In a game that ends, `induction` finds those floors, and
//! otherwise `negotiated` does. `subgames` gives the runs and the strategies from either. `profile` and
//! `verify` judge a written profile and a machine.

mod negotiated;
pub(crate) mod profile;
pub(crate) mod subgames;
pub(crate) mod verify;

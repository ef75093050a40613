//! Nash equilibria.
//!
//! A step is *secure* for a player if, whatever it plays instead, the others can then make it lose.
//! A player is *content* with a run if it wins the run or finds every step secure. A run belongs to
//! an equilibrium exactly when all players are content with it (Gutierrez, Najib, Perelli and
//! Wooldridge, "Automated temporal equilibrium analysis", 2020).
//!
//! `punishment` computes the secure steps, `demand` turns them into constraints, and `equilibrium`
//! searches for runs. `strategies` and `machine` give the strategies behind a run, and `verify`
//! checks a given machine.

pub(crate) mod demand;
pub(crate) mod equilibrium;
pub(crate) mod machine;
pub(crate) mod punishment;
pub(crate) mod strategies;
pub(crate) mod verify;

//! Nash equilibria.
//!
//! A step is *secure* for a player if, whatever it plays instead, the others can then hold it to the
//! payoff that it has. A run belongs to an equilibrium exactly when each player wins it or finds every
//! step secure (Gutierrez, Najib, Perelli and Wooldridge, "Automated temporal equilibrium analysis", 2020).
//!
//! `punishment` computes the secure steps, and `escape` finds a step that is not secure. Without payoffs,
//! `roles` turns the secure steps into constraints, and `equilibrium` finds a run with one fixpoint. With
//! payoffs, `stability` hands them to the shared search when that needs them. If such a game
//! ends, `backward` finds the secure steps by backward induction instead.

pub(crate) mod backward;
pub(crate) mod equilibrium;
pub(crate) mod escape;
pub(crate) mod punishment;
pub(crate) mod roles;
pub(crate) mod stability;

//! A game as BDDs. This is the only folder that knows which levels stand for which variable. Each
//! row uses only itself and those above it:
//!
//! | Modules | Hold |
//! |---|---|
//! | `partition`, `commands`, `packs` | What plain SRML has to spell out: free choices and numbers |
//! | `hypergraph`, `blocks`, `order` | Which variables interact, and the orders that follow from that |
//! | `sampling`, `monitors`, `scale` | The formulas' monitors, and how a player's goals add up |
//! | `anchors`, `slots`, `layout` | The place of each bit, and its levels |
//! | `scores`, `coalitions` | Sets over the frozen bits |
//! | `relation`, `steps` | Relations in parts, and images under them |
//! | `effects`, `following`, `arena` | Assignments, written strategies and whole rounds |
//! | `symbolic_monitor`, `payoff_monitor` | One monitor as BDDs, and all those of one player |
//! | `symbolic` | All of these for one game |

mod anchors;
pub(crate) mod arena;
mod blocks;
mod coalitions;
mod commands;
pub(crate) mod effects;
pub(crate) mod following;
mod hypergraph;
pub(crate) mod layout;
pub(crate) mod monitors;
pub(crate) mod order;
pub(crate) mod packs;
mod partition;
pub(crate) mod payoff_monitor;
pub(crate) mod relation;
mod sampling;
mod scale;
mod scores;
mod slots;
pub(crate) mod steps;
pub(crate) mod symbolic;
pub(crate) mod symbolic_monitor;

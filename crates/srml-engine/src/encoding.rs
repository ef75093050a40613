//! A game as BDDs. This is the only folder that knows which levels stand for which variable. Each
//! row uses only itself and those above it:
//!
//! | Modules | Hold |
//! |---|---|
//! | `partition`, `commands`, `packs` | What plain SRML has to spell out: free choices and numbers |
//! | `hypergraph`, `blocks`, `order` | Which variables interact, and the orders that follow from that |
//! | `sampling`, `fixed_steps`, `monitors`, `scale` | The formulas' monitors, and how a player's goals add up |
//! | `anchors`, `slots`, `layout` | The place of each bit, and its levels |
//! | `coalitions` | Sets over the frozen bits of membership |
//! | `relation`, `steps` | Relations in parts, and images under them |
//! | `effects`, `following`, `arena` | Assignments, written strategies and whole rounds |
//! | `persistence` | What stops changing on the game's runs |
//! | `symbolic_monitor`, `payoff_monitor` | One monitor as BDDs, and all those of one player |
//! | `joint_graph`, `ending` | The game with all players' monitors, and where its payoffs are fixed |
//! | `symbolic` | All of these for one game |
//! | `distances` | How far one player is from its goal, if nobody is in its way |
//! | `scores`, `joint_reach` | Sets over the frozen bits that foretell payoffs; what the game and its monitors reach together |

mod anchors;
pub(crate) mod arena;
mod blocks;
mod coalitions;
mod commands;
pub(crate) mod distances;
pub(crate) mod effects;
pub(crate) mod ending;
mod fixed_steps;
pub(crate) mod following;
mod hypergraph;
pub(crate) mod joint_graph;
mod joint_reach;
pub(crate) mod layout;
pub(crate) mod monitors;
pub(crate) mod order;
pub(crate) mod packs;
mod partition;
pub(crate) mod payoff_monitor;
mod persistence;
pub(crate) mod relation;
mod sampling;
mod scale;
mod scores;
mod slots;
pub(crate) mod steps;
pub(crate) mod symbolic;
pub(crate) mod symbolic_monitor;

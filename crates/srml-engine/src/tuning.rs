//! The engine's thresholds. They count steps and nodes, never time, so a witness is reproducible.

/// Thresholds at which the engine changes its method. They affect speed, and which witness is
/// found, but never a verdict. Tests lower them so that small games take the paths of large ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The hull search sets up a pivot once one of its searches has taken this many steps.
    pub pivot_depth: usize,
    /// The hull search looks for a joint response when there are at least this many pairs.
    pub joint_pairs: usize,
    /// How many steps back from a joint response are explored. Further out, the sets can explode.
    pub joint_depth: usize,
    /// A search for a path may turn round once its ring has more nodes than this.
    pub wide_ring: usize,
    /// It does so if that ring has more than this many times the nodes of the backward search.
    pub ring_ratio: usize,
    /// Two parts of a relation are always joined if the result has at most this many nodes.
    pub cluster_nodes: usize,
    /// A hub occurs in at least this many ties.
    pub hub_ties: usize,
    /// A hub occurs in at least this many times as many ties as the variable at the upper quartile.
    pub hub_ratio: usize,
    /// Rival orders are tried only if the first order needs more nodes per bit than this.
    pub slim_nodes: usize,
    /// A rival order is taken if it needs fewer than this many quarters of the first order's nodes.
    pub rival_quarters: usize,
    /// This many of a player's moves are tried one by one as deviations, and the rest as a set.
    pub listed_moves: usize,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            pivot_depth: 16,
            joint_pairs: 4,
            joint_depth: 3,
            wide_ring: 500,
            ring_ratio: 3,
            cluster_nodes: 2000,
            hub_ties: 8,
            hub_ratio: 4,
            slim_nodes: 32,
            rival_quarters: 3,
            listed_moves: 16,
        }
    }
}

//! The engine's thresholds. Those that can change a witness count steps and nodes, never time.

use std::time::Duration;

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
    /// Runs of at most this many states that end by standing still are looked for first.
    pub standstill_states: usize,
    /// In a game with more states than this, hill-climbing is tried next, and so are punishments
    /// in which one player moves at a time.
    pub many_states: u64,
    /// Two parts of a relation are always joined if the result has at most this many nodes.
    pub cluster_nodes: usize,
    /// Variables that exclude each other share one binary code if they are at least this many.
    pub pack_members: usize,
    /// They must also be this many times as many as the other variables and those that goals read.
    pub pack_ratio: usize,
    /// A hub occurs in at least this many hyperedges.
    pub hub_edges: usize,
    /// A hub occurs in at least this many times as many hyperedges as the variable at the upper quartile.
    pub hub_ratio: usize,
    /// Rival orders are tried only if the first order needs more nodes per bit than this.
    pub slim_nodes: usize,
    /// Once the first order's relations have made this many nodes, a rival with far smaller ones is taken.
    pub costly_relations: usize,
    /// A rival order is taken if it needs fewer than this many quarters of the first order's nodes.
    pub rival_quarters: usize,
    /// This many of a player's moves are tried one by one as deviations, and the rest as a set.
    pub listed_moves: usize,
    /// With this many players, those who are in every conflict are first found all at once.
    pub many_deviators: usize,
    /// A part of a formula that takes more steps to translate is guessed, unless a game needs it.
    pub translation_steps: u64,
    /// A search learns this many constraints about the players who object, before it asks about all.
    pub narrow_constraints: usize,
    /// A learned constraint about one player covers this many of its payoffs.
    pub listed_payoffs: usize,
    /// This many goals of one player at fixed steps share a running sum.
    pub summed_goals: usize,
    /// If a player has this many goals about what recurs in the states, the engine finds out whether
    /// those states settle.
    pub settled_goals: usize,
    /// In a game with at most this many states, a search first finds what the monitors reach with it.
    pub few_states: u64,
    /// It does so only for at least this many latches.
    pub many_latches: usize,
    /// It gives up beyond this many points.
    pub few_points: u64,
    /// A question that does not need the reachable states gives up finding them beyond this many nodes.
    pub explored_nodes: usize,
    /// Whether a game in which the first state fixes every payoff gets the method for such games.
    pub spots_one_shot: bool,
    /// Whether a game in which every run comes to an end is solved by backward induction.
    pub spots_endings: bool,
    /// The nodes of the first table whose diagrams are sifted.
    pub first_sifted_table: usize,
    pub lanes: Lanes,
    /// Once a question has taken this long, the questions behind it are tried on another thread.
    pub patience: Duration,
}

/// Which ways of ordering the variables are used. They give the same answers and witnesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lanes {
    Plain,
    Sifting,
    Both,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            pivot_depth: 16,
            joint_pairs: 4,
            joint_depth: 3,
            wide_ring: 500,
            ring_ratio: 3,
            standstill_states: 3,
            many_states: 1 << 14,
            cluster_nodes: 2000,
            pack_members: 8,
            hub_edges: 8,
            pack_ratio: 4,
            hub_ratio: 4,
            slim_nodes: 32,
            costly_relations: 1 << 20,
            rival_quarters: 3,
            listed_moves: 16,
            translation_steps: 1 << 17,
            many_deviators: 16,
            narrow_constraints: 1,
            listed_payoffs: 32,
            summed_goals: 4,
            settled_goals: 4,
            few_states: 1 << 8,
            many_latches: 12,
            few_points: 1 << 18,
            explored_nodes: 1 << 11,
            spots_one_shot: true,
            spots_endings: true,
            first_sifted_table: 1 << 14,
            lanes: Lanes::Both,
            patience: Duration::from_millis(200),
        }
    }
}

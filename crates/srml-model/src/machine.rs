//! Strategy profiles as finite machines, and plays against them.

use serde::{Deserialize, Serialize};

use crate::{Move, State, Trace};

/// All players' strategies in one machine. Node 0 acts before `init`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    pub nodes: Vec<MachineNode>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct MachineNode {
    /// Each module's values after its move; none for the environment and for a punished player.
    pub play: Vec<Option<Vec<bool>>>,
    /// The following node, by the state that results.
    pub next: Vec<(State, usize)>,
}

/// What happens when a loser picks its own moves and the others keep to their strategies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Play {
    /// The moves so far, continued for ever: along the equilibrium if the player has not left it,
    /// otherwise with the player repeating its last command whenever that is enabled.
    pub trace: Trace,
    /// The step at which the player left the equilibrium.
    pub deviated_at: Option<usize>,
    /// The step at which the player chooses next, and its choices.
    pub next_step: usize,
    pub options: Vec<Move>,
}

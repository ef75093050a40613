//! Strategy profiles as finite machines, and plays against them.

use oxc_index::IndexVec;
use serde::{Deserialize, Serialize};

use crate::ids::ModuleId;
use crate::run::{Deviation, Trace};
use crate::semantics::Move;
use crate::state::State;
use crate::value::Ordinal;

/// All players' strategies in one machine. Node 0 acts before `init`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    pub nodes: Vec<MachineNode>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct MachineNode {
    /// Each module's values after its move; none for the environment, and none for a punished
    /// player unless the strategies cover every history.
    pub play: IndexVec<ModuleId, Option<Vec<Ordinal>>>,
    /// The following node, by the state that results.
    pub next: Vec<(State, usize)>,
}

/// What happens when a player picks its own moves and the others keep to their strategies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Play {
    /// The moves so far, continued for ever: along the equilibrium if the player has not left it,
    /// otherwise with the player repeating its last command whenever that is enabled. An `any`
    /// in it keeps its value. In a subgame-perfect equilibrium the player has a strategy for every
    /// history, so it goes on with that instead.
    pub trace: Trace,
    /// The step at which the player left the equilibrium.
    pub deviated_at: Option<usize>,
    /// The others' answer costs the player something: had they gone on with their moves on the
    /// equilibrium's run, it would have got more.
    pub is_punished: bool,
    /// The step at which the player chooses next, and its choices.
    pub next_step: usize,
    pub options: Vec<Move>,
    /// `any` can give more moves than a person could choose from, and then only the first are listed.
    pub has_more_options: bool,
}

/// Why the strategies behind a witness are not written out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("the strategies need more than {nodes} nodes or {edges} edges")]
pub struct MachineTooLarge {
    pub nodes: usize,
    pub edges: usize,
}

/// Whether a machine is an equilibrium.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verification {
    Equilibrium(Trace),
    Unstable(Box<Deviation>),
    Malformed { node: usize, fault: MachineFault },
}

/// Why a machine's node describes no strategies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MachineFault {
    NoSuchNode,
    NoMove(ModuleId),
    /// `from` is `None` before `init`.
    IllegalMove {
        player: ModuleId,
        values: Vec<Ordinal>,
        from: Option<State>,
    },
    /// No edge has a state that the node's own moves, or some deviators', bring about.
    NoEdge {
        state: State,
        deviators: Vec<ModuleId>,
    },
}

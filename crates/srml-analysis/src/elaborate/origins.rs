//! The way back from a game to its text. Nothing else may join the two.

use srml_model::{CommandId, CommandKind, GoalId, IndexVec, ModuleId, PropertyId, VarId};

use crate::hir::NodeId;

/// The source item that a part of the game was made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// A module, a command, or the name in a variable's declaration; for a claim, its entry.
    pub node: NodeId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Origins {
    pub modules: IndexVec<ModuleId, Origin>,
    pub variables: IndexVec<VarId, Origin>,
    pub goals: IndexVec<GoalId, Origin>,
    pub properties: IndexVec<PropertyId, Origin>,
    /// For each module, its `init` commands and its `update` commands.
    pub(super) commands: IndexVec<ModuleId, [IndexVec<CommandId, Origin>; 2]>,
}

impl Origins {
    pub fn commands(&self, module: ModuleId, kind: CommandKind) -> &IndexVec<CommandId, Origin> {
        &self.commands[module][kind as usize]
    }
}

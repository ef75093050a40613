//! The way back from a game to its text. Nothing else may join the two.

use srml_model::{
    CommandId, CommandKind, GoalId, IndexVec, ModuleId, ProfileId, PropertyId, SiteId, Value, VarId,
};

use crate::hir::NodeId;

/// The source item that a part of the game was made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// A module, a variable's declaration, a command, a claim or a profile.
    pub node: NodeId,
    /// Which of that item's instances it is.
    pub bindings: Bindings,
}

/// The value of each binder in scope, by the name in the binder, the outermost first.
pub type Bindings = Vec<(NodeId, Value)>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Origins {
    pub modules: IndexVec<ModuleId, Origin>,
    pub variables: IndexVec<VarId, Origin>,
    pub goals: IndexVec<GoalId, Origin>,
    /// `None` for a module that has no measure.
    pub measures: IndexVec<ModuleId, Option<Origin>>,
    pub properties: IndexVec<PropertyId, Origin>,
    pub profiles: IndexVec<ProfileId, Origin>,
    /// For each profile, in the order of its memory.
    pub memory: IndexVec<ProfileId, Vec<Origin>>,
    /// The expression that each site is, or for a rule, the strategy's command.
    pub sites: IndexVec<SiteId, NodeId>,
    /// For each module, its `init` commands and its `update` commands.
    pub(super) commands: IndexVec<ModuleId, [IndexVec<CommandId, Origin>; 2]>,
}

impl Origins {
    pub fn commands(&self, module: ModuleId, kind: CommandKind) -> &IndexVec<CommandId, Origin> {
        &self.commands[module][kind as usize]
    }
}

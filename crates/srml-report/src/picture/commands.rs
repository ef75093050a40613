//! The labels of commands, which name the moves along an edge.

use srml_model::{CommandId, CommandKind, IndexVec, ModuleId};

use crate::model::Model;

/// It owns its text, so that a picture can be drawn on another thread.
#[derive(Default)]
pub struct CommandLabels {
    /// By module, for `init` and for `update`. It is empty if no command has a label.
    labels: IndexVec<ModuleId, [IndexVec<CommandId, Option<String>>; 2]>,
}

impl CommandLabels {
    pub fn new(model: Model) -> Self {
        let of_module = |module| {
            [CommandKind::Init, CommandKind::Update].map(|kind| {
                model
                    .origins
                    .commands(module, kind)
                    .iter()
                    .map(|it| model.analysis.label(it))
                    .collect()
            })
        };
        match model.has_command_labels() {
            true => CommandLabels { labels: model.game.modules.indices().map(of_module).collect() },
            false => CommandLabels::default(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    pub(super) fn of(
        &self,
        module: ModuleId,
        kind: CommandKind,
        command: Option<CommandId>,
    ) -> Option<&str> {
        self.labels.get(module)?[kind as usize][command?].as_deref()
    }

    /// The modules that run a labelled command in a round, each with the label.
    pub(super) fn in_round(
        &self,
        kind: CommandKind,
        round: &IndexVec<ModuleId, Option<CommandId>>,
    ) -> Vec<(ModuleId, &str)> {
        let labelled = |(module, &command)| Some((module, self.of(module, kind, command)?));
        round.iter_enumerated().filter_map(labelled).collect()
    }
}

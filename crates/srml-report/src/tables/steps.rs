//! The steps of a run, with a column for each variable and one for each module's commands.

use std::borrow::Cow;

use itertools::Itertools;
use srml_model::{CommandId, Domain, Game, IndexVec, ModuleId, Ordinal, State, VarId};

use super::table::{Cell, Column};
use crate::model::Model;

/// The command that each module runs in one step.
pub(super) type Round = IndexVec<ModuleId, Option<CommandId>>;

/// What a column shows.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Variable(VarId),
    Commands(ModuleId),
}

/// The beginning of a run.
#[derive(Clone, Copy)]
pub(super) struct Steps<'a, 'r> {
    pub(super) model: Model<'a>,
    pub(super) states: &'r [State],
    pub(super) rounds: &'r [Round],
    pub(super) shows_lines: bool,
}

/// Module by module: its commands if they are wanted, and then its variables.
pub(super) fn subjects(game: &Game, wants_commands: impl Fn(ModuleId) -> bool) -> Vec<Subject> {
    let of_module = |module: ModuleId| {
        // Who is free under `all but any` is said in words.
        let variables = game.modules[module].variables.iter().filter(|&it| !game.is_freedom(it));
        let commands = wants_commands(module).then_some(Subject::Commands(module));
        commands.into_iter().chain(variables.map(Subject::Variable))
    };
    game.modules.indices().flat_map(of_module).collect()
}

impl Subject {
    pub(super) fn column(self, game: &Game) -> Column {
        let (module, heading) = match self {
            Self::Variable(var) => (game.owner(var), &*game.variables[var].name),
            Self::Commands(module) => (module, "move"),
        };
        Column { group: Cell::text(game.modules[module].name.clone()), ..Column::new(heading) }
    }
}

impl<'a> Steps<'a, '_> {
    pub(super) fn cell(self, subject: Subject, step: usize) -> Cell<'a> {
        match subject {
            Subject::Commands(module) => {
                Cell::text(self.command_name(module, step, self.rounds[step][module]))
            }
            Subject::Variable(var) => {
                let value =
                    value(&self.model.game.variables[var].domain, self.states[step].ordinal(var));
                if self.changes(var, step) { Cell::Changed(value) } else { Cell::Text(value) }
            }
        }
    }

    pub(super) fn changes(self, var: VarId, step: usize) -> bool {
        step > 0 && self.states[step].ordinal(var) != self.states[step - 1].ordinal(var)
    }

    /// The command's label, and its line if lines are shown. It may be empty.
    pub(super) fn command_name(
        self,
        module: ModuleId,
        step: usize,
        command: Option<CommandId>,
    ) -> String {
        let label = command.and_then(|it| self.model.command_label(module, step, it));
        let line = self.shows_lines.then(|| match command {
            Some(command) => format!("line {}", self.model.command_line(module, step, command)),
            None => "idle".to_owned(),
        });
        label.into_iter().chain(line).join(", ")
    }
}

pub(super) fn value(domain: &Domain, ordinal: Ordinal) -> Cow<'_, str> {
    match domain {
        Domain::Bool => if ordinal == 0 { "false" } else { "true" }.into(),
        Domain::Symbols(symbols) => (*symbols[ordinal as usize].name).into(),
        Domain::Range { .. } => domain.value(ordinal).to_string().into(),
    }
}

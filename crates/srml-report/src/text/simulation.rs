//! A simulated run as a table, written piece by piece so that a long one starts at once.

use std::fmt::Write;
use std::ops::Range;

use srml_model::{CommandId, CommandKind, Domain, IndexVec, ModuleId, Simulation};

use crate::model::Model;
use crate::words;

const MARGIN: &str = "step";

/// It has a column for each module and a line for each step.
pub struct SimulationTable<'a> {
    model: Model<'a>,
    separator: &'static str,
    /// For `init` and for `update`: what ends a cell after each command, such as ` (12)`.
    endings: [IndexVec<ModuleId, IndexVec<CommandId, String>>; 2],
    digits: usize,
    /// The first steps settle these. A later cell that needs more room widens its column from there on.
    widths: IndexVec<ModuleId, usize>,
}

impl<'a> SimulationTable<'a> {
    pub fn new(model: Model<'a>, step_count: usize) -> Self {
        let modules = &model.game.modules;
        let endings = |step: usize| {
            let of_module = |module: ModuleId| {
                let commands = modules[module].commands(CommandKind::at_step(step)).indices();
                commands.map(|it| format!(" ({})", model.command_name(module, step, it))).collect()
            };
            modules.indices().map(of_module).collect()
        };
        Self {
            model,
            separator: words::separator(model.game),
            endings: [0, 1].map(endings),
            digits: step_count.saturating_sub(1).to_string().len().max(MARGIN.len()),
            widths: modules.iter().map(|it| it.name.len()).collect(),
        }
    }

    /// Appends some steps. The names of the modules stand above step 0.
    pub fn steps(&mut self, simulation: &Simulation, steps: Range<usize>, out: &mut String) {
        let modules = &self.model.game.modules;
        if steps.contains(&0) {
            // A first pass finds the widths.
            steps.clone().for_each(|step| self.row(simulation, step, &mut String::new()));
            self.line(MARGIN, out, |_, module, out| *out += &modules[module].name);
        }
        steps.for_each(|step| self.row(simulation, step, out));
    }

    fn row(&mut self, simulation: &Simulation, step: usize, out: &mut String) {
        self.line(&step.to_string(), out, |this, module, out| {
            this.cell(simulation, step, module, out)
        });
    }

    fn line(
        &mut self,
        margin: &str,
        out: &mut String,
        cell: impl Fn(&Self, ModuleId, &mut String),
    ) {
        _ = write!(out, "{margin:>0$}", self.digits);
        let mut gap = 2;
        for module in self.model.game.modules.indices() {
            out.extend(std::iter::repeat_n(' ', gap));
            let start = out.len();
            cell(self, module, out);
            // Names and values are ASCII, so each byte takes one column.
            let width = out.len() - start;
            self.widths[module] = self.widths[module].max(width);
            gap = self.widths[module] - width + 2;
        }
        out.push('\n');
    }

    /// As [`words::step_legend`] describes it.
    pub(super) fn cell(
        &self,
        simulation: &Simulation,
        step: usize,
        module: ModuleId,
        out: &mut String,
    ) {
        let (game, start) = (self.model.game, out.len());
        for var in game.modules[module].variables.iter() {
            let (variable, ordinal) =
                (&game.variables[var], simulation.states()[step].ordinal(var));
            if variable.domain == Domain::Bool && ordinal == 0 {
                continue;
            }
            *out += if out.len() > start { self.separator } else { "" };
            *out += &variable.name;
            if variable.domain != Domain::Bool {
                _ = write!(out, " = {}", variable.domain.value(ordinal));
            }
        }
        out.extend((out.len() == start).then_some('-'));
        *out += match simulation.commands()[step][module] {
            Some(command) => &self.endings[step.min(1)][module][command],
            None => " (idle)",
        };
    }
}

//! A simulated run as a table, written piece by piece so that a long one starts at once.

use std::ops::Range;

use srml_model::{CommandKind, Domain, ModuleId, Simulation};

use super::layout::Layout;
use super::steps::{Steps, Subject, subjects};
use super::table::{Block, Cell, Column, Row, Table};
use crate::model::Model;

/// Its columns are wide enough for any value and command, so that all pieces line up.
pub struct SimulationTable<'a> {
    /// It has no steps.
    blank: Steps<'a, 'static>,
    subjects: Vec<Subject>,
    table: Table<'a>,
    blocks: Vec<Block>,
}

impl<'a> SimulationTable<'a> {
    pub fn new(model: Model<'a>, step_count: usize, layout: Layout) -> Self {
        let (game, shows_lines) = (model.game, layout.shows_lines);
        let blank = Steps { model, states: &[], rounds: &[], shows_lines };
        let widest_command = |module: ModuleId| {
            let at = |step| {
                game.modules[module]
                    .commands(CommandKind::at_step(step))
                    .indices()
                    .map(move |it| (step, it))
            };
            let names =
                at(0).chain(at(1)).map(|(step, it)| blank.command_name(module, step, Some(it)));
            names.map(|it| it.len()).max().unwrap_or(0)
        };
        let subjects = subjects(game, |module| widest_command(module) > 0);
        let column = |&subject: &Subject| {
            let least_width = match subject {
                Subject::Commands(module) => widest_command(module),
                // A star may follow the value.
                Subject::Variable(var) => widest_value(&game.variables[var].domain) + 1,
            };
            Column { least_width, ..subject.column(game) }
        };
        let least_width = step_count.saturating_sub(1).to_string().len();
        let margin = Column { least_width, is_flush_right: true, ..Column::new("step") };
        let columns = [margin].into_iter().chain(subjects.iter().map(column)).collect();
        let table = Table { columns, key_count: 1, rows: Vec::new() };
        SimulationTable { blank, subjects, blocks: table.blocks(layout.width), table }
    }

    /// Appends some steps. The headings stand above step 0, or above each piece if the table is split.
    pub fn steps(&self, simulation: &Simulation, wanted: Range<usize>, out: &mut String) {
        let steps =
            Steps { states: simulation.states(), rounds: simulation.commands(), ..self.blank };
        let row = |step: usize| {
            let cells = self.subjects.iter().map(|&it| steps.cell(it, step));
            let cells = [Cell::text(step.to_string())].into_iter().chain(cells).collect();
            Row { cells, remark: String::new() }
        };
        let rows = Vec::from_iter(wanted.clone().map(row));
        for (index, block) in self.blocks.iter().enumerate().filter(|_| !rows.is_empty()) {
            let is_first = wanted.start == 0 && index == 0;
            if is_first || self.blocks.len() > 1 {
                out.extend((!is_first).then_some('\n'));
                self.table.heading_lines(block).iter().for_each(|it| out.extend([it, "\n"]));
            }
            rows.iter().for_each(|it| out.extend([&self.table.row_line(block, it), "\n"]));
        }
    }
}

fn widest_value(domain: &Domain) -> usize {
    match domain {
        Domain::Bool => "false".len(),
        Domain::Range { low, high } => low.to_string().len().max(high.to_string().len()),
        Domain::Symbols(all) => all.iter().map(|it| it.name.len()).max().unwrap_or(0),
    }
}

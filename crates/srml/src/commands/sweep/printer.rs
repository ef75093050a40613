//! Printing the rows of a sweep as they come.

use srml_report::tables::{Block, Cell, Column, Row, Table};
use srml_report::{printable, words};

use super::table::COST_COLUMNS;
use crate::commands::solve::Form;
use crate::error::Error;
use crate::output;

/// The widths that the names of properties are shortened to, until the table needs no more blocks than
/// with the last of them.
const NAME_WIDTHS: [usize; 5] = [72, 48, 36, 28, 20];

/// What a row has given.
pub(super) enum Output {
    /// Its cells, and any text to stand below them.
    Cells(Row<'static>, String),
    Report(String),
}

pub(super) struct Printer {
    form: Form,
    /// It keeps the rows that have yet to be printed, in whole or in part.
    table: Table<'static>,
    /// In text, the columns that fit side by side. The first block is printed as its rows come.
    blocks: Vec<Block>,
}

impl Printer {
    pub(super) fn start(
        form: Form,
        mut columns: Vec<Column>,
        key_count: usize,
    ) -> Result<Printer, Error> {
        columns.iter_mut().for_each(|it| it.heading = printable(&it.heading));
        let mut printer = Printer {
            form,
            table: Table { columns, key_count, rows: Vec::new() },
            blocks: Vec::new(),
        };
        match form {
            Form::Transcript(layout) | Form::Summary(layout) => {
                printer.table = fitted(&printer.table, layout.width);
                printer.blocks = printer.table.blocks(layout.width);
                print_lines(&printer.table.heading_lines(&printer.blocks[0]))?;
            }
            Form::Csv => output::print_bytes(printer.table.csv_heading().as_bytes())?,
            Form::Json | Form::LatexVerdicts | Form::LatexWithWitnesses(_) => {}
        }
        Ok(printer)
    }

    pub(super) fn print(&mut self, output: Output) -> Result<(), Error> {
        let (mut row, below) = match output {
            Output::Report(report) => return output::print_bytes(report.as_bytes()),
            Output::Cells(row, below) => (row, below),
        };
        match self.form {
            Form::Transcript(_) | Form::Summary(_) => {
                // A script that splits a row at its spaces would miss an empty cell.
                row.cells
                    .iter_mut()
                    .filter(|it| it.content().is_empty())
                    .for_each(|it| *it = Cell::text("-"));
                print_lines(&[self.table.row_line(&self.blocks[0], &row)])?;
                output::print_bytes(below.as_bytes())?;
                // The first block has given the remark.
                self.table
                    .rows
                    .extend((self.blocks.len() > 1).then(|| Row { remark: String::new(), ..row }));
            }
            Form::Csv => output::print_bytes(self.table.csv_row(&row).as_bytes())?,
            Form::Json | Form::LatexVerdicts | Form::LatexWithWitnesses(_) => {
                self.table.rows.push(row)
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        match self.form {
            Form::Transcript(_) | Form::Summary(_) => {
                self.blocks[1..].iter().try_for_each(|block| {
                    print_lines(&[vec![String::new()], self.table.block_lines(block)].concat())
                })
            }
            Form::LatexVerdicts | Form::LatexWithWitnesses(_) => {
                let kept = self.table.columns.len() - COST_COLUMNS;
                self.table.columns.truncate(kept);
                self.table.rows.iter_mut().for_each(|it| it.cells.truncate(kept));
                output::print_bytes(self.table.latex().as_bytes())
            }
            Form::Csv | Form::Json => Ok(()),
        }
    }
}

/// The table with the names of its properties as long as the width allows.
fn fitted(table: &Table<'static>, width: usize) -> Table<'static> {
    let within = |most: usize| {
        let shorten = |column: &Column| {
            let group = Cell::text(words::shortened(&printable(column.group.content()), most));
            Column { group, ..column.clone() }
        };
        Table {
            columns: table.columns.iter().map(shorten).collect(),
            key_count: table.key_count,
            rows: Vec::new(),
        }
    };
    let candidates = NAME_WIDTHS.into_iter().map(within);
    candidates.min_by_key(|it| it.blocks(width).len()).expect("there are some widths")
}

fn print_lines(lines: &[String]) -> Result<(), Error> {
    output::print_bytes((lines.join("\n") + "\n").as_bytes())
}

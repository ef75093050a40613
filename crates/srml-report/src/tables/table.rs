//! Headings and cells, and how they are split to fit a width.

use std::borrow::Cow;

use itertools::Itertools;

const GAP: usize = 2;

#[derive(Clone, PartialEq)]
pub enum Cell<'a> {
    Text(Cow<'a, str>),
    /// It is in SRML's standard spelling.
    Formula(String),
    /// A value that differs from the one in the row above.
    Changed(Cow<'a, str>),
}

#[derive(Clone)]
pub struct Column {
    /// What stands above the heading. Neighbours with the same group share it.
    pub group: Cell<'static>,
    pub heading: String,
    /// The room for cells that are not known yet.
    pub least_width: usize,
    pub is_flush_right: bool,
}

/// A row may lack its last cells. The remark then takes their place.
#[derive(Clone, Default)]
pub struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    pub remark: String,
}

pub struct Table<'a> {
    pub columns: Vec<Column>,
    /// This many columns at the left tell the rows apart, so every block repeats them.
    pub key_count: usize,
    pub rows: Vec<Row<'a>>,
}

/// Some columns that fit side by side: the number and the width of each.
#[derive(Clone)]
pub struct Block(pub(super) Vec<(usize, usize)>);

impl<'a> Cell<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Cell::Text(text.into())
    }

    pub fn content(&self) -> &str {
        match self {
            Self::Text(text) | Self::Changed(text) => text,
            Self::Formula(text) => text,
        }
    }

    fn mark(&self) -> &'static str {
        match self {
            Self::Changed(_) => "*",
            Self::Text(_) | Self::Formula(_) => "",
        }
    }

    pub(super) fn width(&self) -> usize {
        self.content().chars().count() + self.mark().len()
    }
}

impl Column {
    pub fn new(heading: impl Into<String>) -> Column {
        Column {
            group: Cell::text(""),
            heading: heading.into(),
            least_width: 0,
            is_flush_right: false,
        }
    }
}

impl Table<'_> {
    /// The blocks one below the other, with an empty line between them.
    pub(crate) fn lines(&self, width: usize) -> Vec<String> {
        let blocks = self.blocks(width).into_iter().map(|it| self.block_lines(&it));
        blocks.collect_vec().join(&String::new())
    }

    /// As few blocks as the width allows. A group is split only if no block could hold it whole.
    pub fn blocks(&self, width: usize) -> Vec<Block> {
        let widths = self.column_widths();
        let whole_rows = self.rows.iter().filter(|it| it.cells.len() == self.columns.len());
        let remarks = whole_rows.map(|it| it.remark.chars().count()).max().filter(|&it| it > 0);
        let keys = Vec::from_iter((0..self.key_count).map(|it| (it, widths[it])));
        let room = width.saturating_sub(span(&keys) + remarks.map_or(0, |it| it + GAP));
        let mut pieces = Vec::new();
        for group in self.groups(self.key_count..self.columns.len()) {
            let name = self.columns[group[0]].group.width();
            let mut parts = packed(group.into_iter().map(|it| vec![(it, widths[it])]), room);
            for part in &mut parts {
                let lacking = (name + GAP).saturating_sub(span(part));
                part.last_mut().into_iter().for_each(|it| it.1 += lacking);
            }
            pieces.extend(parts);
        }
        let parts = packed(pieces.into_iter(), room + GAP);
        parts.into_iter().map(|it| Block([keys.clone(), it].concat())).collect()
    }

    fn column_widths(&self) -> Vec<usize> {
        let least = |it: &Column| it.least_width.max(it.heading.chars().count());
        let mut widths = self.columns.iter().map(least).collect_vec();
        for row in &self.rows {
            widths
                .iter_mut()
                .zip(&row.cells)
                .for_each(|(width, it)| *width = it.width().max(*width));
        }
        widths
    }

    /// Some columns, split where the group changes. A column with no group stands alone.
    pub(super) fn groups(&self, columns: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let group = |&it: &usize| &self.columns[it].group;
        let are_together = |a: &usize, b: &usize| group(a) == group(b) && group(a).width() > 0;
        columns.collect_vec().chunk_by(are_together).map(Vec::from).collect()
    }

    pub fn block_lines(&self, block: &Block) -> Vec<String> {
        let rows = self.rows.iter().map(|it| self.row_line(block, it));
        self.heading_lines(block).into_iter().chain(rows).collect()
    }

    /// The groups, if there are any, and then the headings.
    pub fn heading_lines(&self, block: &Block) -> Vec<String> {
        let (mut groups, mut rest) = (String::new(), &block.0[..]);
        for group in self.groups(block.0.iter().map(|it| it.0)) {
            let own;
            (own, rest) = rest.split_at(group.len());
            push_padded(&mut groups, &self.columns[group[0]].group, span(own) - GAP, false);
        }
        groups.truncate(groups.trim_end().len());
        let headings = self.columns.iter().map(|it| Cell::text(&*it.heading)).collect();
        let headings = self.row_line(block, &Row { cells: headings, remark: String::new() });
        Some(groups).filter(|it| !it.is_empty()).into_iter().chain([headings]).collect()
    }

    pub fn row_line(&self, block: &Block, row: &Row) -> String {
        let mut line = String::new();
        for &(column, width) in &block.0 {
            let Some(cell) = row.cells.get(column) else { break };
            push_padded(&mut line, cell, width, self.columns[column].is_flush_right);
        }
        line += &row.remark;
        line.truncate(line.trim_end().len());
        line
    }
}

/// The width of some columns, each with the gap after it.
fn span(columns: &[(usize, usize)]) -> usize {
    columns.iter().map(|it| it.1 + GAP).sum()
}

/// Joins neighbouring pieces while they fit. There is at least one result.
fn packed(
    pieces: impl Iterator<Item = Vec<(usize, usize)>>,
    room: usize,
) -> Vec<Vec<(usize, usize)>> {
    let (mut full, mut last, mut used) = (Vec::new(), Vec::new(), 0);
    for piece in pieces {
        if used > 0 && used + span(&piece) > room {
            full.push(std::mem::take(&mut last));
            used = 0;
        }
        used += span(&piece);
        last.extend(piece);
    }
    full.push(last);
    full
}

/// `format!` would refuse a width past 65,535.
fn push_padded(line: &mut String, cell: &Cell, width: usize, is_flush_right: bool) {
    let spare = width.saturating_sub(cell.width());
    let before = if is_flush_right { spare } else { 0 };
    line.extend(std::iter::repeat_n(' ', before));
    line.extend([cell.content(), cell.mark()]);
    line.extend(std::iter::repeat_n(' ', spare - before + GAP));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_fits_any_width_that_holds_one_column_and_loses_no_cell() {
        let column = |it: usize| Column {
            group: Cell::text(format!("module_{}", it / 3)),
            ..Column::new(format!("v{it}"))
        };
        let cells = (0..=20).map(|it| Cell::Changed(format!("<{it}>").into())).collect();
        let table = Table {
            columns: [Column::new("step")].into_iter().chain((1..=20).map(column)).collect(),
            key_count: 1,
            rows: vec![Row { cells, remark: "remark".into() }],
        };
        for width in 24..200 {
            let lines = table.lines(width);
            assert!(lines.iter().all(|it| it.len() <= width), "{width}: {lines:#?}");
            let text = lines.concat();
            assert!((1..=20).all(|it| text.matches(&format!("<{it}>*")).count() == 1));
        }
    }
}

//! A table as CSV and as LaTeX.

use itertools::Itertools;

use super::table::{Block, Cell, Row, Table};
use crate::latex;

/// About this many characters of a plain table fit across a page.
pub(super) const PAGE_WIDTH: usize = 76;
/// A wider cell is broken into lines, which take this share of the page's width.
const WIDEST_CELL: usize = 32;
const CELL_SHARE: &str = "0.4";

impl Table<'_> {
    pub(crate) fn csv(&self) -> String {
        let rows = self.rows.iter().map(|it| self.csv_row(it));
        [self.csv_heading()].into_iter().chain(rows).collect()
    }

    /// A group stands after the heading of each of its columns. The last column is for remarks.
    pub fn csv_heading(&self) -> String {
        let headings = self.columns.iter().map(|it| match it.group.content() {
            "" => it.heading.clone(),
            group => format!("{} {group}", it.heading),
        });
        csv_record(headings.chain(["Note".to_owned()]))
    }

    pub fn csv_row(&self, row: &Row) -> String {
        let cells = row.cells.iter().map(Cell::content).pad_using(self.columns.len(), |_| "");
        csv_record(cells.chain([&*row.remark]).map(String::from))
    }

    /// One `tabular` for each block that fits across a page. Values that have changed are bold.
    pub fn latex(&self) -> String {
        let narrowed = |cell: &Cell| Cell::text(" ".repeat(cell.width().min(WIDEST_CELL)));
        let mut outline = Table { columns: self.columns.clone(), rows: Vec::new(), ..*self };
        outline.columns.iter_mut().for_each(|it| it.least_width = 0);
        outline.rows.extend(self.rows.iter().map(|row| Row {
            cells: row.cells.iter().map(narrowed).collect(),
            remark: row.remark.chars().take(WIDEST_CELL).collect(),
        }));
        outline.blocks(PAGE_WIDTH).iter().map(|it| self.tabular(it)).join("\n\\medskip\n")
    }

    fn tabular(&self, block: &Block) -> String {
        let columns = block.0.iter().map(|it| it.0).collect_vec();
        let is_whole = |it: &Row| it.cells.len() == self.columns.len();
        let has_remarks = self.rows.iter().any(|it| is_whole(it) && !it.remark.is_empty());
        let count = columns.len() + usize::from(has_remarks);
        let alignment = |&it: &usize| if self.columns[it].is_flush_right { 'r' } else { 'l' };
        let alignments = String::from_iter(columns.iter().map(alignment).pad_using(count, |_| 'l'));
        let spanning =
            |count: usize, text: String| format!(r"\multicolumn{{{count}}}{{l}}{{{text}}}");
        let row = |row: &Row| {
            let mut cells =
                columns.iter().filter_map(|&it| row.cells.get(it)).map(latex_cell).collect_vec();
            if !row.remark.is_empty() {
                let remark = latex_cell(&Cell::text(&*row.remark));
                cells.push(spanning(
                    count.saturating_sub(cells.len()).max(1),
                    format!(r"\itshape {remark}"),
                ));
            }
            cells.join(" & ") + r" \\"
        };
        let mut lines =
            vec![format!(r"\noindent\begin{{tabular}}{{{alignments}}}"), r"\hline".to_owned()];
        if columns.iter().any(|&it| self.columns[it].group.width() > 0) {
            let groups = self.groups(columns.iter().copied()).into_iter();
            let mut groups =
                groups.map(|it| spanning(it.len(), latex_cell(&self.columns[it[0]].group)));
            lines.push(groups.join(" & ") + r" \\");
        }
        let headings = self.columns.iter().map(|it| Cell::text(&*it.heading)).collect();
        lines.extend([row(&Row { cells: headings, remark: String::new() }), r"\hline".to_owned()]);
        lines.extend(self.rows.iter().map(row));
        lines.join("\n") + "\n\\hline\n\\end{tabular}\n"
    }
}

fn latex_cell(cell: &Cell) -> String {
    let signed = |text: &str| match text.strip_prefix('-').filter(|_| is_number(text)) {
        Some(digits) => format!("$-${digits}"),
        None => latex::text(text),
    };
    let content = match cell {
        Cell::Text(text) => signed(text),
        Cell::Formula(formula) => latex::formula(formula),
        Cell::Changed(value) => format!(r"\textbf{{{}}}", signed(value)),
    };
    match cell.width() > WIDEST_CELL {
        true => format!(r"\parbox[t]{{{CELL_SHARE}\linewidth}}{{\raggedright {content}\strut}}"),
        false => content,
    }
}

fn is_number(text: &str) -> bool {
    text.parse::<i128>().is_ok()
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn csv_record(cells: impl Iterator<Item = String>) -> String {
    let defused = cells.map(|cell| {
        let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number(&cell);
        if is_formula || cell.starts_with(['\t', '\r']) { format!("'{cell}") } else { cell }
    });
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(defused).expect("a vector takes any record");
    let bytes = writer.into_inner().expect("a vector takes any record");
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_is_taken_for_a_formula_and_numbers_stay_numbers() {
        let cells = ["-3", "-n < 0", "=1+1", " @x", "a, \"b\"", "+"].map(String::from);
        let written = "-3,'-n < 0,'=1+1,' @x,\"a, \"\"b\"\"\",'+\r\n";
        assert_eq!(csv_record(cells.into_iter()), written);
    }
}

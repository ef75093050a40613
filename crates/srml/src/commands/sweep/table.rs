//! A sweep as text. Rows are printed as they come, so the widths are settled before any is known.

use itertools::Itertools;
use serde_json::Value;
use srml_report::words::clipped;

use super::row::Row;
use crate::values::Values;

/// With more properties than this, a cell counts the answers and does not list them.
const MOST_LISTED: usize = 4;

pub(super) struct Table {
    /// The heading and width of each constant's column, and then of each other.
    columns: Vec<(String, usize)>,
    has_properties: bool,
}

impl Table {
    pub(super) fn new(axes: &[(String, Values)], properties: usize) -> Table {
        let mut columns =
            Vec::from_iter(axes.iter().map(|(name, values)| (name.clone(), values.width())));
        columns.extend([("Equilibrium".into(), 0), ("Winners".into(), 0)]);
        if properties > 0 {
            columns.extend(
                ["E-Nash", "A-Nash"]
                    .map(|it| (it.to_owned(), 4 * properties.clamp(2, MOST_LISTED))),
            );
        }
        columns.extend([("Seconds".into(), 0), ("States".into(), 0)]);
        Table { columns, has_properties: properties > 0 }
    }

    pub(super) fn heading(&self) -> String {
        self.aligned(self.columns.iter().map(|it| it.0.clone()))
    }

    pub(super) fn line(&self, row: &Row) -> String {
        let report = row.report.as_ref().map(|it| serde_json::from_str(it).unwrap_or(Value::Null));
        let cells = match report {
            Ok(report) => {
                first_error(&report).map_or_else(|| self.answers(&report, row), |it| vec![it])
            }
            Err(why) => vec![format!("error: {why}")],
        };
        self.aligned(row.constants.iter().map(|it| it.1.clone()).chain(cells))
    }

    fn answers(&self, report: &Value, row: &Row) -> Vec<String> {
        let results = || report["results"].as_array().into_iter().flatten();
        let cell = |query: &str| {
            let answers = results()
                .filter(|it| it["query"] == query)
                .filter_map(|it| it["answer"].as_str())
                .collect_vec();
            match answers.len() {
                0 => "-".to_owned(),
                1..=MOST_LISTED => answers.join(" "),
                _ => answers
                    .iter()
                    .sorted()
                    .rev()
                    .dedup_with_count()
                    .map(|(count, it)| format!("{count} {it}"))
                    .join(", "),
            }
        };
        let winners = results()
            .find(|it| it["query"] == "non-emptiness")
            .and_then(|it| it["witness"]["winners"].as_array());
        let mut cells =
            vec![cell("non-emptiness"), winners.map_or("-".into(), |it| it.len().to_string())];
        cells.extend(["e-nash", "a-nash"].into_iter().filter(|_| self.has_properties).map(cell));
        cells.push(format!("{:.2}", row.time.as_secs_f64()));
        cells.push(report["reachable_states"].as_str().map_or("-".into(), |digits| {
            match digits.len() {
                ..=15 => digits.to_owned(),
                length => format!("{}.{}e{}", &digits[..1], &digits[1..3], length - 1),
            }
        }));
        cells.extend(results().find_map(|it| it["reason"].as_str()).map(|why| format!("({why})")));
        cells
    }

    fn aligned(&self, cells: impl Iterator<Item = String>) -> String {
        let widths =
            self.columns.iter().map(|(name, width)| name.chars().count().max(*width).min(40));
        let padded = cells.zip(widths.chain([0])).map(|(cell, width)| format!("{cell:width$}"));
        padded.format("  ").to_string().trim_end().to_owned() + "\n"
    }
}

fn first_error(report: &Value) -> Option<String> {
    let error = report["diagnostics"].as_array()?.iter().find(|it| it["severity"] == "error")?;
    Some(format!(
        "error on line {}: {}",
        error["start"]["line"],
        clipped(error["message"].as_str()?, 200)
    ))
}

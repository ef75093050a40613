//! The columns of a sweep, and the cells of each row. Rows are printed as they come, so the columns are
//! settled before any row is known.

use std::time::Duration;

use itertools::Itertools;
use srml_analysis::hir::NodeId;
use srml_analysis::{Analysis, Diagnostic, Level};
use srml_model::{Answer, Payoff, Query, Question, Results, Trace};
use srml_report::tables::{Cell, Column, Row};
use srml_report::{Model, printable, profile_named, words};
use srml_syntax::Unit;

use crate::values::Values;

/// If a `for` makes more properties than this, a cell counts the answers and does not list them.
const MOST_LISTED: usize = 4;
const VACUOUS: &str = "vacuous";
/// A constant's column is at most this wide, unless its name is wider.
const WIDEST_VALUE: usize = 40;

/// The last columns give the seconds and the states, which a paper's table of verdicts does not need.
pub(super) const COST_COLUMNS: usize = 2;

/// What the rows are about.
pub(super) struct Contents {
    /// The questions that are asked.
    pub(super) queries: Vec<Query>,
    pub(super) has_payoffs: bool,
    pub(super) properties: Vec<WrittenProperty>,
    pub(super) profiles: Vec<String>,
}

/// A property as it is written. A `for` may make another number of instances in each row.
pub(super) struct WrittenProperty {
    /// Its label, or else its formula.
    pub(super) name: Cell<'static>,
    /// That of the first row.
    pub(super) instance_count: usize,
}

/// The entries of the properties that are asked about, in order.
pub(super) fn property_entries(analysis: &Analysis) -> Vec<(NodeId, Option<NodeId>)> {
    let hir = analysis.hir();
    match &hir.given_properties {
        Some(given) => given.entries.iter().map(|it| (it.id, it.formula)).collect(),
        None => hir.properties().map(|it| (it.id, it.formula)).collect(),
    }
}

impl Contents {
    /// The constants come first.
    pub(super) fn columns(&self, axes: &[(String, Values)]) -> Vec<Column> {
        let wide = |heading: &str, least_width| Column { least_width, ..Column::new(heading) };
        let mut columns = Vec::from_iter(
            axes.iter().map(|(name, values)| wide(name, values.width().min(WIDEST_VALUE))),
        );
        if self.queries.contains(&Query::NonEmptiness) {
            let outcome = if self.has_payoffs { "Total payoff" } else { "Winners" };
            columns.extend(["Equilibrium", outcome].map(Column::new));
        }
        for WrittenProperty { name, instance_count } in &self.properties {
            let width = ("yes ".len() * MOST_LISTED.min(*instance_count)).max("unknown".len());
            columns.extend(
                self.property_queries()
                    .map(|(_, it)| Column { group: name.clone(), ..wide(it, width) }),
            );
        }
        columns.extend(self.profiles.iter().map(|name| Column {
            group: Cell::text(name.clone()),
            ..wide("Profile", "unknown".len())
        }));
        columns.extend([Column::new("Seconds"), wide("States", "1.23e45".len())]);
        columns
    }

    /// The row of a model that was solved.
    pub(super) fn row(
        &self,
        constants: &[(String, String)],
        model: Model,
        results: &Results,
        time: Duration,
    ) -> Row<'static> {
        let mut cells = self.answers(model, results);
        cells.push(format!("{:.2}", time.as_secs_f64()));
        cells.push(results.reachable_states.as_deref().map_or(String::new(), |digits| {
            match digits.len() {
                ..=15 => digits.to_owned(),
                length => format!("{}.{}e{}", &digits[..1], &digits[1..3], length - 1),
            }
        }));
        row(constants, cells, &results.cut_short().map_or(String::new(), ToString::to_string))
    }

    fn answers(&self, model: Model, results: &Results) -> Vec<String> {
        let mut cells = Vec::new();
        if self.queries.contains(&Query::NonEmptiness) {
            let witness = results.known(&Question::NonEmptiness).and_then(|it| it.witness.as_ref());
            cells.push(verdicts(results.answer(&Question::NonEmptiness).as_slice()));
            cells.push(witness.map_or(String::new(), |it| self.outcome(it)));
        }
        let entry_of = |it: &Answer| Some(model.origins.properties[it.question.property()?].node);
        let by_entry =
            results.answers().iter().into_group_map_by(|it| (entry_of(it), it.question.name()));
        for (entry, _) in property_entries(model.analysis) {
            let answers = |query: Query| {
                by_entry.get(&(Some(entry), query.name())).map_or(&[][..], Vec::as_slice)
            };
            cells.extend(self.property_queries().map(|(query, _)| verdicts(answers(query))));
        }
        for name in &self.profiles {
            let profile = profile_named(model.game, name).ok();
            cells.push(verdicts(
                profile.and_then(|it| results.answer(&Question::Profile(it))).as_slice(),
            ));
        }
        cells
    }

    /// Those that are asked about each property, with their headings.
    fn property_queries(&self) -> impl Iterator<Item = (Query, &'static str)> {
        let both = [(Query::ENash, "E-Nash"), (Query::ANash, "A-Nash")];
        both.into_iter().filter(|(query, _)| self.queries.contains(query))
    }

    /// The total payoff of a witness, or the number of its winners.
    fn outcome(&self, witness: &Trace) -> String {
        match self.has_payoffs {
            true => witness.payoffs.iter().sum::<Payoff>().to_string(),
            false => witness.winners.len().to_string(),
        }
    }
}

pub(super) fn error_row(constants: &[(String, String)], error: &str) -> Row<'static> {
    row(constants, Vec::new(), error)
}

/// The row of a model that has errors, which names the first.
pub(super) fn diagnostic_row(
    constants: &[(String, String)],
    analysis: &Analysis,
    diagnostics: &[Diagnostic],
) -> Row<'static> {
    let describe = |error: &Diagnostic| {
        let line = analysis.lines().position(error.range.start(), Unit::Utf8).0 + 1;
        format!("error on line {line}: {}", words::clipped(&error.message, 200))
    };
    let first = diagnostics.iter().find(|it| it.level == Level::Error);
    error_row(constants, &first.map(describe).unwrap_or_default())
}

fn row(constants: &[(String, String)], cells: Vec<String>, remark: &str) -> Row<'static> {
    let cells = constants.iter().map(|it| printable(&it.1)).chain(cells);
    Row { cells: cells.map(Cell::text).collect(), remark: printable(remark) }
}

/// The cell with the answers for the instances of one property.
fn verdicts(answers: &[&Answer]) -> String {
    // With no equilibrium, every property holds vacuously.
    if !answers.is_empty() && answers.iter().all(|it| it.vacuous) {
        return VACUOUS.to_owned();
    }
    let mut words = answers.iter().map(|it| words::verdict(&it.verdict));
    match answers.len() {
        0..=MOST_LISTED => words.join(" "),
        _ => words
            .sorted()
            .rev()
            .dedup_with_count()
            .map(|(count, it)| format!("{count} {it}"))
            .join(", "),
    }
}

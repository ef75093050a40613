//! A sweep as text. Rows are printed as they come, so the widths are settled before any is known.

use std::time::Duration;

use itertools::Itertools;
use srml_analysis::{Analysis, Diagnostic, Level};
use srml_model::{Answer, Payoff, PropertyId, Query, Question, Results, Trace};
use srml_report::{Model, outcomes_text, printable, profile_named, words};
use srml_syntax::Unit;

use crate::values::Values;

/// With more properties than this, a cell counts the answers and does not list them.
const MOST_LISTED: usize = 4;
const VACUOUS: &str = "yes, vacuously";

/// What the rows are about.
pub(super) struct Contents {
    pub(super) has_questions: bool,
    pub(super) has_payoffs: bool,
    /// The properties without a label share their columns, and each label has its own. Each entry has
    /// the label and the number of properties.
    pub(super) properties: Vec<(Option<String>, usize)>,
    pub(super) profiles: Vec<String>,
}

pub(super) struct Table {
    /// The heading and width of each constant's column, and then of each other.
    columns: Vec<(String, usize)>,
    contents: Contents,
}

impl Table {
    pub(super) fn new(axes: &[(String, Values)], contents: Contents) -> Table {
        let mut columns =
            Vec::from_iter(axes.iter().map(|(name, values)| (name.clone(), values.width())));
        if contents.has_questions {
            let outcome = if contents.has_payoffs { "Total payoff" } else { "Winners" };
            columns.extend([("Equilibrium".into(), 0), (outcome.into(), 0)]);
        }
        for (label, count) in contents.properties.iter().filter(|_| contents.has_questions) {
            let label = label.as_ref().map_or(String::new(), |it| format!(" {it}"));
            let width = 4 * (*count).clamp(2, MOST_LISTED);
            columns.push((format!("E-Nash{label}"), width));
            columns.push((format!("A-Nash{label}"), width.max(VACUOUS.len())));
        }
        columns.extend(contents.profiles.iter().map(|name| (name.clone(), "unknown".len())));
        columns.extend([("Seconds".into(), 0), ("States".into(), 0)]);
        Table { columns, contents }
    }

    pub(super) fn heading(&self) -> String {
        self.aligned(self.columns.iter().map(|it| it.0.clone()))
    }

    pub(super) fn error_line(&self, constants: &[(String, String)], error: &str) -> String {
        self.line(constants, vec![error.to_owned()])
    }

    /// The row of a model that has errors, which names the first.
    pub(super) fn diagnostic_line(
        &self,
        constants: &[(String, String)],
        analysis: &Analysis,
        diagnostics: &[Diagnostic],
    ) -> String {
        let describe = |error: &Diagnostic| {
            let line = analysis.lines().position(error.range.start(), Unit::Utf8).0 + 1;
            format!("error on line {line}: {}", words::clipped(&error.message, 200))
        };
        let first = diagnostics.iter().find(|it| it.level == Level::Error);
        self.line(constants, Vec::from_iter(first.map(describe)))
    }

    /// The row of a model that was solved, and below it any outcomes that were asked for.
    pub(super) fn lines(
        &self,
        constants: &[(String, String)],
        model: Model,
        results: &Results,
        time: Duration,
    ) -> String {
        let mut cells = self.answers(model, results);
        cells.push(format!("{:.2}", time.as_secs_f64()));
        cells.push(results.reachable_states.as_deref().map_or("-".into(), |digits| {
            match digits.len() {
                ..=15 => digits.to_owned(),
                length => format!("{}.{}e{}", &digits[..1], &digits[1..3], length - 1),
            }
        }));
        cells.extend(results.cut_short().map(|why| format!("({why})")));
        self.line(constants, cells) + &outcomes_text(model, results.answers())
    }

    fn answers(&self, model: Model, results: &Results) -> Vec<String> {
        let mut cells = Vec::new();
        if self.contents.has_questions {
            let witness = results.known(&Question::NonEmptiness).and_then(|it| it.witness.as_ref());
            cells.push(verdicts(results, Query::NonEmptiness, |_| true));
            cells.push(witness.map_or("-".into(), |it| self.outcome(it)));
        }
        for (label, _) in self.contents.properties.iter().filter(|_| self.contents.has_questions) {
            let has_label = |it: PropertyId| {
                model.analysis.hir().label(model.origins.properties[it].node) == label.as_deref()
            };
            cells.extend([Query::ENash, Query::ANash].map(|it| verdicts(results, it, has_label)));
        }
        for name in &self.contents.profiles {
            let answer = profile_named(model.game, name)
                .ok()
                .and_then(|it| results.answer(&Question::Profile(it)));
            cells.push(answer.map_or("-", |it| words::verdict(&it.verdict)).to_owned());
        }
        cells
    }

    /// The total payoff of a witness, or the number of its winners.
    fn outcome(&self, witness: &Trace) -> String {
        match self.contents.has_payoffs {
            true => witness.payoffs.iter().sum::<Payoff>().to_string(),
            false => witness.winners.len().to_string(),
        }
    }

    fn line(&self, constants: &[(String, String)], cells: Vec<String>) -> String {
        printable(&self.aligned(constants.iter().map(|it| it.1.clone()).chain(cells))) + "\n"
    }

    fn aligned(&self, cells: impl Iterator<Item = String>) -> String {
        let widths =
            self.columns.iter().map(|(name, width)| name.chars().count().max(*width).min(40));
        let padded = cells.zip(widths.chain([0])).map(|(cell, width)| format!("{cell:width$}"));
        padded.format("  ").to_string().trim_end().to_owned()
    }
}

/// The cell with the answers to one query, for the properties that are `wanted`.
fn verdicts(results: &Results, query: Query, wanted: impl Fn(PropertyId) -> bool) -> String {
    let answers = results.answers().iter().filter(|it| it.question.name() == query.name());
    let answers = answers.filter(|it| it.question.property().is_none_or(&wanted)).collect_vec();
    let word = |it: &&Answer| if it.vacuous { VACUOUS } else { words::verdict(&it.verdict) };
    // With no equilibrium, every property holds vacuously.
    if !answers.is_empty() && answers.iter().all(|it| it.vacuous) {
        return VACUOUS.to_owned();
    }
    match answers.len() {
        0 => "-".to_owned(),
        1..=MOST_LISTED => answers.iter().map(word).join(" "),
        _ => {
            let counts = answers.iter().map(word).sorted().rev().dedup_with_count();
            counts.map(|(count, it)| format!("{count} {it}")).join(", ")
        }
    }
}

//! `srml solve` with several values for a constant.
//!
//! Each row is solved by a worker process, so one that runs out of time or memory leaves nothing
//! behind for the rows after it. `row` solves one, `table` gives its cells, and `printer` prints them.

mod printer;
mod row;
mod table;

use std::collections::{HashSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::thread::Scope;

use itertools::Itertools;
use srml_analysis::{Analysis, OverrideError, Overrides, STACK_BYTES};
use srml_model::Query;
use srml_report::profile_named;
use srml_report::tables::Cell;

use self::printer::Printer;
use self::row::{RowSolver, SolvedRow};
use self::table::{Contents, WrittenProperty, property_entries};
use super::{load, solve};
use crate::arguments::{Constants, Solve};
use crate::error::Error;
use crate::interrupt;
use crate::output::{self, Outcome, Status};
use crate::values::Values;

/// How far the other cores may run ahead of a slow row.
const MOST_WAITING: usize = 256;

pub(crate) fn sweep(arguments: &Solve) -> Outcome {
    let form = solve::form(arguments)?.ok_or(Error::SweepAsProfile)?;
    let input = load::read_model(&load::one_file(&arguments.file)?, arguments.format.basic())?;
    let axes = axes(&arguments.constants)?;
    let mut combinations = (0..).map_while(|index| combination(&axes, index)).peekable();
    let first = combinations.peek().cloned().unwrap_or_default();
    let mut analysis = Analysis::new(input.text.clone());
    analysis.set_overrides(Overrides {
        concept: arguments.concept.chosen,
        constants: first,
        properties: arguments.questions.properties.clone(),
        ..Overrides::default()
    })?;
    if let Err(unknown @ OverrideError::NoSuchConstant { .. }) = analysis.check_overrides() {
        return Err(unknown.into());
    }
    let contents = contents(arguments, &analysis)?;
    let mut printer = Printer::start(form, contents.columns(&axes), axes.len())?;
    let solver = RowSolver::new(arguments, &input, &contents);
    interrupt::defer();
    let status =
        std::thread::scope(|scope| solve_rows(scope, &solver, &mut printer, combinations))?;
    printer.finish().map(|()| status)
}

/// Solves several rows at once, and prints them in order. After Ctrl-C no row is started, and those
/// that have been are printed with what is known of them.
fn solve_rows<'scope>(
    scope: &'scope Scope<'scope, '_>,
    solver: &'scope RowSolver,
    printer: &mut Printer,
    mut combinations: impl Iterator<Item = Vec<(String, String)>>,
) -> Outcome {
    let (ended, endings) = channel();
    let (mut rows, mut busy, mut status) =
        (VecDeque::<Receiver<SolvedRow>>::new(), 0, Status::Done);
    let mut shown_warnings = HashSet::new();
    loop {
        while busy < solver.at_once
            && rows.len() < MOST_WAITING
            && !interrupt::has_happened()
            && let Some(constants) = combinations.next()
        {
            let ((sender, row), ended) = (channel(), ended.clone());
            let solve = move || {
                // The end is reported even after a panic, so that the sweep does not wait for ever.
                let sent =
                    catch_unwind(AssertUnwindSafe(|| _ = sender.send(solver.solve(constants))));
                _ = ended.send(());
                sent.unwrap_or_else(|panic| resume_unwind(panic));
            };
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            thread.spawn_scoped(scope, solve).map_err(Error::Thread)?;
            rows.push_back(row);
            busy += 1;
        }
        if busy == 0 {
            return Ok(status);
        }
        busy -= usize::from(endings.recv().is_ok());
        while let Some(row) = rows.front().and_then(|it| it.try_recv().ok()) {
            rows.pop_front();
            for warning in row.warnings.into_iter().filter(|it| shown_warnings.insert(it.clone())) {
                output::remark_styled(&warning);
            }
            printer.print(row.output)?;
            let constants = row.constants.iter().map(|(name, value)| format!("{name}={value}"));
            let circumstance = format!("with {}, ", constants.format(" and "));
            status = status.max(row.judgement.announce(&circumstance));
        }
    }
}

/// What the table needs columns for, judging by the first row's model.
fn contents(arguments: &Solve, first: &Analysis) -> Result<Contents, Error> {
    let asked = &arguments.questions;
    // If the first values give errors, the file's own still tell its profiles and payoffs.
    let game = first.game().cloned().or_else(|| Analysis::new(first.text().into()).game().cloned());
    if let Some(game) = first.game() {
        // Each row reports its own errors. This is for the warning about an unused property.
        _ = load::questions(asked, game);
    }
    let profiles = match &game {
        _ if asked.profiles.is_empty() && !asked.queries.is_empty() => Vec::new(),
        Some(game) => {
            asked.profiles.iter().try_for_each(|it| profile_named(game, it).map(drop))?;
            let names = game.profiles.iter().map(|it| it.name.clone());
            names.filter(|it| asked.profiles.is_empty() || asked.profiles.contains(it)).collect()
        }
        None => asked.profiles.clone(),
    };
    Ok(Contents {
        queries: match asked.profiles.is_empty() && asked.queries.is_empty() {
            true => vec![Query::NonEmptiness, Query::ENash, Query::ANash],
            false => asked.queries.iter().map(|it| it.parse()).try_collect()?,
        },
        has_payoffs: game.is_some_and(|it| it.has_payoffs()),
        properties: written_properties(first),
        profiles,
    })
}

fn written_properties(first: &Analysis) -> Vec<WrittenProperty> {
    let hir = first.hir();
    let counts =
        first.elaboration().map(|it| it.origins.properties.iter().map(|it| it.node).counts());
    let describe = |(entry, formula): (_, Option<_>)| WrittenProperty {
        name: match hir.label(entry) {
            Some(label) => Cell::text(label.to_owned()),
            None => Cell::Formula(formula.map_or("…".to_owned(), |it| hir.print(it))),
        },
        instance_count: counts.as_ref().and_then(|it| it.get(&entry).copied()).unwrap_or(1),
    };
    property_entries(first).into_iter().map(describe).collect()
}

/// Of two with one name, the later counts.
fn axes(constants: &Constants) -> Result<Vec<(String, Values)>, Error> {
    let mut axes: Vec<(String, Values)> = Vec::new();
    for (name, value) in &constants.given {
        let values = Values::of_sweep(value).unwrap_or_else(|| Values::List(vec![value.clone()]));
        if values.count() == 0 {
            return Err(Error::EmptySweep(format!("{name}={value}")));
        }
        axes.retain(|(other, _)| other != name);
        axes.push((name.clone(), values));
    }
    Ok(axes)
}

/// The last constant changes fastest. `None` past the last combination.
fn combination(axes: &[(String, Values)], mut index: u128) -> Option<Vec<(String, String)>> {
    let mut constants = Vec::new();
    for (name, values) in axes.iter().rev() {
        constants.insert(0, (name.clone(), values.nth(index % values.count())));
        index /= values.count();
    }
    (index == 0).then_some(constants)
}

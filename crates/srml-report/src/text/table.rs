//! Tables of plain text with a column for each module: the steps of a run, and payoffs.

use itertools::Itertools;
use srml_model::{CommandId, Game, History, IndexVec, ModuleId, Payoffs, RangeError, State, Trace};

use crate::model::Model;
use crate::words;

#[derive(Clone, Copy)]
pub struct TableLimits {
    /// Columns that do not fit go into further tables below.
    pub width: usize,
    /// Past this many, the middles of the prefix and of the loop are left out.
    pub rows: usize,
}

impl TableLimits {
    /// One header line, then one line for each step.
    pub const NONE: TableLimits = TableLimits { width: usize::MAX, rows: usize::MAX };
}

/// The last row is the step that closes the loop. `marked` points out one step.
pub fn run_table(
    model: Model,
    trace: &Trace,
    marked: Option<usize>,
    limits: TableLimits,
) -> Vec<String> {
    let states = (0..=trace.run.states.len()).map(|step| trace.run.at(step)).collect();
    let steps = Steps { states, commands: &trace.commands, loop_start: Some(trace.run.loop_start) };
    table(model, &steps, marked, limits)
}

/// A beginning of a run, such as the one that leads to a fault. An empty one has no lines.
pub fn history_table(model: Model, history: &History, limits: TableLimits) -> Vec<String> {
    let History { states, commands } = history;
    table(
        model,
        &Steps { states: states.iter().collect(), commands, loop_start: None },
        None,
        limits,
    )
}

/// The run that leads to a fault. There are no lines if `init` is at fault.
pub fn fault_table(model: Model, error: &RangeError, limits: TableLimits) -> Vec<String> {
    let history = History { states: error.states.clone(), commands: error.commands.clone() };
    history_table(model, &history, limits)
}

/// A row for each set of payoffs and a column for each player, unless that is wider than `width`.
pub(super) fn payoff_table(game: &Game, rows: &[Payoffs], width: usize) -> Option<Vec<String>> {
    let mut lines = vec![String::new(); rows.len() + 1];
    for player in game.players() {
        let amounts = rows.iter().map(|it| it[player].to_string());
        let cells = [game.modules[player].name.clone()].into_iter().chain(amounts).collect_vec();
        let widest = cells.iter().map(String::len).max().unwrap_or(0);
        if lines[0].len() + widest > width {
            return None;
        }
        lines.iter_mut().zip(cells).for_each(|(line, cell)| *line += &format!("{cell:>widest$}  "));
    }
    Some(lines)
}

/// A state and a round of commands for each row.
struct Steps<'a> {
    states: Vec<&'a State>,
    commands: &'a [IndexVec<ModuleId, Option<CommandId>>],
    loop_start: Option<usize>,
}

fn table(model: Model, steps: &Steps, marked: Option<usize>, limits: TableLimits) -> Vec<String> {
    let Some(last) = steps.states.len().checked_sub(1) else { return Vec::new() };
    let loop_start = steps.loop_start.unwrap_or(usize::MAX);
    let is_shown = |step: usize| {
        let landmarks = [0, loop_start, last].into_iter().chain(marked);
        last < limits.rows || landmarks.into_iter().any(|it| it.abs_diff(step) <= limits.rows / 6)
    };
    let rows = (0..=last).map(|step| is_shown(step).then_some(step)).dedup().collect_vec();
    let column = |header: &str, cell: &dyn Fn(usize) -> String| {
        // A colon marks the steps left out, since the fonts of Windows' console have no vertical ellipsis.
        let cells = rows.iter().map(|row| row.map_or(":".to_owned(), cell));
        let cells = [header.to_owned()].into_iter().chain(cells).collect_vec();
        (cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0), cells)
    };
    let digits = last.to_string().len().max(2);
    let margin = column(&format!("{:>1$}", "step", digits + 3), &|step| {
        let bracket = match step {
            _ if step < loop_start => "  ",
            _ if step == loop_start => "┌>",
            _ if step < last => "│ ",
            _ => "└─",
        };
        format!("{bracket} {step:>digits$}")
    });
    let remarks = column("", &|step| {
        let remarks = [
            (step == loop_start).then(|| "loop starts".to_owned()),
            (step == last && loop_start < last).then(|| format!("back at step {loop_start}")),
            (Some(step) == marked).then(|| "<- deviation".to_owned()),
        ];
        remarks.into_iter().flatten().join("  ")
    });

    let separator = words::separator(model.game);
    let mut blocks = vec![(margin.0, vec![margin.clone()])];
    for (index, module) in model.game.modules.iter_enumerated() {
        let next = column(&module.name, &|step| cell(model, steps, index, step, separator));
        if blocks.last().is_some_and(|(width, block)| {
            block.len() > 1 && width + next.0 + remarks.0 + 4 > limits.width
        }) {
            blocks.push((margin.0, vec![margin.clone()]));
        }
        if let Some((width, block)) = blocks.last_mut() {
            *width += next.0 + 2;
            block.push(next);
        }
    }
    let lines = |(_, block): (usize, Vec<(usize, Vec<String>)>)| {
        let line = |row: usize| {
            let cells =
                block.iter().chain([&remarks]).map(|(width, cells)| pad(&cells[row], *width));
            cells.format("  ").to_string().trim_end().to_owned()
        };
        (0..=rows.len()).map(line).collect_vec()
    };
    blocks.into_iter().map(lines).collect_vec().join(&String::new())
}

fn cell(model: Model, steps: &Steps, module: ModuleId, step: usize, separator: &str) -> String {
    let entries =
        words::values(model.game, module, model.game.modules[module].values(steps.states[step]));
    let values = if entries.is_empty() { "-".to_owned() } else { entries.join(separator) };
    match steps.commands[step][module] {
        Some(command) => format!("{values} ({})", model.command_name(module, step, command)),
        None => format!("{values} (idle)"),
    }
}

/// `format!` refuses widths past 65,535.
fn pad(text: &str, width: usize) -> String {
    text.to_owned() + &" ".repeat(width - text.chars().count())
}

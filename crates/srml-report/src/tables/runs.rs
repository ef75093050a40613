//! The table of a run or of a history.

use itertools::Itertools;
use srml_model::{Domain, History, RangeError, Trace, VarId};

use super::export::PAGE_WIDTH;
use super::folding::folds;
use super::layout::Layout;
use super::steps::{Steps, Subject, subjects};
use super::table::{Cell, Column, Row, Table};
use crate::latex;
use crate::model::Model;
use crate::words;

/// Of the variables that keep their values, more false Booleans than this are counted and not named.
const FEW_BOOLEANS: usize = 8;

pub struct RunTable<'a> {
    table: Table<'a>,
    layout: Layout,
    /// The rows that the loop begins and ends with, unless it has only one state.
    loop_rows: Option<(usize, usize)>,
    /// For each column after the first: its variable, if that never changes, with its value in words.
    steady: Vec<Option<Steady>>,
    is_folded: bool,
}

struct Steady {
    literal: String,
    is_false: bool,
}

/// How a table ends.
enum Ending {
    /// The run is finite.
    Open,
    /// The last step leads back to this one.
    Loop(usize),
    /// The last state repeats for ever, as this sentence says.
    Rest(String),
    /// The last step changes nothing and repeats for ever. It needs its row, since it is the deviation.
    RepeatedDeviation,
}

impl<'a> RunTable<'a> {
    /// The last row is about the step that closes the loop. `marked` is the step of a deviation.
    pub fn of_run(model: Model<'a>, trace: &Trace, marked: Option<usize>, layout: Layout) -> Self {
        let (run, closing) = (&trace.run, trace.run.states.len());
        let states = (0..=closing).map(|step| run.at(step).clone()).collect_vec();
        let steps = Steps {
            model,
            states: &states,
            rounds: &trace.commands,
            shows_lines: layout.shows_lines,
        };
        if run.loop_start + 1 < closing {
            return RunTable::new(steps, Ending::Loop(run.loop_start), marked, layout);
        } else if marked == Some(closing) {
            return RunTable::new(steps, Ending::RepeatedDeviation, marked, layout);
        }
        let ending = Ending::Rest(rest(steps));
        RunTable::new(Steps { states: &run.states, ..steps }, ending, marked, layout)
    }

    /// The beginning of a run. An empty one has no lines.
    pub fn of_history(
        model: Model<'a>,
        History { states, commands }: &History,
        layout: Layout,
    ) -> Self {
        let steps = Steps { model, states, rounds: commands, shows_lines: layout.shows_lines };
        RunTable::new(steps, Ending::Open, None, layout)
    }

    /// The run that leads to a fault. There are no lines if `init` is at fault.
    pub fn of_fault(model: Model<'a>, error: &RangeError, layout: Layout) -> Self {
        let history = History { states: error.states.clone(), commands: error.commands.clone() };
        RunTable::of_history(model, &history, layout)
    }

    fn new(steps: Steps<'a, '_>, ending: Ending, marked: Option<usize>, layout: Layout) -> Self {
        let (game, count) = (steps.model.game, steps.states.len());
        let subjects = subjects(game, |module| {
            (0..count)
                .any(|it| !steps.command_name(module, it, steps.rounds[it][module]).is_empty())
        });
        let (last, loop_start) = match ending {
            Ending::Loop(start) => (count - 1, Some(start)),
            Ending::Open | Ending::Rest(_) | Ending::RepeatedDeviation => {
                (count.saturating_sub(1), None)
            }
        };
        let is_repeated = matches!(ending, Ending::RepeatedDeviation);
        let row = |step: usize| {
            let remarks = [
                (Some(step) == marked).then(|| "deviation".to_owned()),
                (is_repeated && step == last).then(|| "and so on for ever".to_owned()),
                (Some(step) == loop_start).then(|| "loop starts".to_owned()),
                loop_start.filter(|_| step == last).map(|it| format!("back at step {it}")),
            ];
            let cells = subjects.iter().map(|&it| steps.cell(it, step));
            Row {
                cells: [Cell::text(step.to_string())].into_iter().chain(cells).collect(),
                remark: remarks.into_iter().flatten().join(", "),
            }
        };
        let note = |remark: String| Row { cells: vec![Cell::text("")], remark };
        let near_marked = marked.into_iter().flat_map(|it| [it.saturating_sub(1), it]);
        let landmarks = [0, last].into_iter().chain(loop_start).chain(near_marked);
        let folds = folds(steps, &landmarks.filter(|&it| it <= last).collect_vec(), layout.folding);
        let (is_folded, mut folds) = (!folds.is_empty(), folds.into_iter().peekable());
        let (mut rows, mut step, mut loop_row) = (Vec::new(), 0, None);
        while step < count {
            if let Some(fold) = folds.next_if(|it| it.steps.start == step) {
                step = fold.steps.end;
                rows.push(note(fold.sentence));
            }
            loop_row = loop_row.or((Some(step) == loop_start).then_some(rows.len()));
            rows.push(row(step));
            step += 1;
        }
        let loop_rows = loop_row.map(|it| (it, rows.len() - 1));
        if let Ending::Rest(sentence) = ending {
            rows.push(note(sentence));
        }
        let steady = |var: VarId| {
            let (variable, ordinal) = (&game.variables[var], steps.states.first()?.ordinal(var));
            (1..count).all(|it| !steps.changes(var, it)).then(|| Steady {
                literal: words::literal(variable, ordinal),
                is_false: variable.domain == Domain::Bool && ordinal == 0,
            })
        };
        let steady = subjects.iter().map(|&subject| match subject {
            Subject::Variable(var) => steady(var),
            Subject::Commands(_) => None,
        });
        let margin = Column { is_flush_right: true, ..Column::new("step") };
        let columns =
            [margin].into_iter().chain(subjects.iter().map(|it| it.column(game))).collect();
        RunTable {
            table: Table { columns, key_count: 1, rows },
            layout,
            loop_rows,
            steady: steady.collect(),
            is_folded,
        }
    }

    /// Whether the reader needs [`words::STEP_LEGEND`].
    pub fn has_changes(&self) -> bool {
        self.table.rows.iter().flat_map(|it| &it.cells).any(|it| matches!(it, Cell::Changed(_)))
    }

    pub(crate) fn is_folded(&self) -> bool {
        self.is_folded
    }

    /// The modules' names, the headings, and then the rows.
    pub fn lines(mut self) -> Vec<String> {
        if self.table.rows.is_empty() {
            return Vec::new();
        }
        self.draw_loop();
        let (layout, footnote) = (self.layout, self.drop_steady_columns(self.layout.width));
        // A sentence in place of a row's cells may be longer than the table is wide.
        let fitted = |line: String| match line.chars().count() > layout.width {
            true => layout.wrapped(line.len() - line.trim_start().len(), line.trim_start()),
            false => vec![line],
        };
        self.table.lines(layout.width).into_iter().chain(footnote).flat_map(fitted).collect()
    }

    pub(crate) fn latex(mut self) -> String {
        let footnote = self.drop_steady_columns(PAGE_WIDTH);
        let footnote = footnote.map(|it| format!("\n\\smallskip\\noindent {}\n", latex::text(&it)));
        self.table.latex() + &footnote.unwrap_or_default()
    }

    /// Puts a bracket round the loop, to the left of the steps' numbers.
    fn draw_loop(&mut self) {
        let Some((first, last)) = self.loop_rows else { return };
        let digits = self.table.rows[last].cells[0].width().max(2);
        for (index, row) in self.table.rows.iter_mut().enumerate().skip(first) {
            let bracket = match index {
                _ if index == first => "┌>",
                _ if index == last => "└─",
                _ => "│ ",
            };
            row.cells[0] = Cell::text(format!("{bracket} {:>digits$}", row.cells[0].content()));
        }
    }

    /// If the table is too wide, the variables that never change go into a sentence below it.
    fn drop_steady_columns(&mut self, width: usize) -> Option<String> {
        let dropped = self.steady.iter().flatten().collect_vec();
        if [0, self.steady.len()].contains(&dropped.len()) || self.table.blocks(width).len() == 1 {
            return None;
        }
        let stays = || [true].into_iter().chain(self.steady.iter().map(Option::is_none));
        for row in &mut self.table.rows {
            let mut stays = stays();
            row.cells.retain(|_| stays.next() == Some(true));
        }
        let mut stays = stays();
        self.table.columns.retain(|_| stays.next() == Some(true));
        let falses = dropped.iter().filter(|it| it.is_false).count();
        let named = dropped.iter().filter(|it| !it.is_false || falses <= FEW_BOOLEANS);
        Some(match (named.map(|it| &it.literal).join(", "), falses > FEW_BOOLEANS) {
            (named, false) => format!("At every step: {named}."),
            (none, true) if none.is_empty() => {
                format!("The other {falses} variables are always false.")
            }
            (named, true) => {
                format!("At every step: {named}. The other {falses} variables are always false.")
            }
        })
    }
}

/// What stands in place of the step that closes a loop of one state.
fn rest(steps: Steps) -> String {
    let (game, closing) = (steps.model.game, steps.states.len() - 1);
    if game.has_ended(&steps.states[closing]) {
        return "The game has ended.".to_owned();
    }
    let mut moves = steps.rounds[closing].iter_enumerated().filter_map(|(module, &command)| {
        let name = steps.command_name(module, closing, command);
        (!name.is_empty()).then(|| format!("{}: {name}", game.modules[module].name))
    });
    let moves = match moves.join("; ") {
        none if none.is_empty() => none,
        some => format!(" ({some})"),
    };
    format!("The run stays in this state for ever{moves}.")
}

//! The shown run, inline: values after variables, steps after commands, and the result after goals.

use itertools::Itertools;
use srml_analysis::Analysis;
use srml_analysis::hir::{Id, SectionKind};
use srml_model::{Run, Trace, Var};
use srml_syntax::{TextRange, TextSize};

use crate::Solved;

/// Of the prefix and of the loop, and of the stretches in which a command runs.
const MOST_VALUES: usize = 8;
const MOST_STRETCHES: usize = 4;

pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub tooltip: &'static str,
}

pub fn hints(analysis: &Analysis, solved: Solved, visible: TextRange) -> Vec<Hint> {
    let (hir, mut hints) = (analysis.hir(), Vec::new());
    let mut add = |node: Id, tooltip, label: &dyn Fn() -> Option<String>| {
        let offset = analysis.range(node).end();
        if visible.contains_inclusive(offset) {
            hints.extend(label().map(|label| Hint { offset, label, tooltip }));
        }
    };
    let Some((_, trace)) = solved.shown() else {
        let conflict = solved.telling(None).and_then(|answer| answer.conflict.as_ref());
        for goal in
            conflict.iter().flat_map(|it| &it.players).filter_map(|&it| hir.modules[it].goal())
        {
            add(goal.id, "On every run, a player in this conflict gains by deviating", &|| {
                Some("in conflict".into())
            });
        }
        return hints;
    };
    for (index, (written, module)) in hir.modules.iter().zip(&solved.game.modules).enumerate() {
        for (&node, var) in written.variables.iter().zip(module.variables.clone()) {
            let tooltip = "Its values along the run; the part in brackets repeats for ever";
            add(node, tooltip, &|| Some(format!("= {}", values(&trace.run, var, MOST_VALUES))));
        }
        for (kind, steps) in
            [(SectionKind::Init, 0..=0), (SectionKind::Update, 1..=trace.run.states.len())]
        {
            let by_command = steps.into_group_map_by(|&step| trace.commands[step][index]);
            for (number, command) in written.entries(kind).enumerate() {
                let tooltip =
                    "The steps at which this command runs; ↻ if it keeps running in the loop";
                add(command.id, tooltip, &|| {
                    Some(stretches(trace, by_command.get(&Some(number))?))
                });
            }
        }
        if let Some(goal) = written.goal() {
            let label = if trace.winners.contains(&index) { "✓ won" } else { "✗ lost" };
            add(goal.id, "Whether the run satisfies this goal", &|| Some(label.into()));
        }
    }
    for (written, property) in hir.properties().zip(&solved.game.properties) {
        let label = || {
            Some(
                if trace.run.satisfies(property) {
                    "true on this run"
                } else {
                    "false on this run"
                }
                .into(),
            )
        };
        add(written.id, "Whether the run shown satisfies this property", &label);
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// Such as `0 0 (1 0)↻`.
pub(crate) fn values(run: &Run, var: Var, most: usize) -> String {
    let digits = |states: &[srml_model::State]| {
        let shown = states.iter().take(most).map(|state| if state[var] { "1" } else { "0" });
        shown.chain((states.len() > most).then_some("…")).join(" ")
    };
    let (prefix, cycle) = run.states.split_at(run.loop_start);
    format!("{} ({})↻", digits(prefix), digits(cycle)).trim_start().to_owned()
}

/// Such as `steps 1–3, 5 ↻`.
fn stretches(trace: &Trace, steps: &[usize]) -> String {
    let stretches = steps.chunk_by(|a, b| a + 1 == *b).map(|stretch| match stretch {
        [first, .., last] => format!("{first}–{last}"),
        _ => stretch[0].to_string(),
    });
    let mut stretches = stretches.take(MOST_STRETCHES + 1).collect_vec();
    stretches.iter_mut().skip(MOST_STRETCHES).for_each(|extra| *extra = "…".into());
    let recurs = steps.last().is_some_and(|&last| last > trace.run.loop_start);
    format!(
        "step{} {}{}",
        if steps.len() > 1 { "s" } else { "" },
        stretches.join(", "),
        if recurs { " ↻" } else { "" }
    )
}

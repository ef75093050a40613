//! The shown run, inline: values after variables, steps after commands, and the result after goals.

use itertools::Itertools;
use srml_analysis::hir::NodeId;
use srml_model::{CommandKind, Run, Trace, VarId};
use srml_report::Model;
use srml_syntax::{TextRange, TextSize};

use super::solved::Solved;

/// A hint shows this many values of a run's prefix, and as many of its loop.
const MOST_VALUES: usize = 8;
/// A hint shows this many stretches of steps in which a command runs.
const MOST_STRETCHES: usize = 4;

pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub tooltip: &'static str,
}

pub fn hints(solved: Solved, visible: TextRange) -> Vec<Hint> {
    let (Model { analysis, game, origins }, mut hints) = (solved.model, Vec::new());
    let mut add = |node: NodeId, tooltip, label: &dyn Fn() -> Option<String>| {
        let offset = analysis.range(node).end();
        if visible.contains_inclusive(offset) {
            hints.extend(label().map(|label| Hint { offset, label, tooltip }));
        }
    };
    let Some((_, trace)) = solved.shown() else {
        let conflict = solved.telling(None).and_then(|answer| answer.conflict.as_ref());
        for goal in
            conflict.iter().flat_map(|it| &it.players).filter_map(|&it| game.modules[it].goal)
        {
            add(
                origins.goals[goal].node,
                "On every run, a player in this conflict gains by deviating",
                &|| Some("in conflict".into()),
            );
        }
        return hints;
    };
    for (var, origin) in origins.variables.iter_enumerated() {
        let tooltip = "Its values along the run; the part in brackets repeats for ever";
        add(origin.node, tooltip, &|| Some(format!("= {}", values(&trace.run, var, MOST_VALUES))));
    }
    for (id, module) in game.modules.iter_enumerated() {
        for (kind, steps) in
            [(CommandKind::Init, 0..=0), (CommandKind::Update, 1..=trace.run.states.len())]
        {
            let by_command = steps.into_group_map_by(|&step| trace.commands[step][id]);
            for (command, origin) in origins.commands(id, kind).iter_enumerated() {
                let tooltip =
                    "The steps at which this command runs; ↻ if it keeps running in the loop";
                add(origin.node, tooltip, &|| {
                    Some(stretches(trace, by_command.get(&Some(command))?))
                });
            }
        }
        if let Some(goal) = module.goal {
            let label = if trace.winners.contains(&id) { "✓ won" } else { "✗ lost" };
            add(origins.goals[goal].node, "Whether the run satisfies this goal", &|| {
                Some(label.into())
            });
        }
    }
    for (id, property) in game.properties.iter_enumerated() {
        let label = || Some(format!("{} on this run", trace.run.satisfies(property)));
        add(origins.properties[id].node, "Whether the run shown satisfies this property", &label);
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// Such as `0 0 (1 0)↻`.
pub(crate) fn values(run: &Run, var: VarId, most: usize) -> String {
    let digits = |states: &[srml_model::State]| {
        let shown = states.iter().take(most).map(|state| if state.value(var) { "1" } else { "0" });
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

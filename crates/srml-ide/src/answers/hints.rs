//! The shown run, inline: values after variables, steps after commands, and the result after goals.
//!
//! A family or a `for` makes many instances from one piece of text. They share one hint, whose tooltip
//! tells them apart.

use itertools::{EitherOrBoth, Itertools};
use srml_analysis::hir::NodeId;
use srml_model::{Answer, Domain, Game, ModuleId, Ordinal, Requirement, Run, State, Trace, VarId};
use srml_report::{Model, words};
use srml_syntax::{TextRange, TextSize};

use super::goal_hints;
use super::solved::Solved;
use super::tooltip::listing;

/// A hint shows this many values of a run's prefix, and as many of its loop.
const MOST_VALUES: usize = 8;
/// A hint shows this many stretches of steps in which a command runs.
const MOST_STRETCHES: usize = 4;
/// A hint in a `controls` list pushes the rest of the line aside, so its tooltip has what does not fit.
const WIDEST: usize = 32;

pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    /// Plain text.
    pub tooltip: String,
}

pub fn hints(solved: Solved, visible: TextRange) -> Vec<Hint> {
    let of_run = |answer, trace| run_hints(solved.model, trace, answer, visible);
    let mut hints = match solved.shown() {
        Some((answer @ Answer { deviation: Some(found), .. }, _)) => {
            side_by_side(of_run(answer, &found.run), of_run(answer, &found.deviation))
        }
        Some((answer, trace)) => of_run(answer, trace),
        None => conflict_hints(solved, visible),
    };
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// The hints of a profile's run, each followed by what a deviation makes of it where that differs. So
/// a client with no viewer shows both runs too.
fn side_by_side(followed: Vec<Hint>, deviating: Vec<Hint>) -> Vec<Hint> {
    let [followed, deviating] =
        [followed, deviating].map(|all| all.into_iter().sorted_by_key(|it| it.offset));
    let pairs = followed.merge_join_by(deviating, |a, b| a.offset.cmp(&b.offset));
    let merged = pairs.map(|pair| match pair {
        EitherOrBoth::Both(a, b) if (&a.label, &a.tooltip) == (&b.label, &b.tooltip) => a,
        EitherOrBoth::Both(a, b) => Hint {
            label: if a.label == b.label {
                a.label
            } else {
                format!("{} → {}", a.label, b.label)
            },
            tooltip: format!("{}\n\nAfter the deviation:\n{}", a.tooltip, b.tooltip),
            ..a
        },
        EitherOrBoth::Left(a) => Hint { label: format!("{} → never", a.label), ..a },
        EitherOrBoth::Right(b) => Hint { label: format!("never → {}", b.label), ..b },
    });
    merged.collect()
}

fn conflict_hints(solved: Solved, visible: TextRange) -> Vec<Hint> {
    let Model { game, origins, .. } = solved.model;
    let Some(conflict) = solved.existence().and_then(|it| it.conflict.as_ref()) else {
        return Vec::new();
    };
    let mut list = HintList { model: solved.model, visible, hints: Vec::new() };
    let placed =
        conflict.players.iter().filter_map(|&it| Some((outcome_node(solved.model, it)?, it)));
    list.add(placed, |players| {
        let is_family = !origins.modules[players[0]].bindings.is_empty();
        let label = if is_family {
            format!("in conflict: {}", words::players(game, players, 3))
        } else {
            "in conflict".into()
        };
        (label, words::conflict(game, Requirement::Nothing, conflict))
    });
    list.hints
}

/// The node after which a player's result is shown: its goal, or with payoffs the keyword above its goals.
fn outcome_node(model: Model, player: ModuleId) -> Option<NodeId> {
    let goal = model.game.modules[player].goals.first().map(|&it| &model.origins.goals[it]);
    let first = goal.or(model.origins.measures[player].as_ref())?.node;
    if !model.game.has_payoffs() {
        return Some(first);
    }
    model.analysis.hir().section_around(first).map(|(_, it)| it.keyword)
}

/// The run belongs to `answer`, which has the reasons why its losers do not deviate.
fn run_hints(model: Model, trace: &Trace, answer: &Answer, visible: TextRange) -> Vec<Hint> {
    let Model { game, origins, .. } = model;
    let mut list = HintList { model, visible, hints: Vec::new() };
    list.add(origins.variables.iter_enumerated().map(|(var, it)| (it.node, var)), |it| {
        variable_hint(game, &trace.run, it)
    });
    let ran = trace.commands.iter().enumerate().flat_map(|(step, round)| {
        round.iter_enumerated().filter_map(move |(module, command)| {
            Some((model.command(module, step, (*command)?).node, (module, step)))
        })
    });
    list.add(ran, |it| command_hint(model, trace, it));
    let players = game.players().filter_map(|it| Some((outcome_node(model, it)?, it)));
    let with_reasons = |(label, tooltip): (String, String), players: &[ModuleId]| {
        let reasons = players.iter().filter_map(|&it| words::restraint(game, answer, it));
        (label, listing(&tooltip, reasons.collect_vec().into_iter()))
    };
    if game.has_payoffs() {
        list.add(players, |it| with_reasons(goal_hints::payoffs(game, trace, it), it));
        let goals = game.modules.iter_enumerated().flat_map(|(player, module)| {
            module.goals.iter().map(move |&goal| (origins.goals[goal].node, (player, goal)))
        });
        list.add(goals, |it| goal_hints::holding(model, trace, it));
        let measures = origins.measures.iter_enumerated();
        let measures = measures.filter_map(|(player, it)| Some((it.as_ref()?.node, player)));
        list.add(measures, |it| goal_hints::measures(model, trace, it));
    } else {
        list.add(players, |it| with_reasons(goal_hints::won_or_lost(game, trace, it), it));
    }
    list.add(origins.properties.iter_enumerated().map(|(id, it)| (it.node, id)), |all| {
        let label =
            match all.iter().filter(|&&it| trace.run.satisfies(&game.properties[it])).count() {
                0 => "false on this run".into(),
                count if count == all.len() => "true on this run".into(),
                count => format!("true for {count} of {} on this run", all.len()),
            };
        (label, "Whether the run shown satisfies this property".into())
    });
    list.hints
}

struct HintList<'a> {
    model: Model<'a>,
    visible: TextRange,
    hints: Vec<Hint>,
}

impl HintList<'_> {
    /// One hint for each visible node. `describe` gives its label and tooltip from all that goes with it.
    fn add<T>(
        &mut self,
        parts: impl Iterator<Item = (NodeId, T)>,
        describe: impl Fn(&[T]) -> (String, String),
    ) {
        let placed = parts.map(|(node, it)| (self.model.analysis.range(node).end(), it));
        for (offset, parts) in
            placed.filter(|it| self.visible.contains_inclusive(it.0)).into_group_map()
        {
            let (label, tooltip) = describe(&parts);
            self.hints.push(Hint { offset, label, tooltip });
        }
    }
}

fn variable_hint(game: &Game, run: &Run, variables: &[VarId]) -> (String, String) {
    let heading = "Its values along the run; the part in brackets repeats for ever";
    let named = |&var: &VarId| {
        format!("{} = {}", game.variables[var].name, values(game, run, var, MOST_VALUES))
    };
    let course =
        |&var: &VarId| run.states.iter().map(|it| game.decoder().value(it, var)).collect_vec();
    let label = match variables {
        [only] if game.variables[*only].domain == Domain::Bool => {
            return (format!("= {}", values(game, run, *only, MOST_VALUES)), heading.into());
        }
        // A bare `=` after a type would seem to be about the type's upper bound.
        [only] => words::clipped(&named(only), WIDEST),
        _ if variables.iter().map(course).all_equal() => words::clipped(
            &format!("each = {}", values(game, run, variables[0], MOST_VALUES)),
            WIDEST,
        ),
        _ => format!(
            "{}, and {} more",
            words::clipped(&named(&variables[0]), WIDEST),
            variables.len() - 1
        ),
    };
    (label, listing(heading, variables.iter().map(named)))
}

fn command_hint(model: Model, trace: &Trace, runs: &[(ModuleId, usize)]) -> (String, String) {
    let game = model.game;
    let heading = "The steps at which this command runs; ↻ if it keeps running in the loop";
    let by_module = runs.iter().copied().into_group_map().into_iter().sorted().collect_vec();
    let steps = stretches(trace, &runs.iter().map(|it| it.1).dedup().collect_vec());
    let name = |module: ModuleId| &game.modules[module].name;
    let label = match &by_module[..] {
        [(only, _)] if game.modules[*only].family().is_none() => steps,
        [(only, _)] => format!("{steps} by {}", name(*only)),
        several => format!("{steps} by {} players", several.len()),
    };
    // A label tells the instances of a `for` apart.
    let runner = |&(module, step): &(ModuleId, usize)| {
        let command = trace.commands[step][module];
        (module, command.and_then(|it| model.command_label(module, step, it)))
    };
    let by_runner = runs.iter().map(|it| (runner(it), it.1)).into_group_map();
    let by_runner =
        by_runner.into_iter().sorted_by_key(|(it, steps)| (it.0, steps[0])).collect_vec();
    if matches!(&by_runner[..], [((only, None), _)] if game.modules[*only].family().is_none()) {
        return (label, heading.into());
    }
    let lines = by_runner.iter().map(|((module, command), steps)| {
        let command = command.as_ref().map_or(String::new(), |it| format!(", {it}"));
        format!("{}{command}: {}", name(*module), stretches(trace, steps))
    });
    (label, listing(heading, lines))
}

/// Such as `0 0 (1 0)↻`, or `idle×3 (busy)↻`.
pub(crate) fn values(game: &Game, run: &Run, var: VarId, most: usize) -> String {
    let domain = &game.variables[var].domain;
    let stretch = |(count, ordinal): (usize, Ordinal)| match domain {
        Domain::Bool => vec![ordinal.to_string(); count],
        _ if count > 2 => vec![format!("{}×{count}", domain.value(ordinal))],
        _ => vec![domain.value(ordinal).to_string(); count],
    };
    let list = |states: &[State]| {
        let mut words =
            states.iter().map(|it| it.ordinal(var)).dedup_with_count().flat_map(stretch);
        let shown = words.by_ref().take(most).join(" ");
        if words.next().is_some() { shown + " …" } else { shown }
    };
    let (prefix, cycle) = run.states.split_at(run.loop_start);
    format!("{} ({})↻", list(prefix), list(cycle)).trim_start().to_owned()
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

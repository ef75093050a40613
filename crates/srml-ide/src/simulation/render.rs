//! A walk as the values of [`view`](super::view).

use itertools::Itertools;
use srml_analysis::Level;
use srml_analysis::hir::NodeId;
use srml_model::{Choices, ModuleId, Simulation, Standing};
use srml_report::tables::{Layout, SimulationTable};
use srml_report::{Model, words};

use super::labels::{labels, measure_values};
use super::standings::{OF_GOALS, tally};
use super::view::{SeatView, SimulationView};
use super::walk::Walk;
use crate::answers::entries;
use crate::answers::offers::offers;
use crate::answers::render::{Stamp, module, range};
use crate::answers::runs::finite;
use crate::answers::view::{RunKind, RunView};

/// A message to the user has lines of at most this many characters.
const WIDEST_LINE: usize = 100;

pub fn render(model: Model, walk: &Walk, stamp: Stamp) -> SimulationView {
    let Model { analysis, game, origins } = model;
    let step = walk.states.len();
    let picked = game.players().filter_map(|player| {
        let command = walk.choices.get(&player)?.move_to(walk.picks.get(&player)?)?.command?;
        Some(model.command(player, step, command).node)
    });
    let picked = picked.unique().collect_vec();
    let enabled = game.players().flat_map(|player| {
        let commands = walk.choices.get(&player).map(Choices::enabled).unwrap_or_default();
        commands.into_iter().map(move |it| model.command(player, step, it).node)
    });
    let place = |node: NodeId| range(analysis, node, stamp.unit);
    let fault = walk.fault.as_deref();
    SimulationView {
        document_version: stamp.version,
        headline: match walk.states.len() {
            0 => "Before the first step".to_owned(),
            count => format!("After step {}", count - 1),
        },
        standings: standings(model, walk),
        steps: walk.states.iter().map(|it| entries::of_step(game, it)).collect(),
        stopped: walk.stopped.clone(),
        error: fault
            .and_then(|it| analysis.range_diagnostic(it, Level::Error))
            .map(|it| it.message),
        fault: fault.map(|it| place(origins.sites[it.fault.site])),
        modules: game.modules.indices().map(|it| module(model, it, stamp.unit)).collect(),
        run: run_so_far(model, walk),
        seats: game.players().map(|it| seat(model, walk, it)).collect(),
        profiles: game.profiles.iter().map(|it| it.name.clone()).collect(),
        enabled: enabled.unique().filter(|it| !picked.contains(it)).map(place).collect(),
        picked: picked.into_iter().map(place).collect(),
        labels: labels(model, walk, stamp.unit),
    }
}

/// A simulation as one message, for a client that has nothing to draw it with.
pub fn announcement(view: &SimulationView) -> String {
    let heading = format!("A simulated run ({}):", view.standings);
    let table = view.run.table.iter().map(|it| words::clipped(it, WIDEST_LINE));
    [heading].into_iter().chain(table).chain(view.error.clone()).join("\n")
}

/// How the goals stand, and the present values of the measures.
fn standings(model: Model, walk: &Walk) -> String {
    let measured = model.game.measures().map(|it| it.0).collect_vec();
    let goals = (measured.is_empty() || !walk.goals.is_empty())
        .then(|| format!("goals: {}", tally(&walk.goals.raw, OF_GOALS)));
    let measures = (!measured.is_empty())
        .then(|| format!("measures: {}", measure_values(model, walk, &measured)));
    goals.into_iter().chain(measures).join(" · ")
}

fn run_so_far(model: Model, walk: &Walk) -> RunView {
    let (states, commands) = (walk.states.clone(), walk.commands.clone());
    finite(model.game, RunKind::Simulation, "The run so far", states, commands, table(model, walk))
}

/// The lines that `srml simulate` prints. A walk owns no simulation, so that it can change threads.
fn table(model: Model, walk: &Walk) -> Vec<String> {
    let (mut simulation, mut text) = (Simulation::new(model.game, None), String::new());
    // These steps have been taken once, so none of them halts.
    _ = simulation.replay(&walk.states);
    let count = simulation.step_count();
    SimulationTable::new(model, count, Layout::UNBOUNDED).steps(&simulation, 0..count, &mut text);
    text.lines().map(String::from).collect()
}

fn seat(model: Model, walk: &Walk, player: ModuleId) -> SeatView {
    let module = &model.game.modules[player];
    let standings = module.goals.iter().map(|&it| walk.goals[it]).collect_vec();
    let picked = walk.picks.get(&player).map(Vec::as_slice);
    let offered = |choices| offers(model, player, walk.states.len(), choices, picked);
    let has_measure = model.game.has_measure(player);
    let settled = standings.iter().copied().all_equal_value().ok().filter(|_| !has_measure);
    let goals = (!has_measure || !standings.is_empty()).then(|| tally(&standings, OF_GOALS));
    let measure =
        has_measure.then(|| format!("measure {}", measure_values(model, walk, &[player])));
    SeatView {
        name: module.name.clone(),
        status: settled.unwrap_or(Standing::Open).into(),
        standing: measure.into_iter().chain(goals).join(", "),
        offers: walk.choices.get(&player).map_or(Vec::new(), offered),
    }
}

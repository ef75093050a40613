//! What a user who steps through a model is shown: where the run stands, and the moves on offer.

use itertools::Itertools;
use srml_model::{ModuleId, Offer, Simulation, Standing};

use super::page::{BOLD, MOST_GOALS, WIDEST_GOAL};
use crate::model::Model;
use crate::words;

/// The last step, with a line for each module, the value of each measure, and the goals that are
/// already met or lost.
pub fn position_text(model: Model, simulation: &Simulation) -> String {
    let Some(step) = simulation.step_count().checked_sub(1) else {
        return format!("{BOLD}Before init{BOLD:#}\n");
    };
    let game = model.game;
    let widest = game.modules.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let mut text = format!("{BOLD}Step {step}{BOLD:#}\n");
    for (id, module) in game.modules.iter_enumerated() {
        let values = words::choice(game, id, module.values(&simulation.states()[step]));
        let label =
            simulation.commands()[step][id].and_then(|it| model.command_label(id, step, it));
        let label = label.map_or(String::new(), |it| format!(" ({it})"));
        text += &format!(
            "  {}{}  {values}{label}\n",
            module.name,
            " ".repeat(widest - module.name.len())
        );
    }
    for player in game.players() {
        let Some(measure) = model.measure(player, WIDEST_GOAL) else { continue };
        let (name, verb) = (&game.modules[player].name, measure.direction.keyword());
        if let Some(value) = measure.value(&simulation.states()[step]) {
            text += &format!("  {name} {verb}s {}, which is now {value}\n", measure.name);
        }
    }
    let standings = simulation.goal_standings();
    for (wanted, verb) in [(Standing::Met, "met"), (Standing::Lost, "lost")] {
        let owned = game.modules.iter().flat_map(|it| it.goals.iter().map(move |&goal| (it, goal)));
        let settled = owned.filter(|it| standings[it.1] == wanted).collect_vec();
        for &(module, goal) in settled.iter().take(MOST_GOALS) {
            text +=
                &format!("  {} has {verb} {}\n", module.name, model.goal_name(goal, WIDEST_GOAL));
        }
        if settled.len() > MOST_GOALS {
            text += &format!("  and {} more {verb}\n", settled.len() - MOST_GOALS);
        }
    }
    text
}

/// A player's values after a command at some step, such as `{a, n = any} (line 8)`.
pub fn offer_text(model: Model, player: ModuleId, step: usize, offer: &Offer) -> String {
    let values = words::offer(model.game, player, offer);
    match offer.command {
        Some(command) => match model.command_label(player, step, command) {
            Some(label) => format!("{values} ({label})"),
            None => format!("{values} (line {})", model.command_line(player, step, command)),
        },
        None => format!("{values} (idle)"),
    }
}

//! A strategy machine in words: follow the run, and after a deviation a numbered plan.

use std::collections::HashSet;

use itertools::Itertools;
use srml_model::{Game, Machine, MachineTooLarge, ModuleId, Ordinal, State, Trace};

use crate::words;

pub(crate) fn describe(
    game: &Game,
    trace: &Trace,
    machine: &Result<Machine, MachineTooLarge>,
) -> Vec<String> {
    let machine = match machine {
        Ok(machine) => machine,
        Err(refusal) => return vec![format!("Strategies: not shown, since {refusal}.")],
    };
    // A node that prescribes nothing for a player is one that punishes it.
    let punished = |node: usize| game.players().find(|&it| machine.nodes[node].play[it].is_none());
    let plans = (0..machine.nodes.len()).filter_map(|node| Some((node, punished(node)?))).collect();
    let writer = Writer { game, machine, plans };
    let is_forced = writer.plans.is_empty() && !game.losers(trace).is_empty();
    let heading = format!(
        "Strategies: follow the run{}.",
        if is_forced { "; no loser can leave it" } else { "" }
    );
    let plans = writer.plans.iter().flat_map(|&(node, player)| writer.plan(node, player));
    [heading].into_iter().chain(writer.departures(trace)).chain(plans).collect()
}

struct Writer<'a> {
    game: &'a Game,
    machine: &'a Machine,
    /// The punishing nodes in order, each with the player whom it punishes.
    plans: Vec<(usize, ModuleId)>,
}

impl Writer<'_> {
    fn plan_of(&self, node: usize) -> Option<usize> {
        self.plans.binary_search_by_key(&node, |plan| plan.0).ok()
    }

    fn label(&self, node: usize) -> String {
        self.plan_of(node).map_or("the run".into(), |index| format!("plan {}", index + 1))
    }

    fn played(&self, player: ModuleId, state: &State) -> String {
        words::choice(self.game, player, self.game.modules[player].values(state))
    }

    /// Each way to leave the run, up to the step from which the machine repeats itself.
    fn departures(&self, trace: &Trace) -> Vec<String> {
        let (mut lines, mut node, mut seen) = (Vec::new(), 0, HashSet::new());
        for step in 0.. {
            if !seen.insert(node) {
                break;
            }
            for (state, to) in &self.machine.nodes[node].next {
                if state == trace.run.at(step) {
                    node = *to;
                } else if let Some((_, player)) = self.plan_of(*to).map(|index| self.plans[index]) {
                    let (name, played) =
                        (&self.game.modules[player].name, self.played(player, state));
                    let plan = self.label(*to);
                    lines.push(format!(
                        "  If {name} deviates at step {step} by playing {played}, go to {plan}."
                    ));
                }
            }
        }
        lines
    }

    fn plan(&self, number: usize, player: ModuleId) -> Vec<String> {
        let (game, node) = (self.game, &self.machine.nodes[number]);
        let describe = |(other, values): (ModuleId, &Option<Vec<Ordinal>>)| {
            Some(format!(
                "{} plays {}",
                game.modules[other].name,
                words::choice(game, other, values.as_ref()?)
            ))
        };
        let moves = node.play.iter_enumerated().filter_map(describe).join(", ");
        let moves = if moves.is_empty() { "nobody else plays" } else { &moves };
        let name = &game.modules[player].name;
        let mut lines = vec![format!("  In {}, against {name}: {moves}.", self.label(number))];
        match node.next.iter().map(|edge| edge.1).all_equal_value() {
            Ok(to) if to == number => lines.push("    Keep to it for ever.".into()),
            Ok(to) => lines.push(format!("    Then go to {}.", self.label(to))),
            Err(_) => lines.extend(node.next.iter().map(|(state, to)| {
                format!(
                    "    If {name} plays {}, go to {}.",
                    self.played(player, state),
                    self.label(*to)
                )
            })),
        }
        lines
    }
}

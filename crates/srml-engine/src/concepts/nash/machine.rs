//! Writes the strategies behind a run as a finite machine.

use indexmap::IndexSet;
use srml_model::{IndexVec, Machine, MachineNode, MachineTooLarge, ModuleId};

use crate::concepts::minimise::merge_equal_nodes;
use crate::concepts::nash::strategies::{Strategies, StrategyState};

const MOST_NODES: usize = 10_000;
const MOST_EDGES: usize = 100_000;
const TOO_LARGE: MachineTooLarge = MachineTooLarge { nodes: MOST_NODES, edges: MOST_EDGES };

/// Makes a node for each state of the strategies that at most one deviating loser can bring about,
/// and then merges equal nodes.
pub(crate) fn machine(strategies: &Strategies) -> Result<Machine, MachineTooLarge> {
    let _span = tracing::info_span!("strategies").entered();
    let game = strategies.nash.symbolic.game;
    let mut numbered = IndexSet::from([StrategyState::OnRun(0)]);
    let (mut nodes, mut edge_count) = (Vec::new(), 0);
    while let Some(current) = numbered.get_index(nodes.len()).cloned() {
        strategies.nash.symbolic.manager.stop_if_asked();
        let advice = strategies.advise(&current);
        let (mut next, punished, deviators) = match &current {
            StrategyState::OnRun(step) => (
                vec![(advice.chosen.clone(), strategies.after(*step))],
                None,
                &strategies.losers[..],
            ),
            StrategyState::Punishing { player, .. } => {
                (Vec::new(), Some(*player), std::slice::from_ref(player))
            }
        };
        for &player in deviators {
            // Each move but the one that follows the run needs an edge.
            let room = (MOST_EDGES + 1).saturating_sub(edge_count + next.len());
            let moves =
                Vec::from_iter(game.moves(player, strategies.before(&current)).take(room + 1));
            if moves.len() > room {
                return Err(TOO_LARGE);
            }
            let results =
                moves.iter().map(|it| strategies.respond(&current, &advice, player, &it.values));
            next.extend(
                results.filter(|(_, current)| matches!(current, StrategyState::Punishing { .. })),
            );
        }
        let mut play: IndexVec<ModuleId, _> = oxc_index::index_vec![None; game.modules.len()];
        for player in game.players().filter(|&player| Some(player) != punished) {
            play[player] = Some(game.modules[player].values(&advice.chosen).to_vec());
        }
        edge_count += next.len();
        let next = next
            .into_iter()
            .map(|(state, current)| (state, numbered.insert_full(current).0))
            .collect();
        nodes.push(MachineNode { play, next });
        if numbered.len() > MOST_NODES || edge_count > MOST_EDGES {
            return Err(TOO_LARGE);
        }
    }
    Ok(merge_equal_nodes(&strategies.nash.symbolic.manager, &nodes))
}

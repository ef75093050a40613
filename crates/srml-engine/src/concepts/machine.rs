//! Writes the strategies behind a run as a finite machine.

use indexmap::IndexSet;
use itertools::Itertools;
use srml_model::{IndexVec, Machine, MachineNode, MachineTooLarge, ModuleId, State};

use crate::concepts::minimise::merge_equal_nodes;
use crate::concepts::strategies::{Advice, Strategies, StrategyState};

pub(crate) const MOST_NODES: usize = 10_000;
pub(crate) const MOST_EDGES: usize = 100_000;
pub(crate) const TOO_LARGE: MachineTooLarge =
    MachineTooLarge { nodes: MOST_NODES, edges: MOST_EDGES };

/// Makes a node for each state of the strategies that the permitted deviations can bring about,
/// and then merges equal nodes.
pub(crate) fn machine(strategies: &Strategies) -> Result<Machine, MachineTooLarge> {
    let _span = tracing::info_span!("strategies").entered();
    let game = strategies.symbolic.game;
    let mut numbered = IndexSet::from([StrategyState::OnRun(0)]);
    let (mut nodes, mut edge_count) = (Vec::new(), 0);
    while let Some(current) = numbered.get_index(nodes.len()).cloned() {
        strategies.symbolic.manager.stop_if_asked();
        let advice = strategies.advise(&current);
        let next = successors(strategies, &current, &advice, MOST_EDGES - edge_count)?;
        let mut play: IndexVec<ModuleId, _> = oxc_index::index_vec![None; game.modules.len()];
        for player in game.players().filter(|it| !current.deviators().contains(it)) {
            play[player] = Some(game.modules[player].values(&advice.chosen).to_vec());
        }
        edge_count += next.len();
        let next = next
            .into_iter()
            .map(|(state, current)| (state, numbered.insert_full(current).0))
            .collect();
        nodes.push(MachineNode { play, next });
        if numbered.len() > MOST_NODES {
            return Err(TOO_LARGE);
        }
    }
    Ok(merge_equal_nodes(&strategies.symbolic.manager, &nodes))
}

/// What follows from each joint move in which the deviators do as they like, and as many more
/// players as are permitted depart from the advice. There may be at most `room` of these.
fn successors(
    strategies: &Strategies,
    current: &StrategyState,
    advice: &Advice,
    room: usize,
) -> Result<Vec<(State, StrategyState)>, MachineTooLarge> {
    let (game, deviators) = (strategies.symbolic.game, current.deviators());
    let moves_of = |player: ModuleId| {
        let is_new = |values: &Vec<_>| {
            deviators.contains(&player) || values != game.modules[player].values(&advice.chosen)
        };
        let moves =
            game.moves(player, strategies.before(current)).map(|it| it.values).filter(is_new);
        moves.take(room + 1).map(|values| (player, values)).collect_vec()
    };
    let places = strategies.most.saturating_sub(deviators.len());
    let others = strategies.watched.iter().filter(|it| places > 0 && !deviators.contains(it));
    let (mut joiners, mut count) = (Vec::new(), 0);
    for moves in others.map(|&it| moves_of(it)).filter(|it| !it.is_empty()) {
        count += moves.len();
        if count > room {
            return Err(TOO_LARGE);
        }
        joiners.push(moves);
    }
    let free = deviators.iter().map(|&it| moves_of(it)).collect_vec();
    let mut next = Vec::new();
    for joining in
        (0..=places.min(joiners.len())).flat_map(|size| joiners.iter().combinations(size))
    {
        for moves in free.iter().chain(joining).multi_cartesian_product() {
            if next.len() == room {
                return Err(TOO_LARGE);
            }
            let moves =
                moves.into_iter().map(|(player, values)| (*player, &values[..])).collect_vec();
            next.push(strategies.respond(current, advice, &moves));
        }
    }
    Ok(next)
}

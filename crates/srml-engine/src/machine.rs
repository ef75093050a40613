//! A profile written out as a finite machine.

use indexmap::IndexSet;
use srml_model::{Machine, MachineNode};

use crate::profile::{Place, Profile};

const MOST_NODES: usize = 10_000;
const MOST_EDGES: usize = 100_000;

impl Profile<'_> {
    /// The error says that the machine is too large.
    pub(crate) fn machine(&self) -> Result<Machine, String> {
        let game = self.solver.game;
        let mut places = IndexSet::from([Place::OnRun(0)]);
        let (mut nodes, mut edge_count) = (Vec::new(), 0);
        while let Some(place) = places.get_index(nodes.len()).cloned() {
            self.solver.manager.stop_if_asked();
            let advice = self.advise(&place);
            let (mut next, punished, deviators) = match &place {
                Place::OnRun(step) => {
                    (vec![(advice.chosen.clone(), self.after(*step))], None, &self.losers[..])
                }
                Place::Punishing { player, .. } => {
                    (Vec::new(), Some(*player), std::slice::from_ref(player))
                }
            };
            for &player in deviators {
                let moves = game.moves(player, self.before(&place));
                let results =
                    moves.iter().map(|it| self.respond(&place, &advice, player, &it.values));
                next.extend(results.filter(|(_, place)| matches!(place, Place::Punishing { .. })));
            }
            let mut play = vec![None; game.modules.len()];
            for player in game.players().filter(|&player| Some(player) != punished) {
                play[player] = Some(game.modules[player].values(&advice.chosen).to_vec());
            }
            edge_count += next.len();
            let next = next
                .into_iter()
                .map(|(state, place)| (state, places.insert_full(place).0))
                .collect();
            nodes.push(MachineNode { play, next });
            if places.len() > MOST_NODES || edge_count > MOST_EDGES {
                return Err(format!(
                    "the strategies need more than {MOST_NODES} nodes or {MOST_EDGES} edges"
                ));
            }
        }
        Ok(self.merge_equal_nodes(&nodes))
    }

    /// Moore's refinement. Classes are numbered by first member, so node 0 stays first.
    fn merge_equal_nodes(&self, nodes: &[MachineNode]) -> Machine {
        fn number<T: std::hash::Hash + Eq>(keys: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
            let mut seen = IndexSet::new();
            (keys.map(|key| seen.insert_full(key).0).collect(), seen.len())
        }
        let outputs =
            nodes.iter().map(|it| (&it.play, Vec::from_iter(it.next.iter().map(|edge| &edge.0))));
        let (mut classes, mut count) = number(outputs);
        loop {
            self.solver.manager.stop_if_asked();
            let targets =
                |node: &MachineNode| Vec::from_iter(node.next.iter().map(|edge| classes[edge.1]));
            let refined =
                number(nodes.iter().zip(&classes).map(|(node, class)| (class, targets(node))));
            if refined.1 == count {
                break;
            }
            (classes, count) = refined;
        }
        let mut merged = Vec::new();
        for (node, &class) in nodes.iter().zip(&classes) {
            if class == merged.len() {
                let next =
                    node.next.iter().map(|(state, to)| (state.clone(), classes[*to])).collect();
                merged.push(MachineNode { play: node.play.clone(), next });
            }
        }
        Machine { nodes: merged }
    }
}

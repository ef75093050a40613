//! Minimises a strategy machine.
//!
//! Nodes start in one class if they play the same moves and have edges for the same states. A class
//! is then split while its members' edges lead to different classes. Nodes that are never split act
//! alike after every history, so merging them leaves the strategies unchanged. This is the
//! refinement of Moore, "Gedanken-experiments on sequential machines" (1956).

use indexmap::IndexSet;
use srml_bdd::Manager;
use srml_model::{Machine, MachineNode};

/// Classes are numbered by their first member, so node 0 remains the initial node.
pub(crate) fn merge_equal_nodes(manager: &Manager, nodes: &[MachineNode]) -> Machine {
    fn number<T: std::hash::Hash + Eq>(keys: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
        let mut seen = IndexSet::new();
        (keys.map(|key| seen.insert_full(key).0).collect(), seen.len())
    }
    let outputs =
        nodes.iter().map(|it| (&it.play, Vec::from_iter(it.next.iter().map(|edge| &edge.0))));
    let (mut classes, mut count) = number(outputs);
    loop {
        manager.stop_if_asked();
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
            let next = node.next.iter().map(|(state, to)| (state.clone(), classes[*to])).collect();
            merged.push(MachineNode { play: node.play.clone(), next });
        }
    }
    Machine { nodes: merged }
}

#[cfg(test)]
mod tests {
    use srml_bdd::Size;
    use srml_model::{Ordinal, State};

    use super::*;

    /// A cycle of nodes that play these values in turn.
    fn ring(values: &[Ordinal]) -> Vec<MachineNode> {
        let node = |(index, &value)| MachineNode {
            play: vec![Some(vec![value])].into(),
            next: vec![(State(vec![value]), (index + 1) % values.len())],
        };
        values.iter().enumerate().map(node).collect()
    }

    #[test]
    fn nodes_merge_only_if_they_agree_for_ever() {
        let manager = Manager::new(Size::SMALL, Default::default());
        let period = [1, 1, 1, 0];
        assert_eq!(merge_equal_nodes(&manager, &ring(&period.repeat(3))).nodes, ring(&period));
    }
}

//! What one player has to remember.
//!
//! A strategy that remembers the machine's last node and sees the last state knows the next node, and so
//! its move. Nodes can share a *mode* if they lead to the same move and the same mode in each state for
//! which both have an edge. Finding the fewest modes is NP-hard, so each node joins the first mode that
//! takes it. If the state alone decides the move, that leaves one mode.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use srml_model::{Game, Machine, MachineNode, ModuleId, Ordinal, State};

use super::effort::Effort;

/// The steps of effort that looking up one edge takes.
const EDGE_STEPS: usize = 20;

/// A machine whose states are numbered.
pub(super) struct Graph<'a> {
    machine: &'a Machine,
    states: IndexSet<&'a State>,
    /// For each node, the number of each state and the node that it leads to.
    edges: Vec<Vec<(usize, usize)>>,
    /// For each node, the players who have deviated.
    punished: Vec<Vec<ModuleId>>,
    /// For each node, whether it acts on the run on which nobody deviates.
    is_on_path: Vec<bool>,
}

/// What some nodes are there for.
#[derive(Clone, Default)]
pub(super) struct Purpose {
    pub(super) is_on_path: bool,
    /// Whether some of them act after a deviation, and yet have a move for every player.
    pub(super) is_off_path: bool,
    pub(super) punished: BTreeSet<ModuleId>,
}

/// What a strategy has to do when it sees one state in one mode.
pub(super) struct Case<'a> {
    pub(super) state: &'a State,
    /// The player's values after its move.
    pub(super) values: &'a [Ordinal],
    pub(super) next_mode: usize,
    /// The nodes that ask for this.
    pub(super) nodes: Vec<usize>,
}

pub(super) struct Mode<'a> {
    pub(super) purpose: Purpose,
    pub(super) cases: Vec<Case<'a>>,
}

impl<'a> Graph<'a> {
    /// For strategies that are part of no equilibrium, so that no node has a purpose.
    pub(super) fn without_path(machine: &'a Machine) -> Self {
        let (mut states, mut edges, count) = (IndexSet::new(), Vec::new(), machine.nodes.len());
        for node in &machine.nodes {
            let numbered = node.next.iter().map(|(state, to)| (states.insert_full(state).0, *to));
            edges.push(numbered.collect());
        }
        Graph {
            machine,
            states,
            edges,
            punished: vec![Vec::new(); count],
            is_on_path: vec![false; count],
        }
    }

    pub(super) fn new(game: &Game, machine: &'a Machine) -> Self {
        let without_move =
            |node: &MachineNode| game.players().filter(|&it| node.play[it].is_none()).collect();
        let punished = machine.nodes.iter().map(without_move).collect();
        let (mut is_on_path, mut current) = (vec![false; machine.nodes.len()], Some(0));
        while let Some(number) = current.filter(|&it| is_on_path.get(it) == Some(&false)) {
            is_on_path[number] = true;
            let MachineNode { play, next } = &machine.nodes[number];
            let is_as_played = |state: &State| {
                game.players().all(|it| play[it].as_deref() == Some(game.modules[it].values(state)))
            };
            current = next.iter().find(|it| is_as_played(&it.0)).map(|it| it.1);
        }
        Graph { punished, is_on_path, ..Graph::without_path(machine) }
    }

    pub(super) fn purpose(&self, nodes: impl IntoIterator<Item = usize>) -> Purpose {
        let mut purpose = Purpose::default();
        // The first node is on the path, if there is one.
        for node in nodes.into_iter().filter(|_| self.is_on_path[0]) {
            purpose.is_on_path |= self.is_on_path[node];
            purpose.is_off_path |= !self.is_on_path[node] && self.punished[node].is_empty();
            purpose.punished.extend(&self.punished[node]);
        }
        purpose
    }

    /// A player's modes. It is in the first after `init`.
    pub(super) fn modes(&self, player: ModuleId, effort: &Effort) -> Option<Vec<Mode<'a>>> {
        let plays = self.machine.nodes.iter().map(|it| it.play[player].as_deref()).collect_vec();
        let nodes = plays.iter().positions(Option::is_some).collect_vec();
        let edges =
            |node: usize| self.edges[node].iter().copied().filter(|it| plays[it.1].is_some());
        effort.spend(4 * EDGE_STEPS * self.edges.iter().map(Vec::len).sum::<usize>());
        effort.check()?;
        let mut classes = Classes {
            parents: (0..plays.len()).collect(),
            sizes: (0..plays.len()).map(|it| 1 + self.edges[it].len()).collect(),
            edges: (0..plays.len()).map(|it| edges(it).collect()).collect(),
            plays: &plays,
            effort,
        };
        // Nodes with one purpose are joined first, since a mode of theirs has a telling name.
        let mut alike: IndexMap<_, Vec<usize>> = IndexMap::new();
        for &node in &nodes {
            alike.entry((self.is_on_path[node], &self.punished[node])).or_default().push(node);
        }
        for group in alike.values().chain([&nodes]) {
            classes.join_greedily(group)?;
        }

        let mut members: IndexMap<usize, Vec<usize>> = IndexMap::new();
        nodes.iter().for_each(|&it| members.entry(classes.root(it)).or_default().push(it));
        let mode = |nodes: &Vec<usize>| {
            let mut cases = BTreeMap::new();
            for (state, to) in nodes.iter().flat_map(|&it| edges(it)) {
                let (values, next_mode) = (plays[to]?, members.get_index_of(&classes.root(to))?);
                let new = Case { state: self.states[state], values, next_mode, nodes: Vec::new() };
                cases.entry(state).or_insert(new).nodes.push(to);
            }
            let purpose = self.purpose(nodes.iter().copied());
            Some(Mode { purpose, cases: cases.into_values().collect() })
        };
        members.values().map(mode).collect()
    }
}

/// A partition of the nodes, as a union-find forest whose unions can be taken back.
struct Classes<'a> {
    parents: Vec<usize>,
    /// For each root, the number of its members and their edges.
    sizes: Vec<usize>,
    /// For each root, a node that follows on each state for which some member has an edge.
    edges: Vec<IndexMap<usize, usize>>,
    plays: &'a [Option<&'a [Ordinal]>],
    effort: &'a Effort,
}

impl Classes<'_> {
    fn root(&self, mut node: usize) -> usize {
        while self.parents[node] != node {
            node = self.parents[node];
        }
        node
    }

    fn join_greedily(&mut self, nodes: &[usize]) -> Option<()> {
        let mut founders: Vec<usize> = Vec::new();
        for node in nodes.iter().map(|&it| self.root(it)).unique().collect_vec() {
            self.effort.check()?;
            if !founders.iter().any(|&it| self.join(it, node)) {
                founders.push(node);
            }
        }
        Some(())
    }

    /// Joins two classes, and all that must then be joined too. If moves clash, nothing changes.
    fn join(&mut self, first: usize, second: usize) -> bool {
        let (mut pending, mut unions, mut agrees) = (vec![(first, second)], Vec::new(), true);
        while agrees && let Some((first, second)) = pending.pop() {
            let mut roots = [self.root(first), self.root(second)];
            roots.sort_by_key(|&it| self.sizes[it]);
            let Ok([from, into]) = self.edges.get_disjoint_mut(roots) else { continue };
            let [small, large] = roots;
            unions.push((small, large, into.len()));
            self.parents[small] = large;
            self.sizes[large] += self.sizes[small];
            self.effort.spend(EDGE_STEPS);
            agrees = from.iter().all(|(&state, &to)| {
                self.effort.spend(EDGE_STEPS);
                let other = *into.entry(state).or_insert(to);
                pending.extend((other != to).then_some((other, to)));
                self.plays[other] == self.plays[to]
            });
        }
        for (small, large, edge_count) in unions.into_iter().rev().filter(|_| !agrees) {
            self.parents[small] = small;
            self.sizes[large] -= self.sizes[small];
            self.edges[large].truncate(edge_count);
        }
        agrees
    }
}

//! The reachable states and the rounds between them, as far as some variables tell them apart.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use serde::{Deserialize, Serialize};

use crate::game::Game;
use crate::ids::VarId;
use crate::state::State;
use crate::value::Ordinal;

/// How many successors of one node are looked at; there can be exponentially many.
const MOST_SUCCESSORS: usize = 4096;
/// Listing a game ends once this many values of variables have been handled.
const MOST_LISTED: usize = 1 << 21;

/// What to project onto, and how large the result may be.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Viewpoint {
    /// Sorted, and each only once.
    pub variables: Vec<VarId>,
    pub most_nodes: usize,
    pub most_edges: usize,
}

/// Each edge stands for a round from a reachable state. A path of edges need not be a run, since one
/// node stands for many states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Projection {
    pub variables: Vec<VarId>,
    /// The values of `variables`, nearest to the start first. Node 0 is `None`, the moment before `init`.
    pub nodes: Vec<Option<State>>,
    pub edges: Vec<ProjectedEdge>,
    /// If false, nodes or edges may be missing.
    pub is_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProjectedEdge {
    pub from: usize,
    pub to: usize,
    /// Values that players give to hidden variables in every round along this edge, but not in every
    /// round from its source. They are the moves that decide where the game goes.
    pub moves: Vec<(VarId, Ordinal)>,
}

/// Where some rounds lead, and the values that players give to hidden variables in all of them.
pub type Successor = (State, Vec<(VarId, Ordinal)>);

impl Viewpoint {
    /// The values of the chosen variables.
    pub fn view(&self, state: &State) -> State {
        State(self.variables.iter().map(|&it| state.ordinal(it)).collect())
    }

    /// The players' variables that are not chosen.
    pub fn hidden(&self, game: &Game) -> Vec<VarId> {
        let all = game.players().flat_map(|it| game.modules[it].variables.iter());
        all.filter(|it| self.variables.binary_search(it).is_err()).collect()
    }

    /// Searches breadth first. `successors` gives each successor of a node once, its moves sorted.
    pub fn explore<Successors: IntoIterator<Item = Successor>>(
        &self,
        mut successors: impl FnMut(Option<&State>) -> Successors,
    ) -> Projection {
        let (mut nodes, mut edges, mut is_whole) = (vec![None], Vec::new(), true);
        let mut numbers = HashMap::new();
        let mut from = 0;
        while let Some(source) = nodes.get(from).cloned() {
            if !is_whole && edges.len() == self.most_edges {
                break;
            }
            let (first_edge, mut shared) = (edges.len(), None::<Vec<_>>);
            for (count, (target, moves)) in successors(source.as_ref()).into_iter().enumerate() {
                if count == MOST_SUCCESSORS || edges.len() == self.most_edges {
                    is_whole = false;
                    break;
                }
                keep_common(shared.get_or_insert_with(|| moves.clone()), &moves);
                if nodes.len() <= self.most_nodes && !numbers.contains_key(&target) {
                    numbers.insert(target.clone(), nodes.len());
                    nodes.push(Some(target.clone()));
                }
                match numbers.get(&target) {
                    Some(&to) => edges.push(ProjectedEdge { from, to, moves }),
                    None => is_whole = false,
                }
            }
            let shared = shared.unwrap_or_default();
            for edge in &mut edges[first_edge..] {
                edge.moves.retain(|it| shared.binary_search(it).is_err());
            }
            from += 1;
        }
        Projection { variables: self.variables.clone(), nodes, edges, is_whole }
    }
}

impl Game {
    /// How many rounds can be listed in a fraction of a second, and in a few megabytes.
    fn most_listed_rounds(&self) -> usize {
        (MOST_LISTED / (self.variables.len() + 8)).max(1)
    }

    /// The states nearest to the start, for a viewpoint that has all the variables.
    pub fn first_states(&self, viewpoint: &Viewpoint) -> Projection {
        let (mut rounds_left, mut is_listed) = (self.most_listed_rounds(), true);
        let mut projection = viewpoint.explore(|from| {
            let most = rounds_left.min(viewpoint.most_edges.saturating_add(1));
            let found = Vec::from_iter(self.successors(from).take(most).map(|it| (it, Vec::new())));
            rounds_left -= found.len();
            is_listed &= rounds_left > 0;
            found
        });
        projection.is_whole &= is_listed;
        projection
    }

    /// Projects by listing states, which needs no engine and takes at most a fraction of a second.
    /// In a large game the result is not whole.
    pub fn project(&self, viewpoint: &Viewpoint) -> Projection {
        let hidden = viewpoint.hidden(self);
        let mut found: HashMap<Option<State>, BTreeMap<State, Vec<_>>> = HashMap::new();
        let (mut pending, mut seen) = (VecDeque::from([None]), HashSet::new());
        let (mut rounds_left, mut is_listed) = (self.most_listed_rounds(), true);
        while let Some(from) = pending.pop_front().filter(|_| is_listed) {
            let targets = found.entry(from.as_ref().map(|it| viewpoint.view(it))).or_default();
            for next in self.successors(from.as_ref()) {
                if rounds_left == 0 {
                    is_listed = false;
                    break;
                }
                rounds_left -= 1;
                match targets.entry(viewpoint.view(&next)) {
                    Entry::Vacant(entry) => {
                        entry.insert(hidden.iter().map(|&it| (it, next.ordinal(it))).collect());
                    }
                    Entry::Occupied(entry) => {
                        entry.into_mut().retain(|&(var, value)| next.ordinal(var) == value)
                    }
                }
                pending.extend(seen.insert(next.clone()).then_some(Some(next)));
            }
        }
        let mut projection =
            viewpoint.explore(|node| found.remove(&node.cloned()).unwrap_or_default());
        if !is_listed {
            // Rounds that were not listed might take the same edges by other moves.
            projection.edges.iter_mut().for_each(|it| it.moves.clear());
            projection.is_whole = false;
        }
        projection
    }
}

fn keep_common(values: &mut Vec<(VarId, Ordinal)>, sorted: &[(VarId, Ordinal)]) {
    values.retain(|it| sorted.binary_search(it).is_ok());
}

//! Plain copies of diagrams, for the searches that OxiDD does not offer.

use oxidd_core::function::{BooleanFunction, EdgeOfFunc, Function};
use oxidd_core::util::Ref;
use oxidd_core::{HasLevel, Manager as _};
use rustc_hash::FxHashMap;

use crate::backend::{OxiddFunction, OxiddTable};

const EMPTY: usize = 0;
const FULL: usize = 1;

pub(crate) type OxiddEdge<'a, 'id> = Ref<'a, EdgeOfFunc<'id, OxiddFunction>>;

/// It has no complemented edges. Its first two nodes are the constants.
pub(crate) struct Graph {
    pub(crate) roots: Vec<usize>,
    /// Each node's variable, and the nodes for when that is false and true.
    nodes: Vec<(usize, [usize; 2])>,
}

impl Graph {
    pub(crate) fn copy<'a, 'id>(
        table: &'a OxiddTable<'id>,
        roots: Vec<OxiddEdge<'a, 'id>>,
    ) -> Graph {
        let (empty, full) = (OxiddFunction::f(table), OxiddFunction::t(table));
        let mut edges = vec![empty.as_edge(table), full.as_edge(table)];
        let mut numbers: FxHashMap<_, usize> = edges.iter().copied().zip(0..).collect();
        let mut number = |edge, edges: &mut Vec<_>| {
            *numbers.entry(edge).or_insert_with(|| {
                edges.push(edge);
                edges.len() - 1
            })
        };
        let roots = roots.into_iter().map(|it| number(it, &mut edges)).collect();
        let mut nodes = vec![(0, [EMPTY; 2]), (0, [FULL; 2])];
        while let Some(&edge) = edges.get(nodes.len()) {
            let node = table.get_node(edge).unwrap_inner();
            let (high, low) = OxiddFunction::cofactors_node(edge.tag(), node);
            nodes.push((node.level() as usize, [low, high].map(|it| number(it, &mut edges))));
        }
        Graph { roots, nodes }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The number, variable and children of each node but the constants.
    pub(crate) fn inner_nodes(&self) -> impl Iterator<Item = (usize, usize, [usize; 2])> {
        self.nodes.iter().enumerate().skip(FULL + 1).map(|(id, it)| (id, it.0, it.1))
    }

    /// Moves a point into the first root's set, settling the variables by rank. A path to true
    /// shows that all those which it does not flip can be kept, so only the first one that it flips
    /// needs a new search.
    pub(crate) fn pull_in(&self, point: &mut [bool], ranks: &[u32], stop_if_asked: &dyn Fn()) {
        let mut flips = self.flips(point, &|_| false).expect("picked from an empty set");
        while let Some(first) = flips.iter().copied().min_by_key(|&it| ranks[it]) {
            stop_if_asked();
            match self.flips(point, &|variable| ranks[variable] <= ranks[first]) {
                Some(later) => flips = later,
                None => {
                    point[first] ^= true;
                    flips.retain(|&it| it != first);
                }
            }
        }
    }

    /// The variables in which some path to true differs from the point. None of them is fixed.
    fn flips(&self, point: &[bool], is_fixed: &dyn Fn(usize) -> bool) -> Option<Vec<usize>> {
        let mut is_tried = vec![false; self.nodes.len()];
        is_tried[EMPTY] = true;
        let mut flips = Vec::new();
        // Each entry has a node, the number of flips before its parent, and its parent's flip.
        let mut pending = vec![(self.roots[0], 0, None)];
        while let Some((node, earlier, flip)) = pending.pop() {
            if std::mem::replace(&mut is_tried[node], true) {
                continue;
            }
            flips.truncate(earlier);
            flips.extend(flip);
            if node == FULL {
                return Some(flips);
            }
            let (variable, children) = self.nodes[node];
            let value = usize::from(point[variable]);
            if !is_fixed(variable) {
                pending.push((children[1 - value], flips.len(), Some(variable)));
            }
            pending.push((children[value], flips.len(), None));
        }
        None
    }
}

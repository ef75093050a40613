//! Nodes and edges with their text, before they have a place.

use srml_model::{State, VarId, Viewpoint};

#[derive(Clone, Copy)]
pub struct Limits {
    pub states: usize,
    pub edges: usize,
}

impl Limits {
    /// A larger picture is unreadable, and slow to lay out.
    pub const SVG: Limits = Limits { states: 32, edges: 128 };
    /// For a graph that is too large anyway, of which a few states show more than a tangle would.
    pub(super) const SAMPLE: Limits = Limits { states: 8, edges: 16 };
    pub const DOT: Limits = Limits { states: 500, edges: 5000 };

    /// What to ask of `Game::project`, or of the engine, for a picture within these limits.
    pub fn onto(self, mut variables: Vec<VarId>) -> Viewpoint {
        variables.sort();
        variables.dedup();
        Viewpoint { variables, most_nodes: self.states, most_edges: self.edges }
    }
}

/// Node 0 is the moment before `init`, or the root of a tree.
#[derive(Default)]
pub struct Graph {
    /// The variables that the nodes show.
    pub(super) variables: Vec<VarId>,
    pub(super) nodes: Vec<GraphNode>,
    pub(super) edges: Vec<GraphEdge>,
    /// In a game tree, the edges that leave one node are listed from left to right.
    pub(super) is_tree: bool,
    /// Each lists some nodes that their player cannot tell apart.
    pub(super) information_sets: Vec<Vec<usize>>,
    /// A sentence on what is not shown, if anything.
    pub left_out: Option<String>,
    /// Sentences on what is shown.
    pub(super) summary: Vec<String>,
}

#[derive(Default)]
pub(super) struct GraphNode {
    /// The values of the graph's variables. An end of a game tree has none.
    pub(super) state: Option<State>,
    pub(super) lines: Vec<String>,
    /// The steps of the marked run that are at this node.
    pub(super) steps: Vec<usize>,
    pub(super) is_in_loop: bool,
}

#[derive(Default)]
pub(super) struct GraphEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The players' moves.
    pub(super) lines: Vec<String>,
    pub(super) is_on_run: bool,
    /// The edge stands for several steps, which the picture leaves out.
    pub(super) skips: bool,
}

impl GraphNode {
    pub(super) fn start() -> GraphNode {
        GraphNode { lines: vec!["init".into()], ..GraphNode::default() }
    }
}

impl Graph {
    /// Adds a sentence to the caption.
    pub fn noting(mut self, sentence: String) -> Graph {
        self.summary.push(sentence);
        self
    }

    /// Cuts a graph that already leaves something out down to its first nodes and edges.
    pub(super) fn sampled(mut self, limits: Limits) -> Graph {
        if self.left_out.is_some() && !self.is_tree {
            self.nodes.truncate(limits.states + 1);
            self.edges.retain(|it| it.from.max(it.to) <= limits.states);
            // The first edge into each node is kept, so that every node can still be reached.
            let (mut reached, mut spare) = (0, limits.edges.saturating_sub(limits.states));
            self.edges.retain(|edge| {
                let is_kept = edge.to > reached || spare > 0;
                spare -= usize::from(is_kept && edge.to <= reached);
                reached = reached.max(edge.to);
                is_kept
            });
        }
        self
    }

    /// The sentences that stand under the picture.
    pub(super) fn caption(&self) -> Vec<String> {
        self.summary.iter().chain(&self.left_out).cloned().collect()
    }
}

//! The states of a game, or of one run, as a graph.

use indexmap::IndexSet;
use itertools::Itertools;
use srml_model::{Game, Run, State};

use crate::words;

/// How many successors of one state are looked at; there can be exponentially many.
const MOST_SUCCESSORS: usize = 4096;
const LABEL_WIDTH: usize = 24;
const LABEL_LINES: usize = 6;

#[derive(Clone, Copy)]
pub struct Limits {
    pub states: usize,
    pub edges: usize,
}

impl Limits {
    /// A larger picture is unreadable, and slow to lay out.
    pub const SVG: Limits = Limits { states: 32, edges: 128 };
    pub const DOT: Limits = Limits { states: 500, edges: 5000 };
}

/// Node 0 is the moment before `init`.
pub struct Graph {
    pub(super) nodes: Vec<GraphNode>,
    pub(super) edges: Vec<GraphEdge>,
    /// A sentence on what is not shown, if anything.
    pub left_out: Option<String>,
}

pub(super) struct GraphNode {
    pub(super) state: Option<State>,
    pub(super) lines: Vec<String>,
    pub(super) is_in_loop: bool,
}

pub(super) struct GraphEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The edge stands for several steps, which the picture leaves out.
    pub(super) skips: bool,
}

impl GraphNode {
    fn start() -> GraphNode {
        GraphNode { state: None, lines: vec!["init".into()], is_in_loop: false }
    }

    fn new(game: &Game, state: &State) -> GraphNode {
        let separator = words::separator(game);
        let values = game
            .variables
            .iter()
            .zip(state.iter())
            .filter_map(|(it, &ordinal)| words::value(it, ordinal));
        // Each line comes with the number of values on it.
        let fill = |(line, count): (String, usize), (next, _): (String, usize)| {
            if line.len() + next.len() < LABEL_WIDTH {
                Ok((format!("{line}{separator}{next}"), count + 1))
            } else {
                Err(((line, count), (next, 1)))
            }
        };
        let (mut lines, counts): (Vec<_>, Vec<usize>) =
            values.map(|it| (words::clipped(&it, 2 * LABEL_WIDTH), 1)).coalesce(fill).unzip();
        if lines.len() > LABEL_LINES {
            lines.truncate(LABEL_LINES - 1);
            lines.push(format!("and {} more", counts[LABEL_LINES - 1..].iter().sum::<usize>()));
        }
        lines.extend(lines.is_empty().then(|| "(all false)".to_owned()));
        GraphNode { state: Some(state.clone()), lines, is_in_loop: false }
    }
}

impl Graph {
    /// The states nearest to the start. `reachable` is the number of all states, if it is known.
    pub fn states(game: &Game, limits: Limits, reachable: Option<&str>) -> Graph {
        let mut states: IndexSet<Option<State>> = IndexSet::from([None]);
        let (mut edges, mut is_whole) = (Vec::new(), true);
        for from in 0.. {
            let Some(state) = states.get_index(from).cloned() else { break };
            for (count, next) in game.successors(state.as_ref()).map(Some).enumerate() {
                if count == MOST_SUCCESSORS || edges.len() == limits.edges {
                    is_whole = false;
                    break;
                } else if states.len() <= limits.states || states.contains(&next) {
                    edges.push(GraphEdge { from, to: states.insert_full(next).0, skips: false });
                } else {
                    is_whole = false;
                }
            }
        }
        let left_out = (!is_whole).then(|| {
            let total = reachable.map_or("the reachable states".into(), |count| {
                words::counted(count, "reachable state")
            });
            format!(
                "Only {} of {total} and {} of the edges are shown; the rest is left out.",
                states.len() - 1,
                edges.len()
            )
        });
        let nodes = states
            .iter()
            .map(|it| it.as_ref().map_or_else(GraphNode::start, |it| GraphNode::new(game, it)));
        Graph { nodes: nodes.collect(), edges, left_out }
    }

    /// A long run keeps its start, the start of its loop and its end.
    pub fn run(game: &Game, run: &Run, limits: Limits) -> Graph {
        let length = run.states.len();
        let is_near = |step: usize| {
            [0, run.loop_start, length - 1].iter().any(|it| it.abs_diff(step) < limits.states / 4)
        };
        let steps =
            (0..length).filter(|&step| length <= limits.states || is_near(step)).collect_vec();
        let (mut nodes, mut edges) = (vec![GraphNode::start()], Vec::new());
        for (index, &step) in steps.iter().enumerate() {
            let mut node = GraphNode {
                is_in_loop: step >= run.loop_start,
                ..GraphNode::new(game, &run.states[step])
            };
            node.lines.insert(
                0,
                format!("step {step}{}", if step == run.loop_start { ", loop starts" } else { "" }),
            );
            nodes.push(node);
            edges.push(GraphEdge {
                from: index,
                to: index + 1,
                skips: index > 0 && steps[index - 1] + 1 < step,
            });
        }
        edges.push(GraphEdge {
            from: steps.len(),
            to: steps.partition_point(|&it| it <= run.loop_start),
            skips: false,
        });
        let left_out = (steps.len() < length).then(|| {
            format!(
                "{} of {length} steps are left out, along the dashed edges.",
                length - steps.len()
            )
        });
        Graph { nodes, edges, left_out }
    }
}

//! The reachable states as a graph, whole or projected, and a run marked in it.

use srml_model::{CommandKind, Game, ProjectedEdge, Projection, Run, State};

use super::commands::CommandLabels;
use super::graph::{Graph, GraphEdge, GraphNode, Limits};
use super::labels;
use crate::words;

/// How many nodes and edges a marked run may add to a graph that leaves some out.
const MOST_ADDED: usize = 16;

impl Graph {
    /// The states nearest to the start. `reachable` is the number of all states, if it is known.
    pub fn states(
        game: &Game,
        commands: &CommandLabels,
        limits: Limits,
        reachable: Option<&str>,
    ) -> Graph {
        let whole = limits.onto(game.variables.indices().collect());
        let mut graph = Graph::projection(game, commands, &game.first_states(&whole));
        if graph.left_out.is_some() {
            let total = reachable.map_or("the reachable states".into(), |count| {
                format!("the {}", words::counted(count, "reachable state"))
            });
            graph.left_out = Some(format!("Only a part of {total} and their edges is shown."));
        }
        graph
    }

    /// Takes the result of `Game::project` or of the engine, for a viewpoint from [`Limits::onto`].
    pub fn projection(game: &Game, commands: &CommandLabels, projection: &Projection) -> Graph {
        let mut graph = Graph {
            variables: projection.variables.clone(),
            nodes: vec![GraphNode::start()],
            left_out: (!projection.is_whole)
                .then(|| "This projection is partial: nodes and edges may be missing.".to_owned()),
            summary: Vec::from_iter(labels::of_variables(game, &projection.variables)),
            ..Graph::default()
        };
        projection.nodes.iter().flatten().for_each(|it| graph.add_node(game, it.clone()));
        projection.edges.iter().for_each(|it| graph.add_edge(game, commands, it));
        graph
    }

    /// Marks the nodes and edges of a run. A graph that leaves out the run's first steps gains them.
    pub fn marking(mut self, game: &Game, commands: &CommandLabels, run: &Run) -> Graph {
        let (mut previous, mut added, mut missing) = (Some(0), 0, 0);
        for step in 0..=run.states.len() {
            let values = State(self.variables.iter().map(|&it| run.at(step).ordinal(it)).collect());
            let mut node = self.nodes.iter().position(|it| it.state.as_ref() == Some(&values));
            let mut edge =
                self.edges.iter().position(|it| (Some(it.from), Some(it.to)) == (previous, node));
            if let Some(from) = previous.filter(|_| edge.is_none() && added < MOST_ADDED) {
                let to = node.unwrap_or(self.nodes.len());
                if node.is_none() {
                    self.add_node(game, values);
                }
                self.add_edge(game, commands, &ProjectedEdge { from, to, moves: Vec::new() });
                (node, edge, added) = (Some(to), Some(self.edges.len() - 1), added + 1);
            }
            match edge {
                Some(edge) => self.edges[edge].is_on_run = true,
                None => missing += 1,
            }
            if let Some(node) = node.filter(|_| step < run.states.len()) {
                self.nodes[node].steps.push(step);
                self.nodes[node].is_in_loop |= step >= run.loop_start;
            }
            previous = node;
        }
        if missing > 0 {
            let edges = words::counted(missing, "step");
            self.summary.push(format!("The picture lacks {edges} of the marked run."));
        }
        self
    }

    fn add_node(&mut self, game: &Game, values: State) {
        let lines = labels::of_node(game, &self.variables, &values);
        self.nodes.push(GraphNode { state: Some(values), lines, ..GraphNode::default() });
    }

    fn add_edge(
        &mut self,
        game: &Game,
        commands: &CommandLabels,
        &ProjectedEdge { from, to, ref moves }: &ProjectedEdge,
    ) {
        let lines = self.nodes[to].state.as_ref().map(|target| {
            let source = self.nodes[from].state.as_ref();
            let kind = if source.is_some() { CommandKind::Update } else { CommandKind::Init };
            // An edge of a projection stands for many rounds, which may have different commands.
            let is_one_round = self.variables.len() == game.variables.len();
            let round = (is_one_round && !commands.is_empty())
                .then(|| game.commands_between(source, target));
            let labelled = round.flatten().map_or(Vec::new(), |it| commands.in_round(kind, &it));
            labels::of_edge(game, &self.variables, (source, target), moves, &labelled)
        });
        let lines = lines.unwrap_or_default();
        self.edges.push(GraphEdge { from, to, lines, ..GraphEdge::default() });
    }
}

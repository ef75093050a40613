//! A run as a graph, with a node for each step.

use itertools::Itertools;
use srml_model::{CommandKind, Deviation, Game, Run, Trace, Viewpoint};

use super::commands::CommandLabels;
use super::graph::{Graph, GraphEdge, GraphNode};
use super::labels::{self, MOST_NAMES};
use crate::words;

impl Graph {
    /// A run, with its payoffs if the model has any.
    pub fn trace(
        game: &Game,
        commands: &CommandLabels,
        trace: &Trace,
        viewpoint: &Viewpoint,
    ) -> Graph {
        let mut graph = Graph::runs(game, commands, &[(trace, None)], viewpoint);
        let payoffs = || format!("Payoffs: {}.", words::payoffs(game, &trace.payoffs, MOST_NAMES));
        graph.summary.extend(game.has_payoffs().then(payoffs));
        graph
    }

    /// A run, and beside it the run on which some players gain.
    pub fn deviation(
        game: &Game,
        commands: &CommandLabels,
        deviation: &Deviation,
        viewpoint: &Viewpoint,
    ) -> Graph {
        let marked = deviation.marked_step(game);
        let runs = [(&deviation.run, None), (&deviation.deviation, marked)];
        let gains = words::gains(game, deviation, MOST_NAMES);
        Graph::runs(game, commands, &runs, viewpoint)
            .noting(format!("After the deviation, {gains}."))
    }

    /// Each run may come with the step at which it deviates.
    fn runs(
        game: &Game,
        commands: &CommandLabels,
        runs: &[(&Trace, Option<usize>)],
        viewpoint: &Viewpoint,
    ) -> Graph {
        let mut graph = Graph {
            variables: viewpoint.variables.clone(),
            nodes: vec![GraphNode::start()],
            summary: Vec::from_iter(labels::of_variables(game, &viewpoint.variables)),
            ..Graph::default()
        };
        for &(trace, marked) in runs {
            let steps = shown_steps(&trace.run, marked, viewpoint.most_nodes / runs.len());
            graph.add_run(game, commands, viewpoint, (trace, marked), &steps);
        }
        let length: usize = runs.iter().map(|(trace, _)| trace.run.states.len()).sum();
        let missing = length + 1 - graph.nodes.len();
        graph.left_out = (missing > 0)
            .then(|| format!("{missing} of {length} steps are left out, along the dashed edges."));
        graph
    }

    fn add_run(
        &mut self,
        game: &Game,
        commands: &CommandLabels,
        viewpoint: &Viewpoint,
        (trace, marked): (&Trace, Option<usize>),
        steps: &[usize],
    ) {
        let (run, first) = (&trace.run, self.nodes.len());
        let moves = |step: usize| {
            let before = run.before(step).map(|it| viewpoint.view(it));
            let round = (before.as_ref(), &viewpoint.view(run.at(step)));
            let labelled = commands.in_round(CommandKind::at_step(step), &trace.commands[step]);
            labels::of_edge(game, &viewpoint.variables, round, &[], &labelled)
        };
        for (index, &step) in steps.iter().enumerate() {
            let heading = [
                Some(format!("step {step}")),
                (Some(step) == marked).then(|| "deviation".to_owned()),
                (step == run.loop_start).then(|| "loop starts".to_owned()),
            ];
            let values = viewpoint.view(&run.states[step]);
            let mut lines = labels::of_node(game, &viewpoint.variables, &values);
            lines.insert(0, heading.into_iter().flatten().join(", "));
            let is_in_loop = step >= run.loop_start;
            self.nodes.push(GraphNode {
                state: Some(values),
                lines,
                steps: Vec::new(),
                is_in_loop,
            });
            let skips = index > 0 && steps[index - 1] + 1 < step;
            self.edges.push(GraphEdge {
                from: if index == 0 { 0 } else { first + index - 1 },
                to: first + index,
                lines: if skips { Vec::new() } else { moves(step) },
                is_on_run: false,
                skips,
            });
        }
        // The step that closes the loop has no node of its own, so its edge carries the mark.
        let closing = run.states.len();
        let mark = (Some(closing) == marked).then(|| "deviation".to_owned());
        self.edges.push(GraphEdge {
            from: self.nodes.len() - 1,
            to: first + steps.partition_point(|&it| it < run.loop_start),
            lines: mark.into_iter().chain(moves(closing)).collect(),
            ..GraphEdge::default()
        });
    }
}

/// A long run keeps its start, the start of its loop, its marked step and its end.
fn shown_steps(run: &Run, marked: Option<usize>, most: usize) -> Vec<usize> {
    let length = run.states.len();
    let is_near = |step: usize| {
        let mut landmarks = [0, run.loop_start, length - 1].into_iter().chain(marked);
        landmarks.any(|it| it.abs_diff(step) < (most / 4).max(1))
    };
    (0..length).filter(|&step| length <= most || is_near(step)).collect()
}

#[cfg(test)]
mod tests {
    use srml_analysis::Analysis;
    use srml_model::State;

    use super::*;
    use crate::picture::{Limits, PictureFormat};

    #[test]
    fn a_deviation_is_marked_even_at_the_step_that_closes_its_loop() {
        let text =
            "module m controls a init :: true ~> skip; update :: true ~> a' := any; goal :: G !a;";
        let analysis = Analysis::new(text.into());
        let game = analysis.game().unwrap();
        let (off, on) = (State(vec![0]), State(vec![1]));
        let run = Run { states: vec![off.clone(), on], loop_start: 1 };
        let staying = Run { states: vec![off], loop_start: 0 };
        let deviation = game.replay_deviation(run, game.players().collect(), 1, staying).unwrap();
        let viewpoint = Limits::SVG.onto(game.variables.indices().collect());
        let dot = Graph::deviation(game, &CommandLabels::default(), &deviation, &viewpoint)
            .print(PictureFormat::Dot);
        assert!(dot.contains(r#"n3 -> n3 [label="deviation\nm: !a"]"#), "{dot}");
    }
}

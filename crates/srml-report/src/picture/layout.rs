//! Where a graph's nodes and labels go. `dagre` puts them in rows, and keeps a gap for each edge that
//! passes a row.

use std::collections::BTreeMap;

use dagre::graph::{Graph as Layered, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};
use itertools::Itertools;

use super::drawing::{Drawing, MARGIN, PlacedEdge, PlacedNode};
use super::graph::{Graph, GraphEdge};
use super::path::Point;
use super::routing::{ARROW, LOOP_WIDTH};

/// The most that two rows move apart.
const MOST_SPREAD: f64 = 80.0;

impl Graph {
    pub(super) fn draw_in_rows(&self) -> Drawing {
        let mut drawing = Drawing {
            width: 0.0,
            height: 0.0,
            nodes: Vec::new(),
            edges: self.lines(),
            is_tree: false,
            information_sets: Vec::new(),
            caption: self.caption(),
        };
        for (index, node) in self.nodes.iter().enumerate() {
            let count = |end: fn(&PlacedEdge) -> usize| {
                drawing.edges.iter().filter(|it| it.from != it.to && end(it) == index).count()
            };
            let ends = count(|it| it.from.min(it.to)).max(count(|it| it.from.max(it.to)));
            let node = PlacedNode::new(node);
            drawing
                .nodes
                .push(PlacedNode { width: node.width.max(ARROW * (ends + 1) as f64), ..node });
        }
        let mut bends = drawing.place();
        drawing.spread_rows(&mut bends);
        drawing.fit_frame(&bends);
        drawing.route(&bends);
        drawing
    }

    /// One line stands for the edges both ways, which halves the tangle of a dense graph. Nodes are
    /// numbered from the top, so an arrow can tell which way each move goes.
    fn lines(&self) -> Vec<PlacedEdge> {
        let opposite = |edge: &GraphEdge| {
            self.edges
                .iter()
                .find(|it| it.from != it.to && (it.to, it.from) == (edge.from, edge.to))
        };
        let line = |edge: &GraphEdge| {
            let back = opposite(edge);
            let lines = match back {
                Some(back) => [pointing('↓', &edge.lines), pointing('↑', &back.lines)].concat(),
                None => edge.lines.clone(),
            };
            PlacedEdge {
                is_mutual: back.is_some(),
                is_back_on_run: back.is_some_and(|it| it.is_on_run),
                ..PlacedEdge::new(edge, lines)
            }
        };
        self.edges
            .iter()
            .filter(|it| it.from <= it.to || opposite(it).is_none())
            .map(line)
            .collect()
    }
}

impl Drawing {
    /// Places nodes and labels. Gives, for each edge, where it passes each row, from the top down.
    fn place(&mut self) -> Vec<Vec<Point>> {
        let options = GraphOptions { directed: true, multigraph: true, compound: true };
        let mut graph = Layered::with_options(options);
        let rooms = (0..self.nodes.len()).map(|it| self.room_for_loop(it)).collect_vec();
        for (index, (node, room)) in self.nodes.iter().zip(&rooms).enumerate() {
            let (width, height) = (node.width + room.0, node.height.max(room.1));
            graph.set_node(
                index.to_string(),
                Some(NodeLabel { width, height, ..Default::default() }),
            );
        }
        // Every edge is laid out as if it led away from the start, which keeps the first states on top.
        let ends = |edge: &PlacedEdge| {
            (edge.from.min(edge.to).to_string(), edge.from.max(edge.to).to_string())
        };
        for edge in self.edges.iter().filter(|it| it.from != it.to) {
            let (width, height) =
                edge.label.as_ref().map_or((0.0, 0.0), |it| (it.width, it.height));
            // Heavy edges are kept short and straight.
            let weight = if edge.is_marked() { 4 } else { 1 };
            let label = EdgeLabel {
                width,
                height,
                weight,
                labelpos: LabelPos::Center,
                ..Default::default()
            };
            let (upper, lower) = ends(edge);
            graph.set_edge(upper, lower, Some(label), None);
        }
        let spacing =
            LayoutOptions { nodesep: 24.0, edgesep: 12.0, ranksep: 64.0, ..Default::default() };
        dagre::layout(&mut graph, Some(spacing));

        for (index, (node, room)) in self.nodes.iter_mut().zip(&rooms).enumerate() {
            let centre = graph.node(&index.to_string()).and_then(|it| it.x.zip(it.y));
            let (x, y) = centre.unwrap_or_default();
            (node.x, node.y) = ((x - room.0 / 2.0 + MARGIN).round(), (y + MARGIN).round());
        }
        let mut bends = Vec::new();
        for edge in &mut self.edges {
            let ((upper, lower), node) = (ends(edge), &self.nodes[edge.from]);
            let placed = graph.edge(&upper, &lower, None);
            // The first and last points lie on the nodes, and `route` has better places for them.
            let inner = placed.iter().flat_map(|it| it.points.iter().dropping(1).dropping_back(1));
            let shifted = |(x, y): Point| ((x + MARGIN).round(), (y + MARGIN).round());
            bends.push(inner.map(|it| shifted((it.x, it.y))).collect_vec());
            if let Some(label) = &mut edge.label {
                let beside = (node.x + (node.width + label.width) / 2.0 + LOOP_WIDTH, node.y);
                (label.x, label.y) = placed.and_then(|it| it.x.zip(it.y)).map_or(beside, shifted);
            }
        }
        bends
    }

    /// Edges that go far sideways between two rows would merge into one line, so those rows move apart.
    fn spread_rows(&mut self, bends: &mut [Vec<Point>]) {
        let mut room_below = BTreeMap::new();
        for (edge, bends) in self.edges.iter().zip(&*bends) {
            let [upper, lower] = [edge.from.min(edge.to), edge.from.max(edge.to)]
                .map(|it| (self.nodes[it].x, self.nodes[it].y));
            for (from, to) in [upper].iter().chain(bends).chain([&lower]).tuple_windows() {
                let room = room_below.entry(from.1 as i64).or_insert(0.0_f64);
                *room = room.max(((to.0 - from.0).abs() / 8.0).min(MOST_SPREAD).floor());
            }
        }
        let nodes = self.nodes.iter_mut().map(|it| &mut it.y);
        let labels = self.edges.iter_mut().filter_map(|it| Some(&mut it.label.as_mut()?.y));
        for y in nodes.chain(labels).chain(bends.iter_mut().flatten().map(|it| &mut it.1)) {
            *y += room_below.range(..*y as i64).map(|it| it.1).sum::<f64>();
        }
    }

    fn fit_frame(&mut self, bends: &[Vec<Point>]) {
        let rooms = (0..self.nodes.len()).map(|it| self.room_for_loop(it));
        let right_of_nodes =
            self.nodes.iter().zip(rooms).map(|(it, room)| it.x + it.width / 2.0 + room.0);
        let right_of_labels = self.labels().map(|it| it.x + it.width / 2.0);
        let rights =
            right_of_nodes.chain(right_of_labels).chain(bends.iter().flatten().map(|it| it.0));
        self.width = (rights.fold(0.0, f64::max) + MARGIN).ceil();
        let bottoms = self.rows().into_iter().map(|(y, reach)| y as f64 + reach);
        self.height = (bottoms.fold(0.0, f64::max) + MARGIN).ceil();
    }

    /// The width and height that an edge from this node to itself needs beside it.
    fn room_for_loop(&self, node: usize) -> Point {
        let Some(edge) = self.edges.iter().find(|it| it.from == node && it.to == node) else {
            return (0.0, 0.0);
        };
        edge.label.as_ref().map_or((LOOP_WIDTH, 0.0), |it| (LOOP_WIDTH + it.width, it.height))
    }
}

fn pointing(arrow: char, lines: &[String]) -> Vec<String> {
    lines.iter().map(|line| format!("{arrow} {line}")).collect()
}

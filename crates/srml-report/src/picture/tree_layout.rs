//! Where the nodes of a game tree go. Each subtree gets a strip of its own, so nothing overlaps.

use itertools::Itertools;

use super::drawing::{Drawing, MARGIN, PlacedEdge, PlacedNode};
use super::graph::Graph;
use super::path::Path;

/// The room between two subtrees.
const GAP: f64 = 12.0;
/// The height over which edges fan out. Below it, each runs straight down through its label.
const FAN: f64 = 34.0;
/// The length of an edge above and below its label.
const STEM: f64 = 8.0;

impl Graph {
    pub(super) fn draw_as_tree(&self) -> Drawing {
        let mut nodes = self.nodes.iter().map(PlacedNode::new).collect_vec();
        let mut edges =
            self.edges.iter().map(|it| PlacedEdge::new(it, it.lines.clone())).collect_vec();
        let width = place_across(&mut nodes, &edges);
        let height = place_down(&mut nodes, &edges);
        for edge in &mut edges {
            let (parent, child) = (&nodes[edge.from], &nodes[edge.to]);
            let (top, bottom) = (parent.y + parent.height / 2.0, child.y - child.height / 2.0);
            let bend = bottom - 2.0 * STEM - edge.label.as_ref().map_or(0.0, |it| it.height);
            edge.path = Path::straight((parent.x, top), &[(child.x, bend), (child.x, bottom)]);
            if let Some(label) = &mut edge.label {
                (label.x, label.y) = (child.x, bend.midpoint(bottom));
            }
        }
        let links = self.information_sets.iter().flat_map(|set| {
            let set = set.iter().map(|&it| &nodes[it]).sorted_by(|a, b| a.x.total_cmp(&b.x));
            set.tuple_windows().map(|(left, right)| {
                Path::straight(
                    (left.x + left.width / 2.0, left.y),
                    &[(right.x - right.width / 2.0, right.y)],
                )
            })
        });
        let information_sets = links.collect();
        Drawing {
            width,
            height,
            nodes,
            edges,
            is_tree: true,
            information_sets,
            caption: self.caption(),
        }
    }
}

/// Gives the width of the picture. A parent comes before its children, in the nodes and in the edges.
fn place_across(nodes: &mut [PlacedNode], edges: &[PlacedEdge]) -> f64 {
    let children = edges.iter().map(|it| (it.from, it.to)).into_group_map();
    let children = |node: usize| children.get(&node).map_or(&[][..], Vec::as_slice);
    let mut own = nodes.iter().map(|it| it.width + GAP).collect_vec();
    for edge in edges {
        own[edge.to] = own[edge.to].max(edge.label.as_ref().map_or(0.0, |it| it.width + GAP));
    }
    let (mut strips, mut below) = (own.clone(), vec![0.0; nodes.len()]);
    for node in (0..nodes.len()).rev() {
        below[node] = children(node).iter().map(|&it| strips[it]).sum();
        strips[node] = own[node].max(below[node]);
    }
    let mut lefts = vec![MARGIN; nodes.len()];
    for node in 0..nodes.len() {
        let mut left = lefts[node] + (strips[node] - below[node]) / 2.0;
        for &child in children(node) {
            lefts[child] = left;
            left += strips[child];
        }
    }
    for node in (0..nodes.len()).rev() {
        let (least, most) =
            (lefts[node] + own[node] / 2.0, lefts[node] + strips[node] - own[node] / 2.0);
        let ends = children(node).first().zip(children(node).last());
        let middle = ends.map_or(least, |(&first, &last)| nodes[first].x.midpoint(nodes[last].x));
        nodes[node].x = middle.max(least).min(most).round();
    }
    (strips[0] + 2.0 * MARGIN).ceil()
}

/// Gives the height of the picture. The nodes of one depth share their top edge.
fn place_down(nodes: &mut [PlacedNode], edges: &[PlacedEdge]) -> f64 {
    let mut depths = vec![0; nodes.len()];
    edges.iter().for_each(|it| depths[it.to] = depths[it.from] + 1);
    let levels = (0..nodes.len()).into_group_map_by(|&it| depths[it]);
    let mut bottom = MARGIN;
    for (depth, level) in levels.into_iter().sorted() {
        let above = edges.iter().filter(|it| depths[it.to] == depth);
        // Edges that go far sideways need more height, or they would merge into one line.
        let room = |edge: &PlacedEdge| {
            let sideways = (nodes[edge.from].x - nodes[edge.to].x).abs();
            FAN.max(sideways / 8.0).min(3.0 * FAN)
                + 2.0 * STEM
                + edge.label.as_ref().map_or(0.0, |it| it.height)
        };
        let top = (bottom + above.map(room).fold(0.0, f64::max)).round();
        for node in level {
            nodes[node].y = top + nodes[node].height / 2.0;
            bottom = bottom.max(top + nodes[node].height);
        }
    }
    (bottom + MARGIN).ceil()
}

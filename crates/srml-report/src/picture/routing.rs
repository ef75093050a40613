//! The lines of the edges. Each runs straight through the gaps that the layout has kept for it, and
//! bends only between rows, so it never crosses another's text.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::drawing::{Drawing, PlacedEdge, PlacedLabel, PlacedNode};
use super::path::{Path, Point, Segment};

/// How far an edge from a node to itself sticks out on the right.
pub(super) const LOOP_WIDTH: f64 = 26.0;
/// The room that an arrowhead needs, along an edge and across it.
pub(super) const ARROW: f64 = 10.0;

impl Drawing {
    pub(super) fn labels(&self) -> impl Iterator<Item = &PlacedLabel> {
        self.edges.iter().filter_map(|it| it.label.as_ref())
    }

    /// For the middle of each row, how far its tallest text reaches up and down.
    pub(super) fn rows(&self) -> BTreeMap<i64, f64> {
        let mut rows = BTreeMap::new();
        let nodes = self.nodes.iter().map(|it| (it.y, it.height));
        for (y, height) in nodes.chain(self.labels().map(|it| (it.y, it.height))) {
            let reach = rows.entry(y as i64).or_insert(0.0_f64);
            *reach = reach.max((height / 2.0).ceil());
        }
        rows
    }

    /// `bends` has, for each edge, where it passes each row, from the top down.
    pub(super) fn route(&mut self, bends: &[Vec<Point>]) {
        let rows = self.rows();
        let reach = |y: f64| rows.get(&(y as i64)).copied().unwrap_or(0.0);
        let exits = self.ports(|it| it.from.min(it.to), |edge| bends[edge].first());
        let entries = self.ports(|it| it.from.max(it.to), |edge| bends[edge].last());
        for (index, edge) in self.edges.iter_mut().enumerate() {
            let (upper, lower) =
                (&self.nodes[edge.from.min(edge.to)], &self.nodes[edge.from.max(edge.to)]);
            if edge.from == edge.to {
                let (x, y, far) = (upper.x + upper.width / 2.0, upper.y, LOOP_WIDTH + 4.0);
                let points = [(0.0, -7.0), (far, -22.0), (far, 22.0), (0.0, 7.0)];
                let [start, curve @ ..] = points.map(|it| (x + it.0, y + it.1));
                edge.path = Path { start, segments: vec![Segment::Curve(curve)] };
                continue;
            }
            // Each is a straight piece: where it lies across, and where it starts and ends.
            let mut pieces = vec![(
                exits[index],
                upper.y + upper.height / 2.0,
                upper.y + reach(upper.y) + ARROW,
            )];
            pieces.extend(bends[index].iter().map(|&(x, y)| (x, y - reach(y), y + reach(y))));
            pieces.push((
                entries[index],
                lower.y - reach(lower.y) - ARROW,
                lower.y - lower.height / 2.0,
            ));
            if edge.from > edge.to {
                pieces = pieces.into_iter().rev().map(|(x, start, end)| (x, end, start)).collect();
            }
            edge.path = path(&pieces);
        }
    }

    /// Where across each edge meets one of its nodes. The edges on one side of a node are spread out in
    /// the order of their nearest bends, so that they do not cross there.
    fn ports<'a>(
        &self,
        node_of: impl Fn(&PlacedEdge) -> usize,
        bend_of: impl Fn(usize) -> Option<&'a Point>,
    ) -> Vec<f64> {
        let mut ports = vec![0.0; self.edges.len()];
        let across = |edge: usize| bend_of(edge).map_or(0.0, |it| it.0);
        let edges = self.edges.iter().positions(|it| it.from != it.to);
        for (node, mut edges) in edges.into_group_map_by(|&it| node_of(&self.edges[it])) {
            let PlacedNode { x, width, .. } = self.nodes[node];
            edges.sort_by(|&a, &b| across(a).total_cmp(&across(b)));
            let share = (width - ARROW) / edges.len() as f64;
            for (place, &edge) in edges.iter().enumerate() {
                let left = x - (width - ARROW) / 2.0 + share * place as f64;
                let leeway = (ARROW / 2.0).min(share / 2.0);
                ports[edge] = across(edge).max(left + leeway).min(left + share - leeway).round();
            }
        }
        ports
    }
}

/// Straight pieces up or down the page, joined by curves.
fn path(pieces: &[(f64, f64, f64)]) -> Path {
    let (x, start, end) = pieces[0];
    let mut path = Path::straight((x, start), &[(x, end)]);
    for (&(old_x, _, old_end), &(x, start, end)) in pieces.iter().tuple_windows() {
        let middle = old_end.midpoint(start);
        let bend = Segment::Curve([(old_x, middle), (x, middle), (x, start)]);
        path.segments.extend([bend, Segment::Line((x, end))]);
    }
    path
}

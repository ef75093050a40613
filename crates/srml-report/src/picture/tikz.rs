//! A drawing as a TikZ picture, for a document that loads `tikz`.

use itertools::Itertools;

use super::drawing::{Drawing, PlacedEdge, PlacedLabel, PlacedNode};
use super::path::{Path, Point, Segment};
use crate::latex;

/// The size of a pixel in points.
const SCALE: f64 = 0.75;
/// TeX cannot hold a length past 16,383 points, so a picture is scaled down to at most this many.
const LARGEST: f64 = 8000.0;

const STYLES: &str = r"  every node/.style={align=center, inner sep=1pt, font=\ttfamily\frenchspacing\fontsize{9}{11}\selectfont},
  state/.style={draw, rounded corners=4pt},
  move/.style={fill=white, font=\ttfamily\frenchspacing\fontsize{7.5}{9}\selectfont},
  marked/.style={line width=1.6pt},
  >=stealth,";

impl Drawing {
    /// A picture that is wider than the text shrinks to fit.
    pub(super) fn tikz(&self) -> String {
        let shrinking = (LARGEST / SCALE / self.width.max(self.height)).min(1.0);
        let mut lines = vec![
            r"% This picture needs \usepackage{tikz}.".to_owned(),
            r"\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%".to_owned(),
            format!(
                r"\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, scale={shrinking:.3}, transform shape,"
            ),
            format!("{STYLES}\n]"),
        ];
        lines
            .extend(self.information_sets.iter().map(|it| format!(r"\draw[dashed] {};", path(it))));
        lines.extend(self.edges.iter().map(|it| self.edge(it)));
        lines.extend(self.edges.iter().filter_map(|it| it.label.as_ref()).map(label));
        lines.extend(self.nodes.iter().map(node));
        lines.push(r"\end{tikzpicture}}".to_owned());
        if !self.caption.is_empty() {
            lines.push(format!("\n\\smallskip\\noindent {}", latex::text(&self.caption.join(" "))));
        }
        lines.join("\n") + "\n"
    }

    fn edge(&self, edge: &PlacedEdge) -> String {
        let arrows = if edge.is_mutual { "<->" } else { "->" };
        let styles =
            [(!self.is_tree, arrows), (edge.is_marked(), "marked"), (edge.skips, "dashed")];
        format!(r"\draw[{}] {};", chosen(&styles), path(&edge.path))
    }
}

fn chosen(styles: &[(bool, &str)]) -> String {
    styles.iter().filter(|it| it.0).map(|it| it.1).join(", ")
}

fn point((x, y): Point) -> String {
    format!("({x},{y})")
}

fn path(path: &Path) -> String {
    let segments = path.segments.iter().map(|segment| match *segment {
        Segment::Line(end) => format!(" -- {}", point(end)),
        Segment::Curve([a, b, end]) => {
            format!(" .. controls {} and {} .. {}", point(a), point(b), point(end))
        }
    });
    point(path.start) + &String::from_iter(segments)
}

fn text(lines: &[String]) -> String {
    lines.iter().map(|it| latex::text(it)).join(r"\\")
}

fn label(PlacedLabel { lines, x, y, .. }: &PlacedLabel) -> String {
    format!(r"\node[move] at {} {{{}}};", point((*x, *y)), text(lines))
}

fn node(node: &PlacedNode) -> String {
    let size =
        format!("minimum width={}pt, minimum height={}pt", node.width * SCALE, node.height * SCALE);
    let is_marked = node.is_in_loop || !node.steps.is_empty();
    let styles = [(node.state.is_some(), "state"), (is_marked, "marked"), (true, &size)];
    format!(r"\node[{}] at {} {{{}}};", chosen(&styles), point((node.x, node.y)), text(&node.lines))
}

//! A graph whose nodes, edges and labels have their places. The viewer gets it as JSON.

use serde::Serialize;
use srml_model::State;

use super::graph::{GraphEdge, GraphNode};
use super::path::{Path, Point};

/// For a monospaced font of 12 px.
pub(super) const CHARACTER_WIDTH: f64 = 7.3;
pub(super) const LINE_HEIGHT: f64 = 15.0;
/// Labels have a font of 10 px.
pub(super) const LABEL_SCALE: f64 = 10.0 / 12.0;

/// The room round a picture.
pub(super) const MARGIN: f64 = 16.0;

/// In pixels, with the origin at the top left.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) nodes: Vec<PlacedNode>,
    pub(super) edges: Vec<PlacedEdge>,
    /// The edges of a game tree all lead down, and need no arrowheads.
    pub(super) is_tree: bool,
    /// SVG path data for the dashed lines that join the nodes of each information set.
    #[cfg_attr(test, ts(type = "string[]"))]
    pub(super) information_sets: Vec<Path>,
    /// Sentences on what is shown and what is left out.
    pub(super) caption: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct PlacedNode {
    /// In a projection, the values of the chosen variables alone.
    #[cfg_attr(test, ts(type = "string | null"))]
    pub(super) state: Option<State>,
    pub(super) lines: Vec<String>,
    /// The centre.
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
    /// The steps of the marked run that are at this node.
    pub(super) steps: Vec<usize>,
    pub(super) is_in_loop: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(super) struct PlacedEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    /// SVG path data.
    #[cfg_attr(test, ts(type = "string"))]
    pub(super) path: Path,
    /// One line stands for the edges both ways.
    pub(super) is_mutual: bool,
    pub(super) label: Option<PlacedLabel>,
    /// The marked run goes from `from` to `to`.
    pub(super) is_on_run: bool,
    /// The marked run goes from `to` to `from`.
    pub(super) is_back_on_run: bool,
    #[serde(skip)]
    pub(super) skips: bool,
}

/// The players' moves, for a font of 10 px on lines 12.5 px apart. It lies on its edge, so it needs a
/// background.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct PlacedLabel {
    pub(super) lines: Vec<String>,
    /// The centre.
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl PlacedNode {
    /// It has its size, and no place yet.
    pub(super) fn new(node: &GraphNode) -> PlacedNode {
        let (width, height) = text_size(&node.lines, 1.0);
        PlacedNode {
            state: node.state.clone(),
            lines: node.lines.clone(),
            x: 0.0,
            y: 0.0,
            width: width + 20.0,
            height: height + 14.0,
            steps: node.steps.clone(),
            is_in_loop: node.is_in_loop,
        }
    }
}

impl PlacedEdge {
    /// Its label has these lines and their size. Neither has a place yet.
    pub(super) fn new(edge: &GraphEdge, lines: Vec<String>) -> PlacedEdge {
        let (width, height) = text_size(&lines, LABEL_SCALE);
        let label = PlacedLabel { lines, x: 0.0, y: 0.0, width: width + 6.0, height: height + 4.0 };
        PlacedEdge {
            from: edge.from,
            to: edge.to,
            path: Path::default(),
            is_mutual: false,
            label: Some(label).filter(|it| !it.lines.is_empty()),
            is_on_run: edge.is_on_run,
            is_back_on_run: false,
            skips: edge.skips,
        }
    }

    pub(super) fn is_marked(&self) -> bool {
        self.is_on_run || self.is_back_on_run
    }
}

fn text_size(lines: &[String], scale: f64) -> Point {
    let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let (width, height) = (longest as f64 * CHARACTER_WIDTH, lines.len() as f64 * LINE_HEIGHT);
    ((width * scale).ceil(), (height * scale).ceil())
}

#[cfg(test)]
mod tests {
    use ts_rs::TS;

    use super::*;

    #[test]
    fn the_typescript_types_are_current() {
        let config = ts_rs::Config::default();
        let types = [Drawing::decl, PlacedNode::decl, PlacedEdge::decl, PlacedLabel::decl];
        let header =
            "// Generated from srml-report. `UPDATE_EXPECT=1 cargo test` rewrites this file.\n";
        let text = types
            .iter()
            .fold(header.to_owned(), |text, it| format!("{text}\nexport {}\n", it(&config)));
        expect_test::expect_file!["../../../../editors/vscode/src/generated/drawing.ts"]
            .assert_eq(&text);
    }
}

//! A drawing as a stand-alone SVG file.

use super::drawing::{
    CHARACTER_WIDTH, Drawing, LABEL_SCALE, LINE_HEIGHT, PlacedEdge, PlacedLabel, PlacedNode,
};

const INK: &str = "#24292f";
const PLAIN: &str = "#6e7781";
const MARKED: &str = "#0969da";

impl Drawing {
    pub(super) fn svg(&self) -> String {
        let longest = self.caption.iter().map(|it| it.chars().count()).max().unwrap_or(0);
        let width = self.width.max((longest as f64 * CHARACTER_WIDTH + 32.0).ceil());
        let height = self.height + LINE_HEIGHT * self.caption.len() as f64 + 8.0;
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="12" text-anchor="middle">"#
            ),
            format!("<defs>{}{}</defs>", arrowhead("arrow", PLAIN), arrowhead("marked", MARKED)),
            r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
            format!(r#"<g transform="translate({})">"#, (width - self.width) / 2.0),
        ];
        parts.extend(self.information_sets.iter().map(|it| {
            format!(r#"<path d="{it}" fill="none" stroke="{PLAIN}" stroke-dasharray="5 4"/>"#)
        }));
        parts.extend(self.edges.iter().map(|it| self.svg_edge(it)));
        parts.extend(
            self.edges.iter().filter_map(|it| Some(label(it.label.as_ref()?, it.is_marked()))),
        );
        parts.extend(self.nodes.iter().flat_map(node));
        parts.push("</g>".into());
        parts.extend(lines(&self.caption, (width / 2.0, self.height - 8.0), LINE_HEIGHT, INK));
        parts.join("\n") + "\n</svg>\n"
    }

    fn svg_edge(&self, edge: &PlacedEdge) -> String {
        let head = |end: &str, is_on_run: bool| {
            format!(r#" marker-{end}="url(#{})""#, if is_on_run { "marked" } else { "arrow" })
        };
        let (colour, width) = if edge.is_marked() { (MARKED, 2.5) } else { (PLAIN, 1.0) };
        format!(
            r#"<path d="{}" fill="none" stroke="{colour}" stroke-width="{width}"{}{}{}/>"#,
            edge.path,
            if self.is_tree { String::new() } else { head("end", edge.is_on_run) },
            if edge.is_mutual { head("start", edge.is_back_on_run) } else { String::new() },
            if edge.skips { r#" stroke-dasharray="5 4""# } else { "" }
        )
    }
}

fn arrowhead(name: &str, colour: &str) -> String {
    format!(
        r#"<marker id="{name}" viewBox="0 0 10 10" refX="9" refY="5" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="10" orient="auto-start-reverse"><path d="M0,1 L10,5 L0,9 z" fill="{colour}"/></marker>"#
    )
}

fn label(label: &PlacedLabel, is_marked: bool) -> String {
    let PlacedLabel { x, y, width, height, .. } = *label;
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    let colour = if is_marked { MARKED } else { INK };
    let text =
        String::from_iter(lines(&label.lines, (x, top - 1.0), LINE_HEIGHT * LABEL_SCALE, colour));
    format!(
        r#"<g font-size="10"><rect x="{left}" y="{top}" width="{width}" height="{height}" fill="white"/>{text}</g>"#
    )
}

fn node(node: &PlacedNode) -> impl Iterator<Item = String> {
    let PlacedNode { x, y, width, height, .. } = *node;
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    let fill = if node.is_in_loop { "#ddf4ff" } else { "#f6f8fa" };
    let (colour, stroke) =
        if node.is_in_loop || !node.steps.is_empty() { (MARKED, 2) } else { (INK, 1) };
    let corners = if node.state.is_some() { 7.0 } else { 0.0 };
    let frame = format!(
        r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="{corners}" fill="{fill}" stroke="{colour}" stroke-width="{stroke}"/>"#
    );
    [frame].into_iter().chain(lines(&node.lines, (x, top + 3.0), LINE_HEIGHT, INK))
}

fn lines(
    lines: &[String],
    (x, top): (f64, f64),
    spacing: f64,
    colour: &str,
) -> impl Iterator<Item = String> {
    lines.iter().zip(1..).map(move |(line, row)| {
        let escaped = line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        format!(
            r#"<text x="{x}" y="{}" fill="{colour}">{escaped}</text>"#,
            top + spacing * f64::from(row)
        )
    })
}

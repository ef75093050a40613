//! A drawing as a stand-alone SVG file.

use super::drawing::{Drawing, LINE_HEIGHT, PlacedNode};

const INK: &str = "#24292f";
const ARROW: &str = r##"<marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="8" markerHeight="8" orient="auto-start-reverse"><path d="M0,1 L10,5 L0,9 z" fill="#57606a"/></marker>"##;

impl Drawing {
    pub fn svg(&self) -> String {
        let caption = self.caption.as_deref();
        let width = self.width.max(caption.map_or(0.0, |it| it.len() as f64 * 7.3 + 32.0).ceil());
        let height = self.height + caption.map_or(0.0, |_| 2.0 * LINE_HEIGHT);
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="12" text-anchor="middle">"#
            ),
            format!(r#"<defs>{ARROW}</defs><rect width="100%" height="100%" fill="white"/>"#),
            format!(r#"<g transform="translate({})">"#, (width - self.width) / 2.0),
        ];
        for edge in &self.edges {
            let start = if edge.is_mutual { r#" marker-start="url(#arrow)""# } else { "" };
            let dashes = if edge.skips { r#" stroke-dasharray="5 4""# } else { "" };
            parts.push(format!(r##"<path d="{}" fill="none" stroke="#57606a" marker-end="url(#arrow)"{start}{dashes}/>"##, edge.path));
        }
        parts.extend(self.nodes.iter().flat_map(node));
        parts.push("</g>".into());
        parts.extend(caption.map(|it| text(width / 2.0, self.height + LINE_HEIGHT / 2.0, it)));
        parts.join("\n") + "\n</svg>\n"
    }
}

fn node(node: &PlacedNode) -> Vec<String> {
    let PlacedNode { x, y, width, height, .. } = *node;
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    let (fill, stroke) = if node.is_in_loop { ("#ddf4ff", 2) } else { ("#f6f8fa", 1) };
    let frame = node.state.as_ref().map(|_| {
        format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="7" fill="{fill}" stroke="{INK}" stroke-width="{stroke}"/>"#)
    });
    let lines = node
        .lines
        .iter()
        .zip(1..)
        .map(|(line, row)| text(x, top + 3.0 + LINE_HEIGHT * f64::from(row), line));
    frame.into_iter().chain(lines).collect()
}

fn text(x: f64, y: f64, content: &str) -> String {
    let escaped = content.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x}" y="{y}" fill="{INK}">{escaped}</text>"#)
}

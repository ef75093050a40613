//! A graph for Graphviz.

use itertools::Itertools;

use super::graph::Graph;

const MARKED: &str = "color=blue";
/// Graphviz's `dot` gives each label a node of its own, and its time grows steeply with their number.
/// A graph with more edges than this goes to its force-directed layout, with labels on the marked run alone.
const MOST_LABELLED: usize = 150;

impl Graph {
    /// Whether DOT has to leave out the labels of most edges.
    pub fn is_dense(&self) -> bool {
        !self.is_tree && self.edges.len() > MOST_LABELLED
    }

    pub(super) fn dot(&self) -> String {
        let mut lines = vec![
            "node [shape=box, style=rounded, fontname=monospace];".to_owned(),
            "edge [fontname=monospace, fontsize=10];".to_owned(),
        ];
        if self.is_tree {
            lines.extend(["ordering=out;", "edge [arrowhead=none];"].map(String::from));
        } else if self.is_dense() {
            lines.extend(
                ["layout=neato;", "overlap=scale;", "outputorder=edgesfirst;"].map(String::from),
            );
        }
        lines.extend(label(&self.caption()).map(|it| it + ";"));
        for (index, node) in self.nodes.iter().enumerate() {
            let styles = [
                (node.state.is_none(), "shape=plaintext"),
                (!node.steps.is_empty(), MARKED),
                (node.is_in_loop, "penwidth=2"),
            ];
            lines.push(format!("n{index}{};", attributes(&node.lines, &styles)));
        }
        for edge in &self.edges {
            let styles = [
                (edge.skips, "style=dashed"),
                (edge.is_on_run, MARKED),
                (edge.is_on_run, "penwidth=2"),
            ];
            lines.push(format!(
                "n{} -> n{}{};",
                edge.from,
                edge.to,
                attributes(
                    if self.is_dense() && !edge.is_on_run { &[] } else { &edge.lines },
                    &styles
                )
            ));
        }
        for set in &self.information_sets {
            let chain = set.iter().sorted().map(|it| format!("n{it}")).join(" -> ");
            lines.push(format!("{chain} [style=dashed, constraint=false];"));
        }
        format!("digraph srml {{\n  {}\n}}\n", lines.join("\n  "))
    }
}

/// A label, and those styles that apply.
fn attributes(lines: &[String], styles: &[(bool, &str)]) -> String {
    let styles = styles.iter().filter(|it| it.0).map(|it| it.1.to_owned());
    let all = label(lines).into_iter().chain(styles).join(", ");
    if all.is_empty() { all } else { format!(" [{all}]") }
}

fn label(lines: &[String]) -> Option<String> {
    let escaped = lines.iter().map(|it| it.replace('\\', "\\\\").replace('"', "\\\""));
    (!lines.is_empty()).then(|| format!("label=\"{}\"", escaped.format("\\n")))
}

//! Hovers on variables and modules.

use itertools::Itertools;
use srml_analysis::hir::{NodeId, SectionKind};
use srml_report::words::counted;
use srml_syntax::SyntaxKind;

use super::context::{Context, code_list};
use crate::answers::hints;
use crate::markdown::escape;
use crate::tokens;

impl Context<'_> {
    pub(super) fn variable(&self, node: NodeId) -> Option<Vec<String>> {
        let (hir, scope) = (self.hir, self.analysis.scope());
        let var = scope.resolve(hir, node)?;
        let owner = hir.module_name(scope.declarations[var].module);
        let reading = hir.sections().filter(|(_, it)| {
            hir.reads(it.id).any(|read| hir.spelling(read) == hir.spelling(node))
        });
        let reading = reading.map(|(module, section)| (section.kind, module)).into_group_map();
        let modules = |kind| {
            reading
                .get(&kind)
                .map(|modules| self.module_list(modules.iter().flatten().copied().dedup()))
        };
        let readers = [
            modules(SectionKind::Update).map(|names| format!("the commands of {names}")),
            modules(SectionKind::Goal).map(|names| format!("the goal of {names}")),
            reading.contains_key(&SectionKind::Property).then(|| "a property".to_owned()),
        ];
        let mut parts = vec![
            format!("{}: a Boolean variable, controlled by `{owner}`", self.name(node)),
            match readers.into_iter().flatten().join("; ") {
                nobody if nobody.is_empty() => "Nothing reads it.".to_owned(),
                readers => format!("Read by {readers}."),
            },
        ];
        if let Some(solved) = self.solved
            && let Some((_, trace)) = solved.shown()
            && let Some(var) = solved
                .model
                .origins
                .variables
                .position(|it| it.node == scope.declarations[var].node)
        {
            parts.push(format!("On the run shown: `{}`", hints::values(&trace.run, var, 200)));
        }
        Some(parts)
    }

    pub(super) fn module(&self, index: usize) -> Vec<String> {
        let (hir, module) = (self.hir, &self.hir.modules[index]);
        let title = match module.is_environment {
            true => {
                "The `environment`: it moves after the players, and runs its first enabled command"
                    .to_owned()
            }
            false => format!("The player `{}`", hir.module_name(index)),
        };
        let commands = |kind: SectionKind| {
            counted(module.entries(kind).count(), &format!("`{}` command", kind.keyword()))
        };
        let variables = code_list(module.variables.iter().map(|&it| hir.name(it)));
        let mut parts = vec![title];
        parts.extend(self.comment_above(module.id));
        parts.push(format!(
            "It controls {variables}, with {} and {}.",
            commands(SectionKind::Init),
            commands(SectionKind::Update)
        ));
        parts.extend(
            module
                .goal()
                .and_then(|goal| goal.formula)
                .map(|goal| format!("Its goal is `{}`.", self.bracketed(goal))),
        );
        parts.extend(self.shown_answer());
        parts
    }

    /// The comment lines that lead up to a node with no blank line between.
    fn comment_above(&self, node: NodeId) -> Option<String> {
        let analysis = self.analysis;
        let mut line = analysis.line_of(node) - 1;
        let trivia = tokens::backwards(analysis, analysis.range(node).start())
            .take_while(|it| it.kind().is_trivia());
        let mut lines = Vec::new();
        for comment in trivia.filter(|token| token.kind() == SyntaxKind::Comment).take(200) {
            line = line.saturating_sub(1);
            let above = analysis.lines().line(analysis.text(), line).1;
            if above.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}')
                != comment.text()
            {
                break;
            }
            lines.push(comment.text().trim_start_matches('-').trim().to_owned());
        }
        (!lines.is_empty()).then(|| escape(&lines.into_iter().rev().join("\n")))
    }
}

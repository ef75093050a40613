//! Hovers on variables and modules.

use itertools::Itertools;
use srml_analysis::Global;
use srml_analysis::hir::{NodeId, SectionKind};
use srml_model::{Domain, ModuleId, Sort, VarId};
use srml_report::words::{clipped, counted};
use srml_syntax::SyntaxKind;

use super::context::{Context, code_list};
use crate::answers::hints;
use crate::markdown::escape;
use crate::tokens;

/// A hover shows the values of this many elements of one name.
const MOST_ELEMENTS: usize = 8;

impl Context<'_> {
    pub(super) fn variable(&self, global: &Global) -> Vec<String> {
        let (hir, node) = (self.hir, global.node);
        let owners = self.module_list(global.variables(hir).map(|it| it.0).dedup());
        let reads = |within| hir.reads(within).any(|read| hir.spelling(read) == hir.spelling(node));
        let reading = hir.sections().filter(|(_, it)| reads(it.id));
        let (in_strategies, reading): (Vec<_>, Vec<_>) =
            reading.partition(|(_, it)| hir.strategy_around(it.id).is_some());
        let profiles =
            in_strategies.iter().filter_map(|(_, it)| hir.profile_around(it.id)?.name).dedup();
        let reading =
            reading.into_iter().map(|(module, section)| (section.kind, module)).into_group_map();
        let modules = |kind| {
            reading
                .get(&kind)
                .map(|modules| self.module_list(modules.iter().flatten().copied().dedup()))
        };
        let definitions =
            hir.items.iter().filter(|it| reads(it.id)).filter_map(|it| it.name).collect_vec();
        let readers = [
            modules(SectionKind::Update).map(|names| format!("the commands of {names}")),
            modules(SectionKind::Goal).map(|names| format!("the goal of {names}")),
            (!in_strategies.is_empty()).then(|| {
                format!("the strategies of {}", code_list(profiles.map(|it| hir.name(it))))
            }),
            reading.contains_key(&SectionKind::Property).then(|| "a property".to_owned()),
            (!definitions.is_empty())
                .then(|| code_list(definitions.iter().map(|&it| hir.name(it)))),
        ];
        let declarations = global.variables(hir).map(|(_, it)| it.id).collect_vec();
        let origins = self
            .analysis
            .elaboration()
            .into_iter()
            .flat_map(|it| it.origins.variables.iter_enumerated());
        let elements =
            origins.filter(|(_, it)| declarations.contains(&it.node)).map(|it| it.0).collect_vec();
        let mut parts = vec![
            format!(
                "{}: {}, controlled by {owners}",
                self.name(node),
                self.variable_type(global, &elements)
            ),
            match readers.into_iter().flatten().join("; ") {
                nobody if nobody.is_empty() => "Nothing reads it.".to_owned(),
                readers => format!("Read by {readers}."),
            },
        ];
        if let Some(solved) = self.solved
            && let Some((_, trace)) = solved.shown()
        {
            let (game, run) = (solved.model.game, &trace.run);
            let lines = elements.iter().take(MOST_ELEMENTS).map(|&it| {
                format!("{} = {}", game.variables[it].name, hints::values(game, run, it, 30))
            });
            let more = (elements.len() > MOST_ELEMENTS)
                .then(|| format!("and {} more", elements.len() - MOST_ELEMENTS));
            match elements[..] {
                [] => {}
                [only] => parts
                    .push(format!("On the run shown: `{}`", hints::values(game, run, only, 200))),
                _ => parts.push(format!(
                    "On the run shown:\n```text\n{}\n```",
                    lines.chain(more).join("\n")
                )),
            }
        }
        parts
    }

    /// The type with its bounds worked out, or as it is written if there is no game or the elements differ.
    fn variable_type(&self, global: &Global, elements: &[VarId]) -> String {
        let written = global.variables(self.hir).next().and_then(|(_, it)| it.domain);
        let known = self.analysis.game().and_then(|game| {
            elements.iter().map(|&it| &game.variables[it].domain).all_equal_value().ok()
        });
        let set = known
            .map(Domain::to_string)
            .or(written.map(|it| self.hir.print(it)))
            .map(|it| clipped(&it, 200));
        let values = match (self.analysis.sort_of(global.node), set) {
            (Some(Sort::Bool), _) | (_, None) if elements.len() <= 1 => {
                return "a Boolean variable".into();
            }
            (Some(Sort::Bool), _) | (_, None) => {
                return format!("{} Boolean variables", elements.len());
            }
            (Some(Sort::Number), Some(set)) => format!("a number in `{set}`"),
            (_, Some(set)) => format!("one of `{set}`"),
        };
        if elements.len() > 1 {
            format!("{} variables, each {values}", elements.len())
        } else {
            format!("a variable, {values}")
        }
    }

    /// The players that a module makes.
    pub(super) fn members(&self, module: usize) -> Vec<ModuleId> {
        let origins = self
            .analysis
            .elaboration()
            .into_iter()
            .flat_map(|it| it.origins.modules.iter_enumerated());
        origins.filter(|(_, it)| it.node == self.hir.modules[module].id).map(|it| it.0).collect()
    }

    fn player_title(&self, module: usize) -> String {
        let (hir, name) = (self.hir, self.hir.module_name(module));
        match (
            self.analysis.game().map(|it| it.module_names(&self.members(module))).as_deref(),
            &hir.modules[module].indices[..],
        ) {
            (Some([only]), _) => format!("The player `{only}`"),
            (_, []) => format!("The player `{name}`"),
            (Some(all @ [first, .., last]), _) => {
                format!("The family `{name}`: {} players, from `{first}` to `{last}`", all.len())
            }
            (Some([]), _) => format!("The family `{name}`: no players"),
            (None, indices) => format!(
                "The family `{name}[{}]`",
                indices.iter().map(|&it| hir.print(it)).join(", ")
            ),
        }
    }

    pub(super) fn module(&self, index: usize) -> Vec<String> {
        let (hir, module) = (self.hir, &self.hir.modules[index]);
        let title = match module.is_environment {
            true => {
                "The `environment`: it moves after the players, and runs its first enabled command"
                    .to_owned()
            }
            false => self.player_title(index),
        };
        let commands = |kind: SectionKind| {
            counted(module.entries(kind).count(), &format!("`{}` command", kind.keyword()))
        };
        let variables = code_list(module.variables.iter().map(|it| hir.name(it.name)));
        let mut parts = vec![title];
        parts.extend(self.comment_above(module.id));
        parts.push(format!(
            "It controls {variables}, with {} and {}.",
            commands(SectionKind::Init),
            commands(SectionKind::Update)
        ));
        parts.extend(self.goal_list(index));
        parts.extend(self.prospects(index));
        parts.extend(self.shown_answer());
        parts
    }

    /// The comment lines that lead up to a node with no blank line between.
    pub(super) fn comment_above(&self, node: NodeId) -> Option<String> {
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

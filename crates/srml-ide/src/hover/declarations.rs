//! Hovers on constants, types, definitions, symbols, binders and labels.

use itertools::Itertools;
use srml_analysis::hir::{ItemKind, Kind, NodeId, Role};
use srml_analysis::{Builtin, GlobalId, GlobalKind, Meaning};
use srml_model::print::Brackets;
use srml_report::words::{clipped, counted};

use super::context::{Context, code_list};
use crate::locals;

const WIDTH: usize = 600;

impl Context<'_> {
    /// Any name of a value or a type.
    pub(super) fn named(&self, node: NodeId) -> Option<Vec<String>> {
        let scope = self.analysis.scope();
        Some(match scope.meaning(self.hir, node)? {
            Meaning::Global(id) => match scope.globals[id].kind {
                GlobalKind::Variable(_) => self.variable(&scope.globals[id]),
                GlobalKind::Memory(_) => self.memory(&scope.globals[id])?,
                GlobalKind::Item(_, index) => self.item(id, index),
                GlobalKind::Symbol => vec![self.symbol(node)],
            },
            Meaning::Local(declaration) => vec![self.local(declaration)?],
            Meaning::Builtin(builtin) => vec![explain(builtin).to_owned()],
        })
    }

    pub(super) fn label(&self, node: NodeId) -> Option<String> {
        let (_, section) = self.hir.section_around(node)?;
        let noun = if section.kind.holds_claims() { section.kind.keyword() } else { "command" };
        Some(format!("{}: a label. It names this {noun}, and changes no answer.", self.name(node)))
    }

    fn written(&self, node: Option<NodeId>) -> String {
        node.map_or("…".into(), |it| self.hir.print_within(it, Brackets::AsWritten, WIDTH))
    }

    fn item(&self, id: GlobalId, index: usize) -> Vec<String> {
        let (analysis, item) = (self.analysis, &self.hir.items[index]);
        let (name, body) = (self.written(item.name), self.written(item.body));
        let title = match item.kind {
            ItemKind::Constant => {
                let value = analysis
                    .constants()
                    .iter()
                    .find(|it| it.item == index)
                    .map_or(body, |it| it.value.to_string());
                let noun = if item.body.is_some_and(|it| self.hir.kind(it) == Kind::Table) {
                    "table"
                } else {
                    "constant"
                };
                let given = item.is_overridden().then(|| {
                    format!(", overridden; the file has `{}`", self.written(item.written_body))
                });
                format!("`{name}` = `{value}`: a {noun}{}", given.unwrap_or_default())
            }
            ItemKind::Type => match analysis.members_of_type(id) {
                Some((members, count)) => format!(
                    "`{name}` = `{}`: a type with {}",
                    clipped(&members, WIDTH),
                    counted(count, "value")
                ),
                None => format!("`{name}` = `{body}`: a type"),
            },
            ItemKind::Definition => {
                let parameters = item.parameters.iter().map(|&it| self.hir.name(it)).join(", ");
                let parameters =
                    if parameters.is_empty() { parameters } else { format!("({parameters})") };
                format!("```srml\ndefine {name}{parameters} = {body}\n```")
            }
        };
        let is_temporal = item.body.is_some_and(|it| analysis.is_temporal(it));
        let limit = is_temporal
            .then(|| "It is temporal, so only goals and properties can use it.".to_owned());
        [title].into_iter().chain(self.comment_above(item.id)).chain(limit).collect()
    }

    fn symbol(&self, node: NodeId) -> String {
        let hir = self.hir;
        let lists = |set| {
            hir.subtree(set).any(|it| {
                hir.spelling(it) == hir.spelling(node)
                    && matches!(hir.kind(it), Kind::Name(_, Role::Symbol))
            })
        };
        let types = hir.items.iter().filter(|it| lists(it.id)).filter_map(|it| it.name);
        let variables = hir
            .modules_and_strategies()
            .flat_map(|it| &it.variables)
            .filter(|it| lists(it.id))
            .map(|it| it.name);
        format!(
            "{}: a symbol of {}",
            self.name(node),
            code_list(types.chain(variables).map(|it| hir.name(it)))
        )
    }

    fn local(&self, declaration: NodeId) -> Option<String> {
        let (hir, name) = (self.hir, self.name(declaration));
        Some(match locals::set_of(hir, declaration) {
            Some(set) => {
                let members = self
                    .analysis
                    .scope()
                    .global_id(hir, set)
                    .and_then(|it| self.analysis.members_of_type(it));
                let members = members
                    .map(|(members, _)| format!(", which is `{}`", clipped(&members, WIDTH)));
                format!(
                    "{name}: each member of `{}` in turn{}",
                    self.written(Some(set)),
                    members.unwrap_or_default()
                )
            }
            None => {
                let definition =
                    hir.items.iter().find(|it| it.parameters.contains(&declaration))?;
                format!("{name}: a parameter of {}", self.name(definition.name?))
            }
        })
    }
}

fn explain(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Bool => "`bool`: the type of `false` and `true`.",
        Builtin::Min => "`min(a, b, …)`: the least of some numbers.",
        Builtin::Max => "`max(a, b, …)`: the greatest of some numbers.",
        Builtin::Abs => "`abs(x)`: a number without its sign.",
        Builtin::Wins => {
            "`wins(player)`: all its goals of positive worth hold, and none of its costs does. It stands for that combination of its goals. A player with a measure has only a payoff."
        }
        Builtin::Follows => {
            "`follows(player)`: this assertion's `given` binds the player to a profile. Under `all but any`, it is false of the players who are left free."
        }
        Builtin::Payoff => {
            "`payoff(player)`: the sum of the worths of its goals that hold, and what its measure adds. It can be combined and compared with constants and other payoffs."
        }
    }
}

//! The outline of a model.

use itertools::Itertools;
use srml_analysis::Analysis;
use srml_analysis::hir::{Entry, ItemKind, Module, NodeId};
use srml_model::print::{Brackets, clipped};
use srml_syntax::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutlineKind {
    Module,
    Variable,
    Goal,
    Property,
    Item(ItemKind),
    Concept,
    Profile,
    Strategy,
    Test,
}

pub struct OutlineItem {
    pub name: String,
    pub kind: OutlineKind,
    pub detail: Option<String>,
    pub range: TextRange,
    /// The part of `range` to put the cursor on.
    pub focus: TextRange,
    pub children: Vec<OutlineItem>,
}

pub fn outline(analysis: &Analysis) -> Vec<OutlineItem> {
    let hir = analysis.hir();
    let leaf = |name: &str, kind, node: NodeId| {
        let range = analysis.range(node);
        OutlineItem {
            name: name.to_owned(),
            kind,
            detail: None,
            range,
            focus: range,
            children: Vec::new(),
        }
    };
    let written = |node| hir.print_within(node, Brackets::AsWritten, 60);
    let claim = |name: &str, kind, entry: &Entry| {
        let worth = entry.worth.map(|it| format!(" worth {}", written(it))).unwrap_or_default();
        let keyword = entry.direction.map(|it| format!("{} ", it.keyword())).unwrap_or_default();
        let name = if entry.direction.is_some() { "measure" } else { name };
        OutlineItem {
            detail: entry.formula.map(|it| keyword + &written(it) + &worth),
            focus: analysis.range(entry.label.unwrap_or(entry.id)),
            ..leaf(hir.label(entry.id).unwrap_or(name), kind, entry.id)
        }
    };
    let variables = |module: &Module| {
        Vec::from_iter(module.variables.iter().map(|it| OutlineItem {
            detail: it.domain.map(written),
            focus: analysis.range(it.name),
            ..leaf(hir.name(it.name), OutlineKind::Variable, it.id)
        }))
    };
    let indices = |module: &Module| module.indices.iter().map(|&it| written(it)).join(", ");
    let name_of = |name: Option<NodeId>| name.map_or("(unnamed)", |it| hir.name(it));
    let modules = hir.modules.iter().enumerate().map(|(index, module)| {
        let player = if module.indices.is_empty() {
            "player".into()
        } else {
            format!("players [{}]", indices(module))
        };
        OutlineItem {
            detail: (!module.is_environment).then_some(player),
            focus: analysis.range(module.name.unwrap_or(module.id)),
            children: variables(module)
                .into_iter()
                .chain(module.goals().map(|goal| claim("goal", OutlineKind::Goal, goal)))
                .collect(),
            ..leaf(hir.module_name(index), OutlineKind::Module, module.id)
        }
    });
    let declared = hir.items.iter().filter_map(|it| {
        Some(OutlineItem {
            detail: it.written_body.map(written),
            focus: analysis.range(it.name?),
            ..leaf(hir.name(it.name?), OutlineKind::Item(it.kind), it.id)
        })
    });
    let strategy = |it: &Module| OutlineItem {
        detail: Some(if it.indices.is_empty() {
            "strategy".into()
        } else {
            format!("strategy [{}]", indices(it))
        }),
        focus: analysis.range(it.name.unwrap_or(it.id)),
        children: variables(it),
        ..leaf(name_of(it.name), OutlineKind::Strategy, it.id)
    };
    let profiles = hir.profiles.iter().map(|it| OutlineItem {
        detail: Some("profile".into()),
        focus: analysis.range(it.name.unwrap_or(it.id)),
        children: it.strategies.iter().map(strategy).collect(),
        ..leaf(name_of(it.name), OutlineKind::Profile, it.id)
    });
    let concepts = hir.concepts.iter().map(|it| OutlineItem {
        detail: it.text.clone(),
        ..leaf("concept", OutlineKind::Concept, it.id)
    });
    let assertion = |entry: &Entry| OutlineItem {
        detail: Some(clipped(&analysis.assertion_text(entry.id), 60).to_string()),
        ..claim("assertion", OutlineKind::Property, entry)
    };
    let tests = hir.tests.iter().map(|it| OutlineItem {
        detail: Some("test".into()),
        focus: analysis.range(it.name.unwrap_or(it.section.id)),
        children: it.section.entries.iter().map(assertion).collect(),
        ..leaf(name_of(it.name), OutlineKind::Test, it.section.id)
    });
    let mut items: Vec<_> = modules
        .chain(declared)
        .chain(profiles)
        .chain(tests)
        .chain(concepts)
        .chain(hir.properties().map(|it| claim("property", OutlineKind::Property, it)))
        .collect();
    items.sort_by_key(|item| item.range.start());
    items
}

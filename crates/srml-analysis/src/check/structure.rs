//! Modules, and the sections of modules and strategies.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, Module, NodeId, Section, SectionKind};

pub(super) fn check(hir: &Hir) -> Vec<Note> {
    // Modules with indices may share a name. Whether their indices clash shows when they unfold.
    let names = hir.modules.iter().filter(|it| it.indices.is_empty()).filter_map(|it| it.name);
    let mut notes = Vec::from_iter(repeated_names(hir, names).map(|(name, first)| {
        let message = format!("there is already a module named `{}`", hir.name(name));
        Note::new(Code::DuplicateModule, name, message).related(first, "the first one")
    }));
    for module in &hir.modules {
        if module.sections.iter().any(|section| section.kind == SectionKind::Init) {
            notes.extend(section_order(module, "module"));
        } else if !module.has_broken_header {
            let message =
                "this module has no `init` section to give its variables their first values";
            notes.push(Note::new(Code::Syntax, module.name, message));
        }
        if module.is_environment {
            notes.extend(environment(hir, module));
        }
    }
    notes.extend(hir.strategies().filter_map(|it| section_order(it, "strategy")));
    let own_sections = hir
        .sections()
        .filter(|(_, it)| hir.strategy_around(it.id).is_none() && hir.test_around(it.id).is_none());
    notes.extend(own_sections.filter_map(|(_, section)| entry_count(section)));
    notes.extend(hir.sections().filter_map(|(_, section)| misplaced_else(hir, section)));
    if !hir.has_syntax_errors && hir.modules.iter().all(|module| module.is_environment) {
        let message = "the model has no player: it needs a module other than `environment`";
        notes.push(Note::new(Code::NoPlayer, hir.modules.first().and_then(|it| it.name), message));
    }
    notes
}

fn section_order(module: &Module, noun: &str) -> Option<Note> {
    let [earlier, later] = module.sections.array_windows().find(|[a, b]| a.kind >= b.kind)?;
    let keyword = later.kind.keyword();
    let message = match earlier.kind == later.kind {
        true => format!("a {noun} has only one `{keyword}` section"),
        false => format!("`{keyword}` must come before `{}`", earlier.kind.keyword()),
    };
    let note = || {
        Note::new(Code::Syntax, later.keyword, message)
            .related(earlier.keyword, "the section before it")
    };
    // A section without its keyword has been reported by the parser.
    (earlier.keyword != earlier.id).then(note)
}

fn misplaced_else(hir: &Hir, section: &Section) -> Option<Note> {
    let guards = section.entries.iter().filter(|it| !it.is_damaged).filter_map(|it| it.formula);
    let (early, later) =
        guards.tuple_windows().find(|&(guard, _)| hir.kind(guard) == Kind::Else)?;
    Some(
        Note::new(Code::Syntax, early, "`else` is the guard of a section's last command")
            .related(later, "this command follows it"),
    )
}

fn entry_count(section: &Section) -> Option<Note> {
    let (node, message) = match (section.kind, &section.entries[..]) {
        (SectionKind::Init, []) => {
            (section.keyword, "`init` needs a command, such as `:: true ~> x' := false;`")
        }
        (SectionKind::Goal | SectionKind::Property, []) => {
            (section.keyword, "expected a formula, such as `:: G F x;`")
        }
        _ => return None,
    };
    Some(Note::new(Code::Syntax, node, message))
}

fn environment(hir: &Hir, module: &Module) -> Vec<Note> {
    let goal =
        module.sections.iter().find(|section| section.kind == SectionKind::Goal).map(|goal| {
            Note::new(
                Code::EnvironmentGoal,
                goal.keyword,
                "the environment is not a player, so it has no goal",
            )
            .fix("Remove the goal", EditAt::Lines(goal.id), "")
        });
    let mut inits = module.entries(SectionKind::Init).filter(|entry| !entry.is_damaged);
    let several = inits.next().zip(inits.next()).map(|(first, second)| {
        Note::new(
            Code::EnvironmentInits,
            second.id,
            "the environment has no choice, so it has one `init` command",
        )
        .related(first.id, "the first one")
        .fix("Remove this command", EditAt::Lines(second.id), "")
    });
    let indexed = module.indices.first().map(|&index| {
        Note::new(Code::Syntax, index, "there is one environment, so it has no index")
    });
    let message =
        "the environment has no choice, so it cannot assign `any`; let a player choose this value";
    [goal, several, indexed, forbidden_any(hir, module, message)].into_iter().flatten().collect()
}

/// One error for all uses of `any` in a module or a strategy that may have none.
pub(super) fn forbidden_any(hir: &Hir, module: &Module, message: &str) -> Option<Note> {
    let mut choices = hir.subtree(module.id).filter(|&it| hir.kind(it) == Kind::Any);
    Some(Note::new(Code::Syntax, choices.next()?, message).also_at(choices, "nor here"))
}

/// Each name that is spelt like an earlier one, with the first of those.
pub(super) fn repeated_names(
    hir: &Hir,
    names: impl Iterator<Item = NodeId>,
) -> impl Iterator<Item = (NodeId, NodeId)> {
    let mut first_named = FxHashMap::default();
    names
        .map(move |name| (name, *first_named.entry(hir.spelling(name)).or_insert(name)))
        .filter(|(name, first)| name != first)
}

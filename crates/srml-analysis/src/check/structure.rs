//! Modules, their declarations and their sections.

use rustc_hash::FxHashMap;
use srml_syntax::{is_reserved, is_well_formed_name};

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Module, NodeId, Section, SectionKind};
use crate::scope::Scope;

pub(super) fn check(hir: &Hir, scope: &Scope) -> Vec<Note> {
    let mut notes = Vec::new();
    let mut first_named = FxHashMap::default();
    for (index, module) in hir.modules.iter().enumerate() {
        if let Some(name) = module.name {
            let first = *first_named.entry(hir.spelling(name)).or_insert(name);
            if first != name {
                let message = format!("there is already a module named `{}`", hir.name(name));
                notes.push(
                    Note::new(Code::DuplicateModule, name, message).related(first, "the first one"),
                );
            }
            notes.extend(bad_name(hir, name).filter(|_| !module.is_environment));
        }
        notes.extend(module.variables.iter().filter_map(|&name| bad_name(hir, name)));
        notes.extend(controlled_twice(hir, scope, index));
        notes.extend(section_order(module));
        if module.is_environment {
            notes.extend(environment(module));
        }
    }
    notes.extend(hir.sections().filter_map(|(_, section)| entry_count(section)));
    if !hir.has_syntax_errors && hir.modules.iter().all(|module| module.is_environment) {
        let message = "the model has no player: it needs a module other than `environment`";
        notes.push(Note::new(Code::NoPlayer, hir.modules.first().and_then(|it| it.name), message));
    }
    notes
}

fn bad_name(hir: &Hir, node: NodeId) -> Option<Note> {
    let name = hir.name(node);
    let reason = match () {
        () if !is_well_formed_name(name) => "a name has only ASCII letters, digits and `_`",
        () if is_reserved(name) => "it is a reserved word",
        () => return None,
    };
    Some(Note::new(Code::Syntax, node, format!("`{name}` cannot be a name: {reason}")))
}

/// A module that was copied and not adapted is one mistake, however many variables it repeats.
fn controlled_twice(hir: &Hir, scope: &Scope, module: usize) -> Vec<Note> {
    let variables = &hir.modules[module].variables;
    let mut notes: Vec<Note> = Vec::new();
    let mut note_by_owner = FxHashMap::default();
    for (index, &node) in variables.iter().enumerate() {
        let first = scope.resolve(hir, node).map(|var| scope.declarations[var]);
        let Some(first) = first.filter(|it| it.node != node) else { continue };
        let owner = hir.module_name(first.module);
        let message = format!("`{}` is already controlled by `{owner}`", hir.name(node));
        let note = Note::new(Code::ControlledTwice, node, message)
            .related(first.node, "first declared here");
        if first.module == module {
            notes.push(note.fix(
                "Remove the repetition",
                EditAt::Between(variables[index - 1], node),
                "",
            ));
        } else if let Some(&earlier) = note_by_owner.get(&first.module) {
            let earlier: &mut Note = &mut notes[earlier];
            earlier.add_related(node, format!("`{owner}` controls this one too"));
        } else if owner != hir.module_name(module) {
            note_by_owner.insert(first.module, notes.len());
            notes.push(note);
        }
    }
    notes
}

fn section_order(module: &Module) -> Option<Note> {
    if module.sections.iter().all(|section| section.kind != SectionKind::Init) {
        let message = "this module has no `init` section to give its variables their first values";
        return (!module.has_broken_header).then(|| Note::new(Code::Syntax, module.name, message));
    }
    let [earlier, later] = module.sections.array_windows().find(|[a, b]| a.kind >= b.kind)?;
    let keyword = later.kind.keyword();
    let message = match earlier.kind == later.kind {
        true => format!("a module has only one `{keyword}` section"),
        false => format!("`{keyword}` must come before `{}`", earlier.kind.keyword()),
    };
    let note = || {
        Note::new(Code::Syntax, later.keyword, message)
            .related(earlier.keyword, "the section before it")
    };
    // A section without its keyword has been reported by the parser.
    (earlier.keyword != earlier.id).then(note)
}

fn entry_count(section: &Section) -> Option<Note> {
    let (node, message) = match (section.kind, &section.entries[..]) {
        (SectionKind::Init, []) => {
            (section.keyword, "`init` needs a command, such as `:: true ~> x' := false;`")
        }
        (SectionKind::Goal | SectionKind::Property, []) => {
            (section.keyword, "expected a formula, such as `:: G F x;`")
        }
        (SectionKind::Goal, [first, second, ..]) if !first.is_damaged && !second.is_damaged => {
            (second.id, "a module has one goal: join the formulas with `and`")
        }
        _ => return None,
    };
    Some(Note::new(Code::Syntax, node, message))
}

fn environment(module: &Module) -> Vec<Note> {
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
    goal.into_iter().chain(several).collect()
}

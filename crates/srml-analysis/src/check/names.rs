//! Declarations: names that are ill-formed, taken or hidden, and cycles among them.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use srml_syntax::{is_reserved, is_well_formed_name};

use super::suggestions::not_a_set;
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Role};
use crate::scope::{Dependencies, GlobalId, GlobalKind, Scope};

pub(super) fn check(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Vec<Note> {
    let (mut notes, damaged) = (Vec::new(), hir.damaged_nodes());
    for node in hir.all_with_overrides() {
        match hir.kind(node) {
            Kind::Name(_, Role::Read | Role::Write | Role::Player | Role::ProfileUse) => {}
            Kind::Name(_, Role::Module | Role::Profile) if hir.name(node) == "environment" => {}
            Kind::Name(_, Role::Label) => notes.extend(bad_name(hir, node)),
            Kind::Name(_, role) => {
                let taken = || taken(hir, scope, node, role, &damaged);
                notes.extend(bad_name(hir, node).or_else(taken))
            }
            Kind::List => notes.extend(repeated_symbol(hir, node)),
            _ => {}
        }
    }
    notes.extend((0..hir.modules.len()).flat_map(|module| controlled_twice(hir, scope, module)));
    notes.extend(scope.hidden_locals.iter().filter(|it| !damaged.contains(&it.0)).map(
        |&(inner, outer)| {
            let message =
                format!("`{}` is already bound here; give this one another name", hir.name(inner));
            Note::new(Code::DuplicateName, inner, message).related(outer, "first bound here")
        },
    ));
    notes.extend(
        dependencies.cycles.iter().map(|(node, members)| cycle(hir, scope, *node, members)),
    );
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

/// A symbol may stand in several types, and a variable's name in several modules.
fn taken(
    hir: &Hir,
    scope: &Scope,
    node: NodeId,
    role: Role,
    damaged: &FxHashSet<NodeId>,
) -> Option<Note> {
    // Memory may share its name with other memory, but with nothing that its strategy could see.
    let first = match role {
        Role::Memory => scope.file_global_named(hir, node),
        _ => scope.global_named(hir, node),
    };
    let first = &scope.globals[first?];
    let may_repeat = matches!(
        (&first.kind, role),
        (GlobalKind::Symbol, Role::Symbol) | (GlobalKind::Variable(_), Role::Declaration)
    );
    let message = || format!("there is already a {} named `{}`", first.noun(), hir.name(node));
    // After a syntax error, a use may have been taken for a declaration.
    let is_sure = !damaged.contains(&node) && !damaged.contains(&first.node);
    (first.node != node && !may_repeat && is_sure).then(|| {
        Note::new(Code::DuplicateName, node, message()).related(first.node, "declared here")
    })
}

fn repeated_symbol(hir: &Hir, list: NodeId) -> Option<Note> {
    let symbols =
        hir.children(list).filter(|&it| matches!(hir.kind(it), Kind::Name(_, Role::Symbol)));
    let repeated = symbols.duplicates_by(|&it| hir.spelling(it)).next()?;
    Some(Note::new(
        Code::DuplicateName,
        repeated,
        format!("`{}` stands twice in this list", hir.name(repeated)),
    ))
}

/// A module that was copied and not adapted is one mistake, however many variables it repeats.
/// Whether two declarations with indices overlap shows only when they unfold.
fn controlled_twice(hir: &Hir, scope: &Scope, module: usize) -> Vec<Note> {
    let variables = &hir.modules[module].variables;
    let mut notes: Vec<Note> = Vec::new();
    let mut note_by_owner: FxHashMap<usize, usize> = FxHashMap::default();
    for (index, variable) in variables.iter().enumerate() {
        let first = scope.global(hir, variable.name).and_then(|it| it.variables(hir).next());
        let Some((owner, first)) = first.filter(|(_, it)| {
            it.id != variable.id && it.indices.is_empty() && variable.indices.is_empty()
        }) else {
            continue;
        };
        let owner_name = hir.module_name(owner);
        let message =
            format!("`{}` is already controlled by `{owner_name}`", hir.name(variable.name));
        let note = Note::new(Code::ControlledTwice, variable.name, message)
            .related(first.name, "first declared here");
        if owner == module {
            notes.push(note.fix(
                "Remove the repetition",
                EditAt::Between(variables[index - 1].id, variable.id),
                "",
            ));
        } else if let Some(&earlier) = note_by_owner.get(&owner) {
            notes[earlier]
                .add_related(variable.name, format!("`{owner_name}` controls this one too"));
        } else if owner_name != hir.module_name(module)
            || !hir.modules[owner].indices.is_empty()
            || !hir.modules[module].indices.is_empty()
        {
            note_by_owner.insert(owner, notes.len());
            notes.push(note);
        }
    }
    notes
}

fn cycle(hir: &Hir, scope: &Scope, node: NodeId, members: &[GlobalId]) -> Note {
    let mut declarations = members.iter().flat_map(|&it| scope.globals[it].declarations(hir));
    if scope.global(hir, node).is_some_and(|it| it.is_variable())
        && declarations.any(|(_, it)| it.domain == Some(node))
    {
        return not_a_set(hir, scope, node);
    }
    let name = |id: &GlobalId| format!("`{}`", hir.name(scope.globals[*id].node));
    let through = match &members[1..] {
        [] => String::new(),
        others => format!(
            ", through {}{}",
            others.iter().take(6).map(name).join(", "),
            if others.len() > 6 { " and more" } else { "" }
        ),
    };
    let note = Note::new(
        Code::CyclicDefinition,
        node,
        format!("{} is declared in terms of itself{through}", name(&members[0])),
    );
    note.also_at(members.iter().map(|&it| scope.globals[it].node), "part of the cycle")
}

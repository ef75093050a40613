//! Texts that EVE gives another meaning, precedence aside.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use srml_model::Game;

use crate::Code;
use crate::diagnostic::{Note, Place, listing};
use crate::hir::{Entry, Hir, Id, SectionKind};
use crate::scope::Scope;

/// A fix longer than this would be rebuilt on every keystroke and hardly ever be wanted.
const LARGEST_FIX: usize = 64;

pub(super) fn lint(hir: &Hir, scope: &Scope, game: &Game) -> Vec<Note> {
    let mut notes = Vec::new();
    for (index, module) in hir.modules.iter().enumerate() {
        let updates = module.entries(SectionKind::Update);
        notes.extend(updates.filter_map(|command| unassigned(hir, game, index, command)));
        if !module.is_environment && module.goal().is_none() {
            let name = hir.module_name(index);
            let mut message = format!(
                "`{name}` has no goal, so its goal is `true`; to EVE this is a syntax error"
            );
            if name.eq_ignore_ascii_case("environment") {
                message += ". It is a player: the environment's name is lower case";
            }
            let note = Note::new(Code::MissingGoal, module.name, message);
            notes.push(note.fix(
                "Add the goal `true`",
                Place::AfterLine(module.id),
                "\n  goal\n  :: true;",
            ));
        }
    }
    if let Some(environment) = game.environment {
        notes.extend(moves_outside_environment(hir, scope, environment));
    }
    notes
}

fn unassigned(hir: &Hir, game: &Game, module: usize, command: &Entry) -> Option<Note> {
    let variables = &hir.modules[module].variables;
    let count = Some(variables.len() - command.assignments.len()).filter(|&count| count > 0)?;
    let assigned: FxHashSet<_> =
        command.assignments.iter().map(|it| hir.symbol(it.target)).collect();
    let missing = || {
        variables.iter().filter(|&&it| !assigned.contains(&hir.symbol(it))).map(|&it| hir.name(it))
    };
    let (names, them) = (listing(missing(), count), if count == 1 { "it" } else { "them" });
    let message = format!("this command leaves {names} unchanged; EVE would set {them} to false");
    let last = command.assignments.last()?.id;
    let mut note = Note::new(Code::UnassignedVariable, command.id, message);
    if count <= LARGEST_FIX {
        // Beside an environment, EVE reads a player's own variable as false too.
        if game.environment.is_none_or(|environment| environment == module) {
            let keep = missing().map(|name| format!(", {name}' := {name}")).join("");
            note = note.fix(format!("Keep {names} explicitly"), Place::After(last), keep);
        }
        let clear = missing().map(|name| format!(", {name}' := false")).join("");
        note = note.fix(format!("Set {names} to false, as EVE does"), Place::After(last), clear);
    }
    Some(note)
}

fn moves_outside_environment(hir: &Hir, scope: &Scope, environment: usize) -> Vec<Note> {
    let mut notes = Vec::new();
    for (module, section) in hir.sections() {
        let is_reaction = module == Some(environment);
        for entry in &section.entries {
            let reads = entry
                .formulas()
                .skip(usize::from(is_reaction))
                .flat_map(|formula| hir.reads(formula));
            for read in reads.filter(|&read| scope.owner(hir, read) != Some(environment)) {
                let name = hir.name(read);
                let message = format!(
                    "`{name}` holds its player's latest move; EVE reads it as false everywhere but in the environment's guards"
                );
                let mut note = Note::new(Code::MoveOutsideEnvironment, read, message);
                if is_reaction && hir.subtree(entry.id).count() <= 4 * LARGEST_FIX {
                    note = note.fix_all(
                        format!("Split the command on `{name}`"),
                        split_on(hir, entry, read),
                    );
                }
                notes.push(note.fix("Write `false`, as EVE reads it", Place::Node(read), "false"));
            }
        }
    }
    notes
}

/// Turns a command into one for each value of a variable, which then stands only in the guards.
fn split_on(hir: &Hir, command: &Entry, variable: Id) -> Vec<(Place, String)> {
    let name = hir.name(variable);
    let guard = command.formula.map_or(String::new(), |guard| hir.print(hir.unwrapped(guard)));
    let case = |value: bool| {
        let assignments = command.assignments.iter().filter_map(|it| {
            let printed = hir.print(it.value?);
            let words = printed.chars().chunk_by(|it| it.is_ascii_alphanumeric() || *it == '_');
            let words = words.into_iter().map(|(_, word)| word.collect::<String>());
            let printed: String =
                words.map(|word| if word == name { value.to_string() } else { word }).collect();
            Some(format!("{}' := {printed}", hir.name(it.target)))
        });
        format!(
            ":: ({guard}) and {}{name} ~> {};",
            if value { "" } else { "!" },
            assignments.format(", ")
        )
    };
    vec![(Place::Node(command.id), format!("{}\n  {}", case(true), case(false)))]
}

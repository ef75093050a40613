//! The engine's findings as warnings.

use itertools::Itertools;
use srml_model::{Finding, Game, Ltl, State, Subject, Triviality};

use crate::Code;
use crate::diagnostic::{Note, Place};
use crate::hir::{Hir, SectionKind};

pub(crate) fn describe(hir: &Hir, game: &Game, findings: &[Finding]) -> Vec<Note> {
    let note = |finding: &Finding| match *finding {
        Finding::Trivial(subject, triviality) => trivial(hir, game, subject, triviality),
        Finding::NeverEnabled { module, init, command } => {
            never_enabled(hir, module, init, command)
        }
        Finding::Overlap { runs, ignored, ref example } => {
            overlap(hir, game, runs, ignored, example)
        }
        Finding::Power(..) | Finding::Formula(..) => None,
    };
    findings.iter().filter_map(note).collect()
}

fn trivial(hir: &Hir, game: &Game, subject: Subject, triviality: Triviality) -> Option<Note> {
    let (entry, what, effects) = match subject {
        // Writing `true` is the way to say that a player is indifferent.
        Subject::Goal(player) if game.modules[player].goal == Ltl::TRUE => return None,
        Subject::Goal(player) => {
            let name = hir.module_name(player);
            (
                hir.modules[player].goal()?,
                "goal",
                ["always loses", "always wins"].map(|it| format!("`{name}` {it}")),
            )
        }
        Subject::Property(index) => (
            hir.properties().nth(index)?,
            "property",
            ["no", "every"].map(|it| format!("{it} equilibrium satisfies it")),
        ),
    };
    let [never, always] = effects;
    let (code, message) = match (triviality, subject) {
        (Triviality::Unsatisfiable, _) => {
            (Code::UnsatisfiableFormula, format!("this {what} contradicts itself, so {never}"))
        }
        (Triviality::Valid, _) => {
            (Code::ValidFormula, format!("this {what} is true whatever happens, so {always}"))
        }
        // An invariant of the model is a fine thing to state as a property.
        (_, Subject::Property(_)) => return None,
        (Triviality::NoRun, _) => {
            (Code::UnreachableGoal, format!("no run of this model satisfies this goal, so {never}"))
        }
        (Triviality::EveryRun, _) => (
            Code::InevitableGoal,
            format!("every run of this model satisfies this goal, so {always}"),
        ),
    };
    Some(Note::new(code, entry.formula?, message))
}

fn never_enabled(hir: &Hir, module: usize, init: bool, command: usize) -> Option<Note> {
    let entries =
        || hir.modules[module].entries(if init { SectionKind::Init } else { SectionKind::Update });
    let node = entries().nth(command)?.id;
    let note = Note::new(
        Code::DeadCommand,
        node,
        "this command never runs: its guard holds in no reachable state",
    );
    let is_needed = init && entries().count() == 1;
    Some(if is_needed { note } else { note.fix("Remove this command", Place::Lines(node), "") })
}

fn overlap(hir: &Hir, game: &Game, runs: usize, ignored: usize, example: &State) -> Option<Note> {
    let command = |index| hir.modules[game.environment?].entries(SectionKind::Update).nth(index);
    let names = game.true_in(example);
    let state = match names.is_empty() {
        true => "all variables are false".to_owned(),
        false => format!(
            "the true variables are {}",
            names.iter().map(|it| format!("`{it}`")).join(", ")
        ),
    };
    let message = format!(
        "an earlier command with another effect runs in place of this one when both are enabled, as when {state}"
    );
    Some(
        Note::new(Code::OverlappingCommands, command(ignored)?.id, message)
            .related(command(runs)?.id, "this one runs"),
    )
}

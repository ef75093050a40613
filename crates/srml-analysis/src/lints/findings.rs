//! The engine's findings as warnings.

use itertools::Itertools;
use srml_model::{CommandId, CommandKind, Finding, Ltl, ModuleId, State, Subject, Triviality};

use crate::diagnostics::{Code, EditAt, Note};
use crate::elaborate::Elaboration;
use crate::hir::Hir;

pub(crate) fn describe_findings(
    hir: &Hir,
    elaboration: &Elaboration,
    findings: &[Finding],
) -> Vec<Note> {
    let note = |finding: &Finding| match *finding {
        Finding::Trivial(subject, triviality) => trivial(hir, elaboration, subject, triviality),
        Finding::NeverEnabled { module, kind, command } => {
            Some(never_enabled(elaboration, module, kind, command))
        }
        Finding::Overlap { runs, ignored, ref example } => {
            overlap(elaboration, runs, ignored, example)
        }
        Finding::Power(..) | Finding::Formula(..) => None,
    };
    findings.iter().filter_map(note).collect()
}

fn trivial(
    hir: &Hir,
    elaboration: &Elaboration,
    subject: Subject,
    triviality: Triviality,
) -> Option<Note> {
    let Elaboration { game, origins } = elaboration;
    let (origin, what, effects) = match subject {
        // Writing `true` is the way to say that a player is indifferent.
        Subject::GoalOf(player) if *game.goal_of(player) == Ltl::TRUE => return None,
        Subject::GoalOf(player) => {
            let module = &game.modules[player];
            (
                &origins.goals[module.goal?],
                "goal",
                ["always loses", "always wins"].map(|it| format!("`{}` {it}", module.name)),
            )
        }
        Subject::Property(property) => (
            &origins.properties[property],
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
    Some(Note::new(code, hir.entry(origin.node)?.formula?, message))
}

fn never_enabled(
    elaboration: &Elaboration,
    module: ModuleId,
    kind: CommandKind,
    command: CommandId,
) -> Note {
    let commands = elaboration.origins.commands(module, kind);
    let node = commands[command].node;
    let note = Note::new(
        Code::DeadCommand,
        node,
        "this command never runs: its guard holds in no reachable state",
    );
    let is_needed = kind == CommandKind::Init && commands.len() == 1;
    if is_needed { note } else { note.fix("Remove this command", EditAt::Lines(node), "") }
}

fn overlap(
    elaboration: &Elaboration,
    runs: CommandId,
    ignored: CommandId,
    example: &State,
) -> Option<Note> {
    let commands = elaboration.origins.commands(elaboration.game.environment?, CommandKind::Update);
    let names = elaboration.decoder().entries(example);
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
        Note::new(Code::OverlappingCommands, commands[ignored].node, message)
            .related(commands[runs].node, "this one runs"),
    )
}

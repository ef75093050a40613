//! Runs in the report.

use indexmap::IndexMap;
use serde::Serialize;
use srml_model::{CommandId, Deviation, Machine, MachineTooLarge, ModuleId, Trace};

use super::machine::{NodeJson, write_machine};
use crate::model::Model;

/// The prefix, then the cycle for ever.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(super) struct RunJson<'a> {
    /// In file order.
    winners: Vec<&'a str>,
    prefix: Vec<Step<'a>>,
    #[cfg_attr(test, schemars(length(min = 1)))]
    cycle: Vec<Step<'a>>,
    /// On a witness, with `--strategies`.
    #[cfg_attr(test, schemars(length(min = 1)))]
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<Vec<NodeJson>>,
    /// Why there is no `machine`, although it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine_refused: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
struct Step<'a> {
    /// The true variables.
    state: Vec<String>,
    /// What each module ran to get here; null if it had no enabled command.
    commands: IndexMap<&'a str, Option<CommandJson>>,
    /// On the cycle's first step: the commands for when the cycle comes round.
    #[serde(skip_serializing_if = "Option::is_none")]
    commands_on_repeat: Option<IndexMap<&'a str, Option<CommandJson>>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
struct CommandJson {
    #[cfg_attr(test, schemars(extend("enum" = ["init", "update"])))]
    section: &'static str,
    index: usize,
    #[cfg_attr(test, schemars(range(min = 1)))]
    line: u32,
}

/// The player loses `run`, and wins `deviation`, which first differs from it at `step`.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(super) struct Example<'a> {
    player: &'a str,
    step: usize,
    run: RunJson<'a>,
    deviation: RunJson<'a>,
}

impl<'a> Example<'a> {
    pub(super) fn new(
        model: Model<'a>,
        Deviation { run, player, step, deviation }: &Deviation,
    ) -> Self {
        let player = &model.game.modules[*player].name;
        Example {
            player,
            step: *step,
            run: RunJson::new(model, run),
            deviation: RunJson::new(model, deviation),
        }
    }
}

impl<'a> RunJson<'a> {
    pub(super) fn new(model: Model<'a>, Trace { run, commands, winners }: &Trace) -> Self {
        let ran = |step: usize| {
            let section = if step == 0 { "init" } else { "update" };
            let describe = |(module, command): (ModuleId, &Option<CommandId>)| {
                let command = command.map(|it| CommandJson {
                    section,
                    index: it.index(),
                    line: model.command_line(module, step, it),
                });
                (model.game.modules[module].name.as_str(), command)
            };
            commands[step].iter_enumerated().map(describe).collect()
        };
        let step = |step: usize| Step {
            state: model.game.decoder().entries(&run.states[step]),
            commands: ran(step),
            commands_on_repeat: (step == run.loop_start).then(|| ran(run.states.len())),
        };
        RunJson {
            winners: model.game.module_names(winners),
            prefix: (0..run.loop_start).map(step).collect(),
            cycle: (run.loop_start..run.states.len()).map(step).collect(),
            machine: None,
            machine_refused: None,
        }
    }

    pub(super) fn with_machine(
        self,
        model: Model,
        machine: Option<&Result<Machine, MachineTooLarge>>,
    ) -> Self {
        match machine {
            None => self,
            Some(Ok(machine)) => {
                RunJson { machine: Some(write_machine(model.game, machine)), ..self }
            }
            Some(Err(refusal)) => RunJson { machine_refused: Some(refusal.to_string()), ..self },
        }
    }
}

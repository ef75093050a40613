//! Runs in the report.

use indexmap::IndexMap;
use serde::Serialize;
use srml_model::{
    CommandId, Deviation, Game, IndexVec, Machine, MachineTooLarge, ModuleId, Payoff, Payoffs,
    State, Trace, Value,
};

use super::machine::{NodeJson, write_machine};
use crate::model::Model;

/// The prefix, then the cycle for ever.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct RunJson<'a> {
    /// The players who get the sum of their positive worths, in file order. A player with a measure is
    /// never among them.
    winners: Vec<&'a str>,
    /// For each player, the sum of the worths of its goals that hold, and what its measure adds.
    payoffs: PayoffsJson<'a>,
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Step<'a> {
    /// Each true Boolean by its name, and each other variable as `name=value`.
    state: Vec<String>,
    /// Every variable, unless the model is plain.
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<IndexMap<&'a str, ValueJson>>,
    /// What each module ran to get here; null if it had no enabled command.
    commands: IndexMap<&'a str, Option<CommandJson>>,
    /// On the cycle's first step: the commands for when the cycle comes round.
    #[serde(skip_serializing_if = "Option::is_none")]
    commands_on_repeat: Option<IndexMap<&'a str, Option<CommandJson>>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub(super) enum ValueJson {
    Bool(bool),
    Number(i64),
    Symbol(String),
}

impl ValueJson {
    /// For a value that could not be evaluated. Anything but a literal stays text.
    pub(super) fn of_text(text: &str) -> Self {
        let literal = text.parse().map(Self::Number).or(text.parse().map(Self::Bool));
        literal.unwrap_or_else(|_| Self::Symbol(text.to_owned()))
    }
}

impl From<&Value> for ValueJson {
    fn from(value: &Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(*value),
            Value::Number(number) => Self::Number(*number),
            Value::Symbol(symbol) => Self::Symbol(symbol.name.to_string()),
        }
    }
}

pub(super) type PayoffsJson<'a> = IndexMap<&'a str, Payoff>;

pub(super) fn payoffs_json<'a>(game: &'a Game, payoffs: &Payoffs) -> PayoffsJson<'a> {
    game.players().map(|it| (game.modules[it].name.as_str(), payoffs[it])).collect()
}

type Round = IndexVec<ModuleId, Option<CommandId>>;

impl<'a> Step<'a> {
    fn new(model: Model<'a>, step: usize, state: &State, round: &Round) -> Self {
        let (game, decoder) = (model.game, model.game.decoder());
        let values = game
            .variables
            .iter_enumerated()
            .map(|(var, it)| (it.name.as_str(), (&decoder.value(state, var)).into()));
        Step {
            state: decoder.entries(state),
            values: (!model.analysis.hir().is_plain).then(|| values.collect()),
            commands: commands(model, step, round),
            commands_on_repeat: None,
        }
    }

    /// The steps of a finite beginning of a run.
    pub(super) fn all(model: Model<'a>, states: &[State], rounds: &[Round]) -> Vec<Self> {
        let steps = states.iter().zip(rounds).enumerate();
        steps.map(|(step, (state, round))| Step::new(model, step, state, round)).collect()
    }
}

fn commands<'a>(
    model: Model<'a>,
    step: usize,
    round: &Round,
) -> IndexMap<&'a str, Option<CommandJson>> {
    let describe = |(module, command): (ModuleId, &Option<CommandId>)| {
        let command = command.map(|it| CommandJson::new(model, module, step, it));
        (model.game.modules[module].name.as_str(), command)
    };
    round.iter_enumerated().map(describe).collect()
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct CommandJson {
    #[cfg_attr(test, schemars(extend("enum" = ["init", "update"])))]
    section: &'static str,
    index: usize,
    #[cfg_attr(test, schemars(range(min = 1)))]
    line: u32,
    /// If the command has one. An instance of a `for` has its bindings too, as in `offer(x = 3)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
}

impl CommandJson {
    pub(super) fn new(model: Model, module: ModuleId, step: usize, command: CommandId) -> Self {
        CommandJson {
            section: if step == 0 { "init" } else { "update" },
            index: command.index(),
            line: model.command_line(module, step, command),
            label: model.command_label(module, step, command),
        }
    }
}

/// The players all get more on `deviation` than on `run`. The two first differ at `step`.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Example<'a> {
    /// The first of `players`.
    player: &'a str,
    #[cfg_attr(test, schemars(length(min = 1)))]
    players: Vec<&'a str>,
    step: usize,
    /// If the deviation is within a subgame: the length of the history with which both runs begin.
    #[serde(skip_serializing_if = "Option::is_none")]
    history: Option<usize>,
    run: RunJson<'a>,
    deviation: RunJson<'a>,
}

impl<'a> Example<'a> {
    pub(super) fn new(
        model: Model<'a>,
        Deviation { run, players, step, deviation, history }: &Deviation,
    ) -> Self {
        let players = model.game.module_names(players);
        Example {
            player: players.first().copied().unwrap_or_default(),
            players,
            step: *step,
            history: *history,
            run: RunJson::new(model, run),
            deviation: RunJson::new(model, deviation),
        }
    }
}

impl<'a> RunJson<'a> {
    pub(super) fn new(
        model: Model<'a>,
        Trace { run, commands: rounds, winners, payoffs, .. }: &Trace,
    ) -> Self {
        let last = run.states.len();
        let step = |step: usize| Step {
            commands_on_repeat: (step == run.loop_start)
                .then(|| commands(model, last, &rounds[last])),
            ..Step::new(model, step, &run.states[step], &rounds[step])
        };
        RunJson {
            winners: model.game.module_names(winners),
            payoffs: payoffs_json(model.game, payoffs),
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

//! The report. `docs/report.schema.json` describes it, and its fields are a promise.

use indexmap::IndexMap;
use serde::Serialize;
use srml_analysis::{Analysis, Diagnostic};
use srml_model::{Answer, Deviation, Game, Question, Results, Trace, Verdict, Verification};
use srml_syntax::{Fix, TextRange, Unit};

use crate::machine::{Node, write_machine};
use crate::{Model, words};

const VERSION: u32 = 1;

#[derive(Serialize)]
pub struct Report<'a> {
    version: u32,
    file: &'a str,
    diagnostics: Vec<Problem<'a>>,
    results: Vec<Reply<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reachable_states: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cut_short: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verification: Option<Judgement<'a>>,
}

impl<'a> Report<'a> {
    /// A report with no results.
    pub fn new(file: &'a str, analysis: &Analysis, diagnostics: &'a [Diagnostic]) -> Self {
        let diagnostics = diagnostics.iter().map(|it| Problem::new(analysis, it)).collect();
        let (results, reachable_states, cut_short, verification) = Default::default();
        Report {
            version: VERSION,
            file,
            diagnostics,
            results,
            reachable_states,
            cut_short,
            verification,
        }
    }

    /// Without the model that was solved, the answers are given without their evidence.
    pub fn with_results(self, model: Option<Model<'a>>, results: &'a Results) -> Self {
        Report {
            results: results.answers.iter().map(|answer| Reply::new(model, answer)).collect(),
            reachable_states: results.reachable_states.as_deref(),
            cut_short: results.cut_short.as_deref(),
            ..self
        }
    }

    /// The error is the reason why the answer is unknown.
    pub fn with_verification(
        self,
        model: Model<'a>,
        verification: Result<&'a Verification, &'a str>,
    ) -> Self {
        let (answer, evidence) = match verification {
            Ok(Verification::Equilibrium(run)) => ("yes", Evidence::Run(Lasso::new(model, run))),
            Ok(Verification::Unstable(example)) => {
                ("no", Evidence::Example(Example::new(model, example)))
            }
            Ok(Verification::Malformed(fault)) => ("no", Evidence::Reason(fault)),
            Err(reason) => ("unknown", Evidence::Reason(reason)),
        };
        Report { verification: Some(Judgement { answer, evidence }), ..self }
    }
}

#[derive(Serialize)]
struct Judgement<'a> {
    answer: &'static str,
    #[serde(flatten)]
    evidence: Evidence<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Evidence<'a> {
    Run(Lasso<'a>),
    Example(Example<'a>),
    Reason(&'a str),
}

#[derive(Serialize)]
struct Problem<'a> {
    severity: &'static str,
    code: &'static str,
    #[serde(flatten)]
    message: Located<'a>,
    related: Vec<Located<'a>>,
    fixes: Vec<Mend<'a>>,
}

#[derive(Serialize)]
struct Mend<'a> {
    title: &'a str,
    edits: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct Located<'a> {
    #[serde(flatten)]
    content: Content<'a>,
    start: Position,
    end: Position,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Content<'a> {
    Message(&'a str),
    Text(&'a str),
}

#[derive(Serialize)]
struct Position {
    line: u32,
    column: u32,
}

impl<'a> Problem<'a> {
    fn new(analysis: &Analysis, diagnostic: &'a Diagnostic) -> Self {
        let position = |offset| {
            let (line, column) = analysis.lines().position(offset, Unit::Char);
            Position { line: line + 1, column: column + 1 }
        };
        let located = |content, range: TextRange| Located {
            content,
            start: position(range.start()),
            end: position(range.end()),
        };
        let mend = |fix: &'a Fix| Mend {
            title: &fix.title,
            edits: fix
                .edits
                .iter()
                .map(|edit| located(Content::Text(&edit.text), edit.range))
                .collect(),
        };
        Problem {
            severity: diagnostic.level.name(),
            code: diagnostic.code.name(),
            message: located(Content::Message(&diagnostic.message), diagnostic.range),
            related: diagnostic
                .related
                .iter()
                .map(|(range, text)| located(Content::Message(text), *range))
                .collect(),
            fixes: diagnostic.fixes.iter().map(mend).collect(),
        }
    }
}

#[derive(Serialize)]
struct Reply<'a> {
    query: &'static str,
    property: Option<usize>,
    answer: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vacuous: Option<bool>,
    witness: Option<Witness<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Explanation<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    never_winners: Vec<&'a str>,
    #[serde(flatten)]
    outcomes: Option<Outcomes<'a>>,
}

#[derive(Serialize)]
struct Witness<'a> {
    #[serde(flatten)]
    run: Lasso<'a>,
    #[serde(flatten)]
    strategies: Option<Strategies<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Strategies<'a> {
    Machine(Vec<Node>),
    MachineRefused(&'a str),
}

#[derive(Serialize)]
struct Explanation<'a> {
    conflict: Vec<&'a str>,
    example: Option<Example<'a>>,
}

#[derive(Serialize)]
struct Outcomes<'a> {
    outcomes: Vec<Vec<&'a str>>,
    outcomes_truncated: bool,
}

impl<'a> Reply<'a> {
    fn new(model: Option<Model<'a>>, answer: &'a Answer) -> Self {
        let strategies = |game: &Game| match answer.machine.as_ref()? {
            Ok(machine) => Some(Strategies::Machine(write_machine(game, machine))),
            Err(refusal) => Some(Strategies::MachineRefused(refusal)),
        };
        Reply {
            query: answer.question.query(),
            property: answer.question.property(),
            answer: words::verdict(&answer.verdict),
            reason: if let Verdict::Unknown(reason) = &answer.verdict {
                Some(reason)
            } else {
                None
            },
            vacuous: matches!(answer.question, Question::ANash(_)).then_some(answer.vacuous),
            witness: model.zip(answer.witness.as_ref()).map(|(model, it)| Witness {
                run: Lasso::new(model, it),
                strategies: strategies(model.game),
            }),
            explanation: model.zip(answer.conflict.as_ref()).map(|(model, it)| Explanation {
                conflict: model.game.module_names(&it.players),
                example: it.example.as_ref().map(|example| Example::new(model, example)),
            }),
            never_winners: model
                .map_or(Vec::new(), |it| it.game.module_names(&answer.never_winners)),
            outcomes: model.zip(answer.outcomes.as_ref()).map(|(model, it)| Outcomes {
                outcomes: it
                    .winners
                    .iter()
                    .map(|winners| model.game.module_names(winners))
                    .collect(),
                outcomes_truncated: it.truncated,
            }),
        }
    }
}

#[derive(Serialize)]
struct Example<'a> {
    player: &'a str,
    step: usize,
    run: Lasso<'a>,
    deviation: Lasso<'a>,
}

impl<'a> Example<'a> {
    fn new(model: Model<'a>, Deviation { run, player, step, deviation }: &Deviation) -> Self {
        let player = &model.game.modules[*player].name;
        Example {
            player,
            step: *step,
            run: Lasso::new(model, run),
            deviation: Lasso::new(model, deviation),
        }
    }
}

#[derive(Serialize)]
struct Lasso<'a> {
    winners: Vec<&'a str>,
    prefix: Vec<Step<'a>>,
    cycle: Vec<Step<'a>>,
}

#[derive(Serialize)]
struct Step<'a> {
    state: Vec<&'a str>,
    commands: IndexMap<&'a str, Option<Command>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    commands_on_repeat: Option<IndexMap<&'a str, Option<Command>>>,
}

#[derive(Serialize)]
struct Command {
    section: &'static str,
    index: usize,
    line: Option<u32>,
}

impl<'a> Lasso<'a> {
    fn new(model: Model<'a>, Trace { run, commands, winners }: &Trace) -> Self {
        let ran = |step: usize| {
            let section = if step == 0 { "init" } else { "update" };
            let describe = |(module, index): (usize, &Option<usize>)| {
                let command = index.map(|index| Command {
                    section,
                    index,
                    line: model.command_line(module, step, index),
                });
                (model.game.modules[module].name.as_str(), command)
            };
            commands[step].iter().enumerate().map(describe).collect()
        };
        let step = |step: usize| Step {
            state: model.game.true_in(&run.states[step]),
            commands: ran(step),
            commands_on_repeat: (step == run.loop_start).then(|| ran(run.states.len())),
        };
        Lasso {
            winners: model.game.module_names(winners),
            prefix: (0..run.loop_start).map(step).collect(),
            cycle: (run.loop_start..run.states.len()).map(step).collect(),
        }
    }
}

//! Where a solve stood when its budget ran out, and what to try next.

use std::cmp::Reverse;

use itertools::Itertools;
use srml_analysis::Origin;
use srml_model::{Activity, ModuleId, Phase, Question, Results, Stop, Value};

use super::lists::listed;
use super::verdicts::question;
use crate::model::Model;

/// A `for` that makes this many goals with different worths probably spells out a number.
const LADDER_GOALS: usize = 4;
const MOST_CONSTANTS: usize = 3;

/// Where the advice is read, which decides whether it names options or settings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    CommandLine,
    Editor,
}

/// Why some verdict is unknown.
pub struct Stall {
    pub phase: Phase,
    /// What the engine was doing, in words that can follow "while".
    pub doing: String,
    /// The line of the goal, property, command or module that it was working on, from 1.
    pub line: Option<u32>,
    /// The question that it was working for, in words that can follow "for".
    pub question: Option<String>,
    /// Each is a phrase that can follow "try". The most promising comes first, and a larger budget last.
    pub remedies: Vec<String>,
}

impl Stall {
    /// `None` unless a budget has left some verdict unknown.
    pub fn of(model: Model, results: &Results, reader: Reader) -> Option<Stall> {
        let (stop, &Activity { ref question, phase }) = results.stall()?;
        let has_several = results.answers().len() > 1 && question.is_some();
        let one_question = match reader {
            Reader::CommandLine => {
                "one question at a time, with `--query`, `--property` or `--profile`"
            }
            Reader::Editor => "one question at a time, by clicking on its lens",
        };
        let remedies = [
            measure_for_a_ladder(model, phase),
            smaller_constants(model, reader),
            (has_several && results.unknown_count() > 1).then(|| one_question.to_owned()),
            Some(larger_budget(stop, reader)),
        ];
        Some(Stall {
            phase,
            doing: phase.describe(model.game),
            line: subject(model, phase, question.as_ref()).and_then(|it| line(model, it)),
            question: question.as_ref().map(|it| question_name(model, it)),
            remedies: remedies.into_iter().flatten().collect(),
        })
    }

    /// Such as "while encoding a command of robot (line 12)".
    pub fn clause(&self) -> String {
        let place = self.line.map_or(String::new(), |it| format!(" (line {it})"));
        format!("while {}{place}", self.doing)
    }

    /// Where the engine stopped, as a sentence.
    pub fn sentence(&self) -> String {
        let question = self.question.as_ref().map_or(String::new(), |it| format!(", for {it}"));
        format!("The engine stopped {}{question}.", self.clause())
    }

    /// What to try, as a sentence.
    pub fn advice(&self) -> String {
        format!("Try {}.", self.remedies.join("; or "))
    }
}

/// The part of the text that a phase is working on.
fn subject<'a>(model: Model<'a>, phase: Phase, question: Option<&Question>) -> Option<&'a Origin> {
    let origins = model.origins;
    let goals_of = |player: ModuleId| {
        let goal = model.game.modules[player].goals.first().map(|&it| &origins.goals[it]);
        goal.or(origins.measures[player].as_ref()).unwrap_or(&origins.modules[player])
    };
    match phase {
        Phase::TranslatingGoal(goal) => Some(&origins.goals[goal]),
        Phase::TranslatingProperty(property) => Some(&origins.properties[property]),
        Phase::CombiningGoals(player) | Phase::Punishing(player) | Phase::Negotiating(player) => {
            Some(goals_of(player))
        }
        Phase::EncodingCommand(module, kind, id) => Some(&origins.commands(module, kind)[id]),
        Phase::EncodingModule(module) => Some(&origins.modules[module]),
        Phase::Ordering
        | Phase::Exploring
        | Phase::CheckingRanges
        | Phase::Induction
        | Phase::Coalitions
        | Phase::Analysing => None,
        Phase::Searching
        | Phase::Judging
        | Phase::Forcing
        | Phase::Outcomes
        | Phase::Strategies
        | Phase::Explaining => match *question? {
            Question::NonEmptiness => None,
            Question::ENash(it) | Question::ANash(it) | Question::Force { property: it, .. } => {
                Some(&origins.properties[it])
            }
            Question::Profile(profile) => Some(&origins.profiles[profile]),
        },
    }
}

/// A formula that comes with the question, and not from the file, has no line.
fn line(model: Model, origin: &Origin) -> Option<u32> {
    let is_given = !model.analysis.overrides().properties.is_empty()
        && model.origins.properties.iter().any(|it| it.node == origin.node);
    (!is_given).then(|| model.analysis.line_of(origin.node))
}

fn question_name(model: Model, asked: &Question) -> String {
    match *asked {
        Question::NonEmptiness => "non-emptiness".to_owned(),
        Question::ENash(property) | Question::ANash(property) => {
            format!("{} on `{}`", question(asked), model.property_name(property, 60))
        }
        Question::Profile(profile) => format!("the profile {}", model.game.profiles[profile].name),
        Question::Force { property, .. } => {
            format!("forcing `{}`", model.property_name(property, 60))
        }
    }
}

/// Goals do not matter to the phases that read only the commands.
fn measure_for_a_ladder(model: Model, phase: Phase) -> Option<String> {
    let Model { game, origins, .. } = model;
    if matches!(
        phase,
        Phase::EncodingCommand(..)
            | Phase::EncodingModule(_)
            | Phase::Exploring
            | Phase::CheckingRanges
    ) {
        return None;
    }
    let ladders = game.players().flat_map(|player| {
        let by_text = game.modules[player]
            .goals
            .chunk_by(|&a, &b| origins.goals[a].node == origins.goals[b].node);
        by_text.filter(|goals| {
            goals.iter().map(|&it| game.goals[it].worth).unique().count() >= LADDER_GOALS
        })
    });
    let goals = ladders.min_by_key(|it| Reverse(it.len()))?;
    let line = model.analysis.line_of(origins.goals[goals[0]].node);
    Some(format!(
        "one measure, with `maximize`, in place of the {} goals on line {line}",
        goals.len()
    ))
}

fn smaller_constants(model: Model, reader: Reader) -> Option<String> {
    let constants = model.analysis.constants();
    let large = constants.iter().filter(|it| matches!(it.value, Value::Number(3..)));
    let names = large.map(|it| it.name).take(MOST_CONSTANTS).collect_vec();
    let how = match reader {
        Reader::CommandLine => format!(", with `--const {}=…`", names.first()?),
        Reader::Editor => names.first().map(|_| String::new())?,
    };
    Some(format!(
        "a smaller value of {}{how}",
        listed(&names, MOST_CONSTANTS).replace(" and ", " or ")
    ))
}

fn larger_budget(stop: &Stop, reader: Reader) -> String {
    let (budget, option, setting) = match stop.is_lack_of_memory() {
        true => ("memory", "--memory", "srml.solve.memoryMb"),
        false => ("time", "--timeout", "srml.solve.timeoutSeconds"),
    };
    match (matches!(stop, Stop::Time(_) | Stop::Memory(_)), reader) {
        (false, _) => "a machine with more free memory".to_owned(),
        (true, Reader::CommandLine) => format!("more {budget}, with `{option}`"),
        (true, Reader::Editor) => format!("more {budget}, with the setting `{setting}`"),
    }
}

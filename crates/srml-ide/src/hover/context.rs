//! What every hover can draw on, and the answer that several of them end with.

use std::collections::HashMap;

use srml_analysis::Analysis;
use srml_analysis::hir::{Hir, NodeId};
use srml_model::{Answer, Deviation, FormulaFacts, ModuleId, Payoff, Power, RangeError, Trace};
use srml_report::tables::{Folding, Layout, RunTable};
use srml_report::{Model, words};

use crate::answers::faults::FaultWords;
use crate::answers::solved::Solved;
use crate::markdown::escape;

/// A larger table makes editors sluggish.
const MOST_CELLS: usize = 4000;

/// What analysis has found so far.
#[derive(Default)]
pub struct Insight {
    /// By a formula's printed text. They depend on nothing else, so they outlast edits to the model.
    pub formulas: HashMap<String, FormulaFacts>,
    /// By player, in the current game.
    pub powers: HashMap<ModuleId, Power>,
    /// In place of `powers` in a model with payoffs: the most that each player can make sure of.
    pub guarantees: HashMap<ModuleId, Payoff>,
    /// What goes out of range in the current game, if anything is known to.
    pub fault: Option<RangeError>,
    pub is_running: bool,
}

/// The methods that write a hover give its paragraphs, in Markdown.
pub(super) struct Context<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) hir: &'a Hir,
    pub(super) insight: &'a Insight,
    pub(super) solved: Option<Solved<'a>>,
}

impl Context<'_> {
    /// The run that the hints show, or why there is none.
    pub(super) fn shown_answer(&self) -> Vec<String> {
        let Some(solved) = self.solved else { return Vec::new() };
        let answer = solved.shown().map(|(answer, _)| answer).or(solved.existence());
        answer.map_or(Vec::new(), |answer| self.answer(solved, answer))
    }

    pub(super) fn answer(&self, solved: Solved, answer: &Answer) -> Vec<String> {
        let game = solved.model.game;
        let about = answer.question.property().map(|it| &solved.model.origins.properties[it]);
        let about = about.map_or(String::new(), |it| match self.analysis.label(it) {
            Some(label) => format!("The property `{label}`: "),
            None => format!("The property on line {}: ", self.analysis.line_of(it.node)),
        });
        let mut parts =
            vec!["---".to_owned(), format!("{about}**{}**", escape(&solved.headline(answer)))];
        if let Some(deviation) = &answer.deviation {
            let opening = match deviation.history {
                Some(step @ 1..) => format!("With it from step {step} on, "),
                Some(0) | None => "With it, ".to_owned(),
            };
            parts.extend(both_runs(solved.model, &opening, deviation));
        } else if let Some(witness) = &answer.witness {
            parts[1] += &format!("; {}.", escape(&words::outcome(game, witness, 12)));
            let table = RunTable::of_run(solved.model, witness, None, layout(solved.model));
            let legend = table.has_changes().then(|| words::STEP_LEGEND.to_owned());
            parts.extend([code_block(table)].into_iter().chain(legend));
        }
        parts.extend(solved.explanation(answer).map(|it| escape(&it)));
        let general = solved.generalisation(answer).unwrap_or(answer);
        if let Some(example) = general.conflict.as_ref().and_then(|it| it.example.as_ref()) {
            parts.extend(both_runs(solved.model, "For example, ", example));
        }
        if let Some(history) = general.subgame.as_ref().filter(|it| !it.states.is_empty()) {
            parts.push(code_block(RunTable::of_history(
                solved.model,
                history,
                layout(solved.model),
            )));
        }
        for run in
            general.empty_threat.iter().flat_map(|it| words::runs_of_threat(solved.model, it))
        {
            let marked = run.departure.map(|(.., step)| step);
            parts.extend([
                format!("{}:", escape(&run.caption)),
                table(solved.model, run.trace, marked),
            ]);
        }
        parts
    }

    /// The run on which the expression round a node goes out of range, or its command is an illegal move.
    pub(super) fn fault_at(&self, node: NodeId) -> Vec<String> {
        let Some((model, error)) = Model::new(self.analysis).zip(self.insight.fault.as_ref())
        else {
            return Vec::new();
        };
        if error.states.is_empty()
            || !self.hir.contains(model.origins.sites[error.fault.site], node)
        {
            return Vec::new();
        }
        let what = FaultWords::of(error).name;
        let heading = format!("**{what}** at the end of this run, which is a shortest one:");
        vec!["---".into(), heading, code_block(RunTable::of_fault(model, error, layout(model)))]
    }

    pub(super) fn module_list(&self, modules: impl IntoIterator<Item = usize>) -> String {
        code_list(modules.into_iter().map(|it| self.hir.module_name(it)))
    }

    pub(super) fn name(&self, node: NodeId) -> String {
        format!("`{}`", self.hir.name(node))
    }
}

/// The run that some players leave, and the one on which they gain.
fn both_runs(model: Model, opening: &str, example: &Deviation) -> [String; 4] {
    let [before, after] = words::deviation(model, example).map(|it| escape(&it));
    [
        format!("{opening}{before}:"),
        table(model, &example.run, None),
        format!("But {after}:"),
        table(model, &example.deviation, example.marked_step(model.game)),
    ]
}

fn table(model: Model, trace: &Trace, marked: Option<usize>) -> String {
    code_block(RunTable::of_run(model, trace, marked, layout(model)))
}

fn layout(model: Model) -> Layout {
    let rows = (MOST_CELLS / model.game.variables.len().max(1)).clamp(12, 200);
    Layout { folding: Folding::DownTo(rows), ..Layout::USUAL }
}

fn code_block(table: RunTable) -> String {
    format!("```text\n{}\n```", table.lines().join("\n"))
}

pub(super) fn code_list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names = names.map(|name| format!("`{name}`"));
    let shown: Vec<String> = names.by_ref().take(12).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

//! Hovers, in Markdown. Names go into code spans, and comments are escaped.

mod formula;
mod names;
mod reading;

use std::collections::HashMap;

use srml_analysis::Analysis;
use srml_analysis::hir::{Hir, Id, Kind, Role};
use srml_model::{Answer, FormulaFacts, Power, Trace};
use srml_report::{Model, STEP_LEGEND, TableLimits, words};
use srml_syntax::{SyntaxKind, TextRange, TextSize};

use crate::markdown::escape;
use crate::{Solved, tokens};

/// A larger table makes editors sluggish.
const MOST_CELLS: usize = 4000;

pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

/// What analysis has found so far.
#[derive(Default)]
pub struct Insight {
    /// By a formula's display text. These hold in any model.
    pub formulas: HashMap<String, FormulaFacts>,
    /// By player, in the current game.
    pub powers: HashMap<usize, Power>,
    pub is_running: bool,
}

pub fn hover(
    analysis: &Analysis,
    offset: TextSize,
    insight: &Insight,
    solved: Option<Solved>,
) -> Option<Hover> {
    let token = tokens::under(analysis, offset)?;
    let (hir, range) = (analysis.hir(), token.text_range());
    let context = Context { analysis, hir, insight, solved };
    let around =
        || analysis.nodes_at(range.start()).filter(|&it| analysis.range(it).contains_range(range));
    let node = around().next()?;
    let section = hir.sections().find(|(_, section)| hir.contains(section.id, node));
    // On a section's keyword, the section's first claim.
    let claim =
        section.filter(|(_, section)| section.kind.holds_claims()).and_then(|(module, section)| {
            let entry = section
                .entries
                .iter()
                .find(|it| hir.contains(it.id, node))
                .or(section.entries.first())?;
            Some((module, entry.formula?))
        });
    let whole_claim = claim.filter(|&(_, formula)| {
        hir.kind(node) == Kind::Structure || hir.unwrapped(formula) == hir.unwrapped(node)
    });

    let (range, mut parts) = match (hir.kind(node), token.kind()) {
        (Kind::Name(_, Role::Module), _) | (_, SyntaxKind::ModuleKw | SyntaxKind::ControlsKw) => {
            (range, context.module(hir.modules.iter().position(|it| hir.contains(it.id, node))?))
        }
        (Kind::Name(..), _) => (range, context.variable(node)?),
        (kind, _) if kind.is_formula() => (analysis.range(node), Vec::new()),
        _ if claim.is_some() => (range, Vec::new()),
        (_, kind) => (range, vec![explain_keyword(kind)?.to_owned()]),
    };
    if let Some((module, formula)) = whole_claim {
        parts.extend(context.claim(module, formula));
    } else if parts.is_empty() {
        parts.extend(context.subformula(node));
    }
    if let Some(operator) = formula::explain_operator(token.kind()) {
        parts.insert(0, operator.to_owned());
    }
    Some(Hover { range, markdown: parts.join("\n\n") })
}

fn explain_keyword(kind: SyntaxKind) -> Option<&'static str> {
    Some(match kind {
        SyntaxKind::InitKw => {
            "`init`: all modules pick one of these commands at once, starting from all-false. The result is step 0."
        }
        SyntaxKind::UpdateKw => {
            "`update`: in each round a player picks one command whose guard holds, and the environment takes the first. \
             With none enabled, the module keeps its values."
        }
        SyntaxKind::LeadsTo => {
            "`guard ~> action`: the module may run the action when the guard holds."
        }
        SyntaxKind::Becomes | SyntaxKind::Prime => {
            "`x' := e`: after the round, `x` has the value that `e` has now. Variables that are not assigned keep their values."
        }
        _ => return None,
    })
}

/// Each method gives some paragraphs.
struct Context<'a> {
    analysis: &'a Analysis,
    hir: &'a Hir,
    insight: &'a Insight,
    solved: Option<Solved<'a>>,
}

impl Context<'_> {
    /// The run that the hints show, or why there is none.
    fn shown_answer(&self) -> Vec<String> {
        let Some(solved) = self.solved else { return Vec::new() };
        let answer = solved.shown().map(|(answer, _)| answer).or(solved.telling(None));
        answer.map_or(Vec::new(), |answer| self.answer(solved, answer))
    }

    fn answer(&self, solved: Solved, answer: &Answer) -> Vec<String> {
        let game = solved.game;
        let table = |trace: &Trace, marked| {
            let limits =
                TableLimits { width: 100, rows: (MOST_CELLS / game.modules.len()).clamp(12, 200) };
            format!(
                "```text\n{}\n```",
                Model { analysis: self.analysis, game }.table(trace, marked, limits).join("\n")
            )
        };
        let about = answer.question.property().and_then(|it| self.hir.properties().nth(it));
        let about = about.map_or(String::new(), |it| {
            format!("The property on line {}: ", self.analysis.line_of(it.id))
        });
        let mut parts =
            vec!["---".to_owned(), format!("{about}**{}**", escape(&solved.headline(answer)))];
        if let Some(witness) = &answer.witness {
            parts[1] += &format!("; {}.", escape(&words::winners(game, &witness.winners, 12)));
            parts.extend([table(witness, None), STEP_LEGEND.to_owned()]);
        }
        parts.extend(solved.explanation(answer).map(|it| escape(&it)));
        if let Some(conflict) = &answer.conflict {
            if let Some(example) = &conflict.example {
                let [loses, wins] = words::deviation(game, example).map(|it| escape(&it));
                parts.extend([format!("For example, {loses}:"), table(&example.run, None)]);
                parts.extend([
                    format!("But {wins}:"),
                    table(&example.deviation, Some(example.step)),
                ]);
            }
        }
        parts
    }

    fn module_list(&self, modules: impl IntoIterator<Item = usize>) -> String {
        code_list(modules.into_iter().map(|it| self.hir.module_name(it)))
    }

    fn name(&self, node: Id) -> String {
        format!("`{}`", self.hir.name(node))
    }
}

fn code_list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names = names.map(|name| format!("`{name}`"));
    let shown: Vec<String> = names.by_ref().take(12).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

//! The answers of a solve for a paper: as CSV, and as LaTeX that needs no package.

use itertools::Itertools;
use srml_model::{Answer, Question, Trace, Verdict};

use crate::latex;
use crate::model::Model;
use crate::tables::{Cell, Layout, RunTable, verdicts_in_full};
use crate::words;

/// The caption of a run names at most this many of the questions that it is a witness for.
const MOST_ROLES: usize = 4;

pub fn verdicts_csv(model: Model, answers: &[Answer]) -> String {
    verdicts_in_full(model, answers).csv()
}

/// The concept stands above the table. A column that no row uses is left out.
pub fn verdicts_latex(model: Model, answers: &[Answer]) -> String {
    let mut table = verdicts_in_full(model, answers);
    let blank = Cell::text("");
    for index in (0..table.columns.len()).rev() {
        if table.columns[index].heading == "Concept"
            || table.rows.iter().all(|it| it.cells[index] == blank)
        {
            table.columns.remove(index);
            table.rows.iter_mut().for_each(|it| _ = it.cells.remove(index));
        }
    }
    table.key_count = table.columns.len();
    for (row, answer) in table.rows.iter_mut().zip(answers) {
        row.remark = if answer.vacuous { "vacuously".to_owned() } else { String::new() };
    }
    let (concept, meaning) = (model.game.concept, words::concept_meaning(model.game.concept));
    let pure = answers.iter().find_map(words::no_mixed_strategies).unwrap_or_default();
    let caption = format!(r"Verdicts under the concept \texttt{{{concept}}}: {meaning}. {pure}");
    paragraph(caption.trim_end()) + &table.latex()
}

/// A table for each witness, and for each run on which some players leave a profile.
pub fn witnesses_latex(model: Model, answers: &[Answer], layout: Layout) -> String {
    let game = model.game;
    let section = |caption: String, trace: &Trace, marked: Option<usize>| {
        let table = RunTable::of_run(model, trace, marked, layout).latex();
        format!("\n\\bigskip\n{}{table}", paragraph(&caption))
    };
    let (mut text, mut shown) = (String::new(), Vec::new());
    for answer in answers {
        if let (Some(deviation), &Question::Profile(id)) = (&answer.deviation, &answer.question) {
            let [before, after] = words::deviation(model, deviation).map(|it| latex::text(&it));
            text += &section(
                format!("Under the profile {}, {before}.", latex::text(&game.profiles[id].name)),
                &deviation.run,
                None,
            );
            text += &section(
                format!("But {after}."),
                &deviation.deviation,
                deviation.marked_step(game),
            );
        } else if let Some(witness) = answer.witness.as_ref().filter(|it| !shown.contains(it)) {
            let alike =
                answers.iter().filter(|it| it.witness == answer.witness && it.deviation.is_none());
            let roles = alike.filter_map(|it| role(model, it)).take(MOST_ROLES).collect_vec();
            let roles =
                (!roles.is_empty()).then(|| format!(" It {}.", words::listed(&roles, MOST_ROLES)));
            let (kind, outcome) =
                (words::equilibrium(game.concept), words::outcome(game, witness, usize::MAX));
            let caption =
                latex::text(&format!("A {kind} in which {outcome}.")) + &roles.unwrap_or_default();
            text += &section(caption, witness, None);
            shown.push(witness);
        }
    }
    text
}

/// What an answer says about its witness, as a predicate.
fn role(model: Model, answer: &Answer) -> Option<String> {
    match answer.question {
        Question::NonEmptiness => None,
        Question::Profile(id) => {
            Some(format!("follows the profile {}", latex::text(&model.game.profiles[id].name)))
        }
        Question::ENash(property)
        | Question::ANash(property)
        | Question::Force { property, .. } => {
            let formula = || latex::formula(&model.property(property, usize::MAX));
            let label =
                model.property_label(property).map(|it| format!(r"\emph{{{}}}", latex::text(&it)));
            let verb = if answer.verdict == Verdict::Yes { "satisfies" } else { "violates" };
            Some(format!("{verb} {}", label.unwrap_or_else(formula)))
        }
    }
}

fn paragraph(text: &str) -> String {
    format!("\\noindent {text}\n\n\\nopagebreak\\smallskip\n")
}

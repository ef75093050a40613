//! The answers of a solve for a paper: as CSV, and as LaTeX that needs no package.

use itertools::Itertools;
use srml_model::{Answer, Question, Trace, Verdict};

use crate::latex;
use crate::model::Model;
use crate::tables::{Cell, Layout, RunTable, verdicts_in_full};
use crate::words;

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
    let concept = latex::text(&words::equilibrium(model.game.concept));
    let pure = answers.iter().find_map(words::no_mixed_strategies).unwrap_or_default();
    let caption = format!("What counts as an equilibrium: any {concept}. {pure}");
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
        if let Some(deviation) = &answer.deviation {
            let [before, after] = words::deviation(model, deviation).map(|it| latex::text(&it));
            text += &section(format!("{}; {before}.", title(model, answer)), &deviation.run, None);
            text += &section(
                format!("But {after}."),
                &deviation.deviation,
                deviation.marked_step(game),
            );
        } else if let Some(witness) = answer.witness.as_ref().filter(|it| !shown.contains(it)) {
            let alike =
                answers.iter().filter(|it| it.witness == answer.witness && it.deviation.is_none());
            let titles = alike.take(3).map(|it| title(model, it)).join(". ");
            let outcome = latex::text(&words::outcome(game, witness, usize::MAX));
            text += &section(format!("{titles}. On this run, {outcome}."), witness, None);
            shown.push(witness);
        }
    }
    text
}

fn title(model: Model, answer: &Answer) -> String {
    let (game, kind) = (model.game, words::equilibrium(model.game.concept));
    match answer.question {
        Question::NonEmptiness => format!("A {kind}"),
        Question::Profile(id) => format!("The profile {}", latex::text(&game.profiles[id].name)),
        Question::ENash(property)
        | Question::ANash(property)
        | Question::Force { property, .. } => {
            let formula = || latex::formula(&model.property(property, usize::MAX));
            let name = model.property_label(property).map_or_else(formula, |it| latex::text(&it));
            let verb = if answer.verdict == Verdict::Yes { "satisfies" } else { "violates" };
            format!("A {kind} that {verb} {name}")
        }
    }
}

fn paragraph(text: &str) -> String {
    format!("\\noindent {text}\n\n\\nopagebreak\\smallskip\n")
}

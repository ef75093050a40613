//! A row for each question.

use srml_model::{Answer, Game, Question, Verdict};

use super::table::{Cell, Column, Row, Table};
use crate::model::Model;
use crate::words;

/// However narrow the terminal, this much of a property or a meaning is shown.
const NARROWEST: usize = 16;
/// The room for "Non-emptiness", "unknown" and the gaps.
const FIXED_WIDTH: usize = 26;

/// For a terminal. No row starts as a verdict line does, so a script finds each verdict only once.
pub(crate) fn verdicts_within(model: Model, answers: &[Answer], width: usize) -> Table<'static> {
    let meanings = Vec::from_iter(answers.iter().map(|it| meaning(model.game, it)));
    let room = width.saturating_sub(FIXED_WIDTH).max(2 * NARROWEST);
    let longest = meanings.iter().map(|it| it.chars().count()).max().unwrap_or(0);
    let for_names = room.saturating_sub(longest).max(room * 2 / 5).max(NARROWEST);
    let named = |it| name(model, it).or_else(|| formula(model, it, for_names)).unwrap_or_default();
    let names = Vec::from_iter(answers.iter().map(|it| words::shortened(&named(it), for_names)));
    let for_meanings =
        room - names.iter().map(|it| it.chars().count()).fold("About".len(), usize::max);
    let row = |((answer, name), meaning): ((&Answer, String), String)| {
        let (question, verdict) =
            (words::question(&answer.question), words::verdict(&answer.verdict));
        let meaning = words::shortened(&meaning, for_meanings.max(NARROWEST));
        let cells = [question.to_owned(), name, verdict.to_owned(), meaning];
        Row { cells: cells.map(Cell::text).into(), remark: String::new() }
    };
    Table {
        columns: ["Question", "About", "Answer", "Meaning"].map(Column::new).into(),
        key_count: 2,
        rows: answers.iter().zip(names).zip(meanings).map(row).collect(),
    }
}

/// For a spreadsheet or a paper, with whole formulas. What an answer means is its row's remark.
pub(crate) fn verdicts_in_full(model: Model, answers: &[Answer]) -> Table<'static> {
    let row = |answer: &Answer| Row {
        cells: vec![
            Cell::text(words::question(&answer.question)),
            Cell::text(name(model, answer).unwrap_or_default()),
            formula(model, answer, usize::MAX).map_or(Cell::text(""), Cell::Formula),
            Cell::text(model.game.concept.to_string()),
            Cell::text(words::verdict(&answer.verdict)),
        ],
        remark: meaning(model.game, answer),
    };
    Table {
        columns: ["Question", "Name", "Formula", "Concept", "Answer"].map(Column::new).into(),
        key_count: 5,
        rows: answers.iter().map(row).collect(),
    }
}

/// The label of the property, or the name of the profile.
fn name(model: Model, answer: &Answer) -> Option<String> {
    match answer.question {
        Question::Profile(profile) => Some(model.game.profiles[profile].name.clone()),
        Question::NonEmptiness
        | Question::ENash(_)
        | Question::ANash(_)
        | Question::Force { .. } => model.property_label(answer.question.property()?),
    }
}

fn formula(model: Model, answer: &Answer, width: usize) -> Option<String> {
    Some(model.property(answer.question.property()?, width))
}

fn meaning(game: &Game, answer: &Answer) -> String {
    match &answer.verdict {
        Verdict::Unknown(reason) => reason.to_string(),
        Verdict::No if answer.deviation.as_ref().is_some_and(|it| it.players.len() == 1) => {
            words::short_headline(game, answer)
        }
        Verdict::Yes | Verdict::No => words::headline(game, answer),
    }
}

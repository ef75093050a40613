//! The verdict at the top of the model and at each property.

use srml_analysis::{Analysis, Code, Diagnostic, Levels};
use srml_model::{Answer, Question, Results, Verdict};
use srml_report::words;
use srml_syntax::TextRange;

use crate::{Progress, Solved};

pub struct Lens {
    pub range: TextRange,
    pub title: String,
    pub property: Option<usize>,
}

pub fn lenses(analysis: &Analysis, progress: Progress) -> Vec<Lens> {
    let top = Lens {
        range: first_keyword(analysis),
        title: top_title(analysis, progress),
        property: None,
    };
    let at_property = |(index, entry): (usize, &srml_analysis::hir::Entry)| Lens {
        range: analysis.range(entry.id),
        title: property_title(progress, index),
        property: Some(index),
    };
    std::iter::once(top).chain(analysis.hir().properties().enumerate().map(at_property)).collect()
}

/// Where the model itself begins. Some editors draw a lens after the end of its line, where a long
/// header comment would push it out of sight.
fn first_keyword(analysis: &Analysis) -> TextRange {
    let first = analysis.parse().syntax().first_child().and_then(|item| item.first_token());
    first.map_or(TextRange::default(), |token| token.text_range())
}

/// What the lenses say, for editors that show diagnostics but no lenses.
pub fn verdict_diagnostics(
    analysis: &Analysis,
    progress: Progress,
    levels: &Levels,
) -> Vec<Diagnostic> {
    let Some(level) = levels.of(Code::Verdict).filter(|_| progress.current().is_some()) else {
        return Vec::new();
    };
    let diagnostic = |lens: Lens| Diagnostic::new(Code::Verdict, level, lens.range, lens.title);
    lenses(analysis, progress).into_iter().map(diagnostic).collect()
}

pub fn top_title(analysis: &Analysis, progress: Progress) -> String {
    let invitation = if analysis.game().is_some() { "Solve" } else { "Fix the errors to solve" };
    let verdict = |results: &Results| results.get(Question::NonEmptiness).cloned();
    match progress {
        Progress::NotStarted => invitation.to_owned(),
        Progress::Outdated(results) => match verdict(results) {
            Some(old) => format!("{invitation} (outdated: {})", words::headline(&old)),
            None => invitation.to_owned(),
        },
        Progress::Running(solved) => {
            verdict(solved.results).map_or("Solving…".into(), |it| summary(solved, &it))
        }
        Progress::Finished(solved) => {
            summary(solved, &solved.results.select(&[Question::NonEmptiness]).answers[0])
        }
    }
}

fn summary(solved: Solved, answer: &Answer) -> String {
    let detail = match (&answer.witness, &answer.conflict) {
        (Some(witness), _) if !answer.never_winners.is_empty() => {
            let hopeless = words::players(solved.game, &answer.never_winners, 4);
            format!(
                "{} · {hopeless} can never win",
                words::winners(solved.game, &witness.winners, 4)
            )
        }
        (Some(witness), _) => words::winners(solved.game, &witness.winners, 4),
        (_, Some(conflict)) => {
            format!("conflict: {}", words::players(solved.game, &conflict.players, 4))
        }
        _ if answer.is_known() && solved.results.cut_short.is_some() => {
            "explanation cut short".to_owned()
        }
        _ => return words::headline(answer),
    };
    let shows_another = solved.shown().is_some_and(|(it, _)| it.witness != answer.witness);
    format!(
        "{} · {detail}{}",
        words::headline(answer),
        if shows_another { " · another run is shown" } else { "" }
    )
}

fn property_title(progress: Progress, property: usize) -> String {
    let Some(solved) = progress.current() else { return "Check property".into() };
    let part = |question| {
        let verdict = match (solved.results.get(question), progress) {
            (Some(Answer { vacuous: true, .. }), _) => "yes, vacuously",
            (Some(answer), _) => words::verdict(&answer.verdict),
            (None, Progress::Running(_)) => "solving…",
            (None, _) => words::verdict(&Verdict::Unknown(String::new())),
        };
        format!("{}: {verdict}", words::question(question))
    };
    let is_shown = solved.shown().is_some_and(|(it, _)| it.question.property() == Some(property));
    let suffix = if is_shown { " · its run is shown" } else { "" };
    format!("{} · {}{suffix}", part(Question::ENash(property)), part(Question::ANash(property)))
}

//! The verdict at the top of the model and at each property.

use srml_analysis::hir::Entry;
use srml_analysis::{Analysis, Code, Diagnostic, Levels};
use srml_model::{Answer, PropertyId, Question, Results};
use srml_report::words;
use srml_syntax::TextRange;

use super::solved::{Progress, Solved};

pub struct Lens {
    pub range: TextRange,
    pub title: String,
    pub property: Option<PropertyId>,
}

pub fn lenses(analysis: &Analysis, progress: Progress) -> Vec<Lens> {
    let top = Lens {
        range: first_keyword(analysis),
        title: top_title(analysis, progress),
        property: None,
    };
    let at_property = |entry: &Entry| {
        // While the text has errors there is no game, so its properties have no numbers.
        let origins = analysis.elaboration().map(|it| &it.origins.properties);
        let property = origins.and_then(|it| it.position(|origin| origin.node == entry.id));
        let title = match property.zip(progress.current()) {
            Some((property, solved)) => property_title(solved, progress, property),
            None => "Check property".into(),
        };
        Lens { range: analysis.range(entry.id), title, property }
    };
    std::iter::once(top).chain(analysis.hir().properties().map(at_property)).collect()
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
            let hopeless = words::players(solved.model.game, &answer.never_winners, 4);
            format!(
                "{} · {hopeless} can never win",
                words::winners(solved.model.game, &witness.winners, 4)
            )
        }
        (Some(witness), _) => words::winners(solved.model.game, &witness.winners, 4),
        (_, Some(conflict)) => {
            format!("conflict: {}", words::players(solved.model.game, &conflict.players, 4))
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

fn property_title(solved: Solved, progress: Progress, property: PropertyId) -> String {
    let part = |question| {
        let verdict = match (solved.results.get(question), progress) {
            (Some(Answer { vacuous: true, .. }), _) => "yes, vacuously",
            (Some(answer), _) => words::verdict(&answer.verdict),
            (None, Progress::Running(_)) => "solving…",
            (None, _) => "unknown",
        };
        format!("{}: {verdict}", words::question(question))
    };
    let is_shown = solved.shown().is_some_and(|(it, _)| it.question.property() == Some(property));
    let suffix = if is_shown { " · its run is shown" } else { "" };
    format!("{} · {}{suffix}", part(Question::ENash(property)), part(Question::ANash(property)))
}

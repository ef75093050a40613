//! Diagnostics for a terminal, each with the source that it is about.

use annotate_snippets::{Annotation, AnnotationKind, Group, Origin, Renderer, Snippet};
use srml_analysis::{Analysis, Diagnostic, Level};
use srml_syntax::{TextRange, Unit};

use super::printable::printable;

/// A longer line is left out: rendering costs time for its whole length, and shows little of it.
const LONGEST_LINE: usize = 2000;
/// More excerpts would bury the next diagnostic.
const MOST_RELATED: usize = 2;

/// The text holds ANSI styles, which the caller strips where unwanted.
pub fn excerpts(file: &str, analysis: &Analysis, diagnostics: &[Diagnostic]) -> String {
    let file = &printable(file);
    let render = |diagnostic: &Diagnostic| {
        let level = match diagnostic.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Info => annotate_snippets::Level::INFO,
            Level::Hint => annotate_snippets::Level::NOTE.with_name("hint"),
        };
        let mut group =
            Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code.name()));
        group = with_excerpt(group, file, analysis, diagnostic.range, None);
        for (range, label) in diagnostic.related.iter().take(MOST_RELATED) {
            group = with_excerpt(group, file, analysis, *range, Some(label));
        }
        if diagnostic.related.len() > MOST_RELATED {
            let more = "there are more such places; an editor or `--format json` lists them";
            group = group.element(annotate_snippets::Level::NOTE.message(more));
        }
        let fixes = diagnostic
            .fixes
            .iter()
            .map(|fix| annotate_snippets::Level::HELP.with_name("fix").message(&fix.title));
        Renderer::styled().render(&[group.elements(fixes)]) + "\n\n"
    };
    diagnostics.iter().map(render).collect()
}

/// Shows the first line of a range.
fn with_excerpt<'a>(
    group: Group<'a>,
    file: &'a str,
    analysis: &'a Analysis,
    range: TextRange,
    label: Option<&'a str>,
) -> Group<'a> {
    let (number, column) = analysis.lines().position(range.start(), Unit::Char);
    let (start, line) = analysis.lines().line(analysis.text(), number);
    if line.len() > LONGEST_LINE || line.is_empty() {
        return group.element(
            Origin::path(file).line(number as usize + 1).char_column(column as usize + 1),
        );
    }
    let within = |offset| usize::from(offset - start).min(line.len());
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let annotation: Annotation = kind.span(within(range.start())..within(range.end())).label(label);
    group.element(
        Snippet::source(line).line_start(number as usize + 1).path(file).annotation(annotation),
    )
}

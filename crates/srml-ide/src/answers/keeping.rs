//! The offer to keep a verdict as a test.

use itertools::Itertools;
use srml_analysis::hir::NodeId;
use srml_model::print::Brackets;
use srml_model::{Concept, PropertyId, Question, Verdict};
use srml_syntax::{Fix, SyntaxKind, TextEdit, TextRange, Unit, line_ending};

use super::lenses::first_keyword;
use super::solved::Solved;

/// It stands on the line of a lens that has its verdict. The assertions go into the file's last test if
/// nothing follows that, and otherwise into a new one.
pub fn keep_as_test(solved: Solved, selection: TextRange) -> Option<Fix> {
    let (analysis, origins) = (solved.model.analysis, solved.model.origins);
    let line = |offset| analysis.lines().position(offset, Unit::Utf8).0;
    let touches = |range: TextRange| {
        line(range.start()) <= line(selection.end()) && line(selection.start()) <= line(range.end())
    };
    let is_here = |node: NodeId| touches(analysis.range(node));
    let properties = origins.properties.iter_enumerated().filter(|it| is_here(it.1.node));
    let mut statements =
        properties.flat_map(|it| about_property(solved, it.0)).flatten().collect_vec();
    let concept = solved.model.game.concept;
    for (id, origin) in origins.profiles.iter_enumerated().filter(|_| concept != Concept::None) {
        let answer = solved.results.known(&Question::Profile(id));
        let header = TextRange::empty(analysis.range(origin.node).start());
        statements.extend(answer.filter(|_| touches(header)).map(|it| {
            let denial = if it.verdict == Verdict::Yes { "" } else { "not " };
            format!("{} is {denial}{concept}", solved.model.game.profiles[id].name)
        }));
    }
    if touches(first_keyword(analysis)) {
        let word = |verdict| if verdict == &Verdict::Yes { "some" } else { "no" };
        statements.extend(
            solved.existence().map(|it| format!("{} {}", word(&it.verdict), kind(concept))),
        );
    }
    (!statements.is_empty()).then(|| appended(solved, statements))
}

fn kind(concept: Concept) -> String {
    if concept == Concept::None { "run".to_owned() } else { concept.to_string() }
}

fn about_property(solved: Solved, property: PropertyId) -> Option<Vec<String>> {
    let [some, every] =
        [Question::ENash(property), Question::ANash(property)].map(|it| solved.results.known(&it));
    let (kind, formula) =
        (kind(solved.model.game.concept), solved.model.property(property, usize::MAX));
    Some(match (some?.verdict == Verdict::Yes, every?.verdict == Verdict::Yes) {
        (true, true) => vec![format!("every {kind} has {formula}")],
        (false, false) => vec![format!("no {kind} has {formula}")],
        (false, true) => vec![format!("no {kind}")],
        (true, false) => {
            vec![format!("some {kind} has {formula}"), format!("some {kind} has !({formula})")]
        }
    })
}

fn appended(solved: Solved, statements: Vec<String>) -> Fix {
    let analysis = solved.model.analysis;
    let (hir, text) = (analysis.hir(), analysis.text());
    let overridden =
        hir.items.iter().filter(|it| it.is_overridden()).filter_map(|it| it.name.zip(it.body));
    let constants = overridden
        .map(|(name, value)| {
            format!(
                "{} = {}",
                hir.name(name),
                hir.print_within(value, Brackets::AsWritten, usize::MAX)
            )
        })
        .join(", ");
    let given = if constants.is_empty() { constants } else { format!("given {constants}: ") };
    let mut lines = Vec::from_iter((!text.ends_with(['\n', '\r'])).then(String::new));
    if analysis.parse().file().0.children().last().is_none_or(|it| it.kind() != SyntaxKind::Test) {
        let is_free = |name: &String| {
            hir.tests.iter().all(|it| it.name.is_none_or(|it| hir.name(it) != name))
        };
        let mut names =
            (1..).map(|it| if it == 1 { "verdicts".to_owned() } else { format!("verdicts_{it}") });
        lines.extend([String::new(), format!("test {}", names.find(is_free).unwrap_or_default())]);
    }
    lines.extend(statements.into_iter().unique().map(|it| format!("  :: {given}{it};")));
    let addition: String = lines.into_iter().map(|it| it + line_ending(text)).collect();
    let edit = TextEdit { range: TextRange::empty((text.len() as u32).into()), text: addition };
    Fix { title: "Keep this verdict as a test".to_owned(), edits: vec![edit] }
}

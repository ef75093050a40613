//! Tests in the editor: a lens for each test, and a mark, a warning and the evidence for each assertion.

use itertools::Itertools;
use srml_analysis::hir::{NodeId, Test};
use srml_analysis::{Analysis, Assertion, Code, Diagnostic, Levels};
use srml_model::Verdict;
use srml_report::{Decision, Status, assertion_name, words};
use srml_syntax::{TextRange, Unit};

use super::hints::Hint;
use super::lenses::{Lens, LensSubject};
use super::render::{Stamp, view};
use super::solved::{Focus, Solved};
use super::view::{QuestionView, TestView, VerdictView, View};

/// A mark names this many instances of a `for`.
const MOST_INSTANCES: usize = 3;

/// Where the tests of a document stand.
#[derive(Clone, Copy)]
pub enum Testing<'a> {
    NotStarted,
    /// They were run on a text that means something else.
    Outdated,
    /// Each assertion of the present text, with its decision once there is one.
    Current {
        assertions: &'a [(Assertion, Option<Decision>)],
        is_running: bool,
    },
}

/// An assertion's number, itself, and its decision.
type Decided<'a> = (usize, &'a Assertion, &'a Decision);

impl<'a> Testing<'a> {
    /// The instances of the assertions within a node, and how many of them have no decision.
    fn within(self, analysis: &Analysis, node: NodeId) -> (Vec<Decided<'a>>, usize) {
        let Testing::Current { assertions, .. } = self else { return (Vec::new(), 0) };
        let first = assertions.partition_point(|it| it.0.node < node);
        let own = (first..)
            .zip(&assertions[first..])
            .take_while(|it| analysis.hir().contains(node, it.1.0.node))
            .collect_vec();
        let decided = own
            .iter()
            .filter_map(|(number, it)| Some((*number, &it.0, it.1.as_ref()?)))
            .collect_vec();
        let open = own.len() - decided.len();
        (decided, open)
    }

    fn is_running(self) -> bool {
        matches!(self, Testing::Current { is_running: true, .. })
    }
}

/// Those that are written, whatever errors the text has.
pub fn tests(analysis: &Analysis) -> Vec<TestView> {
    let describe = |test: &Test| {
        let line = analysis.lines().position(analysis.range(test.section.id).start(), Unit::Utf8).0;
        Some(TestView { name: analysis.hir().name(test.name?).to_owned(), line })
    };
    analysis.hir().tests.iter().filter_map(describe).collect()
}

/// `has_viewer` says that the client can show the evidence for an assertion.
pub fn test_lenses(analysis: &Analysis, testing: Testing, has_viewer: bool) -> Vec<Lens> {
    let (hir, mut lenses) = (analysis.hir(), Vec::new());
    for (test, name) in hir.tests.iter().filter_map(|it| it.name.map(|name| (it, name))) {
        let (decided, open) = testing.within(analysis, test.section.id);
        let tally = Status::tally(decided.iter().map(|it| it.2.status));
        let title = match (testing, decided.len()) {
            (Testing::Outdated, _) => "Run the test (outdated)".to_owned(),
            (_, 0) if testing.is_running() => "Testing…".to_owned(),
            (_, 0) => "Run the test".to_owned(),
            _ if open > 0 => format!("{tally} · testing {open} more…"),
            (_, count) => format!("{}: {tally}", words::counted(count, "assertion")),
        };
        lenses.push(Lens::new(
            analysis.range(test.section.id),
            title,
            LensSubject::Test(hir.name(name).to_owned()),
        ));
        for entry in test.section.entries.iter().filter(|_| has_viewer) {
            let mut shown = testing.within(analysis, entry.id).0;
            // The run of a profile that is an equilibrium shows nothing that its own lens does not.
            shown.retain(|it| {
                it.2.has_run()
                    && (it.2.status == Status::Fails || entry.formula.is_some() || is_search(it.2))
            });
            let failing = shown
                .iter()
                .filter(|it| it.2.status == Status::Fails)
                .take(MOST_INSTANCES)
                .collect_vec();
            for &(number, assertion, decision) in
                if failing.is_empty() { shown.iter().take(1).collect() } else { failing }
            {
                let what =
                    if decision.status == Status::Fails { "why it fails" } else { "the evidence" };
                let instance = if assertion.bindings.is_empty() {
                    String::new()
                } else {
                    format!(" for {}", words::instance(analysis, assertion))
                };
                lenses.push(Lens::new(
                    analysis.range(entry.id),
                    format!("Show {what}{instance}"),
                    LensSubject::Assertion(number),
                ));
            }
        }
    }
    lenses
}

fn is_search(decision: &Decision) -> bool {
    decision.evidence.as_ref().is_some_and(|it| it.question.requirement().is_some())
}

/// The instances with the worst status, as words that can follow that status.
fn which(analysis: &Analysis, decided: &[Decided], status: Status) -> String {
    let own = decided
        .iter()
        .filter(|it| it.2.status == status && !it.1.bindings.is_empty())
        .collect_vec();
    let named =
        own.iter().take(MOST_INSTANCES).map(|it| words::instance(analysis, it.1)).join("; ");
    match own.len() {
        0 => String::new(),
        count if count == decided.len() && count > 1 => format!(" for all {count}"),
        1..=MOST_INSTANCES => format!(" for {named}"),
        count => format!(" for {named} and {} more", count - MOST_INSTANCES),
    }
}

/// A mark after each assertion.
pub fn test_hints(analysis: &Analysis, testing: Testing, visible: TextRange) -> Vec<Hint> {
    let mark = |entry: NodeId| {
        let (offset, (decided, open)) =
            (analysis.range(entry).end(), testing.within(analysis, entry));
        let worst = decided.iter().min_by_key(|it| std::cmp::Reverse(it.2.status));
        let (label, tooltip) = match (testing, worst) {
            (Testing::Outdated, _) => (
                "outdated".to_owned(),
                "The model has changed since the tests were run.".to_owned(),
            ),
            (_, None) => return None,
            (_, Some(worst)) if open > 0 && worst.2.status == Status::Holds => return None,
            (_, Some((_, _, Decision { status, finding, .. }))) => {
                let sign = match status {
                    Status::Holds => "✓",
                    Status::Unknown => "?",
                    Status::Fails | Status::Error => "✗",
                };
                (
                    format!("{sign} {}{}", status.word(), which(analysis, &decided, *status)),
                    finding.clone(),
                )
            }
        };
        visible.contains_inclusive(offset).then_some(Hint { offset, label, tooltip })
    };
    analysis.hir().assertions().filter_map(|it| mark(it.1.id)).collect()
}

/// One for each assertion that fails or has an error. Of the instances of a `for`, the first is explained.
pub fn test_diagnostics(analysis: &Analysis, testing: Testing, levels: &Levels) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (_, entry, _) in analysis.hir().assertions() {
        let decided = testing.within(analysis, entry.id).0;
        for (status, code, verb) in [
            (Status::Fails, Code::FailedTest, "fails"),
            (Status::Error, Code::InvalidTest, "has an error"),
        ] {
            let first = decided
                .iter()
                .find(|it| it.2.status == status && !analysis.has_written_error(it.1));
            let Some(((.., decision), level)) = first.zip(levels.of(code)) else { continue };
            let stop = if status == Status::Fails { "." } else { ":" };
            let message = format!(
                "This assertion {verb}{}{stop} {}",
                which(analysis, &decided, status),
                decision.finding
            );
            diagnostics.push(Diagnostic::new(code, level, analysis.range(entry.id), message));
        }
    }
    diagnostics
}

/// The evidence for an assertion. `analysis` is the text under the overrides of that evidence, and
/// the result is `None` unless that gives the evidence's game.
pub fn assertion_view(
    analysis: &Analysis,
    (number, assertion, decision): Decided,
    stamp: Stamp,
) -> Option<View> {
    let evidence = decision.evidence.as_ref()?;
    let solved = Solved::new(analysis, &evidence.results, &Focus::Game)?;
    let shown = view(solved, evidence.results.answer(&evidence.question)?, None, stamp);
    let holds = decision.status == Status::Holds;
    let question = QuestionView {
        query: "assertion",
        property: None,
        profile: None,
        name: "Assertion",
        formula: Some(analysis.assertion_text(assertion.node)),
        label: assertion.label.as_ref().map(|_| assertion_name(analysis, assertion)),
        line: Some(analysis.line_of(assertion.node)),
        answer: VerdictView::from(&Verdict::from(holds)),
        headline: format!(
            "The assertion {}{}",
            decision.status.word(),
            which(analysis, &[(number, assertion, decision)], decision.status)
        ),
    };
    let explanation = [Some(&decision.finding), shown.explanation.as_ref()]
        .into_iter()
        .flatten()
        .unique()
        .join(" ");
    // All that a viewer could go on to ask is about the document's own game, which is another.
    Some(View {
        assertion: Some(number),
        question,
        explanation: Some(explanation),
        questions: Vec::new(),
        profiles: Vec::new(),
        is_concept_overridden: false,
        can_deviate: false,
        deviators: Vec::new(),
        credible_concept: None,
        has_strategies: false,
        example_query: None,
        ..shown
    })
}

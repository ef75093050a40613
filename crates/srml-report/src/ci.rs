//! Diagnostics and assertions for services that run tests: JUnit XML, and annotations for GitHub Actions.

use itertools::Itertools;
use srml_analysis::{Analysis, Assertion, Diagnostic, Level};
use srml_syntax::Unit;

use crate::decision::{Decision, Status};
use crate::text::{assertion_name, printable};

/// A workflow command. Its message and its properties are escaped as GitHub's runner expects.
fn annotation(kind: &str, file: &str, line: u32, title: &str, message: &str) -> String {
    let data = |text: &str| printable(text).replace('%', "%25");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    format!(
        "::{kind} file={},line={line},title={}::{}\n",
        property(file),
        property(title),
        data(message)
    )
}

pub fn diagnostic_annotations(
    file: &str,
    analysis: &Analysis,
    diagnostics: &[Diagnostic],
) -> String {
    let annotate = |it: &Diagnostic| {
        let kind = match it.level {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Info | Level::Hint => "notice",
        };
        let line = analysis.lines().position(it.range.start(), Unit::Utf8).0 + 1;
        annotation(kind, file, line, it.code.name(), &it.message)
    };
    diagnostics.iter().map(annotate).collect()
}

/// One for each assertion that does not hold.
pub fn test_annotations(
    file: &str,
    analysis: &Analysis,
    decided: &[(&Assertion, &Decision)],
) -> String {
    let annotate = |&(assertion, decision): &(&Assertion, &Decision)| {
        let kind = match decision.status {
            Status::Holds => return None,
            Status::Unknown => "warning",
            Status::Fails | Status::Error => "error",
        };
        let title = format!(
            "{} {}: {}",
            assertion.test,
            decision.status.word(),
            assertion_name(analysis, assertion)
        );
        Some(annotation(kind, file, analysis.line_of(assertion.node), &title, &decision.finding))
    };
    decided.iter().filter_map(annotate).collect()
}

/// A document in JUnit's XML, with a suite for each file.
#[derive(Default)]
pub struct Junit {
    suites: String,
    statuses: Vec<Status>,
}

/// XML has no way to write most control characters, or the last two code points of the first plane.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// JUnit has no word for `unknown`, and an assertion that is not known to hold must not pass. So it counts as an error.
fn counts(statuses: &[Status]) -> String {
    let count = |wanted| statuses.iter().filter(|&&it| it == wanted).count();
    let (failures, errors) = (count(Status::Fails), count(Status::Error) + count(Status::Unknown));
    format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, statuses.len())
}

fn case(class: &str, name: &str, (file, line): (&str, u32), decision: &Decision) -> String {
    let [class, name, file, message] = [class, name, file, &decision.finding].map(escaped);
    let start =
        format!(r#"    <testcase classname="{class}" name="{name}" file="{file}" line="{line}""#);
    let element = match decision.status {
        Status::Holds => return start + "/>\n",
        Status::Fails => "failure",
        Status::Unknown | Status::Error => "error",
    };
    let evidence = decision.evidence.as_ref().map_or("", |it| &it.text);
    let (kind, evidence) = (decision.status.word(), evidence.lines().map(escaped).join("\n"));
    format!(
        "{start}>\n      <{element} type=\"{kind}\" message=\"{message}\">{evidence}</{element}>\n    </testcase>\n"
    )
}

impl Junit {
    fn add_suite(&mut self, file: &str, statuses: Vec<Status>, cases: String) {
        self.suites += &format!(
            "  <testsuite name=\"{}\" {}>\n{cases}  </testsuite>\n",
            escaped(file),
            counts(&statuses)
        );
        self.statuses.extend(statuses);
    }

    pub fn add_tests(
        &mut self,
        file: &str,
        analysis: &Analysis,
        decided: &[(&Assertion, &Decision)],
    ) {
        let cases = decided.iter().map(|(assertion, decision)| {
            case(
                &assertion.test,
                &assertion_name(analysis, assertion),
                (file, analysis.line_of(assertion.node)),
                decision,
            )
        });
        self.add_suite(file, decided.iter().map(|it| it.1.status).collect(), cases.collect());
    }

    /// For a model whose assertions could not be decided at all.
    pub fn add_error(&mut self, file: &str, message: String) {
        self.add_suite(
            file,
            vec![Status::Error],
            case("model", file, (file, 1), &Decision::error(message)),
        );
    }

    pub fn finish(self) -> String {
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{}</testsuites>\n",
            counts(&self.statuses),
            self.suites
        )
    }
}

//! The text of `srml test`.

use itertools::Itertools;
use srml_analysis::{Analysis, Assertion};
use srml_model::{Stop, Verdict};

use super::page::{BOLD, coloured};
use super::printable::printable;
use crate::decision::{Decision, Status};
use crate::tables::Layout;
use crate::words;

/// Evidence is shown for at most this many instances of one `for`.
const MOST_SHOWN: usize = 2;

/// A line for each assertion of a file, and then the evidence for those that fail.
pub fn tests_text(
    file: &str,
    analysis: &Analysis,
    decided: &[(&Assertion, &Decision)],
    layout: Layout,
) -> String {
    let mut text = String::new();
    let lines = |indent: usize, sentence: &str| match layout.wraps_sentences {
        true => layout.wrapped(indent, sentence).join("\n") + "\n",
        false => format!("{}{sentence}\n", " ".repeat(indent)),
    };
    for test in decided.chunk_by(|it, next| it.0.test == next.0.test) {
        text += &format!("{BOLD}{}: test {}{BOLD:#}\n", printable(file), test[0].0.test);
        for (assertion, Decision { status, finding, .. }) in test {
            let (colour, reason) = match status {
                Status::Holds => (Verdict::Yes, String::new()),
                Status::Fails => (Verdict::No, String::new()),
                Status::Unknown => (Verdict::Unknown(Stop::NotReached), format!(" ({finding})")),
                Status::Error => (Verdict::No, format!(" ({finding})")),
            };
            let word = coloured(&colour, &format!("{:7}", status.word()));
            text += &lines(
                2,
                &format!("{word}  {}", printable(&(assertion_name(analysis, assertion) + &reason))),
            );
        }
    }
    let failed = decided.iter().filter(|it| it.1.status == Status::Fails).collect_vec();
    for instances in failed.chunk_by(|it, next| it.0.entry == next.0.entry) {
        for (assertion, decision) in instances.iter().take(MOST_SHOWN) {
            let place = format!(
                "{file}:{}: {}",
                analysis.line_of(assertion.node),
                assertion_name(analysis, assertion)
            );
            text += &format!("\n{}", lines(0, &format!("{BOLD}{}{BOLD:#}", printable(&place))));
            text += &lines(2, &decision.finding);
            text.extend(decision.evidence.iter().map(|it| it.text.as_str()));
        }
        if let Some(more @ 1..) = instances.len().checked_sub(MOST_SHOWN) {
            text += &format!(
                "\nThe evidence is left out for {} of that assertion.\n",
                words::counted(more, "more instance")
            );
        }
    }
    text + "\n"
}

/// Its label or else its text, and which instance it is.
pub fn assertion_name(analysis: &Analysis, assertion: &Assertion) -> String {
    let name = assertion.label.clone().unwrap_or_else(|| analysis.assertion_text(assertion.node));
    match assertion.bindings.is_empty() {
        true => name,
        false => format!("{name}, for {}", words::instance(analysis, assertion)),
    }
}

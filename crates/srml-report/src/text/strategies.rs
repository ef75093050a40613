//! The strategies behind a witness, as the start of a profile.

use srml_model::Answer;

use super::page::Page;
use crate::profile::WrittenProfile;
use crate::words;

/// It writes nothing if the strategies have not been worked out.
pub(super) fn write(page: &mut Page, indent: usize, answer: &Answer) {
    let profile = match WrittenProfile::of_answer(page.model, answer) {
        None => return,
        Some(Err(refusal)) => {
            return page.line(indent, format!("Strategies: not shown, since {refusal}."));
        }
        Some(Ok(profile)) => profile,
    };
    page.line(indent, "Strategies:");
    let (shown, left_out) = profile.first_lines();
    page.verbatim(indent + 2, &shown);
    if left_out > 0 {
        let rest = words::counted(left_out, "more line");
        page.line(
            indent + 2,
            format!("… and {rest}; `--format srml` prints the first witness's profile whole."),
        );
    }
}

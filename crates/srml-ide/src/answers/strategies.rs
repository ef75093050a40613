//! The strategies behind a witness: showing them, and the offer to insert them as a profile.

use srml_report::{WrittenProfile, words};
use srml_syntax::{TextRange, Unit};

use super::lenses::first_keyword;
use super::solved::Solved;
use super::view::StrategiesView;

/// The profile's first comments say what it leaves open.
pub fn strategies(profile: &WrittenProfile) -> StrategiesView {
    let (shown, rest) = profile.first_lines();
    StrategiesView {
        lines: shown.into_iter().map(String::from).collect(),
        left_out: (rest > 0).then(|| {
            let rest = words::counted(rest, "more line");
            format!("… and {rest}. Inserting the profile gives all of it.")
        }),
    }
}

/// The title of the action, which stands on the line of the top lens once there is a witness.
pub fn profile_action(solved: Solved, selection: TextRange) -> Option<&'static str> {
    let (analysis, top) = (solved.model.analysis, first_keyword(solved.model.analysis).start());
    let line = |offset| analysis.lines().position(offset, Unit::Utf8).0;
    let is_at_top = (line(selection.start())..=line(selection.end())).contains(&line(top));
    let has_witness = solved.existence().is_some_and(|it| it.witness.is_some());
    (is_at_top && has_witness).then_some("Insert the witness's strategies as a profile")
}

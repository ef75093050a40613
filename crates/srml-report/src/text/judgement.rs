//! The output that is given all at once: of `verify`, and about a fault.

use srml_model::{RangeError, Verdict, Verification};

use super::page::{Page, coloured};
use crate::model::Model;
use crate::tables::{Folding, Layout, RunTable};
use crate::words;

/// A longer run would push its diagnostic off the screen.
const MOST_ROWS: usize = 60;

/// The verdict of `srml verify`. A malformed machine has none.
pub fn verification_text(
    model: Model,
    verification: &Verification,
    layout: Layout,
) -> Option<String> {
    let mut page = Page::new(model, layout);
    match verification {
        Verification::Equilibrium(run) => {
            page.paragraph(0, coloured(&Verdict::Yes, &words::machine_verdict(model.game, true)));
            page.run(2, run);
        }
        Verification::Unstable(deviation) => {
            page.paragraph(0, coloured(&Verdict::No, &words::machine_verdict(model.game, false)));
            page.example(2, deviation);
        }
        Verification::Malformed { .. } => return None,
    }
    Some(page.finish(&[]))
}

/// The run that goes with the diagnostic `out-of-range` or `illegal-move`.
pub fn fault_text(model: Model, error: &RangeError, layout: Layout) -> String {
    if error.states.is_empty() {
        return String::new();
    }
    let mut page = Page::new(model, layout);
    page.line(0, "A shortest run that gets there:");
    let folding =
        if layout.folding == Folding::None { Folding::None } else { Folding::DownTo(MOST_ROWS) };
    page.table(2, RunTable::of_fault(model, error, Layout { folding, ..layout.indented(2) }));
    page.finish(&[]) + "\n"
}

//! The output that is given all at once: of `verify`, and about a fault.

use srml_model::{RangeError, Verdict, Verification};

use super::page::{Page, coloured};
use super::table::{TableLimits, fault_table};
use crate::model::Model;
use crate::words;

/// The verdict of `srml verify`. A malformed machine has none.
pub fn verification_text(model: Model, verification: &Verification) -> Option<String> {
    let mut page = Page::new(model);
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
pub fn fault_text(model: Model, error: &RangeError) -> String {
    if error.states.is_empty() {
        return String::new();
    }
    let mut page = Page::new(model);
    page.line(0, "A shortest run that gets there:");
    page.table(2, &fault_table(model, error, TableLimits { width: 98, rows: 60 }));
    page.finish(&[]) + "\n"
}

//! `srml expand`.

use srml_analysis::Analysis;
use srml_engine::{Event, Job};
use srml_model::Stop;

use super::load::Loaded;
use crate::arguments::Expand;
use crate::formats::Format;
use crate::output::{self, Outcome, Status};

pub(crate) fn expand(arguments: &Expand) -> Outcome {
    let loaded = Loaded::new(&arguments.file, Format::Text, &arguments.constants, None, &[])?;
    let Some(game) = loaded.analysis.game() else { return loaded.refuse(Format::Text) };
    let expansion = arguments.budget.find(game, Job::Expand, |event| match event {
        Event::Expanded(game) => Some(game),
        _ => None,
    });
    let refuse = |why: &dyn std::fmt::Display, status| {
        output::remark(&format!("error: cannot expand {}: {why}", loaded.name));
        Ok(status)
    };
    let text = match expansion {
        Ok(game) => srml_report::plain_model(&game),
        Err(refusal @ Stop::Refused(_)) => return refuse(&refusal, Status::Failed),
        Err(stop) => {
            return loaded
                .refuse_if_out_of_range(Some(&stop), Format::Text)
                .unwrap_or_else(|| refuse(&stop, Status::Unknown));
        }
    };
    // Unfolded formulas can nest deeper than a text may, so the result is read back.
    let read_back = Analysis::new(text);
    match read_back.parse().problems().first() {
        Some(problem) => {
            refuse(&format!("in the plain model, {}", problem.message), Status::Failed)
        }
        None => output::print_bytes(read_back.text().as_bytes()).map(|()| Status::Done),
    }
}

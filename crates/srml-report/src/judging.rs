//! From the engine's answers to the decision about an assertion.

use std::sync::Arc;

use srml_analysis::{Assertion, Criterion, Overrides};
use srml_model::{Results, Verdict};

use crate::decision::{Decision, Evidence, Status};
use crate::model::Model;
use crate::tables::Layout;
use crate::words::{self, Reader, Stall};
use crate::{json, text};

/// The model and the results must be those of the assertion's batch, which has these overrides.
pub fn decide(
    model: Model,
    overrides: &Arc<Overrides>,
    results: &Arc<Results>,
    (assertion, criterion): (&Assertion, &Criterion),
    layout: Layout,
) -> Decision {
    let (verdict, answer) = criterion.judge(results);
    let status = match verdict {
        Verdict::Yes => Status::Holds,
        Verdict::No => Status::Fails,
        Verdict::Unknown(stop) => {
            let place = Stall::of(model, results, Reader::CommandLine)
                .map(|it| format!(" {}", it.clause()));
            return Decision::unknown(format!("{stop}{}", place.unwrap_or_default()));
        }
    };
    let evidence = Evidence {
        overrides: overrides.clone(),
        results: results.clone(),
        question: answer.question.clone(),
        text: if status == Status::Fails {
            text::evidence(model, answer, layout)
        } else {
            String::new()
        },
        json: json::evidence(model, answer),
    };
    let finding = words::finding(model, assertion, answer, answer.question != criterion.question);
    Decision { status, finding, evidence: Some(evidence) }
}

//! `srml example`.

use itertools::Itertools;
use srml_report::words::clipped;

use crate::arguments::Example;
use crate::error::Error;
use crate::output::{self, Outcome, Status};

/// The name and the text of each model in `docs/examples`.
const EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

pub(crate) fn example(arguments: &Example) -> Outcome {
    let Some(wanted) = &arguments.name else { return list() };
    let stem = wanted.strip_suffix(".srml").unwrap_or(wanted);
    let Some((_, text)) = EXAMPLES.iter().find(|it| it.0 == stem) else {
        return Err(Error::NoSuchExample(
            wanted.clone(),
            EXAMPLES.iter().map(|it| it.0).join(", "),
        ));
    };
    output::print_bytes(text.as_bytes()).map(|()| Status::Done)
}

fn list() -> Outcome {
    let widest = EXAMPLES.iter().map(|it| it.0.len()).max().unwrap_or(0);
    let width = output::terminal_width().unwrap_or(usize::MAX);
    for (name, text) in EXAMPLES {
        output::print_line(&clipped(&format!("{name:widest$}  {}", first_sentence(text)), width))?;
    }
    output::remark("note: `srml example chain-store > chain-store.srml` saves one");
    Ok(Status::Done)
}

/// Of the comment that a model starts with.
fn first_sentence(model: &str) -> String {
    let comment = model.lines().map_while(|it| it.strip_prefix("-- ")).join(" ");
    comment.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}

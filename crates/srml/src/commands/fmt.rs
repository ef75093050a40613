//! `srml fmt`.

use std::path::Path;

use srml_analysis::{Analysis, Level, Levels};

use super::load;
use crate::arguments::Fmt;
use crate::error::Error;
use crate::interrupt;
use crate::output::{self, Outcome, Status};
use crate::rewrite::rewrite;

pub(crate) fn fmt(arguments: &Fmt) -> Outcome {
    let mut status = Status::Done;
    for path in load::find_models(&arguments.paths) {
        status =
            status.max(output::status_of(path.and_then(|it| format_file(&it, arguments.check))));
        interrupt::die_if_interrupted();
    }
    Ok(status)
}

fn format_file(path: &Path, only_check: bool) -> Outcome {
    let srml_files::TextFile { name, text, encoding } = srml_files::read_model(path)?;
    let analysis = Analysis::new(text);
    let encode =
        |text: &str| encoding.encode(text).ok_or_else(|| Error::MixedEncoding(name.clone()));
    let formatted = srml_syntax::format(analysis.parse(), analysis.text());
    if srml_files::is_stdin(path) && !only_check {
        // An editor that filters its buffer must get the text back even if it is broken.
        output::print_bytes(&encode(formatted.as_deref().unwrap_or(analysis.text()))?)?;
    }
    match formatted {
        None => {
            let mut errors = analysis.diagnostics(&[], &Levels::default());
            errors.retain(|it| it.level == Level::Error);
            output::remark_styled(&srml_report::excerpts(&name, &analysis, &errors));
            output::remark(&format!("error: {name} has syntax errors, so it was left as it is"));
            Ok(Status::Failed)
        }
        Some(formatted) if formatted == analysis.text() => Ok(Status::Done),
        Some(_) if only_check => {
            output::print_line(&format!("{name} is not formatted")).map(|()| Status::Failed)
        }
        Some(_) if srml_files::is_stdin(path) => Ok(Status::Done),
        Some(formatted) => match rewrite(path, &encode(&formatted)?) {
            Ok(()) => Ok(Status::Done),
            Err(error) => Err(Error::Write(name.clone(), error)),
        },
    }
}

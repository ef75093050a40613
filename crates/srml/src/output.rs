//! Printing, and the exit status.

use std::io::{self, Write};

use srml_report::printable;
use srml_report::tables::Layout;

use crate::error::Error;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done = 0,
    Failed = 1,
    Usage = 2,
    Unknown = 3,
    Unexpected = 4,
}

pub(crate) type Outcome = Result<Status, Error>;

pub(crate) fn status_of(outcome: Outcome) -> Status {
    outcome.unwrap_or_else(|message| {
        remark(&format!("error: {message}"));
        Status::Usage
    })
}

/// A narrower terminal gets lines of this width, since little could be read in less.
const NARROWEST: usize = 40;

/// The variable `COLUMNS`, or else the width of the terminal, if standard output is one.
pub(crate) fn terminal_width() -> Option<usize> {
    let given: Option<usize> = std::env::var("COLUMNS").ok().and_then(|it| it.parse().ok());
    let measured = || console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
    given.or_else(measured).filter(|&it| it > 0).map(|it| it.max(NARROWEST))
}

/// Sentences are broken into lines only if the width is known, so that a pipe gets them whole.
pub(crate) fn layout() -> Layout {
    terminal_width().map_or(Layout::USUAL, |width| Layout {
        width,
        wraps_sentences: true,
        ..Layout::USUAL
    })
}

/// One line of plain text to standard output. It may quote anything, since control characters are escaped.
pub(crate) fn print_line(line: &str) -> Result<(), Error> {
    print_styled(&(printable(line) + "\n"))
}

/// Text from `srml-report` to standard output. Styles are dropped unless that is a terminal and
/// `NO_COLOR` is unset.
pub(crate) fn print_styled(text: &str) -> Result<(), Error> {
    write(anstream::stdout().lock(), text.as_bytes()).map(drop)
}

pub(crate) fn print_bytes(bytes: &[u8]) -> Result<(), Error> {
    print_part(bytes).map(drop)
}

/// Tells whether anybody is still reading, so that a long output can end early.
pub(crate) fn print_part(bytes: &[u8]) -> Result<bool, Error> {
    write(io::stdout().lock(), bytes)
}

pub(crate) fn print_json(report: &srml_report::Report) -> Result<(), Error> {
    print_bytes(json_line(report).as_bytes())
}

pub(crate) fn json_line(report: &srml_report::Report) -> String {
    escaped_json(serde_json::to_string(report).expect("a report is plain data")) + "\n"
}

/// JSON allows the control characters above ASCII as they are, and some terminals obey them.
pub(crate) fn escaped_json(json: String) -> String {
    if json.is_ascii() {
        return json;
    }
    let escaped = |it: char| match it.is_control() {
        true => format!("\\u{:04x}", u32::from(it)),
        false => it.to_string(),
    };
    json.chars().map(escaped).collect()
}

/// As [`print_line`], to standard error.
pub(crate) fn remark(line: &str) {
    remark_styled(&(printable(line) + "\n"));
}

/// As [`print_styled`], to standard error, where a failure could not be reported anyway.
pub(crate) fn remark_styled(text: &str) {
    _ = write(anstream::stderr().lock(), text.as_bytes());
}

fn write(mut stream: impl Write, bytes: &[u8]) -> Result<bool, Error> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Ok(()) => Ok(true),
        // A reader such as `head` has seen enough; the status still tells the result.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::Write("the output".into(), error)),
    }
}
